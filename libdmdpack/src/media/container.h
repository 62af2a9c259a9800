/* What a video's container says of itself. ffmpeg takes most files that are cut short for whole
 * ones, so their stated lengths are checked here. */
#ifndef DMD_MEDIA_CONTAINER_H
#define DMD_MEDIA_CONTAINER_H

#include "media/decoder.h"

/* The first bytes that these need, if the file has as many. */
#define DMD_HEAD_BYTES 4096U

typedef struct {
    bool is_known;
    bool is_cut_short;
    bool has_hevc_alpha; /* which only a recent ffmpeg decodes */
    bool seeks_exactly;  /* ffmpeg finds the key frame before a given time */
    uint64_t padding_at; /* where zeros start that ffmpeg would take for damage; 0 if nowhere */
} dmd_container;

dmd_container dmd_container_of(const dmd_decoding *decoding, dmd_bytes head);

#endif
