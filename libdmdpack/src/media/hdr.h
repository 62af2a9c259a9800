/* Tone mapping: frames of high dynamic range, or with BT.2020's colours, become sRGB. */
#ifndef DMD_MEDIA_HDR_H
#define DMD_MEDIA_HDR_H

#include "media/raster.h"

typedef enum {
    DMD_TRANSFER_SDR,
    DMD_TRANSFER_HLG,
    DMD_TRANSFER_PQ,
} dmd_transfer;

typedef struct dmd_tone_mapper dmd_tone_mapper;

/* For the frames of one clip, in the decoding's arena. NULL after an error. */
dmd_tone_mapper *dmd_tone_mapper_new(const dmd_decoding *decoding, dmd_transfer transfer,
                                     bool is_bt2020);

/* Rewrites the samples of a 16-bit raster that ffmpeg has converted from YUV. */
void dmd_tone_map(dmd_tone_mapper *mapper, const dmd_raster *raster);

#endif
