/* Makes a scene: opens the fonts, prepares every page, and lays the pages end to end. */
#include "render/layer.h"

#include "base/limits.h"

#include <stdlib.h>
#include <string.h>

bool dmd_scene_font(const dmd_scene *scene, dmd_font_choice choice, const dmd_font **font) {
    *font = choice.named ? scene->named_fonts[choice.named - scene->sign->fonts] : NULL;
    return !choice.named || *font;
}

static bool open_fonts(dmd_context *context, dmd_scene *scene) {
    const dmd_sign *sign = scene->sign;
    scene->fonts = dmd_fonts_new(context);
    scene->named_fonts = dmd_arena_alloc(context->arena, sign->font_count, sizeof(dmd_font *));
    if (!scene->fonts || !scene->named_fonts) {
        return false;
    }
    for (size_t i = 0; i < sign->font_count; i++) {
        if (!sign->fonts[i].broken) {
            scene->named_fonts[i] = dmd_font_open(scene->fonts, &sign->fonts[i].spec);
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

/* The layers move while they are being added, so pages get their `layer` afterwards. */
static void add_program(dmd_staging *staging, uint32_t index, uint32_t limit, dmd_buffer *layers,
                        dmd_buffer *pages) {
    dmd_scene *scene = staging->scene;
    const dmd_program *program = &scene->sign->programs[index];
    dmd_scene_program *out = &scene->programs[index];
    *out = (dmd_scene_program){.start_tick = scene->ticks, .first_page = scene->page_count};
    for (size_t i = 0; i < program->page_count && scene->ticks <= limit; i++) {
        staging->first_field = (uint32_t)(staging->fields.size / sizeof(dmd_scene_field));
        staging->scene_page = scene->page_count;
        dmd_layer_prepare(staging, &program->pages[i], layers);
        while (scene->page_count < layers->size / sizeof(dmd_layer) && scene->ticks <= limit) {
            dmd_layer *layer = (dmd_layer *)(void *)layers->bytes + scene->page_count++;
            dmd_layer_span(staging, layer, layer->ticks);
            dmd_scene_page page = {scene->ticks,   layer->ticks, staging->first_field,
                                   DMD_FULL_LIGHT, index,        NULL};
            dmd_buffer_append(pages, &page, sizeof page);
            scene->ticks += layer->ticks;
        }
        if (scene->ticks > limit) {
            const dmd_page *page = &program->pages[i];
            dmd_error(staging->context->diag,
                      page->duration_ms ? page->duration_place : page->place,
                      "with this page the sign is longer than the limit of %u hours",
                      DMD_MAX_SIGN_SECONDS / 3600);
            dmd_hint(staging->context->diag, "a program loops by itself, so one round is enough");
        }
    }
    out->ticks = scene->ticks - out->start_tick;
    out->page_count = scene->page_count - out->first_page;
}

/* Carries on from whatever the scene has. */
static void add_programs(dmd_staging *staging, uint32_t first) {
    dmd_scene *scene = staging->scene;
    dmd_arena *arena = staging->context->arena;
    dmd_buffer layers = {0};
    dmd_buffer pages = {0};
    const uint32_t limit = scene->ticks + DMD_MAX_SIGN_SECONDS * scene->fps;
    if (scene->page_count > 0) {
        dmd_buffer_append(&layers, scene->pages->layer, scene->page_count * sizeof(dmd_layer));
        dmd_buffer_append(&pages, scene->pages, scene->page_count * sizeof *scene->pages);
        dmd_buffer_append(&staging->fields, scene->fields,
                          scene->field_count * sizeof *scene->fields);
    }
    for (uint32_t i = first; i < scene->sign->program_count; i++) {
        add_program(staging, i, limit, &layers, &pages);
    }
    scene->field_count = staging->fields.size / sizeof(dmd_scene_field);
    scene->fields = dmd_buffer_give(&staging->fields, arena);
    scene->pages = dmd_buffer_give(&pages, arena);
    const dmd_layer *kept = dmd_buffer_give(&layers, arena);
    if (scene->pages && kept) {
        for (size_t i = 0; i < scene->page_count; i++) {
            scene->pages[i].layer = &kept[i];
        }
        scene->scratch_samples = dmd_series_scratch(kept, scene->page_count);
    }
}

dmd_scene *dmd_scene_new(dmd_context *context, const dmd_sign *sign) {
    const dmd_wall *wall = sign->display.wall;
    dmd_scene *scene = dmd_arena_alloc(context->arena, 1, sizeof *scene);
    if (scene) {
        scene->sign = sign;
        scene->programs =
            dmd_arena_alloc(context->arena, sign->program_count, sizeof *scene->programs);
    }
    if (scene && scene->programs && open_fonts(context, scene) && wall) {
        scene->width = wall->width;
        scene->height = wall->height;
        scene->fps = (uint32_t)sign->fps;
        scene->tone = (dmd_tone){wall->curve, wall->bits, wall->profile->color_count == 1};
        for (uint32_t i = 0; i < wall->profile->color_count; i++) {
            scene->has_leds[wall->profile->colors[i]] = true;
        }
        dmd_staging staging = {.context = context,
                               .scene = scene,
                               .clips = dmd_clips_new(context, &scene->tone, scene->fps)};
        if (staging.clips) {
            add_programs(&staging, 0);
        }
        if (staging.inverts) {
            scene->negatives = make_negatives(context->arena, wall->curve);
        }
    }
    if (dmd_arena_exhausted(context->arena)) {
        dmd_out_of_memory(context->diag);
    }
    return dmd_error_count(context->diag) == 0 ? scene : NULL;
}

bool dmd_scene_extend(dmd_context *context, dmd_scene *scene, const dmd_sign *longer) {
    size_t first = scene->sign->program_count;
    dmd_scene_program *programs =
        dmd_arena_alloc(context->arena, longer->program_count, sizeof *programs);
    if (programs) {
        scene->programs = memcpy(programs, scene->programs, first * sizeof *programs);
        scene->sign = longer;
        add_programs(&(dmd_staging){.context = context, .scene = scene}, (uint32_t)first);
    }
    return dmd_arena_exhausted(context->arena) ? dmd_out_of_memory(context->diag)
                                               : dmd_error_count(context->diag) == 0;
}
