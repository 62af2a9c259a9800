/* A page is dimmed as a whole, by what its brightest frame needs, so that it never pumps. Where the
 * panel has grey levels to spare, the frames themselves are dimmed. On top of that, and alone on
 * other panels, each page caps the player's brightness, so that the limit holds whatever the menu
 * or a serial command asks for. */
#include "pack/power.h"

#include "base/workers.h"

/* With fewer bits, dimming the frames would lose most of their levels. */
#define LEAST_BITS_TO_DIM 4U
#define TICKS_IN_A_PIECE 64U
/* Each retry, when rounding to levels has left a frame over the limit, takes 1/128 off the gain. */
#define RETRY_SHIFT 7

typedef struct {
    uint32_t ma, tick;
} peak;

typedef struct {
    const dmd_plan *plan;
    bool alone;
    uint32_t next_tick;
    peak *peaks; /* for each page */
} survey;

typedef struct {
    dmd_easel easel;
    dmd_scene_moment moments[TICKS_IN_A_PIECE];
    uint32_t ma[TICKS_IN_A_PIECE];
    size_t count;
    bool failed;
} surveyor;

/* At full brightness, and without what the dark wall draws. */
static uint32_t led_ma(const dmd_plan *plan, const dmd_scene_moment *moment,
                       const dmd_canvas *canvas) {
    uint32_t total = dmd_wall_led_ma(plan->wall, canvas);
    const uint32_t *fields = plan->field_ma + plan->scene->pages[moment->page].first_field;
    for (uint32_t bit = 0; moment->field_mask >> bit; bit++) {
        total += moment->field_mask >> bit & 1 ? fields[bit] : 0;
    }
    return total;
}

uint32_t dmd_power_ma(const dmd_plan *plan, const dmd_scene_moment *moment,
                      const dmd_canvas *canvas) {
    if (plan->wall->profile->led_ua == 0) {
        return 0;
    }
    uint32_t cap = DMD_FULL_BRIGHTNESS - (uint32_t)plan->page_dims[moment->page];
    uint64_t level =
        plan->sign->display.brightness.level < cap ? plan->sign->display.brightness.level : cap;
    return dmd_wall_idle_ma(plan->wall) +
           (uint32_t)(led_ma(plan, moment, canvas) * level / DMD_FULL_BRIGHTNESS);
}

/* What a field will show is not known here. Heavy digits light about half of their box. */
static void guess_fields(const dmd_plan *plan, const dmd_canvas *canvas) {
    for (size_t i = 0; i < plan->scene->field_count; i++) {
        const dmd_scene_field *field = &plan->scene->fields[i];
        dmd_canvas box = dmd_canvas_view(canvas, field->box);
        dmd_canvas_clear(canvas);
        dmd_canvas_fill(&box, dmd_curve_color(plan->wall->curve, field->page->look.color));
        plan->field_ma[i] = dmd_wall_led_ma(plan->wall, canvas) / 2;
    }
}

static bool take_ticks(void *shared, void *worker) {
    survey *all = shared;
    surveyor *own = worker;
    own->count =
        dmd_scene_moments(all->plan->scene, &all->next_tick, own->moments, TICKS_IN_A_PIECE);
    return own->count > 0;
}

static uint32_t measure(const survey *all, surveyor *own, const dmd_scene_moment *moment) {
    own->failed |= !dmd_scene_draw(all->plan->scene, moment, all->alone, own->easel.draw_scratch,
                                   &own->easel.canvas);
    return led_ma(all->plan, moment, &own->easel.canvas);
}

static void measure_ticks(void *shared, void *worker) {
    surveyor *own = worker;
    for (size_t i = 0; i < own->count; i++) {
        own->ma[i] = measure(shared, own, &own->moments[i]);
    }
}

static bool note_peaks(void *shared, void *worker) {
    const survey *all = shared;
    const surveyor *own = worker;
    for (size_t i = 0; i < own->count; i++) {
        peak *highest = &all->peaks[own->moments[i].page];
        if (own->ma[i] > highest->ma) {
            *highest = (peak){own->ma[i], own->moments[i].tick};
        }
    }
    return !own->failed || dmd_plan_draw_failed(all->plan);
}

static bool find_peaks(survey *all, surveyor *crew, bool alone) {
    all->alone = alone;
    all->next_tick = 0;
    for (size_t i = 0; i < all->plan->scene->page_count; i++) {
        all->peaks[i].ma = 0;
    }
    const dmd_work work = {all, take_ticks, measure_ticks, note_peaks};
    return dmd_work_run(&work, crew, sizeof *crew, all->plan->jobs);
}

static void lower_gains(const survey *all, surveyor *own, double budget_ma) {
    dmd_scene *scene = all->plan->scene;
    for (size_t i = 0; i < scene->page_count; i++) {
        if (all->peaks[i].ma <= budget_ma) {
            continue;
        }
        /* Live fields keep their colours, so what they draw is left to the cap on brightness. */
        dmd_scene_moment brightest = dmd_scene_at(scene, all->peaks[i].tick);
        brightest.field_mask = 0;
        uint16_t *gain = &scene->pages[i].gain;
        *gain = (uint16_t)(DMD_FULL_LIGHT * budget_ma / all->peaks[i].ma);
        while (*gain > 0 && measure(all, own, &brightest) > budget_ma) {
            *gain = (uint16_t)(*gain - (*gain >> RETRY_SHIFT) - 1);
        }
    }
}

static bool cap_brightness(const survey *all, double budget_ma) {
    const dmd_plan *plan = all->plan;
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

static bool keep_to_limit(const dmd_plan *plan, surveyor *crew) {
    const dmd_display *display = &plan->sign->display;
    survey all = {.plan = plan,
                  .peaks =
                      dmd_arena_alloc(plan->context->arena, plan->scene->page_count, sizeof(peak))};
    if (!all.peaks) {
        return dmd_out_of_memory(plan->context->diag);
    }
    double budget_ma = display->power_limit_ma - dmd_wall_idle_ma(plan->wall);
    if (plan->wall->bits >= LEAST_BITS_TO_DIM && display->brightness.level > 0) {
        if (!find_peaks(&all, crew, true)) {
            return false;
        }
        lower_gains(&all, crew, budget_ma * DMD_FULL_BRIGHTNESS / display->brightness.level);
    }
    return find_peaks(&all, crew, false) && cap_brightness(&all, budget_ma);
}

bool dmd_power_plan(dmd_plan *plan) {
    dmd_arena *arena = plan->context->arena;
    bool limited = plan->sign->display.power_limit_ma > 0;
    size_t crew_size = limited ? plan->jobs : plan->scene->field_count > 0;
    surveyor *crew = dmd_arena_alloc(arena, crew_size, sizeof *crew);
    plan->page_dims = dmd_arena_alloc(arena, plan->scene->page_count, sizeof *plan->page_dims);
    plan->field_ma = dmd_arena_alloc(arena, plan->scene->field_count, sizeof *plan->field_ma);
    if (!crew || !plan->page_dims || !plan->field_ma) {
        return dmd_out_of_memory(plan->context->diag);
    }
    for (size_t i = 0; i < crew_size; i++) {
        if (!dmd_easel_new(plan, &crew[i].easel)) {
            return false;
        }
    }
    if (plan->scene->field_count > 0) {
        guess_fields(plan, &crew[0].easel.canvas);
    }
    return !limited || (check_limit(plan) && keep_to_limit(plan, crew));
}
