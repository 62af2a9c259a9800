/* The three forms of a diagnostic: text, GitHub Actions annotations and JSON. */
#include "report.h"

#include "base/numbers.h"
#include "base/utf8.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

/* Of a long source line, this many characters are shown on each side of the caret. */
#define EXCERPT_REACH 100U

bool cli_is_terminal(FILE *stream) {
    const char *terminal = getenv("TERM");
    return isatty(fileno(stream)) && !(terminal && strcmp(terminal, "dumb") == 0);
}

bool cli_wants_color(FILE *stream) {
    const char *refusal = getenv("NO_COLOR");
    return cli_is_terminal(stream) && !(refusal && refusal[0]);
}

void cli_flush(dmd_buffer *text, FILE *stream) {
    fwrite(dmd_buffer_text(text), 1, text->size, stream);
    dmd_buffer_free(text);
}

static void append_visible(dmd_buffer *out, uint32_t code) {
    char encoded[DMD_UTF8_MAX_BYTES];
    if (dmd_is_control(code)) {
        code = code == '\t' || code == '\n' ? ' ' : DMD_REPLACEMENT_CHARACTER;
    }
    dmd_buffer_append(out, encoded, dmd_utf8_encode(code, encoded));
}

void cli_append_plain(dmd_buffer *out, const char *text) {
    for (const char *end = text + strlen(text); text < end;) {
        append_visible(out, dmd_utf8_next(&text, end));
    }
}

static const char *severity_name(const dmdpack_diagnostic *item) {
    return item->severity == DMDPACK_ERROR ? "error" : "warning";
}

/* The gutter also keeps a line of a script from starting a line of a CI log. */
static void describe_source(dmd_buffer *out, const dmdpack_diagnostic *item) {
    const char *text = item->source_line;
    const char *end = text + strlen(text);
    int caret = 0;
    dmd_buffer_printf(out, "%5u | ", item->line);
    for (uint32_t column = 1; text < end && column < item->column + EXCERPT_REACH; column++) {
        uint32_t code = dmd_utf8_next(&text, end);
        if (column + EXCERPT_REACH >= item->column) {
            int width = wcwidth((wchar_t)code);
            append_visible(out, code);
            caret += column >= item->column ? 0 : (width < 0 ? 1 : width);
        }
    }
    dmd_buffer_printf(out, "%s\n      | %*s^\n", text < end ? "..." : "", caret, "");
}

void cli_describe(dmd_buffer *out, const dmdpack_diagnostic *item, bool color) {
    const char *tint = item->severity == DMDPACK_ERROR ? "\033[1;31m" : "\033[1;33m";
    cli_append_plain(out, item->file[0] ? item->file : "dmdpack");
    if (item->line > 0) {
        dmd_buffer_printf(out, ":%u:%u", item->line, item->column);
    }
    dmd_buffer_printf(out, ": %s%s:%s ", color ? tint : "", severity_name(item),
                      color ? "\033[0m" : "");
    cli_append_plain(out, item->message);
    dmd_buffer_u8(out, '\n');
    if (item->source_line[0]) {
        describe_source(out, item);
    }
    if (item->hint[0]) {
        dmd_buffer_printf(out, "hint: ");
        cli_append_plain(out, item->hint);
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
            append_visible(out, code);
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

static bool format_is(const cli_call *call, const char *name) {
    return strcmp(cli_value(call, "format", "text"), name) == 0;
}

bool cli_prints_json(const cli_call *call) {
    return format_is(call, "json");
}

bool cli_check_format(const cli_call *call) {
    if (format_is(call, "text") || format_is(call, "github") || format_is(call, "json")) {
        return true;
    }
    cli_usage_error(call, "--format is text, github or json, not '%s'",
                    cli_value(call, "format", ""));
    return false;
}

void cli_print_diagnostics(cli_call *call) {
    dmd_buffer out = {0};
    bool json = cli_prints_json(call);
    bool github = format_is(call, "github");
    for (; call->printed < dmdpack_diagnostics_count(call->diag); call->printed++) {
        const dmdpack_diagnostic *item = dmdpack_diagnostics_get(call->diag, call->printed);
        if (json) {
            dmd_buffer_printf(&out, "%s\n  ", out.size > 0 ? "," : "[");
            append_json(&out, item);
        } else if (github) {
            annotate(&out, item);
        } else {
            cli_describe(&out, item, cli_wants_color(stderr));
        }
    }
    if (json) {
        dmd_buffer_printf(&out, "%s]\n", out.size > 0 ? "\n" : "[");
    }
    /* Asked for by name, diagnostics are the result, which a program reads. */
    cli_flush(&out, json || github ? stdout : stderr);
}
