/* What ffmpeg's log says of a video: how it must be decoded, and whether any of it was lost. */
#ifndef DMD_MEDIA_FFMPEG_LOG_H
#define DMD_MEDIA_FFMPEG_LOG_H

#include "media/hdr.h"

/* A filter that changes nothing, and logs the time of the first frame. */
#define DMD_FFMPEG_LOG_FIRST_FRAME "setpts='PTS+0*if(N,0,print(T))'"

/* How a video differs from what ffmpeg assumes; {0} if in nothing. */
typedef struct {
    const char *decoder; /* one that keeps its alpha, or NULL */
    const char *matrix;  /* from YUV to RGB, if the file does not say; or NULL */
    dmd_transfer transfer;
    bool is_bt2020;
    bool is_dolby_vision_5; /* its colours are in Dolby's own space */
    bool has_alpha;
    double first_frame_s;  /* from the start of the file */
    uint32_t alpha_stream; /* as in dmd_ffmpeg_job */
} dmd_video_settings;

/* The log must reach the first frame. */
dmd_video_settings dmd_video_settings_from_log(dmd_arena *arena, const char *log);

/* ffmpeg says these things, carries on, and ends with success. */
bool dmd_ffmpeg_log_shows_cut(const char *log);
bool dmd_ffmpeg_log_shows_damage(const char *log);

#endif
