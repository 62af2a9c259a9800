/* A page is dimmed as a whole, by what its brightest frame needs, so that it never pumps. Where the
 * panel has grey levels to spare, the frames themselves are dimmed. On top of that, and alone on
 * other panels, each page caps the player's brightness, so that the limit holds whatever the menu
 * or a serial command asks for. */
#include "build/plan.h"

#include <string.h>

/* With fewer bits, dimming the frames would lose most of their levels. */
#define MIN_BITS_TO_DIM 4U
/* Each retry, when rounding to levels has left a frame over the limit, takes 1/128 off the gain. */
#define RETRY_SHIFT 7

typedef struct {
    uint32_t ma, tick;
} peak;

typedef struct {
    dmd_pass pass;
    bool alone;
    peak *peaks; /* for each page */
} survey;

/* At full brightness, and without what the dark wall draws. */
static uint32_t led_ma(const dmd_plan *plan, const dmd_frame_info *info, const dmd_canvas *canvas) {
    uint32_t total = dmd_wall_led_ma(plan->wall, canvas);
    const uint32_t *fields = plan->field_ma + plan->scene->pages[info->page].first_field;
    for (uint32_t bit = 0; info->field_mask >> bit; bit++) {
        total += info->field_mask >> bit & 1 ? fields[bit] : 0;
    }
    return total;
}

uint32_t dmd_power_ma(const dmd_plan *plan, const dmd_frame_info *info, const dmd_canvas *canvas) {
    if (plan->wall->profile->led_ua == 0) {
        return 0;
    }
    uint32_t cap = DMD_FULL_BRIGHTNESS - (uint32_t)plan->page_dims[info->page];
    uint64_t level =
        plan->sign->display.brightness.level < cap ? plan->sign->display.brightness.level : cap;
    return dmd_wall_idle_ma(plan->wall) +
           (uint32_t)(led_ma(plan, info, canvas) * level / DMD_FULL_BRIGHTNESS);
}

/* What a field will show is not known here. Heavy digits light about half of their box. */
static void guess_fields(const dmd_plan *plan, const dmd_canvas *canvas) {
    for (size_t i = 0; i < plan->scene->field_count; i++) {
        const dmd_scene_field *field = &plan->scene->fields[i];
        dmd_canvas box = dmd_canvas_view(canvas, field->box);
        dmd_canvas_clear(canvas);
        dmd_canvas_fill(&box, dmd_curve_color(plan->wall->curve, field->page->look.color));
        uint64_t eighths = field->page->content->lit_eighths;
        plan->field_ma[i] =
            (uint32_t)(dmd_wall_led_ma(plan->wall, canvas) * (eighths ? eighths : 4) / 8);
    }
}

static uint32_t measure(const survey *all, dmd_batch *batch, const dmd_frame_info *info) {
    dmd_batch_draw(all->pass.plan, batch, info, all->alone);
    return led_ma(all->pass.plan, info, &batch->canvas);
}

static void measure_batch(void *pass, void *worker) {
    dmd_batch *batch = worker;
    for (size_t i = 0; i < batch->count; i++) {
        batch->records[i].current_ma = measure(pass, batch, &batch->infos[i]);
    }
}

static bool note_peaks(void *pass, void *worker) {
    const survey *all = pass;
    const dmd_batch *batch = worker;
    for (size_t i = 0; i < batch->count; i++) {
        peak *highest = &all->peaks[batch->infos[i].page];
        if (batch->records[i].current_ma > highest->ma) {
            *highest = (peak){batch->records[i].current_ma, batch->infos[i].tick};
        }
    }
    return dmd_batch_check(all->pass.plan, batch);
}

static bool find_peaks(survey *all, bool alone) {
    all->alone = alone;
    memset(all->peaks, 0, all->pass.plan->scene->page_count * sizeof *all->peaks);
    return dmd_pass_run(&all->pass, measure_batch, note_peaks);
}

static void lower_gains(const survey *all, double budget_ma) {
    dmd_scene *scene = all->pass.plan->scene;
    for (size_t i = 0; i < scene->page_count; i++) {
        if (all->peaks[i].ma <= budget_ma) {
            continue;
        }
        /* Live fields keep their colours, so what they draw is left to the cap on brightness. */
        dmd_frame_info brightest = dmd_scene_at(scene, all->peaks[i].tick);
        brightest.field_mask = 0;
        uint16_t *gain = &scene->pages[i].gain;
        *gain = (uint16_t)(DMD_FULL_LIGHT * budget_ma / all->peaks[i].ma);
        while (*gain > 0 && measure(all, all->pass.plan->batches, &brightest) > budget_ma) {
            *gain = (uint16_t)(*gain - (*gain >> RETRY_SHIFT) - 1);
        }
    }
}

static bool cap_brightness(const survey *all, double budget_ma) {
    const dmd_plan *plan = all->pass.plan;
    for (size_t i = 0; i < plan->scene->page_count; i++) {
        double cap = all->peaks[i].ma > budget_ma
                         ? DMD_FULL_BRIGHTNESS * budget_ma / all->peaks[i].ma
                         : DMD_FULL_BRIGHTNESS;
        if (cap < 1) {
            return dmd_error(plan->context->diag, plan->sign->display.power_limit_place,
                             "this limit would leave page %zu dark", i + 1);
        }
        plan->page_dims[i] = (uint8_t)(DMD_FULL_BRIGHTNESS - (uint8_t)cap);
    }
    return true;
}

static bool check_limit(const dmd_plan *plan) {
    const dmd_display *display = &plan->sign->display;
    dmd_diag *diag = plan->context->diag;
    uint32_t idle_ma = dmd_wall_idle_ma(plan->wall);
    if (plan->wall->profile->led_ua == 0) {
        dmd_error(diag, display->power_limit_place,
                  "the panel's profile gives no current to limit");
        dmd_hint(diag, "add its figures to the profile, or leave 'power_limit' out");
        return false;
    }
    if (display->power_limit_ma <= idle_ma) {
        dmd_error(diag, display->power_limit_place, "the display draws about %.3g A even when dark",
                  idle_ma / 1000.0);
        dmd_hint(diag, "raise the limit, and use a supply to match");
        return false;
    }
    return true;
}

static bool keep_to_limit(const dmd_plan *plan, survey *all) {
    const dmd_display *display = &plan->sign->display;
    double budget_ma = display->power_limit_ma - dmd_wall_idle_ma(plan->wall);
    if (plan->wall->bits >= MIN_BITS_TO_DIM && display->brightness.level > 0) {
        if (!find_peaks(all, true)) {
            return false;
        }
        lower_gains(all, budget_ma * DMD_FULL_BRIGHTNESS / display->brightness.level);
    }
    return find_peaks(all, false) && cap_brightness(all, budget_ma);
}

bool dmd_power_plan(dmd_plan *plan) {
    dmd_arena *arena = plan->context->arena;
    plan->page_dims = dmd_arena_alloc(arena, plan->scene->page_count, sizeof *plan->page_dims);
    plan->field_ma = dmd_arena_alloc(arena, plan->scene->field_count, sizeof *plan->field_ma);
    survey all = {.pass.plan = plan,
                  .peaks = dmd_arena_alloc(arena, plan->scene->page_count, sizeof(peak))};
    if (dmd_arena_exhausted(arena)) {
        return false;
    }
    guess_fields(plan, &plan->batches->canvas);
    return plan->sign->display.power_limit_ma <= 0 ||
           (check_limit(plan) && keep_to_limit(plan, &all));
}
