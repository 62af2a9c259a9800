/* A feature is something that firmware 1.0.0 cannot play. A pack that uses one has its section,
 * whose type starts with a capital, so a player that lacks the feature refuses the pack. */
#ifndef DMD_CORE_FEATURE_H
#define DMD_CORE_FEATURE_H

#include "config.h"
#include "format.h"

#define DMD_SECTION_CALENDAR DMD_FOURCC('C', 'A', 'L', 'N')
#define DMD_SECTION_SPWM DMD_FOURCC('S', 'P', 'W', 'M')
#define DMD_SECTION_COMMANDS DMD_FOURCC('C', 'M', 'D', 'S')
#define DMD_SECTION_LATCH DMD_FOURCC('L', 'T', 'C', 'H')
#define DMD_SECTION_SCAN DMD_FOURCC('S', 'C', 'A', 'N')
#define DMD_SECTION_MESSAGES DMD_FOURCC('M', 'E', 'S', 'G')

/* Each row has a name, the section's type, and what a summary calls the feature. A small build has
 * only those of the first list. It has no RAM for where their sections are, so it reads them as it
 * opens the pack. */
#define DMD_COMMON_FEATURES(ROW)                                                                   \
    ROW(CALENDAR, DMD_SECTION_CALENDAR, "a calendar")                                              \
    ROW(KEPT, DMD_SECTION_KEPT, "kept values")                                                     \
    ROW(TIMERS, DMD_SECTION_TIMERS, "timers")

#define DMD_FULL_FEATURES(ROW)                                                                     \
    ROW(SCAN, DMD_SECTION_SCAN, "a scan of over 32 rows")                                          \
    ROW(LATCH, DMD_SECTION_LATCH, "this panel's latch or clock edge")                              \
    ROW(MESSAGES, DMD_SECTION_MESSAGES, "messages")                                                \
    ROW(COMMANDS, DMD_SECTION_COMMANDS, "plain commands")                                          \
    ROW(SPWM, DMD_SECTION_SPWM, "this S-PWM panel")

#define DMD_FEATURES(ROW) DMD_COMMON_FEATURES(ROW) DMD_FULL_FEATURES(ROW)

/* The first version that has them. */
#define DMD_FEATURES_FIRMWARE "1.1.0"

#define DMD_FEATURE_NAME(name, type, title) DMD_FEATURE_##name,
#define DMD_FEATURE_TYPE(name, type, title) type,

typedef enum {
    DMD_FEATURES(DMD_FEATURE_NAME) DMD_FEATURE_COUNT
} dmd_feature;

/* The type of the section of each feature that this build has. */
static const DMD_FLASH uint32_t DMD_FEATURE_TYPES[] = {
#if DMD_SMALL
    DMD_COMMON_FEATURES(DMD_FEATURE_TYPE)
#else
    DMD_FEATURES(DMD_FEATURE_TYPE)
#endif
};

/* DMD_FEATURE_COUNT for any other section, and for a feature that this build lacks. */
static inline dmd_feature dmd_feature_of(uint32_t type) {
    for (uint8_t i = 0; i < (uint8_t)(sizeof DMD_FEATURE_TYPES / sizeof type); i++) {
        if (DMD_FEATURE_TYPES[i] == type) {
            return (dmd_feature)i;
        }
    }
    return DMD_FEATURE_COUNT;
}

#endif
