/* `message`: a live field that shows a line of text which is set while the sign runs. */
#include "base/numbers.h"
#include "base/utf8.h"
#include "live/message_text.h"
#include "live/messages.h"
#include "render/layer.h"
#include "script/values.h"
#include "text/lone_glyph.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_NAME_BYTES = 64,
    EMPTY_WIDTH_LINES = 4, /* what one with no `initial` asks of a table, in lines' heights */
    MAX_CHARACTERS = 8192, /* about as many glyphs as the section's limit could hold */
};

#define RANGE_MARK ".."
/* Between them they reach about as high and as low as most text does. */
#define TALL_LETTERS "Hg"

static const dmd_code_range latin_1[] = {{' ', 0xFF}};

/* ---- Reading ---- */

static bool check_unshaped(dmd_diag *diag, dmd_place place, const char *text) {
    for (const char *end = text + strlen(text); text < end;) {
        const char *start = text;
        uint32_t code = dmd_utf8_next(&text, end);
        if (dmd_needs_shaping(code)) {
            dmd_error(diag, place,
                      "a message cannot show '%.*s' (U+%04X), whose form or place depends on its "
                      "neighbours",
                      (int)(text - start), start, code);
            dmd_hint(diag, "shaped and right-to-left scripts, such as Arabic, Hebrew, Hindi and "
                           "Thai, need 'text': give each wording a program, and choose that");
            return false;
        }
    }
    return true;
}

static int by_first_code(const void *first, const void *second) {
    const dmd_code_range *a = first;
    const dmd_code_range *b = second;
    return a->first != b->first ? (a->first > b->first) - (a->first < b->first)
                                : (a->last < b->last) - (a->last > b->last);
}

/* Puts them in order, with no code in two. Returns how many are left. */
static size_t separate_ranges(dmd_code_range *ranges, size_t count) {
    qsort(ranges, count, sizeof *ranges, by_first_code);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        if (ranges[i].first > ranges[kept - 1].last) {
            ranges[kept++] = ranges[i];
        } else if (ranges[i].last > ranges[kept - 1].last) {
            ranges[kept - 1].last = ranges[i].last;
        }
    }
    return kept;
}

/* The ends of each range, and those of TALL_LETTERS that lie in one. */
static const char *make_tall_sample(dmd_arena *arena, const dmd_message_settings *message) {
    dmd_buffer sample = {0};
    for (size_t i = 0; i < message->range_count; i++) {
        const dmd_code_range range = message->ranges[i];
        const uint32_t codes[] = {range.first, range.last, (uint8_t)TALL_LETTERS[0],
                                  (uint8_t)TALL_LETTERS[1]};
        for (size_t k = 0; k < DMD_COUNT(codes); k++) {
            char bytes[DMD_UTF8_MAX_BYTES];
            if (codes[k] >= range.first && codes[k] <= range.last && !dmd_is_control(codes[k])) {
                dmd_buffer_append(&sample, bytes, dmd_utf8_encode(codes[k], bytes));
            }
        }
    }
    return dmd_buffer_give(&sample, arena);
}

static bool read_ranges(dmd_context *context, dmd_message_settings *message) {
    const char *text = message->characters;
    const char *end = text + strlen(text);
    dmd_code_range *ranges = dmd_arena_alloc(context->arena, strlen(text) + 1, sizeof *ranges);
    if (!ranges) {
        return false;
    }
    size_t count = 0;
    ranges[count++] = (dmd_code_range){' ', ' '};
    for (; text < end; count++) {
        ranges[count].first = ranges[count].last = dmd_utf8_next(&text, end);
        const char *after = text + strlen(RANGE_MARK);
        if (after < end && strncmp(text, RANGE_MARK, strlen(RANGE_MARK)) == 0) {
            uint32_t last = dmd_utf8_next(&after, end);
            text = last > ranges[count].first ? after : text;
            ranges[count].last = last > ranges[count].first ? last : ranges[count].first;
        }
    }
    message->ranges = ranges;
    message->range_count = separate_ranges(ranges, count);
    uint32_t total = 0;
    for (size_t i = 0; i < message->range_count; i++) {
        total += ranges[i].last - ranges[i].first + 1;
    }
    if (total > MAX_CHARACTERS) {
        return dmd_error(context->diag, message->characters_place,
                         "these are %u characters, and the limit is %d", total, MAX_CHARACTERS);
    }
    message->tall_sample = make_tall_sample(context->arena, message);
    return message->tall_sample != NULL;
}

static bool compose(dmd_arena *arena, const char **text) {
    const char *composed = dmd_compose_text(arena, *text, strlen(*text));
    *text = composed ? composed : "";
    return composed != NULL;
}

static bool read_message(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_context *context = reader->context;
    if (!dmd_read_new(reader, key, node, out)) {
        return false;
    }
    dmd_message_settings *message = *(void **)out;
    message->initial = message->initial ? message->initial : "";
    message->ranges = latin_1;
    message->tall_sample = TALL_LETTERS;
    message->range_count = DMD_COUNT(latin_1);
    if (!compose(context->arena, &message->name) || !compose(context->arena, &message->initial)) {
        return false;
    }
    if (!message->name[0] || strlen(message->name) > MAX_NAME_BYTES || strchr(message->name, '=')) {
        dmd_error(context->diag, message->name_place,
                  "a message's name takes from 1 to %d bytes, and has no '='", MAX_NAME_BYTES);
        dmd_hint(context->diag, "give it the name that 'dmdpack send' will set it by; what it "
                                "says at first goes in 'initial'");
        return false;
    }
    return check_unshaped(context->diag, message->initial_place, message->initial) &&
           (!message->characters ||
            (compose(context->arena, &message->characters) &&
             check_unshaped(context->diag, message->characters_place, message->characters) &&
             read_ranges(context, message)));
}

#define AT(member) DMD_AT(dmd_message_settings, member)
#define PLACE_AT(member) DMD_PLACE_AT(dmd_message_settings, member)

static const dmd_key message_keys[] = {
    {"name", &dmd_text_type, AT(name), PLACE_AT(name_place), .required = true,
     .help = "What `dmdpack send` sets it by. Messages with one name show one text."},
    {"initial", &dmd_shown_text_type, AT(initial), PLACE_AT(initial_place),
     .help = "What it shows until it is set; by default nothing."},
    {"characters", &dmd_text_type, AT(characters), PLACE_AT(characters_place),
     .help = "All that it must be able to show besides a space, with ranges such as `A..Z`. By "
             "default, all that the font has of Latin-1."},
    {"keep", &dmd_boolean_type, AT(keep), .fallback = "false",
     .help = "The board saves its text, which then outlasts a power cut."},
    {0},
};

/* ---- Preparing ---- */

typedef struct {
    dmd_scene_builder *builder;
    dmd_text_span span; /* with the font that the script asks for */
    dmd_text_style style;
} font_trial;

static bool try_text(font_trial trial, const char *text, bool endless, dmd_text *out) {
    trial.span.text = text;
    trial.style.endless_x = endless;
    return dmd_text_try(trial.builder->scene->fonts, trial.builder->context->arena, &trial.span,
                        &trial.style, out);
}

/* The font that `text` would give `initial`, if the other characters fit its rows too. Otherwise it
 * is the largest in which they do. */
static bool choose_font(font_trial trial, const dmd_page *page, dmd_text *out) {
    const dmd_message_settings *message = page->settings;
    const dmd_look *look = &page->look;
    font_trial shrinking = trial;
    shrinking.style.overflow = look->overflow == DMD_TEXT_SHRINK ? DMD_TEXT_SHRINK : DMD_TEXT_ERROR;
    dmd_text tall;
    if (message->initial[0] &&
        try_text(look->scroll == DMD_SCROLL_NONE ? shrinking : trial, message->initial,
                 dmd_scroll_is_sideways(look->scroll), out)) {
        font_trial same = trial;
        same.span.font = out->font;
        same.span.size = 0;
        same.style.scale = out->scale;
        if (try_text(same, message->tall_sample, true, &tall)) {
            return true;
        }
    }
    if (try_text(shrinking, message->tall_sample, true, out)) {
        return true;
    }
    trial.style.overflow = DMD_TEXT_CLIP;
    if (!try_text(trial, message->tall_sample, true, out)) {
        /* What the font lacks is reported when its glyphs are stored. */
        return try_text(trial, "0", true, out) || try_text(trial, " ", true, out);
    }
    if (look->overflow != DMD_TEXT_CLIP) {
        dmd_diag *diag = trial.builder->context->diag;
        dmd_warning(diag, page->content_place,
                    "the message's font is too tall for its %d rows, so some letters will be cut",
                    trial.style.height);
        dmd_hint(diag, "use a smaller font or a taller box, list its 'characters', or set "
                       "'overflow' to shrink or clip");
    }
    return true;
}

static bool settle_font(dmd_scene_builder *builder, const dmd_layer *layer,
                        dmd_message_field *field) {
    const dmd_page *page = layer->page;
    font_trial trial = {
        builder,
        {.place = page->content_place, .size = page->look.font.size},
        dmd_scene_text_style(builder->scene, page, layer->inner.width, layer->inner.height)};
    trial.style.no_wrap = trial.style.no_kerning = true;
    trial.style.overflow = DMD_TEXT_ERROR;
    dmd_text chosen;
    if (!dmd_scene_font(builder->scene, page->look.font, &trial.span.font)) {
        return false;
    }
    if (!choose_font(trial, page, &chosen)) {
        return dmd_error(builder->context->diag, page->content_place,
                         "the message cannot be set in its font");
    }
    field->font = trial.span.font = chosen.font;
    trial.style.scale = chosen.scale;
    trial.span.size = 0;
    trial.style.short_capitals = try_text(trial, "É", true, &chosen) && chosen.short_capitals;
    field->style = trial.style;
    return true;
}

/* The scroll that a `text` of `initial` would have; it has no travel if that stands still. */
static dmd_motion find_motion(dmd_scene_builder *builder, dmd_layer layer,
                              const dmd_message_field *field) {
    const font_trial trial = {builder, {.font = field->font}, field->style};
    const char *initial = field->settings->initial;
    dmd_text text;
    bool scrolls = field->scroll != DMD_SCROLL_AUTO || !try_text(trial, initial, false, &text);
    scrolls = scrolls && initial[0] && try_text(trial, initial, true, &text);
    layer.content_box = scrolls ? text.blocks->box : (dmd_box){0};
    layer.inner.width -=
        layer.page->border.style != DMD_BORDER_NONE && layer.inner.width > 2 ? 2 : 0;
    dmd_motion_prepare(builder, &layer, DMD_SCROLL_LEFT, scrolls ? text.blocks->period_x : 0);
    layer.motion.travel = scrolls ? layer.motion.travel : 0;
    return layer.motion;
}

static void prepare_message(dmd_scene_builder *builder, dmd_layer *layer) {
    const dmd_page *page = layer->page;
    dmd_message_field *field = dmd_arena_alloc(builder->context->arena, 1, sizeof *field);
    if (dmd_scroll_is_vertical(page->look.scroll)) {
        dmd_error(builder->context->diag, page->look.scroll_place,
                  "a message is one line, and scrolls only sideways");
        dmd_hint(builder->context->diag, "use auto, left, right or none");
        return;
    }
    if (page->look.vertical) {
        dmd_error(builder->context->diag, page->content_place, "a message cannot be 'vertical'");
        dmd_hint(builder->context->diag, "give it 'vertical: false', or use 'text'");
        return;
    }
    if (!field || layer->field == DMD_NO_FIELD || !settle_font(builder, layer, field)) {
        return;
    }
    field->settings = page->settings;
    field->scroll = page->look.scroll;
    dmd_motion motion = {.pixels_per_tick = 1};
    if (field->scroll != DMD_SCROLL_NONE) {
        motion = find_motion(builder, *layer, field);
    }
    field->pixels_per_tick = motion.pixels_per_tick;
    layer->player_ticks = dmd_motion_pass_ticks(&motion);
    builder->fields.items[builder->first_field + (size_t)layer->field].message = field;
    dmd_layer_add(builder, layer);
}

/* As wide as `initial`, and as tall as any of its texts. */
static bool measure_message(dmd_scene_builder *builder, const dmd_page *page, int32_t width,
                            dmd_text_extent *out) {
    (void)width;
    const dmd_scene *scene = builder->scene;
    const dmd_message_settings *message = page->settings;
    dmd_text_style style = dmd_scene_text_style(scene, page, 0, 0);
    style.no_kerning = true;
    dmd_text_span span = {
        .text = message->tall_sample, .place = page->content_place, .size = page->look.font.size};
    if (!dmd_scene_font(scene, page->look.font, &span.font) ||
        !dmd_text_measure(scene->fonts, &span, 1, &style, out)) {
        return false;
    }
    dmd_text_extent initial;
    span.text = message->initial;
    bool known = span.text[0] && dmd_text_measure(scene->fonts, &span, 1, &style, &initial);
    out->width = known ? initial.width : EMPTY_WIDTH_LINES * out->line_height;
    return true;
}

const dmd_content dmd_message_content = {
    .type = {.kind = DMD_TYPE_MAPPING,
             .name = "message",
             .help = "A line of text for a destination, a name or a notice.",
             .size = sizeof(dmd_message_settings),
             .keys = message_keys,
             .shorthand = "name",
             .read = read_message},
    .uses = (DMD_USES_LETTERS & ~DMD_USES_DITHER) | DMD_USES_SCROLL,
    .inside_border = true,
    .drawn_by_player = true,
    .scrolls_by_default = true,
    .prepare = prepare_message,
    .measure = measure_message,
};
