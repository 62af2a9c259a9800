/* Finds a profile by its name or path, and then its bases. */
#include "script/bases.h"

#include "base/buffer.h"
#include "base/file.h"
#include "base/suggest.h"

#include <string.h>

#define MAX_NAMES_IN_HINT 6

static const char *file_stem(dmd_arena *arena, const char *path) {
    const char *name = path + dmd_path_folder_length(path);
    const char *dot = strrchr(name, '.');
    return dmd_arena_text(arena, name, dot != NULL ? (size_t)(dot - name) : strlen(name));
}

/* Those of a family, for a name such as max7219; or else the nearest. */
static void hint_builtins(dmd_diag *diag, const dmd_profile_kind *kind, const char *name) {
    dmd_suggestion suggestion = dmd_suggestion_for(name);
    dmd_buffer names = {0};
    size_t count = 0;
    for (const dmd_embedded_file *file = kind->builtins; file->name != NULL; file++) {
        dmd_suggestion_offer(&suggestion, file->name);
        const char *rest = file->name;
        if (dmd_skip_word(&rest, name) && *rest == '-' && count++ < MAX_NAMES_IN_HINT) {
            dmd_buffer_printf(&names, "%s%s", names.size > 0 ? ", " : "", file->name);
        }
    }
    if (count > 0) {
        dmd_hint(diag, "say which kind: %s%s; 'dmdpack %ss' describes them",
                 dmd_buffer_text(&names), count > MAX_NAMES_IN_HINT ? " or another" : "",
                 kind->noun);
    } else if (!dmd_suggestion_hint(&suggestion, diag)) {
        dmd_hint(diag, "'dmdpack %ss' lists the built-in ones", kind->noun);
    }
    dmd_buffer_free(&names);
}

dmd_document dmd_document_find(dmd_context *context, const dmd_profile_kind *kind, dmd_place place,
                               const char *name) {
    for (const dmd_embedded_file *file = kind->builtins; file->name != NULL; file++) {
        if (dmd_name_is(name, file->name)) {
            return (dmd_document){dmd_yaml_parse(context, file->name, file->bytes, file->size),
                                  file->name, true};
        }
    }
    bool is_path = strpbrk(name, "./\\") != NULL;
    const char *path = is_path ? dmd_file_find(context, place, name, kind->file_kind)
                               : dmd_file_look(context, place, name);
    if (path != NULL) {
        return (dmd_document){dmd_yaml_load(context, place, path), file_stem(context->arena, path),
                              false};
    }
    if (!is_path) {
        dmd_error(context->diag, place, "there is no %s named '%s'", kind->noun, name);
        hint_builtins(context->diag, kind, name);
    }
    return (dmd_document){NULL, name, false};
}

bool dmd_bases_find(dmd_context *context, const dmd_profile_kind *kind, const dmd_node *root,
                    dmd_bases *out) {
    dmd_diag *diag = context->diag;
    out->nodes[0] = root;
    out->count = out->own_count = 1;
    for (;;) {
        const dmd_node *base = dmd_node_get(out->nodes[out->count - 1], "base");
        if (base == NULL) {
            return true;
        }
        if (base->kind != DMD_NODE_SCALAR || base->text[0] == '\0') {
            return dmd_error(diag, base->place, "'base' must be the name or path of a profile");
        }
        if (out->count == DMD_MAX_BASES) {
            dmd_error(diag, base->place, "the bases go round in a circle, or are over %d deep",
                      DMD_MAX_BASES);
            dmd_hint(diag, "the last profile must have a built-in as its base, or none");
            return false;
        }
        dmd_document found = dmd_document_find(context, kind, base->place, base->text);
        if (found.root == NULL) {
            return false;
        }
        out->nodes[out->count++] = found.root;
        out->own_count += !found.built_in;
    }
}

const dmd_node *dmd_bases_own_value(const dmd_bases *bases, const char *key) {
    const dmd_node *value = NULL;
    for (size_t i = 0; value == NULL && i < bases->own_count; i++) {
        value = dmd_node_get(bases->nodes[i], key);
    }
    return value;
}

dmd_place dmd_bases_place(const dmd_bases *bases, const char *key) {
    const dmd_node *value = dmd_bases_own_value(bases, key);
    return value != NULL ? value->place : bases->nodes[0]->place;
}

const dmd_word *dmd_builtin_words(const dmd_profile_kind *kind, dmd_arena *arena) {
    size_t count = 0;
    while (kind->builtins[count].name != NULL) {
        count++;
    }
    dmd_word *words = dmd_arena_alloc(arena, count + 1, sizeof *words);
    for (size_t i = 0; words != NULL && i < count; i++) {
        words[i].name = kind->builtins[i].name;
    }
    return words;
}
