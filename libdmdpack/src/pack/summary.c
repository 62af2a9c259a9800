/* Puts a pack's facts together with its panel, and asks each board whether it can play it. */
#include "pack/summary.h"

#include "simulate/layout.h"

static uint32_t scaled(uint32_t per_s, uint32_t to_frames, uint32_t from_frames) {
    uint64_t value = (uint64_t)per_s * to_frames / from_frames;
    return value < UINT32_MAX ? (uint32_t)value : UINT32_MAX;
}

/* The busiest second hides an effect that is shorter than a second, and faster than the board. */
static void note_bursts(const dmd_board_kind *board, dmd_demand demand, uint32_t burst_frames_per_s,
                        dmd_verdict *verdict) {
    uint32_t frames = demand.peak_frames_per_s;
    if (!verdict->plays || frames == 0 || burst_frames_per_s <= frames) {
        return;
    }
    demand.peak_frames_per_s = burst_frames_per_s;
    demand.peak_bytes_per_s = scaled(demand.peak_bytes_per_s, burst_frames_per_s, frames);
    demand.peak_patches_per_s = scaled(demand.peak_patches_per_s, burst_frames_per_s, frames);
    demand.peak_patch_bytes_per_s =
        scaled(demand.peak_patch_bytes_per_s, burst_frames_per_s, frames);
    if (!board->judge(&demand).plays) {
        dmd_verdict_add_loss(verdict, "with frames dropped in short effects");
    }
}

bool dmd_summary_read(dmd_context *context, const dmd_pack_set *packs, dmd_summary *out) {
    *out = (dmd_summary){0};
    const dmd_pack_facts *facts = &out->facts;
    const dmd_layout *layout = dmd_pack_set_facts(context, packs, &out->facts)
                                   ? dmd_layout_read(context, packs->packs[0])
                                   : NULL;
    if (!layout) {
        return false;
    }
    out->panel = layout->profile_name;
    out->panel_count = (uint32_t)(layout->panel_count * packs->count);
    out->bits = layout->bits;
    for (size_t i = 0; i < packs->count; i++) {
        out->bytes += packs->packs[i]->size;
    }
    const dmd_demand demand = {
        .drive = &facts->drive,
        .panels = (uint32_t)layout->panel_count,
        .tile_count = facts->tile_count,
        .fps = facts->fps,
        .peak_bytes_per_s = facts->figures.peak_bytes_per_s,
        .peak_frames_per_s = facts->figures.peak_frames_per_s,
        .most_patches = facts->figures.most_patches,
        .value_count = facts->figures.value_count,
        .highest_input = facts->figures.highest_input,
        .peak_patches_per_s = facts->figures.peak_patches_per_s,
        .peak_patch_bytes_per_s = facts->figures.peak_patch_bytes_per_s,
    };
    for (size_t i = 0; i < DMD_BOARD_COUNT; i++) {
        out->verdicts[i] = dmd_board_kinds[i].judge(&demand);
        note_bursts(&dmd_board_kinds[i], demand, facts->figures.burst_frames_per_s,
                    &out->verdicts[i]);
    }
    return true;
}
