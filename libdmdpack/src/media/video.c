/* Video and animated PNG through ffmpeg. Most files need one run. ffmpeg describes its input before
 * its first frame, and a file that turns out to need other settings, or a `start`, is started
 * again. */
#include "base/numbers.h"
#include "media/container.h"
#include "media/ffmpeg.h"
#include "media/ffmpeg_log.h"

#include <math.h>

#define MS_PER_S 1000U
/* A millisecond, and a frame at any of the usual rates, is a whole number of these. */
#define TIME_BASE_HZ 360000
/* A seek may land on a key frame that shows a little after the frames that follow it in the file.
 */
#define SEEK_MARGIN_MS 2000U

static bool needs_tone_mapping(const dmd_video_settings *settings) {
    return settings->transfer != DMD_TRANSFER_SDR || settings->is_bt2020;
}

/* Whether the first run, which knew nothing of the file, gives the right frames. */
static bool first_run_serves(const dmd_decoding *decoding, const dmd_video_settings *settings) {
    return !settings->matrix && !settings->has_alpha && !needs_tone_mapping(settings) &&
           decoding->start_ms == 0 && 2 * settings->first_frame_s * decoding->fps < 1;
}

/* Filters that put `start` at time 0. It counts from the first frame, and ffmpeg from the first
 * sound if that is earlier. Frames from before it are kept, since the last of them shows then. */
static const char *shift_to_start(const dmd_decoding *decoding, uint32_t seek_ms,
                                  double first_frame_s) {
    double shift_s = first_frame_s + (double)(decoding->start_ms - seek_ms) / MS_PER_S;
    return dmd_arena_printf(decoding->arena, "settb=1/%d,setpts=PTS-(%lld)", TIME_BASE_HZ,
                            llround(shift_s * TIME_BASE_HZ));
}

static void set_filters(dmd_decoding *decoding, const char *timing, const char *conversion,
                        dmd_ffmpeg_job *job) {
    if (timing && conversion) {
        job->filters = dmd_arena_printf(decoding->arena, "%s,fps=%u:start_time=0,%s", timing,
                                        decoding->fps, conversion);
    }
    job->max_frames = DMD_DIVIDE_UP((uint64_t)decoding->duration_ms * decoding->fps, MS_PER_S);
    decoding->units_per_s = decoding->fps;
    decoding->has_skipped = true;
}

/* ffmpeg makes pixels square and does the coarse part of scaling down, but not with alpha, where it
 * would mix hidden colours in. */
static dmd_ffmpeg_job job_for(dmd_decoding *decoding, const dmd_video_settings *settings,
                              const char *timing) {
    const dmd_fit_box *fit = &decoding->fit;
    const char *scale =
        fit->mode == DMD_FIT_NONE || settings->has_alpha
            ? "1"
            : dmd_arena_printf(decoding->arena, "min(1,max(%d/(iw*sar),%d/ih))",
                               fit->x.size * DMD_OVERSAMPLING, fit->y.size * DMD_OVERSAMPLING);
    const char *conversion =
        scale ? dmd_arena_printf(decoding->arena,
                                 "scale=w='max(1,round(iw*sar*%s))':h='max(1,round(ih*%s))':"
                                 "in_color_matrix=%s:" DMD_FFMPEG_EXACT_SCALING ",format=%s",
                                 scale, scale, settings->matrix ? settings->matrix : "auto",
                                 needs_tone_mapping(settings) ? "rgb48be|rgba64be" : "rgb24|rgba")
              : NULL;
    dmd_ffmpeg_job job = {.decoder = settings->decoder, .alpha_stream = settings->alpha_stream};
    set_filters(decoding, timing, conversion, &job);
    return job;
}

static bool report_cut(const dmd_decoding *decoding) {
    dmd_error(decoding->diag, decoding->place,
              "ffmpeg cannot read '%s' to its end: the file is cut short", decoding->path);
    dmd_hint(decoding->diag, "copy it again, or give a 'duration' that ends before the cut");
    return false;
}

/* ffmpeg has been asked for its first frame. `mapper` may be NULL. */
static bool play(dmd_ffmpeg *ffmpeg, const dmd_ffmpeg_job *job, dmd_tone_mapper *mapper,
                 bool is_cut_short) {
    dmd_decoding *decoding = ffmpeg->decoding;
    for (bool more = ffmpeg->frame_count > 0; more; more = dmd_ffmpeg_next(ffmpeg)) {
        if (mapper) {
            dmd_tone_map(mapper, &ffmpeg->frame);
        }
        if (!dmd_raster_send_frame(decoding, &ffmpeg->frame, 1)) {
            dmd_ffmpeg_stop(ffmpeg);
            return false;
        }
    }
    bool ran_out = job->max_frames == 0 || ffmpeg->frame_count < job->max_frames;
    if (is_cut_short && ran_out && !ffmpeg->failed) {
        dmd_ffmpeg_stop(ffmpeg);
        return report_cut(decoding);
    }
    const char *log = dmd_ffmpeg_finish(ffmpeg);
    if (!log) {
        return false;
    }
    if (ran_out && dmd_ffmpeg_log_shows_cut(log)) {
        return dmd_decoding_damaged(decoding, "the file is cut short, or has a gap");
    }
    if (dmd_ffmpeg_log_shows_damage(log)) {
        return dmd_decoding_damaged(decoding, "some of its frames are lost");
    }
    if (ffmpeg->frame_count > 0) {
        return true;
    }
    return decoding->start_ms > 0 ? dmd_decoding_starts_too_late(decoding)
                                  : dmd_ffmpeg_report(decoding, "it found no whole picture");
}

static bool run(dmd_decoding *decoding, const dmd_ffmpeg_job *job, dmd_tone_mapper *mapper,
                bool is_cut_short) {
    dmd_ffmpeg ffmpeg;
    if (!dmd_ffmpeg_start(decoding, job, &ffmpeg)) {
        return false;
    }
    dmd_ffmpeg_next(&ffmpeg);
    return play(&ffmpeg, job, mapper, is_cut_short);
}

bool dmd_apng_decode(dmd_decoding *decoding, dmd_bytes file, dmd_orientation orientation) {
    dmd_ffmpeg_job job = {.demuxer = "apng", .input = file, .orientation = orientation};
    set_filters(decoding, shift_to_start(decoding, 0, 0), DMD_FFMPEG_TO_RGBA, &job);
    return run(decoding, &job, NULL, false);
}

static bool run_again(dmd_decoding *decoding, dmd_container container,
                      const dmd_video_settings *settings) {
    dmd_tone_mapper *mapper = NULL;
    if (needs_tone_mapping(settings)) {
        mapper = dmd_tone_mapper_new(decoding, settings->transfer, settings->is_bt2020);
        if (!mapper) {
            return false;
        }
    }
    bool seeks = container.seeks_exactly && decoding->start_ms > SEEK_MARGIN_MS;
    uint32_t seek_ms = seeks ? decoding->start_ms - SEEK_MARGIN_MS : 0;
    dmd_ffmpeg_job job =
        job_for(decoding, settings, shift_to_start(decoding, seek_ms, settings->first_frame_s));
    job.seek_ms = seek_ms;
    job.max_bytes = container.padding_at;
    return run(decoding, &job, mapper, container.is_cut_short);
}

static void warn_of_lost_alpha(const dmd_decoding *decoding) {
    dmd_warning(
        decoding->diag, decoding->place,
        "this ffmpeg does not decode the alpha of HEVC, so the clear parts of '%s' will show",
        decoding->path);
    dmd_hint(decoding->diag, "export it as ProRes 4444 or WebM, or install a newer ffmpeg");
}

bool dmd_video_decode(dmd_decoding *decoding, dmd_bytes head) {
    dmd_container container = dmd_container_of(decoding, head);
    if (container.is_cut_short && decoding->duration_ms == 0) {
        return report_cut(decoding);
    }
    if (dmd_file_given(decoding->context, decoding->path)) {
        return dmd_error(decoding->diag, decoding->place,
                         "the video '%s' needs ffmpeg, and so a file on a disk", decoding->path);
    }
    dmd_video_settings settings = {0};
    dmd_ffmpeg_job job = job_for(decoding, &settings, DMD_FFMPEG_LOG_FIRST_FRAME);
    job.max_bytes = container.padding_at;
    dmd_ffmpeg ffmpeg;
    if (!dmd_ffmpeg_start(decoding, &job, &ffmpeg)) {
        return false;
    }
    bool has_frame = dmd_ffmpeg_next(&ffmpeg);
    settings = dmd_video_settings_from_log(decoding->arena, dmd_ffmpeg_log(&ffmpeg));
    settings.has_alpha = settings.has_alpha || ffmpeg.frame.has_alpha;
    if (settings.is_dolby_vision_5) {
        dmd_ffmpeg_stop(&ffmpeg);
        return dmd_ffmpeg_report(decoding, "the colours of Dolby Vision profile 5 are not known");
    }
    if (has_frame && !settings.has_alpha && container.has_hevc_alpha) {
        warn_of_lost_alpha(decoding);
    }
    if (ffmpeg.failed || first_run_serves(decoding, &settings)) {
        return play(&ffmpeg, &job, NULL, container.is_cut_short);
    }
    dmd_ffmpeg_stop(&ffmpeg);
    return run_again(decoding, container, &settings);
}
