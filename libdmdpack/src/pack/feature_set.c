/* Sets of features, and their names. */
#include "pack/feature_set.h"

#define BIT(name, type, title) | 1U << DMD_FEATURE_##name
#define TITLE(name, type, title) title,

dmd_feature_set dmd_features_of_section(uint32_t type) {
    dmd_feature feature = dmd_feature_of(type);
    return feature == DMD_FEATURE_COUNT ? 0 : 1U << feature;
}

dmd_feature_set dmd_features_beyond_small(dmd_feature_set features) {
    return features & (0U DMD_FULL_FEATURES(BIT));
}

void dmd_features_describe(dmd_buffer *out, dmd_feature_set features) {
    static const char *const titles[] = {DMD_FEATURES(TITLE)};
    const char *before = "";
    for (unsigned feature = 0; feature < DMD_FEATURE_COUNT; feature++) {
        if (features >> feature & 1) {
            dmd_buffer_printf(out, "%s%s", before, titles[feature]);
            dmd_feature_set rest = features >> feature >> 1;
            before = rest & (rest - 1) ? ", " : " and ";
        }
    }
}
