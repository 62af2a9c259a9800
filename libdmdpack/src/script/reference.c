/* Makes the reference page from the tables of keys, effects and limits. */
#include "base/limits.h"
#include "base/numbers.h"
#include "script/calendar.h"
#include "script/complaints.h"
#include "script/describe.h"
#include "script/language.h"

static const char introduction[] =
    "# Script reference\n\n"
    "<!-- Made by `dmdpack schema --reference` from the tables in libdmdpack/src/script. -->\n\n"
    "A script is one YAML file. This is a whole one:\n\n"
    "```yaml\n"
    "display: {panel: p10, grid: 2x1}\n"
    "pages:\n"
    "  - text: OPEN\n"
    "    enter: wipe left\n"
    "  - text: Fresh bread every morning\n"
    "    scroll: left\n"
    "```\n\n"
    "- Each key reads its value in its own way, so `text: NO`, `text: 007` and `color: 000066` are "
    "what "
    "they look like.\n"
    "- Text needs quotes if it has `: ` or ` #` in it, or starts with punctuation. Between braces "
    "or brackets, so does text with a comma.\n"
    "- Keys and keywords match in any letter case, and `colour`, `centre` and `grey` work. A key "
    "that is misspelt or given twice stops the build.\n"
    "- YAML's `&name`, `*name` and `<<` can share settings between pages.\n"
    "- A length of time is such as `3s`, `500ms`, `1m30s`, `1,5 s` or `1:30`; a bare number is "
    "seconds.\n"
    "- A path starts from the file that names it, and may have backslashes.\n"
    "- Scripts and tables may be UTF-8 or UTF-16, with any line ends. Any other table is read by "
    "`encoding`. Without that, it is read as Windows-1252 with a warning, or refused if it cannot "
    "be Western text. So is any other script.\n"
    "- A table's cells may be separated by commas, semicolons, tabs or what a `sep=` line says. "
    "Its "
    "header is the row near the top with the columns that the page uses, in any letter case; rows "
    "above it, and empty rows, are passed over.\n"
    "- A key on a page or zone that has no effect there gets a warning, such as `scale` on a "
    "picture "
    "or `speed` with no `scroll`. Keys under `defaults` or from `<<` apply wherever they can.\n"
    "- `dmdpack schema` prints a JSON Schema that gives editors completion and hover text.\n\n";

static void put_link(const dmd_type *type, dmd_buffer *out) {
    dmd_buffer_printf(out, "[%s](#", type->name);
    for (const char *at = type->name; *at; at++) {
        dmd_buffer_u8(out, *at == ' ' ? '-' : (uint8_t)*at);
    }
    dmd_buffer_printf(out, ")");
}

static void put_type(const dmd_type *type, dmd_buffer *out);

static void put_list(const dmd_type *type, dmd_buffer *out) {
    if (type->expected) {
        dmd_type_describe(type, out);
        return;
    }
    put_type(type->item, out);
    if (type->lone) {
        dmd_buffer_printf(out, ", or a list");
    } else if (type->max > 0) {
        dmd_buffer_printf(out, " (a list of %s%d)", type->min == type->max ? "" : "up to ",
                          type->max);
    } else {
        dmd_buffer_printf(out, " (a list)");
    }
}

static void put_type(const dmd_type *type, dmd_buffer *out) {
    if (type->name) {
        put_link(type, out);
    } else if (type->kind == DMD_TYPE_WORD) {
        for (const dmd_word *word = type->words; word->name; word++) {
            dmd_buffer_printf(out, "%s`%s`", word == type->words ? "" : ", ", word->name);
        }
    } else if (type->kind == DMD_TYPE_INTEGER) {
        dmd_buffer_printf(out, "%d to %d", type->min, type->max);
    } else if (type->kind == DMD_TYPE_EITHER) {
        for (const dmd_type *const *form = type->forms; *form; form++) {
            dmd_buffer_printf(out, "%s", form == type->forms ? "" : "; or ");
            put_type(*form, out);
        }
    } else if (type->kind == DMD_TYPE_NAMED) {
        dmd_buffer_printf(out, "names, each with its value: ");
        put_type(type->item, out);
    } else if (type->item) {
        put_list(type, out);
    } else {
        dmd_type_describe(type, out);
    }
}

static void put_keys(const dmd_type *type, dmd_buffer *out) {
    dmd_buffer_printf(out, "\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n");
    for (const dmd_key *key = type->keys; key->name; key++) {
        dmd_buffer_printf(out, "| `%s` | ", key->name);
        put_type(key->type, out);
        if (key->fallback && key->fallback[0]) {
            dmd_buffer_printf(out, " | `%s` | ", key->fallback);
        } else {
            dmd_buffer_printf(out, " | %s| ", key->required ? "required " : "");
        }
        dmd_key_explain(key, out);
        dmd_buffer_printf(out, " |\n");
    }
}

static void put_effects(dmd_buffer *out) {
    dmd_buffer_printf(
        out, "\n| Family | Directions, the default first | What it does |\n|---|---|---|\n");
    for (size_t kind = 0; kind < DMD_EFFECT_COUNT; kind++) {
        const dmd_effect_family *family = &dmd_effect_families[kind];
        dmd_buffer_printf(out, "| `%s` |", family->name);
        if (family->directions) {
            dmd_buffer_printf(out, " `%s`", dmd_directions[family->default_direction].name);
        }
        for (size_t i = 0; i < DMD_DIRECTION_COUNT; i++) {
            if (dmd_effect_takes(family, i) && i != family->default_direction) {
                dmd_buffer_printf(out, ", `%s`", dmd_directions[i].name);
            }
        }
        dmd_buffer_printf(out, " | %s |\n", family->description);
    }
}

static void put_section(const dmd_type *type, dmd_buffer *out) {
    dmd_buffer_printf(out, "\n## %c%s\n\n%s", type->name[0] - 'a' + 'A', type->name + 1,
                      type->help);
    if (type->shorthand) {
        dmd_buffer_printf(out, " A value on its own is taken for `%s`.", type->shorthand);
    }
    if (type->extends) {
        dmd_buffer_printf(out, " The ");
        put_link(type->extends, out);
        dmd_buffer_printf(out, " keys go here too.");
    }
    dmd_buffer_printf(out, "\n");
    if (type->keys) {
        put_keys(type, out);
    }
    if (type == &dmd_effect_type) {
        put_effects(out);
    }
}

static void put_limits(dmd_buffer *out) {
    static const struct {
        const char *what;
        uint32_t max;
        const char *unit;
    } limits[] = {
        {"A script, profile or table", DMD_MAX_SCRIPT_BYTES / DMD_MIB, " MiB"},
        {"Lists and mappings inside one another", DMD_MAX_NESTING, ""},
        {"Keys and values in one file", DMD_MAX_FILE_NODES, ""},
        {"Values, with aliases or tables expanded", DMD_MAX_NODES, ""},
        {"Keys in one mapping", DMD_MAX_MAPPING_KEYS, ""},
        {"Includes", DMD_MAX_INCLUDES, ""},
        {"Includes inside one another", DMD_MAX_INCLUDE_DEPTH, ""},
        {"Pages and zones", DMD_MAX_PAGES, ""},
        {"Programs", DMD_MAX_PROGRAMS, ""},
        {"Conditions in one `when`", DMD_MAX_CONDITIONS, ""},
        {"Ranges in one `time` or `dates`", DMD_MAX_RANGES, ""},
        {"Alarms", DMD_MAX_ALARMS, ""},
        {"Brightness steps", DMD_MAX_BRIGHTNESS_STEPS, ""},
        {"Live fields on a page", DMD_MAX_PAGE_FIELDS, ""},
        {"One text", DMD_MAX_TEXT_CHARACTERS, " characters"},
        {"A font or picture file", DMD_MAX_ASSET_BYTES / DMD_MIB, " MiB"},
        {"One picture", DMD_MAX_IMAGE_PIXELS, " pixels"},
        {"One JPEG that is scaled down", DMD_MAX_JPEG_PIXELS, " pixels"},
        {"The display", DMD_MAX_WALL_PIXELS, " pixels"},
        {"One side of the display", DMD_MAX_WALL_SIDE, " pixels"},
        {"All programs together", DMD_MAX_SIGN_SECONDS, " seconds"},
        {"A pack, by FAT32", DMD_MAX_PACK_BYTES, " bytes"},
    };
    dmd_buffer_printf(out, "\n## Limits\n\nPast one of these, the build stops and names it.\n\n| "
                           "What | At most |\n|---|---|\n");
    for (size_t i = 0; i < DMD_COUNT(limits); i++) {
        dmd_buffer_printf(out, "| %s | %u%s |\n", limits[i].what, limits[i].max, limits[i].unit);
    }
}

bool dmd_reference_write(dmd_buffer *out) {
    /* What every script uses comes first. */
    dmd_type_set all = {{&dmd_sign_type, &dmd_display_type}, 2};
    dmd_type_collect(&dmd_pages_type, &all);
    for (size_t i = 0; i < 2; i++) {
        for (const dmd_key *key = all.types[i]->keys; key->name; key++) {
            dmd_type_collect(key->type, &all);
        }
    }
    dmd_buffer_printf(out, "%s", introduction);
    for (size_t i = 0; i < all.count; i++) {
        put_link(all.types[i], out);
        dmd_buffer_printf(out, ", ");
    }
    dmd_buffer_printf(out, "[limits](#limits)\n");
    for (size_t i = 0; i < all.count; i++) {
        put_section(all.types[i], out);
    }
    put_limits(out);
    return !out->failed;
}
