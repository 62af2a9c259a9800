/* The list of diagnostics. */
#include "base/diag.h"

#include "base/buffer.h"
#include "base/numbers.h"

#include <string.h>

/* Of each severity. A fault in a 10,000-row table is as clear after 200 rows. */
#define MAX_KEPT 200U

struct dmdpack_diagnostics {
    dmd_arena *arena;
    dmdpack_diagnostic items[2 * (MAX_KEPT + 1)];
    size_t count;
    size_t reported[2];
    size_t kept[2];
    dmdpack_diagnostic *awaiting_hint;
};

dmdpack_diagnostics *dmdpack_diagnostics_new(void) {
    dmd_arena *arena = dmd_arena_new();
    dmd_diag *diag = arena ? dmd_arena_alloc(arena, 1, sizeof *diag) : NULL;
    if (!diag) {
        dmd_arena_free(arena);
        return NULL;
    }
    diag->arena = arena;
    return diag;
}

void dmdpack_diagnostics_free(dmdpack_diagnostics *diagnostics) {
    if (diagnostics) {
        dmd_arena_free(diagnostics->arena);
    }
}

size_t dmdpack_diagnostics_count(const dmdpack_diagnostics *diagnostics) {
    return diagnostics->count;
}

const dmdpack_diagnostic *dmdpack_diagnostics_get(const dmdpack_diagnostics *diagnostics,
                                                  size_t index) {
    return index < diagnostics->count ? &diagnostics->items[index] : NULL;
}

static const char *keep(dmd_diag *diag, const char *text, size_t length) {
    const char *copy = dmd_arena_text(diag->arena, text, length);
    return copy ? copy : "";
}

static const char *keep_source_line(dmd_diag *diag, dmd_place place) {
    if (!place.source || !place.source->text || place.line == 0) {
        return "";
    }
    const char *start = place.source->text;
    const char *end = start + place.source->size;
    for (uint32_t line = 1; line < place.line; line++) {
        start = memchr(start, '\n', (size_t)(end - start));
        if (!start) {
            return "";
        }
        start++;
    }
    const char *stop = memchr(start, '\n', (size_t)(end - start));
    return keep(diag, start, (size_t)((stop ? stop : end) - start));
}

static bool is_repeat(const dmd_diag *diag, const char *file, dmd_place place, const char *text) {
    for (size_t i = 0; i < diag->count; i++) {
        const dmdpack_diagnostic *item = &diag->items[i];
        if (item->line == place.line && item->column == place.column &&
            strcmp(item->message, text) == 0 && strcmp(item->file, file) == 0) {
            return true;
        }
    }
    return false;
}

static void add(dmd_diag *diag, dmdpack_severity severity, dmd_place place, const char *text) {
    const char *file = place.source ? place.source->path : "";
    if (is_repeat(diag, file, place, text)) {
        return;
    }
    dmdpack_diagnostic *item = &diag->items[diag->count++];
    *item = (dmdpack_diagnostic){severity, keep(diag, file, strlen(file)), 0, 0, "", "", ""};
    if (diag->kept[severity]++ == MAX_KEPT) {
        item->message = "there are more like these, which are not listed";
        return;
    }
    item->line = place.line;
    item->column = place.column;
    item->message = keep(diag, text, strlen(text));
    item->source_line = keep_source_line(diag, place);
    diag->awaiting_hint = item;
}

DMD_PRINTF(4, 0)
static void report(dmd_diag *diag, dmdpack_severity severity, dmd_place place, const char *format,
                   va_list arguments) {
    if (!diag) {
        return;
    }
    diag->reported[severity]++;
    diag->awaiting_hint = NULL;
    if (diag->kept[severity] > MAX_KEPT) {
        return;
    }
    dmd_buffer text = {0};
    dmd_buffer_vprintf(&text, format, arguments);
    if (place.context) {
        dmd_buffer_printf(&text, " (%s)", place.context);
    }
    add(diag, severity, place, text.failed ? "out of memory" : dmd_buffer_text(&text));
    dmd_buffer_free(&text);
}

bool dmd_error(dmd_diag *diag, dmd_place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(diag, DMDPACK_ERROR, place, format, arguments);
    va_end(arguments);
    return false;
}

void dmd_warning(dmd_diag *diag, dmd_place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(diag, DMDPACK_WARNING, place, format, arguments);
    va_end(arguments);
}

bool dmd_file_error(dmd_diag *diag, const char *path, const char *format, ...) {
    const dmd_source source = {.path = path};
    va_list arguments;
    va_start(arguments, format);
    report(diag, DMDPACK_ERROR, (dmd_place){.source = &source}, format, arguments);
    va_end(arguments);
    return false;
}

void dmd_hint(dmd_diag *diag, const char *format, ...) {
    if (!diag || !diag->awaiting_hint) {
        return;
    }
    dmd_buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    dmd_buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    diag->awaiting_hint->hint = keep(diag, dmd_buffer_text(&text), text.size);
    dmd_buffer_free(&text);
}

bool dmd_out_of_memory(dmd_diag *diag) {
    return dmd_error(diag, (dmd_place){0}, "out of memory");
}

dmdpack_diagnostic dmd_diagnostic_copy(dmd_arena *arena, const dmdpack_diagnostic *item) {
    dmdpack_diagnostic copy = *item;
    const char **texts[] = {&copy.file, &copy.message, &copy.hint, &copy.source_line};
    for (size_t i = 0; i < DMD_COUNT(texts); i++) {
        const char *kept = dmd_arena_text(arena, *texts[i], strlen(*texts[i]));
        *texts[i] = kept ? kept : "";
    }
    return copy;
}

void dmd_diag_add(dmd_diag *diag, const dmdpack_diagnostic *item) {
    diag->awaiting_hint = NULL;
    diag->reported[item->severity]++;
    if (diag->kept[item->severity] < MAX_KEPT) {
        diag->kept[item->severity]++;
        diag->items[diag->count++] = dmd_diagnostic_copy(diag->arena, item);
    } else if (diag->kept[item->severity] == MAX_KEPT) {
        add(diag, item->severity, (dmd_place){.source = &(dmd_source){.path = item->file}}, "");
    }
}

void dmd_diag_move(dmd_diag *diag, dmd_diag *from) {
    for (size_t i = 0; diag && i < from->count; i++) {
        dmd_diag_add(diag, &from->items[i]);
    }
    if (from->count > 0) {
        *from = (dmd_diag){.arena = from->arena};
    }
}

static bool comes_before(const dmdpack_diagnostic *a, const dmdpack_diagnostic *b) {
    return a->line > 0 &&
           (b->line == 0 || a->line < b->line || (a->line == b->line && a->column < b->column));
}

/* An insertion sort, which keeps the order of reports at one place; there are a few hundred at
 * most. */
void dmd_diag_sort(dmd_diag *diag, size_t first) {
    diag->awaiting_hint = NULL;
    for (size_t next = first + 1; next < diag->count; next++) {
        const dmdpack_diagnostic item = diag->items[next];
        size_t at = next;
        for (size_t i = first; i < next; i++) {
            const dmdpack_diagnostic *other = &diag->items[i];
            bool same_file = strcmp(other->file, item.file) == 0;
            if (same_file ? comes_before(&item, other) : !other->file[0]) {
                at = i < at ? i : at;
                break;
            }
            at = same_file ? i + 1 : at;
        }
        memmove(&diag->items[at + 1], &diag->items[at], (next - at) * sizeof item);
        diag->items[at] = item;
    }
}

size_t dmd_error_count(const dmd_diag *diag) {
    return diag->reported[DMDPACK_ERROR];
}

size_t dmd_warning_count(const dmd_diag *diag) {
    return diag->reported[DMDPACK_WARNING];
}
