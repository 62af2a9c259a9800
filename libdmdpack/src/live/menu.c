/* Every item sets its number flush right in the same box, so that all share the patches of three
 * digits: that is most of what the menu adds to a pack. */
#include "live/menu.h"

#include "base/numbers.h"
#include "live/format.h"

#include <string.h>

enum {
    NUMBER_DIGITS = 3,
    PAGE_MS = 1000,
    MIN_REFRESH_HZ = 60,
    MAX_REFRESH_HZ = 600,
    /* Two lines of the smallest font. */
    TWO_LINES_HEIGHT = 11,
    /* Each pixel of a patch costs bytes for each bit, so with more, the largest font is skipped. */
    MAX_BITS_FOR_BOLD = 2,
};

typedef struct {
    dmd_setting setting;
    dmd_menu_word word;
    const char *heading, *short_heading;
    uint8_t step;
    int16_t first, last;
} item_kind;

static const item_kind kinds[DMD_MAX_MENU_ITEMS] = {
    {DMD_SETTING_PROGRAM, DMD_WORD_PROGRAM, "PROGRAM", "PRG", 1, 0, 0},
    {DMD_SETTING_BRIGHTNESS, DMD_WORD_BRIGHTNESS, "BRIGHT", "BRI", 5, 5, 100},
    {DMD_SETTING_SPEED, DMD_WORD_SPEED, "SPEED", "SPD", 25, 25, DMD_MAX_SPEED_PERCENT},
    {DMD_SETTING_INTERVAL, DMD_WORD_INTERVAL, "PAGE", "PG", 1, 1, 60},
    {DMD_SETTING_REFRESH, DMD_WORD_REFRESH, "REFRESH", "HZ", 20, 0, 0},
    {DMD_SETTING_ALARMS, DMD_WORD_ALARM, "ALARM", "ALM", 1, 0, 0},
    {DMD_SETTING_YEAR, DMD_WORD_YEAR, "YEAR", "YR", 1, 0, 0},
    {DMD_SETTING_MONTH, DMD_WORD_MONTH, "MONTH", "MON", 1, 0, 0},
    {DMD_SETTING_DAY, DMD_WORD_DAY, "DAY", "DAY", 1, 0, 0},
    {DMD_SETTING_HOUR, DMD_WORD_HOUR, "HOUR", "HR", 1, 0, 0},
    {DMD_SETTING_MINUTE, DMD_WORD_MINUTE, "MINUTE", "MIN", 1, 0, 0},
    {DMD_SETTING_RESET, DMD_WORD_RESET, "RESET", "RST", 1, 0, 0},
};

/* What the items from DMD_SETTING_YEAR on show. The others show their setting. */
static const dmd_number clock_numbers[] = {
    {DMD_SOURCE_YEAR, DMD_EPOCH_YEAR, INT16_MAX, 1, 100, 2, 2, 0, false},
    {DMD_SOURCE_MONTH, 1, DMD_YEAR_MONTHS, 1, 0, 2, 2, 0, false},
    {DMD_SOURCE_DAY, 1, 31, 1, 0, 2, 2, 0, false},
    {DMD_SOURCE_HALF_SECONDS, 0, DMD_LAST_HALF, DMD_HOUR_HALVES, 0, 2, 2, 0, false},
    {DMD_SOURCE_HALF_SECONDS, 0, DMD_LAST_HALF, 2 * DMD_MINUTE_S, 60, 2, 2, 0, false},
};

static const char *const english[DMD_WORD_COUNT] = {
    [DMD_WORD_AUTO] = "AUTO", [DMD_WORD_ON] = "ON", [DMD_WORD_OFF] = "OFF",
    [DMD_WORD_YES] = "YES",   [DMD_WORD_NO] = "NO",
};

/* One way to lay the menu out. */
typedef struct {
    dmd_context *context;
    const dmd_scene *scene;
    dmd_menu *menu;
    dmd_font_choice font;
    dmd_box heading_box, number_box, name_box;
    bool stacked; /* the heading is above the value; else beside it */
    const char *headings[DMD_MAX_MENU_ITEMS];
} design;

static const item_kind *kind_of(const dmd_menu_item *item) {
    const item_kind *kind = kinds;
    while (kind->setting != item->setting) {
        kind++;
    }
    return kind;
}

static const char *word_for(const dmd_menu *menu, dmd_menu_word word) {
    return menu->sign->menu.words[word] ? menu->sign->menu.words[word] : english[word];
}

static bool fit_to_sign(const dmd_sign *sign, bool uses_time, dmd_menu_item *item) {
    const dmd_drive *drive = &sign->display.wall->drive;
    switch (item->setting) {
    case DMD_SETTING_PROGRAM:
        item->last = (int16_t)(sign->program_count - 1);
        return sign->program_count > 1 || sign->programs[0].when.manual ||
               sign->programs[0].when.condition_count > 0;
    case DMD_SETTING_REFRESH:
        item->first = (int16_t)dmd_clamp(drive->min_refresh_hz, MIN_REFRESH_HZ, MAX_REFRESH_HZ);
        item->last = (int16_t)dmd_min(drive->max_refresh_hz, MAX_REFRESH_HZ);
        item->last = (int16_t)(item->last - (item->last - item->first) % item->step);
        return item->first < item->last; /* chips that set their own rate give no range */
    case DMD_SETTING_ALARMS:
        return sign->alarm_count > 0;
    default:
        return uses_time || item->setting < DMD_SETTING_YEAR;
    }
}

static void choose_items(dmd_menu *menu, bool uses_time) {
    for (const item_kind *kind = kinds; kind < kinds + DMD_MAX_MENU_ITEMS; kind++) {
        dmd_menu_item item = {(uint8_t)kind->setting, kind->step,
                              (uint16_t)(menu->sign->program_count + menu->count), kind->first,
                              kind->last};
        if (fit_to_sign(menu->sign, uses_time, &item)) {
            menu->items[menu->count++] = item;
        }
    }
}

static dmd_page blank_page(const design *plan, const dmd_content *content, dmd_box box) {
    const dmd_sign *sign = plan->menu->sign;
    dmd_place place = sign->menu.place.source ? sign->menu.place : sign->place;
    return (dmd_page){.place = place,
                      .content_place = place,
                      .box = box,
                      .content = content,
                      .look = {.font = plan->font, .color = sign->menu.color, .scale = 1}};
}

/* The width of `text` on one line, or INT32_MAX if it is too tall or the font lacks a letter. */
static int32_t width_of(const design *plan, const char *text, int32_t height) {
    dmd_page page = blank_page(plan, &dmd_text_content, (dmd_box){0});
    dmd_text_style style = dmd_scene_text_style(plan->scene, &page, plan->scene->width, height);
    dmd_text_span span = {.text = text};
    dmd_text laid;
    style.endless_x = true;
    return text && dmd_scene_font(plan->scene, plan->font, &span.font) &&
                   dmd_text_try(plan->scene->fonts, plan->context->arena, &span, &style, &laid)
               ? laid.blocks->box.width
               : INT32_MAX;
}

static bool fits_box(const design *plan, const char *text, dmd_box box) {
    return width_of(plan, text, box.height) <= box.width;
}

static bool place_boxes(design *plan) {
    const dmd_scene *scene = plan->scene;
    int32_t height = plan->stacked ? scene->height / 2 : scene->height;
    int32_t width = dmd_max(width_of(plan, "000", height), width_of(plan, "--", height));
    for (dmd_menu_word word = DMD_WORD_AUTO; word <= DMD_WORD_NO; word++) {
        width = dmd_max(width, width_of(plan, word_for(plan->menu, word), height));
    }
    if (width > scene->width || width_of(plan, "123456789", height) == INT32_MAX) {
        return false;
    }
    if (plan->stacked) {
        plan->heading_box = (dmd_box){0, 0, scene->width, height};
        plan->name_box = (dmd_box){0, scene->height - height, scene->width, height};
        plan->number_box = (dmd_box){(scene->width - width) / 2, plan->name_box.y, width, height};
    } else {
        /* A column stays dark between the two. */
        plan->heading_box = (dmd_box){0, 0, scene->width - width - 2, height};
        plan->name_box = plan->number_box = (dmd_box){scene->width - width, 0, width, height};
    }
    return true;
}

static bool choose_headings(design *plan, bool may_shorten) {
    const dmd_menu *menu = plan->menu;
    for (size_t i = 0; i < menu->count; i++) {
        const item_kind *kind = kind_of(&menu->items[i]);
        const char *own = menu->sign->menu.words[kind->word];
        const char *text = own ? own : kind->heading;
        if (!fits_box(plan, text, plan->heading_box)) {
            text = kind->short_heading;
            if (own || !may_shorten || !fits_box(plan, text, plan->heading_box)) {
                return false;
            }
        }
        plan->headings[i] = text;
    }
    return true;
}

/* The built-ins come last among the sign's fonts. */
static dmd_font_choice builtin_font(const dmd_sign *sign, const char *name) {
    size_t index = sign->font_count - 1;
    while (index > 0 && strcmp(sign->fonts[index].name, name) != 0) {
        index--;
    }
    return (dmd_font_choice){.named = &sign->fonts[index]};
}

/* A larger font with short headings reads better from afar, but the largest needs whole words. */
static bool choose_design(design *plan) {
    const dmd_sign *sign = plan->menu->sign;
    plan->stacked = plan->scene->height >= TWO_LINES_HEIGHT;
    if (sign->menu.font.named) {
        plan->font = sign->menu.font;
        if (place_boxes(plan) && choose_headings(plan, true)) {
            return true;
        }
        plan->stacked = false;
        return place_boxes(plan) && choose_headings(plan, true);
    }
    for (size_t i = plan->scene->tone.bits > MAX_BITS_FOR_BOLD; dmd_font_builtin_name(i); i++) {
        plan->font = builtin_font(sign, dmd_font_builtin_name(i));
        if (place_boxes(plan) && choose_headings(plan, i > 0)) {
            return true;
        }
    }
    return false;
}

static bool names_fit(const design *plan) {
    const dmd_sign *sign = plan->menu->sign;
    bool fit = true;
    for (size_t i = 0; fit && i < sign->program_count; i++) {
        fit = sign->programs[i].name[0] && fits_box(plan, sign->programs[i].name, plan->name_box);
    }
    return fit;
}

static void add_word(const dmd_menu *menu, int32_t value, dmd_menu_word word, dmd_reading *out) {
    dmd_reading_add_text(out, DMD_SOURCE_SETTING, value, value, word_for(menu, word));
}

static void add_program_names(const dmd_menu *menu, dmd_reading *out) {
    for (int32_t i = 0; i <= out->high; i++) {
        const char *name = menu->names_programs ? menu->sign->programs[i].name
                                                : dmd_arena_printf(out->arena, "%d", i + 1);
        dmd_reading_add_text(out, DMD_SOURCE_SETTING, i, i, name ? name : "");
    }
}

/* The settings of an item's live field. */
typedef struct {
    const dmd_menu *menu;
    const dmd_menu_item *item;
} item_field;

static bool make_reading(const dmd_field_request *request, dmd_reading *out) {
    const item_field *field = request->page->settings;
    const dmd_menu *menu = field->menu;
    const dmd_menu_item *own = field->item;
    bool is_reset = own->setting == DMD_SETTING_RESET;
    *out = (dmd_reading){.arena = out->arena,
                         .source = DMD_SOURCE_SETTING,
                         .argument = own->setting,
                         .low = DMD_DEFAULT,
                         .high = own->last};
    dmd_reading_add_dashes(out, 2);
    if (own->setting >= DMD_SETTING_YEAR) {
        const dmd_number *number = &clock_numbers[own->setting - DMD_SETTING_YEAR];
        out->source = number->source;
        out->low = number->low;
        out->high = number->high;
        dmd_reading_add_number(out, *number);
    } else if (is_reset || own->setting == DMD_SETTING_ALARMS) {
        add_word(menu, DMD_DEFAULT, is_reset ? DMD_WORD_NO : DMD_WORD_ON, out);
        add_word(menu, 0, is_reset ? DMD_WORD_YES : DMD_WORD_OFF, out);
        /* A serial command may switch the alarms on in so many words. */
        out->high = 1;
        add_word(menu, 1, is_reset ? DMD_WORD_NO : DMD_WORD_ON, out);
    } else if (own->setting == DMD_SETTING_PROGRAM) {
        add_word(menu, DMD_DEFAULT, DMD_WORD_AUTO, out);
        add_program_names(menu, out);
    } else {
        add_word(menu, DMD_DEFAULT, DMD_WORD_AUTO, out);
        dmd_reading_add_number(
            out, (dmd_number){DMD_SOURCE_SETTING, 0, own->last, 1, 0, NUMBER_DIGITS, 1, 0, false});
    }
    return true;
}

static const dmd_content item_content = {.make_reading = make_reading};

/* The pages of one item. */
typedef struct {
    dmd_page page;
    dmd_page zones[2];
    dmd_span heading;
    item_field field;
} item_pages;

static void make_pages(const design *plan, size_t index, item_pages *out) {
    bool named =
        plan->menu->items[index].setting == DMD_SETTING_PROGRAM && plan->menu->names_programs;
    dmd_page *heading = &out->zones[0];
    dmd_page *value = &out->zones[1];
    *heading = blank_page(plan, &dmd_text_content, plan->heading_box);
    out->heading = (dmd_span){.text = plan->headings[index],
                              .color = heading->look.color,
                              .font = plan->font,
                              .place = heading->place};
    heading->spans = &out->heading;
    heading->span_count = 1;
    heading->look.align = plan->stacked ? DMD_TEXT_CENTER : DMD_TEXT_START;
    heading->look.valign = plan->stacked ? DMD_TEXT_END : DMD_TEXT_CENTER;
    *value = blank_page(plan, &item_content, named ? plan->name_box : plan->number_box);
    out->field = (item_field){plan->menu, &plan->menu->items[index]};
    value->settings = &out->field;
    value->look.align = named && plan->stacked ? DMD_TEXT_CENTER : DMD_TEXT_END;
    value->look.valign = plan->stacked ? DMD_TEXT_START : DMD_TEXT_CENTER;
    value->look.overflow = DMD_TEXT_CLIP;
    out->page = blank_page(plan, &dmd_zones_content,
                           (dmd_box){0, 0, plan->scene->width, plan->scene->height});
    out->page.children = out->zones;
    out->page.child_count = DMD_COUNT(out->zones);
    out->page.duration_ms = PAGE_MS;
}

static bool add_programs(const design *plan, dmd_scene *scene) {
    const dmd_menu *menu = plan->menu;
    dmd_arena *arena = plan->context->arena;
    size_t own = menu->sign->program_count;
    dmd_sign *longer = dmd_arena_alloc(arena, 1, sizeof *longer);
    dmd_program *programs = dmd_arena_alloc(arena, own + menu->count, sizeof *programs);
    item_pages *pages = dmd_arena_alloc(arena, menu->count, sizeof *pages);
    if (!longer || !programs || !pages) {
        return false;
    }
    memcpy(programs, menu->sign->programs, own * sizeof *programs);
    for (size_t i = 0; i < menu->count; i++) {
        make_pages(plan, i, &pages[i]);
        programs[own + i] = (dmd_program){
            .name = "", .when.manual = true, .pages = &pages[i].page, .page_count = 1};
    }
    *longer = *menu->sign;
    longer->programs = programs;
    longer->program_count = own + menu->count;
    return dmd_scene_extend(scene, longer);
}

bool dmd_menu_add(dmd_context *context, dmd_scene *scene, bool uses_time, dmd_menu *out) {
    const dmd_sign *sign = scene->sign;
    *out = (dmd_menu){.sign = sign};
    if (!sign->menu.enabled) {
        return true;
    }
    choose_items(out, uses_time);
    design plan = {.context = context, .scene = scene, .menu = out};
    if (scene->field_count + out->count <= UINT16_MAX && choose_design(&plan)) {
        out->names_programs = names_fit(&plan);
        return add_programs(&plan, scene);
    }
    out->count = 0;
    if (sign->menu.place.source) {
        dmd_warning(context->diag, sign->menu.place,
                    "the menu is left out: its words do not fit %dx%d pixels, or its font lacks "
                    "some of their letters",
                    scene->width, scene->height);
        dmd_hint(context->diag, "it needs 16x11 or 32x5 at the least; try shorter 'words' or "
                                "another 'font'");
    }
    return true;
}
