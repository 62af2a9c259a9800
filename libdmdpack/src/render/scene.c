/* Makes a scene: opens the fonts, prepares every page, and lays the pages end to end. */
#include "panel/light.h"
#include "render/expand.h"

#include "base/limits.h"

/* With fewer, the browns and greys of emoji come out black. */
#define MIN_EMOJI_BITS 4

static bool open_font(const dmd_scene *scene, dmd_font_choice choice, const dmd_font **font) {
    const dmd_font **opened = &scene->named_fonts[choice.named - scene->sign->fonts];
    /* A built-in is slow to parse and has no faults to report, so it waits until it is used. */
    if (!*opened && choice.named->built_in) {
        *opened = dmd_font_open(scene->fonts, &choice.named->spec);
    }
    /* Opened just as the script has it, it reports that it needs a size. */
    bool lacks_size = *opened && choice.size == 0 && dmd_font_lacks_size(*opened);
    *font = lacks_size ? dmd_font_open(scene->fonts, &choice.named->spec) : *opened;
    return *font != NULL;
}

bool dmd_scene_font(const dmd_scene *scene, dmd_font_choice choice, const dmd_font **font) {
    *font = choice.settled;
    return (!choice.named || open_font(scene, choice, font)) &&
           (choice.size == 0 ||
            dmd_font_check_size(scene->fonts, *font, choice.size, choice.size_place));
}

void dmd_scene_settle_font(const dmd_scene *scene, dmd_size_step step, dmd_font_choice *choice) {
    const dmd_font *found = NULL;
    if ((choice->named ? choice->size > 0 : step.builtin != NULL) &&
        dmd_scene_font(scene, *choice, &found) &&
        (found = dmd_font_at_step(scene->fonts, found, step))) {
        *choice = (dmd_font_choice){.place = choice->place, .settled = found};
    }
}

static dmd_emoji_style emoji_style(const dmd_scene *scene) {
    if (scene->tone.lacks_led[DMD_RED] || scene->tone.lacks_led[DMD_GREEN] ||
        scene->tone.lacks_led[DMD_BLUE]) {
        return DMD_EMOJI_SHAPE;
    }
    return scene->tone.bits < MIN_EMOJI_BITS ? DMD_EMOJI_BRIGHT : DMD_EMOJI_COLOR;
}

dmd_text_style dmd_scene_text_style(const dmd_scene *scene, const dmd_page *page, int32_t width,
                                    int32_t height) {
    const dmd_look *look = &page->look;
    return (dmd_text_style){
        .width = width,
        .height = height,
        .vertical = look->vertical,
        .no_wrap = !look->wrap,
        .no_kerning = !look->kerning,
        .align = look->align,
        .valign = look->valign,
        .letter_spacing = look->letter_spacing,
        .line_spacing = look->line_spacing,
        .scale = look->scale,
        .outlined = look->outline.given,
        .outline = dmd_curve_color(scene->tone.curve, look->outline.color),
        .mono = scene->tone.bits == 1,
        .emoji = emoji_style(scene),
        .curve = scene->tone.curve,
        /* Text that fills its box would lose its outline at the edges. */
        .bordered = page->border.style != DMD_BORDER_NONE ||
                    (look->outline.given && look->font.size == DMD_SIZE_FILL),
        .overflow = look->overflow,
    };
}

static bool open_fonts(dmd_context *context, const dmd_sign *sign, dmd_scene *scene) {
    scene->fonts = dmd_fonts_new(context);
    scene->named_fonts = dmd_arena_alloc(context->arena, sign->font_count, sizeof(dmd_font *));
    if (!scene->fonts || !scene->named_fonts) {
        return false;
    }
    for (size_t i = 0; i < sign->font_count; i++) {
        if (!sign->fonts[i].broken && !sign->fonts[i].built_in) {
            dmd_font_spec spec = sign->fonts[i].spec;
            spec.size_optional = true;
            scene->named_fonts[i] = dmd_font_open(scene->fonts, &spec);
        }
    }
    return true;
}

/* The negative is taken of the stored colour, as picture editors take it. */
static const uint16_t *make_negatives(dmd_arena *arena, dmd_curve curve) {
    uint16_t *negatives = dmd_arena_alloc(arena, DMD_FULL_LIGHT + 1, sizeof *negatives);
    for (uint32_t light = 0; negatives && light <= DMD_FULL_LIGHT; light++) {
        double sample = dmd_curve_to_sample(curve, (double)light / DMD_FULL_LIGHT);
        negatives[light] = dmd_curve_to_light(curve, sample < 1 ? 1 - sample : 0);
    }
    return negatives;
}

static void add_program(dmd_scene_builder *builder, uint32_t index, uint32_t limit) {
    dmd_scene *scene = builder->scene;
    dmd_arena *arena = builder->context->arena;
    const dmd_program *program = &scene->sign->programs[index];
    dmd_scene_program out = {.start_tick = scene->ticks, .first_page = builder->pages.count};
    DMD_ARRAY_RESERVE_IN(&builder->layers, arena, program->page_count);
    DMD_ARRAY_RESERVE_IN(&builder->pages, arena, program->page_count);
    for (size_t i = 0; i < program->page_count && scene->ticks <= limit; i++) {
        const dmd_page *page = &program->pages[i];
        size_t next = builder->layers.count;
        dmd_layer_prepare(builder, page);
        for (; next < builder->layers.count && scene->ticks <= limit; next++) {
            dmd_layer *layer = &builder->layers.items[next];
            layer->start_tick = scene->ticks;
            dmd_layer_span(builder, layer, layer->ticks);
            DMD_ARRAY_ADD_IN(&builder->pages, arena,
                             (dmd_scene_page){scene->ticks, layer->ticks, builder->first_field,
                                              DMD_FULL_LIGHT, index, NULL});
            scene->ticks += layer->ticks;
        }
        if (scene->ticks > limit) {
            dmd_error(builder->context->diag,
                      page->duration_ms ? page->duration_place : page->place,
                      "with this page the sign is longer than the limit of %u hours",
                      DMD_MAX_SIGN_SECONDS / 3600);
            dmd_hint(builder->context->diag, "a program loops by itself, so one round is enough");
        }
    }
    out.ticks = scene->ticks - out.start_tick;
    out.page_count = builder->pages.count - out.first_page;
    DMD_ARRAY_ADD_IN(&builder->programs, arena, out);
}

bool dmd_scene_extend(dmd_scene *scene, const dmd_sign *longer) {
    dmd_scene_builder *builder = scene->builder;
    dmd_context *context = builder->context;
    const uint32_t limit = scene->ticks + DMD_MAX_SIGN_SECONDS * scene->fps;
    scene->sign = longer;
    for (size_t i = builder->programs.count; i < longer->program_count; i++) {
        add_program(builder, (uint32_t)i, limit);
    }
    scene->programs = builder->programs.items;
    scene->pages = builder->pages.items;
    scene->page_count = builder->pages.count;
    scene->fields = builder->fields.items;
    scene->field_count = builder->fields.count;
    /* Both arrays move while they grow, so they are linked only now. */
    for (size_t i = 0; i < scene->page_count; i++) {
        scene->pages[i].layer = &builder->layers.items[i];
        builder->layers.items[i].scene_page = &scene->pages[i];
    }
    scene->scratch_samples = dmd_series_scratch(builder->layers.items, scene->page_count);
    return !dmd_arena_exhausted(context->arena) && dmd_error_count(context->diag) == 0;
}

static dmd_tone tone_of(const dmd_wall *wall) {
    dmd_tone tone = {.curve = wall->curve,
                     .bits = wall->bits,
                     .one_color = wall->profile->color_count == 1,
                     .lacks_led = {true, true, true},
                     .threshold = dmd_wall_levels(wall).threshold};
    for (uint32_t i = 0; i < wall->profile->color_count; i++) {
        tone.lacks_led[wall->profile->colors[i]] = false;
    }
    return tone;
}

dmd_scene *dmd_scene_new(dmd_context *context, const dmd_sign *sign) {
    const dmd_wall *wall = sign->display.wall;
    dmd_scene *scene = dmd_arena_alloc(context->arena, 1, sizeof *scene);
    dmd_scene_builder *builder = dmd_arena_alloc(context->arena, 1, sizeof *builder);
    if (scene && builder && open_fonts(context, sign, scene) && wall) {
        scene->builder = builder;
        scene->width = wall->width;
        scene->height = wall->height;
        scene->fps = (uint32_t)sign->fps;
        scene->tone = tone_of(wall);
        for (int level = 0; level <= UINT8_MAX; level++) {
            scene->lights[level] = dmd_curve_to_light(wall->curve, level / (double)UINT8_MAX);
        }
        *builder = (dmd_scene_builder){.context = context,
                                       .scene = scene,
                                       .clips = dmd_clips_new(context, &scene->tone, scene->fps)};
        scene->sign = sign;
        const dmd_sign *expanded = builder->clips ? dmd_sign_expand(builder, sign) : NULL;
        if (expanded) {
            dmd_scene_extend(scene, expanded);
        }
        if (builder->inverts) {
            scene->negatives = make_negatives(context->arena, wall->curve);
        }
    }
    return !dmd_arena_exhausted(context->arena) && dmd_error_count(context->diag) == 0 ? scene
                                                                                       : NULL;
}
