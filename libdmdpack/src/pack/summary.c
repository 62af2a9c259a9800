/* Puts a pack's facts together with its panel, and asks each board whether it can play it. */
#include "pack/summary.h"

#include "simulate/layout.h"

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
    }
    return true;
}
