/* The features (core/feature.h) that a pack uses, as one bit for each. */
#ifndef DMD_PACK_FEATURE_SET_H
#define DMD_PACK_FEATURE_SET_H

#include "base/buffer.h"
#include "core/feature.h"

typedef uint32_t dmd_feature_set;

/* Empty for a section that is no feature's. */
dmd_feature_set dmd_features_of_section(uint32_t type);

/* Those of the set that a small build of the player lacks. */
dmd_feature_set dmd_features_beyond_small(dmd_feature_set features);

/* Appends such as "kept values and timers". */
void dmd_features_describe(dmd_buffer *out, dmd_feature_set features);

#endif
