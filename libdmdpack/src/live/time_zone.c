/* Finds a time zone's file by its name. */
#include "live/time_zone.h"

#include "base/data.h"
#include "base/limits.h"
#include "base/suggest.h"
#include "core/calendar.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define SYSTEM_FOLDER "/usr/share/zoneinfo"
/* As in America/Argentina/Salta. */
#define MAX_NAME_PARTS 3
#define LINK "\nL "

typedef struct {
    dmd_context *context;
    const char *folder;
    dmd_suggestion suggestion;
    const char *same;    /* a time zone whose name differs only in letter case */
    const char *of_city; /* one whose last part is the name */
} search;

/* No dots, so a name cannot lead out of the folder. */
static bool is_name(const char *name) {
    for (const char *at = name; *at; at++) {
        if (!isalnum((unsigned char)*at) && !strchr("/_+-", *at)) {
            return false;
        }
    }
    return isalpha((unsigned char)name[0]);
}

static bool is_file(const dmd_context *context, const char *path) {
    return path && dmd_file_kind(context, path) == DMD_PATH_FILE;
}

/* The time zones' own names start with capitals, unlike the tables and copies that lie among them.
 */
static void search_folder(search *state, const char *within, int depth) {
    const char *path = dmd_path_join(state->context->arena, state->folder, within);
    dmd_names names = path ? dmd_folder_names(state->context, path) : (dmd_names){0};
    for (size_t i = 0; i < names.count; i++) {
        const char *last = names.items[i];
        const char *name =
            dmd_arena_printf(state->context->arena, "%s%s%s", within, *within ? "/" : "", last);
        if (name && isupper((unsigned char)last[0]) && is_name(name)) {
            if (is_file(state->context,
                        dmd_path_join(state->context->arena, state->folder, name))) {
                dmd_suggestion_offer(&state->suggestion, name);
                state->same = strcasecmp(name, state->suggestion.typed) ? state->same : name;
                state->of_city = strcasecmp(last, state->suggestion.typed) ? state->of_city : name;
            } else if (depth < MAX_NAME_PARTS) {
                search_folder(state, name, depth + 1);
            }
        }
    }
}

/* Some systems install old names such as US/Pacific apart. The database's own source, which comes
 * with the current ones, has a line "L NAME OLD-NAME" for each. */
static const char *follow_link(dmd_context *context, const char *folder, const char *old_name) {
    const char *path = dmd_path_join(context->arena, folder, "tzdata.zi");
    size_t length = strlen(old_name);
    dmd_bytes source;
    if (!is_file(context, path) ||
        !dmd_file_read(context, context->arena, (dmd_place){0}, path, DMD_MIB, &source)) {
        return NULL;
    }
    for (const char *line = strstr((const char *)source.bytes, LINK); line;
         line = strstr(line + 1, LINK)) {
        const char *target = line + strlen(LINK);
        const char *space = target + strcspn(target, " \n");
        if (*space == ' ' && strncasecmp(space + 1, old_name, length) == 0 &&
            space[1 + length] == '\n') {
            const char *name = dmd_arena_text(context->arena, target, (size_t)(space - target));
            return name && is_name(name) ? name : NULL;
        }
    }
    return NULL;
}

static const char *zone_folder(dmd_context *context) {
    const char *chosen = dmd_os_variable("TZDIR");
    chosen = chosen && *chosen ? chosen : dmd_data_folder(context, "zoneinfo");
    return chosen ? chosen : SYSTEM_FOLDER;
}

static const char *find_file(dmd_context *context, const char *name, dmd_place place) {
    search state = {.context = context, .folder = zone_folder(context)};
    const char *path = dmd_path_join(context->arena, state.folder, name);
    /* `localtime` is whatever the machine that builds the sign is set to. */
    if (is_name(name) && strcmp(name, "localtime") != 0 && is_file(context, path)) {
        return path;
    }
    char *typed = dmd_arena_text(context->arena, name, strlen(name));
    for (char *space = typed ? strchr(typed, ' ') : NULL; space; space = strchr(space, ' ')) {
        *space = '_';
    }
    state.suggestion = dmd_suggestion_for(typed ? typed : name);
    search_folder(&state, "", 1);
    const char *same =
        state.same ? state.same : follow_link(context, state.folder, state.suggestion.typed);
    if (same) {
        return dmd_path_join(context->arena, state.folder, same);
    }
    dmd_error(context->diag, place, "unknown time zone '%s'", name);
    const char *meant = state.of_city ? state.of_city : state.suggestion.best;
    if (meant[0]) {
        dmd_hint(context->diag, "did you mean '%s'?%s", meant,
                 is_file(context, dmd_path_join(context->arena, state.folder, "US/Pacific"))
                     ? ""
                     : " Old names may need the tzdata-legacy package");
    } else {
        dmd_hint(context->diag,
                 "use a name such as Europe/Berlin from %s; the tzdata package installs them, "
                 "tzdata-legacy has old ones such as US/Pacific, and TZDIR names another folder",
                 state.folder);
    }
    return NULL;
}

bool dmd_time_zone_load(dmd_context *context, const char *name, dmd_place place,
                        dmd_time_zone *out) {
    *out = (dmd_time_zone){0};
    if (strcasecmp(name, "UTC") == 0) {
        return true;
    }
    const char *path = find_file(context, name, place);
    dmd_bytes file;
    if (!path || !dmd_file_read(context, context->arena, place, path, DMD_MIB, &file)) {
        return false;
    }
    const char *fault = dmd_tzif_read(context->arena, file, out);
    return !fault ||
           dmd_error(context->diag, place, "cannot use the time zone '%s': %s", name, fault);
}

int64_t dmd_time_zone_to_utc(const dmd_time_zone *time_zone, int64_t local_s) {
    int64_t utc_s = local_s;
    for (size_t i = 0; i < time_zone->count; i++) {
        int64_t own_s = local_s - (int64_t)time_zone->items[i].offset_min * DMD_MINUTE_S;
        if (i > 0 &&
            (utc_s < time_zone->items[i].from_utc || own_s < time_zone->items[i].from_utc)) {
            break;
        }
        utc_s = own_s;
    }
    return utc_s;
}
