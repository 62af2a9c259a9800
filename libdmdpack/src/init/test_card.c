/* Lays a test card out from boxes and built-in fonts, so that it needs no other file. */
#include "init/test_card.h"

#include "base/numbers.h"

enum {
    DIGIT_WIDTH = 4,    /* in the smallest font, with the gap after it */
    LABEL_HEIGHT = 7,   /* of a bar that has room for a letter */
    DETAIL_SIDE = 16,   /* a smaller panel gets only its number and its corner */
    ARROW_WIDTH = 32,   /* a panel this wide has room for an arrow beside its number */
    LINE_PER_SCALE = 24 /* text grows by a step for each so many pixels of room */
};

static const char *const color_names[] = {
    [DMD_RED] = "red", [DMD_GREEN] = "lime", [DMD_BLUE] = "blue"};
static const char *const color_words[] = {
    [DMD_RED] = "RED", [DMD_GREEN] = "GREEN", [DMD_BLUE] = "BLUE"};

static void open_zone(dmd_box box, dmd_buffer *out) {
    dmd_buffer_printf(out, "      - {box: [%d, %d, %d, %d], ", box.x, box.y, box.width, box.height);
}

static void fill(dmd_box box, const char *color, dmd_buffer *out) {
    open_zone(box, out);
    dmd_buffer_printf(out, "background: %s}\n", color);
}

static bool has_channel(const dmd_profile *profile, uint32_t channel) {
    bool found = false;
    for (uint32_t c = 0; c < profile->color_count; c++) {
        found = found || profile->colors[c] == channel;
    }
    return found;
}

/* Always in the order red, green, blue, whatever order the panel is wired in. */
static void color_bars(const dmd_profile *profile, dmd_box strip, dmd_buffer *out) {
    dmd_box bar = {strip.x, strip.y, strip.width / (int32_t)profile->color_count, strip.height};
    for (uint32_t channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
        if (!has_channel(profile, channel)) {
            continue;
        }
        open_zone(bar, out);
        dmd_buffer_printf(out, "background: %s", color_names[channel]);
        if (bar.height >= LABEL_HEIGHT) {
            dmd_buffer_printf(out, ", text: %c, color: black", color_words[channel][0]);
        }
        dmd_buffer_printf(out, "}\n");
        bar.x += bar.width;
    }
}

/* A number too long for its box keeps its last digits. */
static void number(size_t value, dmd_box box, bool arrow, dmd_buffer *out) {
    size_t limit = 10;
    for (int32_t room = box.width + 1; room >= 2 * DIGIT_WIDTH && limit <= value;
         room -= DIGIT_WIDTH) {
        limit *= 10;
    }
    open_zone(box, out);
    dmd_buffer_printf(out, "text: %zu%s", value % limit, arrow && value < 100 ? "↑" : "");
    int32_t scale = dmd_min(box.width / 2, box.height) / LINE_PER_SCALE + 1;
    if (scale > 1) {
        dmd_buffer_printf(out, ", scale: %d", scale);
    }
    dmd_buffer_printf(out, "}\n");
}

static void mark_panel(const dmd_wall *wall, size_t index, dmd_buffer *out) {
    dmd_box box = dmd_wall_panel_box(wall, &wall->panels[index]);
    bool detailed = dmd_min(box.width, box.height) >= DETAIL_SIDE;
    int32_t inset = detailed ? 2 : box.width > 2 && box.height > 2;
    dmd_box middle = {box.x + inset, box.y + inset, box.width - inset, box.height - inset};
    if (detailed && wall->profile->color_count > 1) {
        int32_t height = box.height / 4;
        middle.height -= height + 1;
        color_bars(wall->profile,
                   (dmd_box){middle.x, box.y + box.height - height - 1, middle.width - 1, height},
                   out);
    }
    if (!detailed) {
        middle.y += inset;
        middle.height -= inset;
    }
    number(index + 1, middle, box.width >= ARROW_WIDTH, out);
    /* Arms of unequal length, so that no turn or mirror looks like another. */
    fill((dmd_box){box.x, box.y, (box.width + 1) / 2, 1}, "white", out);
    fill((dmd_box){box.x, box.y, 1, dmd_max(dmd_min(box.width, box.height) / 4, 1)}, "white", out);
}

void dmd_test_card_pages(const dmd_wall *wall, dmd_buffer *out) {
    dmd_buffer_printf(out,
                      "defaults: {overflow: clip, wrap: false}\n"
                      "pages:\n"
                      "  # The numbers count from the controller along the cable. Each stands\n"
                      "  # upright, with a corner mark at the top left of its panel.\n"
                      "  - duration: 10s\n"
                      "    zones:\n");
    for (size_t i = 0; i < wall->panel_count; i++) {
        mark_panel(wall, i, out);
    }
    if (wall->profile->color_count > 1) {
        dmd_buffer_printf(out, "  # Each word is in the colour that it names.\n");
        for (uint32_t channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
            if (has_channel(wall->profile, channel)) {
                dmd_buffer_printf(out, "  - {text: %s, color: %s, border: still, duration: 2s}\n",
                                  color_words[channel], color_names[channel]);
            }
        }
    }
    dmd_buffer_printf(out, "  # One straight edge crosses the whole wall to the right, then one "
                           "goes down.\n"
                           "  - background: white\n"
                           "    duration: 6s\n"
                           "    enter: {effect: wipe right, duration: 3s}\n"
                           "    exit: {effect: wipe down, duration: 3s}\n");
}
