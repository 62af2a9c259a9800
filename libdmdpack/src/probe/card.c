/* Writes the script of a probe's card. No digit can be drawn on a panel whose map is unknown, so
 * the number of a step is counted out in flashes. */
#include "probe/session.h"

#include "base/numbers.h"
#include "panel/packer.h"

enum {
    PAUSE_MS = 1500, /* before the flashes, and between them and the step */
    GAP_MS = 400,    /* which keeps flashing under the three a second that can start a seizure */
};

static const struct {
    size_t worth;
    uint32_t lit_ms;
} flashes[] = {{100, 3000}, {10, 1200}, {1, 200}};

static void print_display(const dmd_probe_series *series, dmd_buffer *out) {
    const dmd_probe_label *label = &series->label;
    const char *const options[][2] = {{"enable", dmd_probe_is_spwm(label) ? NULL : label->enable},
                                      {"chip", label->chip != NULL ? label->chip->name : NULL},
                                      {"addressing", label->addressing}};
    dmd_buffer_printf(out, "display:\n  panel:\n    base: %s\n", label->connector->base);
    for (size_t i = 0; i < DMD_COUNT(options); i++) {
        if (options[i][1] != NULL) {
            dmd_buffer_printf(out, "    %s: ", options[i][0]);
            dmd_buffer_json_string(out, options[i][1]);
            dmd_buffer_printf(out, "\n");
        }
    }
    dmd_buffer_printf(out, "    name: probe\n    size: %ux%u\n    colors: [R]\n    bits: 1\n",
                      series->clocks, series->lanes * label->addresses);
    for (uint32_t lane = 0; lane < series->lanes; lane++) {
        dmd_buffer_printf(out, "%s%c", lane == 0 ? "    lines: [" : ", ",
                          "RGB"[lane % label->color_count]);
        if (label->connector->line_sets > 1 || series->max_sets > 1) {
            dmd_buffer_printf(out, "%u", lane / label->color_count + 1);
        }
    }
    dmd_buffer_printf(out, "]\n    map:\n      addr: y%u:%u\n      clock: x1:%u\n", series->lanes,
                      label->addresses, series->clocks);
    if (series->lanes > 1) {
        dmd_buffer_printf(out, "      lane: y1:%u\n", series->lanes);
    }
}

static void print_page(const dmd_probe_step *step, uint32_t ms, dmd_buffer *out) {
    dmd_buffer_printf(out, "      - duration: %ums\n", ms);
    dmd_box box;
    for (size_t i = 0; dmd_probe_step_box(step, i, &box); i++) {
        dmd_buffer_printf(out, "%s          - {box: [%d, %d, %d, %d], background: white}\n",
                          i == 0 ? "        zones:\n" : "", box.x, box.y, box.width, box.height);
    }
}

static void print_step(const dmd_probe_series *series, size_t step, uint32_t hold_s,
                       dmd_buffer *out) {
    static const dmd_probe_step dark = {0};
    print_page(&dark, PAUSE_MS, out);
    size_t left = step + 1;
    for (size_t i = 0; i < DMD_COUNT(flashes); i++) {
        while (left >= flashes[i].worth) {
            left -= flashes[i].worth;
            print_page(&series->steps[DMD_PROBE_LIFE_STEP], flashes[i].lit_ms, out);
            print_page(&dark, left > 0 ? GAP_MS : PAUSE_MS, out);
        }
    }
    print_page(&series->steps[step], hold_s * 1000, out);
}

/* Frees `text`. */
static const dmd_sign *parse(dmd_context *context, dmd_buffer *text) {
    size_t errors = dmd_error_count(context->diag);
    size_t size = text->size;
    const char *script = dmd_buffer_give(text, context->arena);
    const dmd_sign *sign =
        script ? dmd_sign_parse(context, "the probe's script", script, size) : NULL;
    return dmd_error_count(context->diag) == errors ? sign : NULL;
}

const dmd_wall *dmd_probe_wall(dmd_context *context, const dmd_probe_series *series) {
    dmd_buffer text = {0};
    print_display(series, &text);
    dmd_buffer_printf(&text, "pages: [{duration: 1s}]\n");
    const dmd_sign *sign = parse(context, &text);
    return sign != NULL ? sign->display.wall : NULL;
}

const dmd_sign *dmd_probe_sign(dmd_context *context, const dmd_probe_series *series,
                               uint32_t hold_s) {
    dmd_buffer text = {0};
    print_display(series, &text);
    dmd_buffer_printf(&text, "fps: 10\nmenu: false\nprograms:\n");
    /* Where there are more steps than a pack has programs, neighbours share one. */
    size_t alone = series->label.walk ? 0 : DMD_PROBE_USUAL_STEPS;
    size_t together = (series->step_count - alone - 1) / (DMD_MAX_PROGRAMS - alone - 1) + 1;
    for (size_t step = 0; step < series->step_count; step++) {
        if (step < alone || (step - alone) % together == 0) {
            dmd_buffer_printf(&text, "  - name: %zu\n    when: manual\n    pages:\n", step + 1);
        }
        print_step(series, step, hold_s, &text);
    }
    dmd_buffer_printf(&text, "  - name: all\n    pages:\n");
    for (size_t step = 0; step < series->step_count; step++) {
        print_step(series, step, hold_s, &text);
    }
    return parse(context, &text);
}

const uint8_t *dmd_probe_frame(dmd_context *context, const dmd_wall *wall,
                               const dmd_probe_step *step) {
    dmd_arena *arena = context->arena;
    const dmd_packer *packer = dmd_packer_new(arena, wall, 0);
    void *scratch = packer ? dmd_arena_alloc(arena, 1, dmd_packer_scratch_bytes(packer) + 1) : NULL;
    uint8_t *frame = dmd_arena_alloc(arena, 1, wall->drive.frame_bytes);
    dmd_canvas canvas;
    if (!scratch || !frame || !dmd_canvas_new(arena, wall->width, wall->height, false, &canvas)) {
        return NULL;
    }
    dmd_box box;
    for (size_t i = 0; dmd_probe_step_box(step, i, &box); i++) {
        dmd_canvas part = dmd_canvas_view(&canvas, box);
        dmd_canvas_fill(&part, (dmd_light){{DMD_FULL_LIGHT, DMD_FULL_LIGHT, DMD_FULL_LIGHT}});
    }
    dmd_packer_pack(packer, &canvas, scratch, frame);
    return frame;
}
