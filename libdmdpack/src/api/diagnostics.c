/* The three forms of a diagnostic: text, GitHub Actions annotations and JSON. */
#include "api/call.h"
#include "base/utf8.h"
#include "dmdpack/text.h"
#include "platform/terminal.h"

#include <string.h>

/* Of a long source line, this many characters are shown on each side of the caret. */
#define EXCERPT_MARGIN 100U

static const char *severity_name(const dmdpack_diagnostic *item) {
    return item->severity == DMDPACK_ERROR ? "error" : "warning";
}

/* The gutter also keeps a line of a script from starting a line of a CI log. */
static void describe_source(dmd_buffer *out, const dmdpack_diagnostic *item) {
    const char *text = item->source_line;
    const char *end = text + strlen(text);
    int caret = 0;
    dmd_buffer_printf(out, "%5u | ", item->line);
    for (uint32_t column = 1; text < end && column < item->column + EXCERPT_MARGIN; column++) {
        uint32_t code = dmd_utf8_next(&text, end);
        if (column + EXCERPT_MARGIN >= item->column) {
            dmd_buffer_printable_character(out, code);
            caret += column >= item->column ? 0 : dmd_os_character_width(code);
        }
    }
    dmd_buffer_printf(out, "%s\n      | %*s^\n", text < end ? "..." : "", caret, "");
}

static void describe(dmd_buffer *out, const dmdpack_diagnostic *item, bool color) {
    const char *tint = item->severity == DMDPACK_ERROR ? "\033[1;31m" : "\033[1;33m";
    dmd_buffer_printable(out, item->file[0] ? item->file : "dmdpack");
    if (item->line > 0) {
        dmd_buffer_printf(out, ":%u:%u", item->line, item->column);
    }
    dmd_buffer_printf(out, ": %s%s:%s ", color ? tint : "", severity_name(item),
                      color ? "\033[0m" : "");
    dmd_buffer_printable(out, item->message);
    dmd_buffer_u8(out, '\n');
    if (item->source_line[0]) {
        describe_source(out, item);
    }
    if (item->hint[0]) {
        dmd_buffer_printf(out, "hint: ");
        dmd_buffer_printable(out, item->hint);
        dmd_buffer_u8(out, '\n');
    }
}

/* GitHub's workflow commands escape with %; a property also escapes its own separators. */
static void append_escaped(dmd_buffer *out, const char *text, const char *special) {
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t code = dmd_utf8_next(&text, end);
        if (code < 0x80 && strchr(special, (int)code)) {
            dmd_buffer_printf(out, "%%%02X", (unsigned)code);
        } else {
            dmd_buffer_printable_character(out, code);
        }
    }
}

static void annotate(dmd_buffer *out, const dmdpack_diagnostic *item) {
    dmd_buffer_printf(out, "::%s", severity_name(item));
    if (item->file[0]) {
        dmd_buffer_printf(out, " file=");
        append_escaped(out, item->file, "%\r\n:,");
    }
    if (item->file[0] && item->line > 0) {
        dmd_buffer_printf(out, ",line=%u,col=%u", item->line, item->column);
    }
    dmd_buffer_printf(out, "::");
    append_escaped(out, item->message, "%\r\n");
    if (item->hint[0]) {
        dmd_buffer_printf(out, "%%0A");
        append_escaped(out, item->hint, "%\r\n");
    }
    dmd_buffer_u8(out, '\n');
}

static void append_json(dmd_buffer *out, const dmdpack_diagnostic *item) {
    dmd_buffer_printf(out, "{\"severity\": \"%s\", \"file\": ", severity_name(item));
    dmd_buffer_json_string(out, item->file);
    dmd_buffer_printf(out, ", \"line\": %u, \"column\": %u, \"message\": ", item->line,
                      item->column);
    dmd_buffer_json_string(out, item->message);
    dmd_buffer_printf(out, ", \"hint\": ");
    dmd_buffer_json_string(out, item->hint);
    dmd_buffer_u8(out, '}');
}

char *dmdpack_diagnostics_format(const dmdpack_diagnostics *diagnostics, size_t first,
                                 dmdpack_format format) {
    dmd_buffer out = {0};
    for (size_t i = first; i < dmdpack_diagnostics_count(diagnostics); i++) {
        const dmdpack_diagnostic *item = dmdpack_diagnostics_get(diagnostics, i);
        if (format == DMDPACK_FORMAT_JSON) {
            dmd_buffer_printf(&out, "%s\n  ", i > first ? "," : "[");
            append_json(&out, item);
        } else if (format == DMDPACK_FORMAT_GITHUB) {
            annotate(&out, item);
        } else {
            describe(&out, item, format == DMDPACK_FORMAT_COLOR);
        }
    }
    if (format == DMDPACK_FORMAT_JSON) {
        dmd_buffer_printf(&out, "%s]\n", out.size > 0 ? "\n" : "[");
    }
    return dmd_text_result(&out);
}

void dmdpack_diagnostics_add(dmdpack_diagnostics *diagnostics, dmdpack_severity severity,
                             const char *file, const char *message, const char *hint) {
    const dmd_place place = {.source = &(dmd_source){.path = file}};
    if (severity == DMDPACK_ERROR) {
        dmd_error(diagnostics, place, "%s", message);
    } else {
        dmd_warning(diagnostics, place, "%s", message);
    }
    dmd_hint(diagnostics, "%s", hint);
}
