/* Finding a font file: beside the script, in DMDPACK_FONT_PATH, among those that come with the
 * program, then in the system's folders. */
#include "base/data.h"
#include "base/file.h"
#include "base/numbers.h"
#include "base/suggest.h"
#include "text/library.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct dmd_installed_font {
    const struct dmd_installed_font *next;
    const char *path;
    const char *name;
} installed_font;

typedef struct seen_folder {
    const struct seen_folder *next;
    dmd_path_status status;
} seen_folder;

typedef struct {
    dmd_context *context;
    const installed_font **tail;
    const seen_folder *seen; /* links can lead back to a folder */
} listing;

static bool first_visit(listing *list, dmd_path_status status) {
    for (const seen_folder *seen = list->seen; seen; seen = seen->next) {
        if (dmd_same_file(seen->status, status)) {
            return false;
        }
    }
    seen_folder *added = dmd_arena_alloc(list->context->arena, 1, sizeof *added);
    if (added) {
        *added = (seen_folder){list->seen, status};
        list->seen = added;
    }
    return added != NULL;
}

static void list_path(listing *list, const char *path) {
    dmd_path_status status = path ? dmd_os_status(path) : (dmd_path_status){0};
    if (status.kind == DMD_PATH_FILE) {
        installed_font *font = dmd_arena_alloc(list->context->arena, 1, sizeof *font);
        if (font) {
            *font = (installed_font){NULL, path, path + dmd_path_folder_length(path)};
            *list->tail = font;
            list->tail = &font->next;
        }
        return;
    }
    bool enter = status.kind == DMD_PATH_FOLDER && first_visit(list, status);
    dmd_names names = enter ? dmd_folder_names(list->context, path) : (dmd_names){0};
    for (size_t i = 0; i < names.count; i++) {
        if (names.items[i][0] != '.') {
            list_path(list, dmd_path_join(list->context->arena, path, names.items[i]));
        }
    }
}

static void list_installed(dmd_fonts *fonts) {
    listing list = {.context = fonts->context, .tail = &fonts->installed};
    for (const char *rest = dmd_os_variable("DMDPACK_FONT_PATH"); rest && *rest;
         rest += *rest == DMD_LIST_SEPARATOR[0]) {
        size_t length = strcspn(rest, DMD_LIST_SEPARATOR);
        list_path(&list, dmd_arena_text(list.context->arena, rest, length));
        rest += length;
    }
    list_path(&list, dmd_data_folder(list.context, "fonts"));
    for (const dmd_os_place *folder = dmd_os_font_folders; folder->path; folder++) {
        const char *start = folder->variable ? dmd_os_variable(folder->variable) : "";
        if (start) {
            list_path(&list, dmd_arena_printf(list.context->arena, "%s%s", start, folder->path));
        }
    }
    fonts->listed = true;
}

static const installed_font *find_installed(const dmd_fonts *fonts, const char *name,
                                            int (*compare)(const char *, const char *)) {
    const installed_font *font = fonts->installed;
    while (font && compare(font->name, name) != 0) {
        font = font->next;
    }
    return font;
}

/* Zero when `typed` is the file's name as a font menu shows it: "DejaVu Sans Bold". */
static int compare_with_family(const char *file_name, const char *typed) {
    for (;; file_name++, typed++) {
        file_name += strspn(file_name, " -_");
        typed += strspn(typed, " -_");
        if (*typed == '\0' || *typed == '.' || strncasecmp(file_name, typed, 1) != 0) {
            return (*typed != '\0' && *typed != '.') || *file_name != '.';
        }
    }
}

static void offer_neighbours(dmd_fonts *fonts, dmd_place place, dmd_suggestion *suggestion) {
    const char *script = place.source ? place.source->path : "";
    const char *folder =
        dmd_arena_text(fonts->context->arena, script, dmd_path_folder_length(script));
    dmd_names names = folder ? dmd_folder_names(fonts->context, folder) : (dmd_names){0};
    for (size_t i = 0; i < names.count; i++) {
        dmd_suggestion_offer(suggestion, names.items[i]);
    }
}

static void report_absent(dmd_fonts *fonts, dmd_place place, const char *name) {
    dmd_diag *diag = fonts->context->diag;
    dmd_error(diag, place, "cannot find the font '%s'", name);
    const installed_font *family = find_installed(fonts, name, compare_with_family);
    if (family) {
        dmd_hint(diag, "did you mean '%s'?", family->name);
        return;
    }
    dmd_suggestion suggestion = dmd_suggestion_for(name);
    for (size_t i = 0; dmd_builtin_fonts[i].name; i++) {
        dmd_suggestion_offer(&suggestion, dmd_builtin_fonts[i].name);
    }
    offer_neighbours(fonts, place, &suggestion);
    for (const installed_font *font = fonts->installed; font; font = font->next) {
        dmd_suggestion_offer(&suggestion, font->name);
    }
    if (!dmd_suggestion_hint(&suggestion, diag)) {
        dmd_hint(diag, "put the file beside the script, in a folder of DMDPACK_FONT_PATH, or among "
                       "the system's fonts; 'dmdpack fonts' lists the built-in ones");
    }
}

bool dmd_font_is_installed(dmd_fonts *fonts, const char *name) {
    if (!fonts->listed) {
        list_installed(fonts);
    }
    return find_installed(fonts, name, strcmp) != NULL;
}

const char *dmd_font_find(dmd_fonts *fonts, dmd_place place, const char *name) {
    if (strpbrk(name, "/\\")) {
        return dmd_file_find(fonts->context, place, name, "font");
    }
    const char *beside = dmd_file_look(fonts->context, place, name);
    if (beside) {
        return beside;
    }
    if (dmd_font_is_installed(fonts, name)) {
        return find_installed(fonts, name, strcmp)->path;
    }
    const installed_font *font = find_installed(fonts, name, strcasecmp);
    if (!font) {
        report_absent(fonts, place, name);
        return NULL;
    }
    dmd_warning(fonts->context->diag, place, "'%s' differs in letter case from the file '%s'", name,
                font->path);
    dmd_hint(fonts->context->diag, "spell the name as the file has it");
    return font->path;
}
