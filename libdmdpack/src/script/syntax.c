/* Works out the likely slip behind a YAML error from libyaml's words and the line itself. */
#include "script/syntax.h"

#include "base/encoding.h"
#include "base/numbers.h"
#include "base/utf8.h"

#include <string.h>

#define QUOTE_HINT "put the whole value in quotes, as in text: \"Open: 9-5\""
#define INDENT_HINT                                                                                \
    "line up the keys of one page or section, and put a space after each ':' and '-'"

/* The line that libyaml points into, and where. */
typedef struct {
    dmd_place place;
    const char *start, *at, *end;
} error_line;

typedef struct {
    const char *problem; /* part of libyaml's words */
    bool at_opening;     /* the slip is where the construct began, not where libyaml gave up */
    const char *message;
    const char *hint;
} known_error;

static const known_error known_errors[] = {
    {"unknown escape character", false, "a backslash in double quotes starts an escape",
     "use single quotes round a path or text with backslashes"},
    {"hexdecimal number", false, "a backslash in double quotes starts an escape",
     "use single quotes round a path or text with backslashes"},
    {"invalid Unicode character", false, "this escape is no character, or only half of one",
     "type or paste the character itself"},
    {"unexpected end of stream", true, "this quote is never closed",
     "close it; to show a quote mark, put the other kind round the whole text"},
    {"unexpected document indicator", true, "this quote is never closed", "close it"},
    {"expected ',' or ']'", true, "this '[' is not closed where it should be",
     "close it with ']', separate its items with commas, and quote any that has punctuation"},
    {"expected ',' or '}'", true, "this '{' is not closed where it should be",
     "close it with '}', separate its keys with commas, and quote any value that has punctuation"},
    {"could not find expected ':'", true, "this line is not 'key: value'",
     "put a colon and a space after the key; indent a text that goes on from the line above"},
    {"alphabetic or numeric character", true, "a value that starts with '*' or '&' needs quotes",
     QUOTE_HINT},
    {"tag", true, "a value that starts with '!' needs quotes", QUOTE_HINT},
    {"comment or line break", true, "a value that starts with '>' or '|' needs quotes", QUOTE_HINT},
    {"sequence entries are not allowed", false, "a value that starts with '- ' needs quotes",
     "put it in quotes, or start a list on the next line"},
    {"mapping keys are not allowed", false, "a value that starts with '? ' needs quotes",
     QUOTE_HINT},
};

static error_line line_of(const dmd_source *source, yaml_mark_t mark) {
    const char *end = source->text + source->size;
    const char *at = source->text;
    for (size_t i = 0; i < mark.index && at < end; i++) {
        dmd_utf8_next(&at, end);
    }
    error_line line = {dmd_source_place(source, (size_t)(at - source->text)), at, at, at};
    while (line.start > source->text && line.start[-1] != '\n') {
        line.start--;
    }
    line.end += strcspn(at, "\n");
    return line;
}

static const char *find(const char *start, const char *end, const char *wanted) {
    const char *found = strstr(start, wanted);
    return found && found + strlen(wanted) <= end ? found : NULL;
}

const char *dmd_false_space_at(const char *text) {
    static const struct {
        uint32_t first, last;
        const char *name;
    } spaces[] = {
        {0x00A0, 0x00A0, "no-break space"},   {0x2000, 0x200A, "typographic space"},
        {0x200B, 0x200B, "zero-width space"}, {0x202F, 0x202F, "no-break space"},
        {0x2060, 0x2060, "zero-width space"}, {0x3000, 0x3000, "full-width space"},
        {0xFEFF, 0xFEFF, "zero-width space"},
    };
    uint32_t code = (uint8_t)*text < 0x80 ? 0 : dmd_utf8_next(&text, text + DMD_UTF8_MAX_BYTES);
    for (size_t i = 0; i < DMD_COUNT(spaces); i++) {
        if (code >= spaces[i].first && code <= spaces[i].last) {
            return spaces[i].name;
        }
    }
    return NULL;
}

bool dmd_syntax_report_indentation(dmd_diag *diag, dmd_place place, const char *first) {
    const char *space = dmd_false_space_at(first);
    if (space || *first == '\t') {
        dmd_error(diag, place, "this line is indented with %s%s", space ? space : "a tab",
                  space ? "s" : "");
        dmd_hint(diag, "use spaces to indent: YAML allows only the plain kind");
    }
    return space || *first == '\t';
}

static bool explain_indentation(dmd_diag *diag, error_line line) {
    const char *first = line.start + strspn(line.start, " -");
    line.place.column = (uint32_t)(first - line.start) + 1;
    return dmd_syntax_report_indentation(diag, line.place, first);
}

/* The start of the last line before `line` that is not empty. */
static const char *line_above(const dmd_source *source, const char *line) {
    while (line > source->text && strchr(" \n", line[-1])) {
        line--;
    }
    while (line > source->text && line[-1] != '\n') {
        line--;
    }
    return line;
}

/* A space that only looks like one, after a key's colon or a list's dash, makes its line part of a
 * longer text. libyaml may notice only on the next. */
static bool explain_false_space(dmd_diag *diag, error_line error) {
    const dmd_source *source = error.place.source;
    for (const char *line = line_above(source, error.start); line < error.end;
         line += strcspn(line, "\n") + 1) {
        const char *key = line + strspn(line, " -");
        const char *colon = key + strcspn(key, ":\"'#\n");
        const char *at = dmd_false_space_at(key) || *colon != ':' ? key : colon + 1;
        const char *space = dmd_false_space_at(at);
        if (space) {
            dmd_error(diag, dmd_source_place(source, (size_t)(at - source->text)),
                      "there is a %s %s", space, at == key ? "here" : "after this colon");
            dmd_hint(
                diag,
                "type a plain space in its place; text from a web page or a chat may have more");
            return true;
        }
    }
    return false;
}

/* In `{color: #ff0000}` the comment swallows the closing bracket, and libyaml notices only on a
 * later line. */
static bool explain_comment(dmd_diag *diag, error_line line) {
    const dmd_source *source = line.place.source;
    const char *start = line_above(source, line.start);
    const char *end = start < line.start ? start + strcspn(start, "\n") : start;
    const char *hash = find(start, end, " #");
    int open = 0;
    for (const char *at = start; hash && at < hash; at++) {
        open += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
    }
    /* A quote before the next bracket means that the `#` is inside a quoted value. */
    const char *stop = hash ? hash + strcspn(hash, "]}\"'\n") : "";
    if (open <= 0 || (*stop != ']' && *stop != '}')) {
        return false;
    }
    dmd_error(diag, dmd_source_place(source, (size_t)(hash + 1 - source->text)),
              "'#' starts a comment, which hides the rest of this line");
    dmd_hint(diag, "put the value in quotes, as in color: \"#ff0000\"");
    return true;
}

/* Between brackets, the brace of an unquoted `${name}` ends the value. */
static bool explain_var(dmd_diag *diag, error_line line) {
    if (line.at == line.start || line.at[-1] != '$' || *line.at != '{') {
        return false;
    }
    dmd_error(diag, line.place, "between brackets, a value with a var in it needs quotes");
    dmd_hint(diag, "put the whole value in quotes");
    return true;
}

/* What comes along when a script is copied from a web page or a chat. */
static bool explain_pasting(dmd_diag *diag, error_line line) {
    if (strncmp(line.start, "```", 3) == 0) {
        dmd_error(diag, line.place, "this line is Markdown, not part of the script");
        dmd_hint(diag, "delete it, and any like it at the other end");
        return true;
    }
    return false;
}

static bool explain_known(dmd_diag *diag, const char *problem, error_line line,
                          error_line opening) {
    for (size_t i = 0; i < DMD_COUNT(known_errors); i++) {
        const known_error *known = &known_errors[i];
        if (strstr(problem, known->problem)) {
            dmd_error(diag, known->at_opening ? opening.place : line.place, "%s", known->message);
            dmd_hint(diag, "%s", known->hint);
            return true;
        }
    }
    return false;
}

static void explain_rest(dmd_diag *diag, const char *problem, error_line line) {
    bool in_value = find(line.start, line.at, ": ") != NULL;
    if (strstr(problem, "cannot start any token") && *line.at != '\t') {
        dmd_error(diag, line.place, "a value that starts with '%c' needs quotes", *line.at);
        dmd_hint(diag, "put the whole value in quotes, as in clock: \"%%H:%%M\"");
    } else if (in_value && *line.at == ':') {
        dmd_error(diag, line.place, "a colon and a space in a value start a second key");
        dmd_hint(diag, QUOTE_HINT);
    } else if (in_value) {
        dmd_error(diag, line.place, "the value goes on after its closing quote or bracket");
        dmd_hint(diag, "put the whole value in quotes, of a kind that it does not contain");
    } else {
        dmd_error(diag, line.place, "this line does not fit with the ones above it (YAML: %s)",
                  problem);
        dmd_hint(diag, INDENT_HINT);
    }
}

void dmd_syntax_report(dmd_diag *diag, const dmd_source *source, const yaml_parser_t *parser) {
    if (!parser->problem) {
        dmd_out_of_memory(diag);
        return;
    }
    if (parser->error == YAML_READER_ERROR) {
        dmd_error(diag, dmd_source_place(source, parser->problem_offset),
                  "there is a control character here, U+%04X", (unsigned)parser->problem_value);
        dmd_hint(diag, "delete it; it may be invisible in your editor");
        return;
    }
    error_line line = line_of(source, parser->problem_mark);
    error_line opening = parser->context ? line_of(source, parser->context_mark) : line;
    if (!explain_indentation(diag, line) && !explain_false_space(diag, line) &&
        !explain_comment(diag, line) && !explain_var(diag, line) && !explain_pasting(diag, line) &&
        !explain_pasting(diag, opening) && !explain_known(diag, parser->problem, line, opening)) {
        explain_rest(diag, parser->problem, line);
    }
}
