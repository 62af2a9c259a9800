/* Finds a zone's file by its name. */
#include "live/zone.h"

#include "base/limits.h"
#include "base/suggest.h"
#include "live/tzif.h"

#include <ctype.h>
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#define SYSTEM_FOLDER "/usr/share/zoneinfo"
/* As in America/Argentina/Salta. */
#define MOST_NAME_PARTS 3
#define MINUTE_S 60

typedef struct {
    dmd_arena *arena;
    const char *folder;
    dmd_suggestion suggestion;
    const char *same;    /* a zone whose name differs only in letter case */
    const char *of_city; /* one whose last part is the name */
} search;

/* No dots, so a name cannot lead out of the folder. */
static bool is_zone_name(const char *name) {
    for (const char *at = name; *at; at++) {
        if (!isalnum((unsigned char)*at) && !strchr("/_+-", *at)) {
            return false;
        }
    }
    return isalpha((unsigned char)name[0]);
}

static bool is_file(const char *path) {
    struct stat status;
    return path && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* The zones' own names start with capitals, unlike the tables and copies that lie among them. */
static void search_folder(search *state, const char *within, int depth) {
    const char *path = dmd_path_join(state->arena, state->folder, within);
    struct dirent **entries = NULL;
    int count = path ? scandir(path, &entries, NULL, alphasort) : 0;
    for (int i = 0; i < count; i++) {
        const char *last = entries[i]->d_name;
        const char *name =
            dmd_arena_printf(state->arena, "%s%s%s", within, *within ? "/" : "", last);
        if (name && isupper((unsigned char)last[0]) && is_zone_name(name)) {
            if (is_file(dmd_path_join(state->arena, state->folder, name))) {
                dmd_suggestion_offer(&state->suggestion, name);
                state->same = strcasecmp(name, state->suggestion.typed) ? state->same : name;
                state->of_city = strcasecmp(last, state->suggestion.typed) ? state->of_city : name;
            } else if (depth < MOST_NAME_PARTS) {
                search_folder(state, name, depth + 1);
            }
        }
        free(entries[i]);
    }
    free((void *)entries);
}

static const char *find_zone(dmd_context *context, const char *name, dmd_place place) {
    const char *chosen = getenv("TZDIR");
    search state = {.arena = context->arena, .folder = chosen && *chosen ? chosen : SYSTEM_FOLDER};
    const char *path = dmd_path_join(context->arena, state.folder, name);
    /* `localtime` is whatever the machine that builds the sign is set to. */
    if (is_zone_name(name) && strcmp(name, "localtime") != 0 && is_file(path)) {
        return path;
    }
    char *typed = dmd_arena_text(context->arena, name, strlen(name));
    for (char *space = typed ? strchr(typed, ' ') : NULL; space; space = strchr(space, ' ')) {
        *space = '_';
    }
    state.suggestion = dmd_suggestion_for(typed ? typed : name);
    search_folder(&state, "", 1);
    if (state.same) {
        return dmd_path_join(context->arena, state.folder, state.same);
    }
    dmd_error(context->diag, place, "unknown time zone '%s'", name);
    if (state.of_city) {
        dmd_hint(context->diag, "did you mean '%s'?", state.of_city);
    } else if (!dmd_suggestion_hint(&state.suggestion, context->diag)) {
        dmd_hint(context->diag,
                 "use a name such as Europe/Berlin from %s; the tzdata package "
                 "installs them, and TZDIR names another folder",
                 state.folder);
    }
    return NULL;
}

bool dmd_zone_load(dmd_context *context, const char *name, dmd_place place, dmd_zone *out) {
    *out = (dmd_zone){0};
    if (strcasecmp(name, "UTC") == 0) {
        return true;
    }
    const char *path = find_zone(context, name, place);
    dmd_bytes file;
    if (!path || !dmd_file_read(context, context->arena, place, path, DMD_MIB, &file)) {
        return false;
    }
    dmd_buffer entries = {0};
    const char *fault = dmd_tzif_read(file, &entries);
    size_t count = entries.size / sizeof *out->entries;
    out->entries = dmd_buffer_give(&entries, context->arena);
    if (fault) {
        return dmd_error(context->diag, place, "cannot use the time zone '%s': %s", name, fault);
    }
    out->count = out->entries ? count : 0;
    return out->entries || dmd_out_of_memory(context->diag);
}

int64_t dmd_zone_to_utc(const dmd_zone *zone, int64_t local_s) {
    int64_t utc_s = local_s;
    for (size_t i = 0; i < zone->count; i++) {
        int64_t own_s = local_s - (int64_t)zone->entries[i].offset_min * MINUTE_S;
        if (i > 0 && (utc_s < zone->entries[i].from_utc || own_s < zone->entries[i].from_utc)) {
            break;
        }
        utc_s = own_s;
    }
    return utc_s;
}
