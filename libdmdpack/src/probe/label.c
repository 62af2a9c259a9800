/* Starts a probe from what is printed on the panel. */
#include "probe/session.h"
#include "script/values.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define MAX_HOLD_S 30 /* at which the longest walk still fits the limit on a sign's length */
#define MAX_FACT_BYTES 40

typedef struct {
    const char *connector, *size, *scan, *colors, *walk, *hold, *line_sets;
    const char *facts[DMD_FACTS];
} label_text;

/* `word` may be NULL. `words` are separated by a comma and a space. */
static bool check_word(dmd_diag *diag, const char *name, const char *words, const char *word) {
    for (const char *at = words; word != NULL && *at != '\0'; at += strspn(at, ", ")) {
        size_t length = strcspn(at, ",");
        if (strlen(word) == length && strncasecmp(word, at, length) == 0) {
            return true;
        }
        at += length;
    }
    return word == NULL ||
           dmd_error(diag, (dmd_place){0}, "--%s takes one of %s, not '%s'", name, words, word);
}

/* As labels have it: 1/8, 8S or 8. */
static bool parse_scan(const char *text, uint32_t *addresses) {
    int32_t count = 0;
    dmd_skip_word(&text, "1/");
    dmd_scan_digits(&text, 2, &count);
    dmd_skip_word(&text, "s");
    *addresses = (uint32_t)count;
    return *text == '\0' && count >= 1 && count <= DMD_MAX_ADDRESSES;
}

static bool read_label(dmd_diag *diag, label_text text, dmd_probe_label *label) {
    const dmd_place nowhere = {0};
    if (!check_word(diag, "connector", "hub12, hub08, hub75, hub75e", text.connector) ||
        !check_word(diag, "colors", "R, RG, RGB", text.colors) ||
        !check_word(diag, "enable", "low, high", label->enable) ||
        !check_word(diag, "addressing", "binary, direct, shift-ab, shift-ac, shift-abc, sm5266",
                    label->addressing)) {
        return false;
    }
    if (!text.connector || !text.size || !text.scan) {
        return dmd_error(diag, nowhere, "give --connector, --size and --scan, as on the panel");
    }
    dmd_extent size;
    if (!dmd_extent_type.parse(&dmd_extent_type, text.size, &size) ||
        size.width > DMD_PROBE_MAX_SIDE || size.height > DMD_PROBE_MAX_SIDE) {
        return dmd_error(diag, nowhere,
                         "--size takes one panel's pixels, such as 32x16, up to %dx%d",
                         DMD_PROBE_MAX_SIDE, DMD_PROBE_MAX_SIDE);
    }
    if (!parse_scan(text.scan, &label->addresses)) {
        return dmd_error(diag, nowhere, "--scan takes 1/1 to 1/%d, such as 1/8, 8S or 8",
                         DMD_MAX_ADDRESSES);
    }
    label->connector = dmd_connectors;
    while (!dmd_skip_word(&text.connector, label->connector->name)) {
        label->connector++;
    }
    label->width = size.width;
    label->height = size.height;
    label->color_count = text.colors ? (uint32_t)strlen(text.colors) : label->connector->min_colors;
    label->walk = text.walk != NULL;
    return (label->color_count >= label->connector->min_colors &&
            label->color_count <= label->connector->max_colors) ||
           dmd_error(diag, nowhere, "a %s panel cannot have the colours %s", label->connector->name,
                     text.colors);
}

const char *dmd_probe_take_fact(dmdpack_probe *probe, dmd_fact fact, const char *text) {
    dmd_probe_label *label = &probe->label;
    char word[MAX_FACT_BYTES] = "";
    text += strspn(text, " \t");
    size_t length = strlen(text);
    while (length > 0 && isspace((unsigned char)text[length - 1])) {
        length--;
    }
    memcpy(word, text, length < sizeof word ? length : 0);
    if (fact == DMD_FACT_CLOCKS) {
        int32_t clocks = 0;
        bool good = dmd_parse_integer(word, 1, DMD_PROBE_MAX_CLOCKS, &clocks);
        label->clocks = good ? (uint32_t)clocks : 0;
        return good ? NULL : "the outputs of one line are a whole number up to 512";
    }
    const dmd_marking *marking = dmd_marking_find(word);
    if (marking == NULL || marking->kind == DMD_CHIP_UNDESCRIBED) {
        return "no protocol is known for that marking ('dmdpack panels --chips' lists them); leave "
               "it out, and the probe tries each";
    }
    if ((marking->kind == DMD_CHIP_ROW) != (fact == DMD_FACT_ROW_CHIP)) {
        return fact == DMD_FACT_CHIP ? "that is a row chip" : "that is a column chip";
    }
    if (fact == DMD_FACT_CHIP) {
        label->chip = marking;
    } else if (label->addressing == NULL) {
        label->addressing = marking->description;
    } else if (strcasecmp(label->addressing, marking->description) != 0) {
        return "that chip takes another scheme than --addressing gives";
    }
    return NULL;
}

static bool read_wiring(dmdpack_probe *probe, label_text text) {
    static const char *const options[DMD_FACTS] = {"chip", "row-chip", "clocks"};
    dmd_diag *diag = probe->context.diag;
    int32_t sets = 0;
    if (text.line_sets != NULL &&
        !dmd_parse_integer(text.line_sets, 1, DMD_PROBE_MAX_SETS, &sets)) {
        return dmd_error(diag, (dmd_place){0}, "--line-sets takes a number from 1 to %u, not '%s'",
                         DMD_PROBE_MAX_SETS, text.line_sets);
    }
    probe->label.line_sets = (uint32_t)sets;
    probe->addressing_given = probe->label.addressing != NULL;
    for (size_t fact = 0; fact < DMD_FACTS; fact++) {
        const char *complaint = text.facts[fact] != NULL
                                    ? dmd_probe_take_fact(probe, (dmd_fact)fact, text.facts[fact])
                                    : NULL;
        if (complaint != NULL) {
            return dmd_error(diag, (dmd_place){0}, "--%s '%s': %s", options[fact], text.facts[fact],
                             complaint);
        }
    }
    return true;
}

static bool read_parameters(dmdpack_probe *probe, const dmdpack_parameter *parameters) {
    dmd_diag *diag = probe->context.diag;
    dmd_probe_label *label = &probe->label;
    label_text text = {.hold = "15"};
    const dmd_parameter_target targets[] = {{"connector", &text.connector},
                                            {"size", &text.size},
                                            {"scan", &text.scan},
                                            {"colors", &text.colors},
                                            {"walk", &text.walk},
                                            {"hold", &text.hold},
                                            {"enable", &label->enable},
                                            {"chip", &text.facts[DMD_FACT_CHIP]},
                                            {"row-chip", &text.facts[DMD_FACT_ROW_CHIP]},
                                            {"clocks", &text.facts[DMD_FACT_CLOCKS]},
                                            {"line-sets", &text.line_sets},
                                            {"addressing", &label->addressing},
                                            {0}};
    int32_t hold_s = 0;
    if (!dmd_parameters_read(parameters, targets, diag) || !read_label(diag, text, label) ||
        !read_wiring(probe, text)) {
        return false;
    }
    if (!dmd_parse_integer(text.hold, 1, MAX_HOLD_S, &hold_s)) {
        return dmd_error(diag, (dmd_place){0}, "--hold takes a whole number from 1 to %d, not '%s'",
                         MAX_HOLD_S, text.hold);
    }
    probe->hold_s = (uint32_t)hold_s;
    for (const dmd_parameter_target *target = targets; target->name; target++) {
        *target->value =
            *target->value ? dmd_arena_printf(probe->context.arena, "%s", *target->value) : NULL;
    }
    return true;
}

dmdpack_probe *dmdpack_probe_new(const dmdpack_parameter *parameters,
                                 dmdpack_diagnostics *diagnostics) {
    dmdpack_probe *probe = dmd_object_new(sizeof *probe, NULL, diagnostics);
    return dmd_call_end_new(probe, probe && read_parameters(probe, parameters), diagnostics);
}

void dmdpack_probe_free(dmdpack_probe *probe) {
    if (probe) {
        dmd_buffer_free(&probe->typed);
        dmd_object_free(probe);
    }
}
