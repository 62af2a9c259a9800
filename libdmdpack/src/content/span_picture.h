/* The pictures of spans: built-in icons and image files, made ready for a line of text. */
#ifndef DMD_CONTENT_SPAN_PICTURE_H
#define DMD_CONTENT_SPAN_PICTURE_H

#include "render/layer.h"

/* const dmd_icon *, which is NULL for `none` and for an empty cell. */
extern const dmd_type dmd_icon_type;

/* False, and reported, when no icon has that name. */
bool dmd_icon_find(dmd_diag *diag, dmd_place place, const char *typed, dmd_icon *out);

/* The picture of a span of the layer's page, or NULL in `*out` if it is text. False after an error.
 */
bool dmd_span_picture(dmd_scene_builder *builder, const dmd_layer *layer, const dmd_span *span,
                      const dmd_text_picture **out);

/* Fills in the `span_images` of a layer that has its text. */
void dmd_find_span_images(dmd_scene_builder *builder, dmd_layer *layer);

#endif
