/* Finds a template among the embedded examples, whose names are such as "cafe/sign.yaml". */
#include "init/template.h"

#include "api/call.h"
#include "base/suggest.h"
#include "dmdpack/catalog.h"
#include "script/sign.h"

#include <string.h>

static int folder_length(const dmd_embedded_file *file) {
    return (int)strcspn(file->name, "/");
}

static bool is_script(const dmd_embedded_file *file) {
    return strcmp(file->name + folder_length(file), "/" DMD_SCRIPT_NAME) == 0;
}

const dmd_embedded_file *dmd_template_find(dmd_diag *diag, const char *name) {
    dmd_suggestion suggestion = dmd_suggestion_for(name);
    for (const dmd_embedded_file *file = dmd_embedded_examples; file->name; file++) {
        char folder[DMD_SUGGESTION_BYTES];
        snprintf(folder, sizeof folder, "%.*s", folder_length(file), file->name);
        if (is_script(file) && dmd_name_is(name, folder)) {
            return file;
        }
        dmd_suggestion_offer(&suggestion, folder);
    }
    dmd_error(diag, (dmd_place){0}, "there is no template '%s'", name);
    if (!dmd_suggestion_hint(&suggestion, diag)) {
        dmd_hint(diag, "'dmdpack init --templates' lists them");
    }
    return NULL;
}

const char *dmd_template_file_name(const dmd_embedded_file *script, const dmd_embedded_file *file) {
    size_t length = (size_t)folder_length(script) + 1;
    return file != script && strncmp(file->name, script->name, length) == 0 ? file->name + length
                                                                            : NULL;
}

static const char *next_line(const char *line) {
    line += strcspn(line, "\n");
    return *line ? line + 1 : line;
}

bool dmd_template_split(dmd_context *context, const dmd_embedded_file *script,
                        dmd_template_script *out) {
    const dmd_node *root = dmd_yaml_parse(context, script->name, script->bytes, script->size);
    if (!root) {
        return false;
    }
    /* The opening comment speaks of the checkout. */
    const char *start = root->place.source->text;
    while (*start == '#' || *start == '\n') {
        start = next_line(start);
    }
    const char *display = start;
    while (*display && strncmp(display, "display:", strlen("display:")) != 0) {
        display = next_line(display);
    }
    const char *after = next_line(display);
    while (*after == ' ') {
        after = next_line(after);
    }
    *out = (dmd_template_script){dmd_arena_text(context->arena, start, (size_t)(display - start)),
                                 dmd_arena_text(context->arena, display, (size_t)(after - display)),
                                 after, dmd_node_get(root, "display")};
    return out->before && out->display_text;
}

/* The first sentence of the opening comment, as the web editor's gallery has it. */
static void print_description(const char *text, dmd_buffer *out) {
    while (strncmp(text, "# yaml-language-server", strlen("# yaml-language-server")) == 0) {
        text = next_line(text);
    }
    text += strspn(text, "# ");
    size_t length = strcspn(text, "\n");
    const char *stop = strstr(text, ". ");
    length = stop && (size_t)(stop - text) < length ? (size_t)(stop - text) + 1 : length;
    dmd_buffer_printf(out, "%.*s\n", (int)length, text);
}

char *dmdpack_templates_describe(void) {
    dmd_buffer out = {0};
    for (const dmd_embedded_file *file = dmd_embedded_examples; file->name; file++) {
        if (is_script(file)) {
            dmd_buffer_printf(&out, "%-14.*s ", folder_length(file), file->name);
            print_description((const char *)file->bytes, &out);
        }
    }
    return dmd_text_result(&out);
}
