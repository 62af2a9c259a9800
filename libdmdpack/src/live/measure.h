/* The size that a live field asks for, before it has a box. */
#ifndef DMD_LIVE_MEASURE_H
#define DMD_LIVE_MEASURE_H

#include "render/layer.h"

/* A content's `measure`, for any that makes a reading: room for the largest that it can show. */
bool dmd_field_measure(dmd_scene_builder *builder, const dmd_page *page, int32_t width,
                       dmd_text_extent *out);

#endif
