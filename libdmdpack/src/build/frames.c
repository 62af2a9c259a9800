/* The pipeline: draw, pack, encode and checksum in batches, then write. */
#include "build/frames.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "build/plan.h"
#include "pack/writer.h"

/* Sampling for size is held to about a quarter of a second's work. */
#define MAX_SAMPLES 128U
#define SAMPLED_PIXELS (32U * DMD_MIB)
#define MIN_CHANGING_SAMPLES 4U
#define SURE_EXCESS 1.25

typedef struct {
    dmd_pass pass;
    dmd_writer *const *writers;
    dmd_progress progress;
} pipeline;

bool dmd_progress_tell(dmd_progress progress, dmd_diag *diag, uint32_t done, uint32_t total) {
    return !progress.report || progress.report(progress.state, done, total) ||
           dmd_error(diag, (dmd_place){0}, "the build was stopped");
}

static dmd_record record_for(const dmd_plan *plan, const dmd_frame_info *info,
                             const dmd_canvas *canvas) {
    const dmd_scene_page *page = &plan->scene->pages[info->page];
    dmd_field_cost fields = dmd_live_cost(&plan->live, page->first_field, info->field_mask);
    const bool *ends_group = plan->schedule->playlists.ends_group;
    bool ends_run = ends_group && ends_group[info->page] &&
                    info->tick + info->hold_ticks == page->start_tick + page->ticks;
    return (dmd_record){
        .start_tick = info->tick,
        .hold_ticks = info->hold_ticks,
        .program = page->program,
        .flags = (info->rest ? DMD_RECORD_REST : 0) | (fields.solid ? DMD_RECORD_SOLID_FIELDS : 0) |
                 (ends_run ? DMD_RECORD_ENDS_RUN : 0),
        .dim = plan->page_dims[info->page],
        .first_field = (uint16_t)(info->field_mask ? page->first_field : 0),
        .field_mask = info->field_mask,
        .current_ma = dmd_power_ma(plan, info, canvas),
        .patches = fields.patches,
        .patch_bytes = fields.patch_bytes,
        .redrawn = fields.scrolls,
        .in_menu = page->program >= plan->sign->program_count,
    };
}

static void build_batch(void *pass, void *worker) {
    const dmd_plan *plan = ((const dmd_pass *)pass)->plan;
    dmd_batch *batch = worker;
    dmd_record *record = batch->records;
    uint8_t *frame = batch->frames;
    for (size_t i = 0; i < batch->count; i++) {
        dmd_batch_draw(plan, batch, &batch->infos[i], false);
        dmd_record common = record_for(plan, &batch->infos[i], &batch->canvas);
        for (size_t tile = 0; tile < plan->wall->tile_count; tile++, record++) {
            *record = common;
            dmd_packer_pack(plan->packers[tile], &batch->canvas, batch->pack_scratch, frame);
            dmd_encode_frame(frame, &plan->wall->drive, batch->encode_scratch, record);
            frame += record->stored_bytes;
        }
    }
}

static bool write_batch(void *pass, void *worker) {
    const pipeline *line = pass;
    const dmd_plan *plan = line->pass.plan;
    const dmd_batch *batch = worker;
    size_t tiles = plan->wall->tile_count;
    bool good = dmd_batch_check(plan, batch);
    for (size_t i = 0; good && i < batch->count * tiles; i++) {
        good = dmd_writer_add(line->writers[i % tiles], &batch->records[i]);
    }
    const dmd_frame_info *last = &batch->infos[batch->count - 1];
    return good && dmd_progress_tell(line->progress, plan->context->diag,
                                     last->tick + last->hold_ticks, plan->scene->ticks);
}

bool dmd_frames_write(const dmd_plan *plan, dmd_writer *const *writers, dmd_progress progress) {
    pipeline line = {{.plan = plan}, writers, progress};
    return dmd_pass_run(&line.pass, build_batch, write_batch);
}

static dmd_record sample_record(const dmd_plan *plan, uint32_t tick) {
    dmd_batch *batch = plan->batches;
    batch->infos[0] = dmd_scene_at(plan->scene, tick);
    batch->count = 1;
    build_batch(&(dmd_pass){.plan = plan}, batch);
    return batch->records[0];
}

/* A tick costs a record if it differs from the one before, so the mean cost of evenly spread ticks
 * estimates that of all. The first tile stands for the others. */
bool dmd_frames_may_fit(const dmd_plan *plan) {
    const dmd_scene *scene = plan->scene;
    uint64_t max_per_tick =
        DMD_RECORD_BYTES + DMD_INDEX_BYTES + (uint64_t)plan->wall->drive.frame_bytes;
    if (max_per_tick * scene->ticks <= DMD_MAX_PACK_BYTES) {
        return true;
    }
    int32_t affordable = (int32_t)SAMPLED_PIXELS / (scene->width * scene->height);
    uint32_t samples =
        (uint32_t)dmd_clamp(affordable, 1, dmd_min(MAX_SAMPLES, (int32_t)scene->ticks - 1));
    uint32_t stride = (scene->ticks - 1) / samples;
    uint32_t changing = 0;
    double bytes = 0;
    for (uint32_t i = 0; i < samples; i++) {
        uint32_t tick = i * stride + dmd_hash32(i) % stride;
        uint32_t first_crc = sample_record(plan, tick).crc;
        dmd_record second = sample_record(plan, tick + 1);
        if (second.crc != first_crc) {
            changing++;
            bytes += (double)stride * (DMD_RECORD_BYTES + DMD_INDEX_BYTES + second.stored_bytes);
        }
    }
    /* The fewer samples changed, the less sure the estimate is. */
    double margin = SURE_EXCESS + (double)MIN_CHANGING_SAMPLES * (samples - changing) / samples;
    return changing < MIN_CHANGING_SAMPLES || bytes <= margin * DMD_MAX_PACK_BYTES ||
           dmd_pack_too_large(plan->context->diag, plan->sign->place);
}
