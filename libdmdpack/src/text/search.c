/* Finding a font file: beside the script, in DMDPACK_FONT_PATH, then in the system's folders. */
#include "base/file.h"
#include "base/numbers.h"
#include "base/suggest.h"
#include "text/library.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct dmd_installed_font {
    const struct dmd_installed_font *next;
    const char *path;
    const char *name;
} installed_font;

typedef struct seen_folder {
    const struct seen_folder *next;
    dev_t device;
    ino_t inode;
} seen_folder;

typedef struct {
    dmd_arena *arena;
    const installed_font **tail;
    const seen_folder *seen; /* links can lead back to a folder */
} listing;

static const struct {
    const char *variable; /* the path starts with its value; NULL for none */
    const char *path;
} system_folders[] = {
    {"XDG_DATA_HOME", "/fonts"}, {"HOME", "/.local/share/fonts"},  {"HOME", "/.fonts"},
    {"HOME", "/Library/Fonts"},  {NULL, "/usr/local/share/fonts"}, {NULL, "/usr/share/fonts"},
    {NULL, "/Library/Fonts"},    {NULL, "/System/Library/Fonts"},
};

static bool first_visit(listing *list, const struct stat *status) {
    for (const seen_folder *seen = list->seen; seen; seen = seen->next) {
        if (seen->device == status->st_dev && seen->inode == status->st_ino) {
            return false;
        }
    }
    seen_folder *added = dmd_arena_alloc(list->arena, 1, sizeof *added);
    if (added) {
        *added = (seen_folder){list->seen, status->st_dev, status->st_ino};
        list->seen = added;
    }
    return added != NULL;
}

/* Byte order, because alphasort would let the locale choose between two files of one name. */
static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static void list_path(listing *list, const char *path) {
    struct stat status;
    if (!path || stat(path, &status) != 0) {
        return;
    }
    if (S_ISREG(status.st_mode)) {
        installed_font *font = dmd_arena_alloc(list->arena, 1, sizeof *font);
        const char *slash = strrchr(path, '/');
        if (font) {
            *font = (installed_font){NULL, path, slash ? slash + 1 : path};
            *list->tail = font;
            list->tail = &font->next;
        }
        return;
    }
    struct dirent **entries = NULL;
    bool enter = S_ISDIR(status.st_mode) && first_visit(list, &status);
    int count = enter ? scandir(path, &entries, NULL, by_name) : 0;
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.') {
            list_path(list, dmd_arena_printf(list->arena, "%s/%s", path, entries[i]->d_name));
        }
        free(entries[i]);
    }
    free(entries);
}

static void list_installed(dmd_fonts *fonts) {
    listing list = {.arena = fonts->context->arena, .tail = &fonts->installed};
    for (const char *rest = getenv("DMDPACK_FONT_PATH"); rest && *rest; rest += *rest == ':') {
        size_t length = strcspn(rest, ":");
        list_path(&list, dmd_arena_text(list.arena, rest, length));
        rest += length;
    }
    for (size_t i = 0; i < DMD_COUNT(system_folders); i++) {
        const char *start = system_folders[i].variable ? getenv(system_folders[i].variable) : "";
        if (start) {
            list_path(&list, dmd_arena_printf(list.arena, "%s%s", start, system_folders[i].path));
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
    const char *slash = strrchr(script, '/');
    const char *path =
        slash ? dmd_arena_text(fonts->context->arena, script, (size_t)(slash - script) + 1) : ".";
    struct dirent **entries = NULL;
    int count = path ? scandir(path, &entries, NULL, by_name) : 0;
    for (int i = 0; i < count; i++) {
        dmd_suggestion_offer(suggestion, entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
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
    for (size_t i = 0; dmd_font_builtin_name(i); i++) {
        dmd_suggestion_offer(&suggestion, dmd_font_builtin_name(i));
    }
    offer_neighbours(fonts, place, &suggestion);
    for (const installed_font *font = fonts->installed; font; font = font->next) {
        dmd_suggestion_offer(&suggestion, font->name);
    }
    if (!dmd_suggestion_hint(&suggestion, diag)) {
        dmd_hint(diag, "put the file beside the script, in a folder of DMDPACK_FONT_PATH, or among "
                       "the system's fonts; the built-in fonts are tiny, small and bold");
    }
}

const char *dmd_font_find(dmd_fonts *fonts, dmd_place place, const char *name) {
    if (strpbrk(name, "/\\")) {
        return dmd_file_find(fonts->context, place, name, "font");
    }
    const char *beside = dmd_file_look(fonts->context, place, name);
    if (beside) {
        return beside;
    }
    if (!fonts->listed) {
        list_installed(fonts);
    }
    const installed_font *font = find_installed(fonts, name, strcmp);
    if (font) {
        return font->path;
    }
    font = find_installed(fonts, name, strcasecmp);
    if (!font) {
        report_absent(fonts, place, name);
        return NULL;
    }
    dmd_warning(fonts->context->diag, place, "'%s' differs in letter case from the file '%s'", name,
                font->path);
    dmd_hint(fonts->context->diag, "spell the name as the file has it");
    return font->path;
}
