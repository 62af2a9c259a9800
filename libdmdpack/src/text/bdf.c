/* A lenient reader of BDF, which keeps only what drawing needs. */
#include "text/bdf.h"

#include "base/buffer.h"
#include "base/canvas.h"
#include "base/numbers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* For any measure of a glyph. FreeType keeps them in 16 bits, and so must their sums fit. */
#define MAX_PIXELS 4096
#define MAX_CODE 0x10FFFF

typedef struct {
    const char *next, *end;
    const char *line; /* without the blanks at its ends */
    size_t length;
    uint32_t number;
} line_reader;

typedef struct {
    dmd_arena *arena;
    line_reader lines;
    const char *problem;
    dmd_buffer properties, glyphs;
    size_t property_count, glyph_count;
    int32_t stated_count, seen_count; /* of glyphs, with those that have no code */
    int32_t ascent, descent, pixel_size;
    int32_t size[4]; /* points, two resolutions, and in a grey font the bits of a pixel */
    int32_t advance; /* of glyphs that state none; negative if the font does not either */
    dmd_box bounds;  /* y upwards */
} bdf_reader;

static const char *const text_properties[] = {"FAMILY_NAME", "WEIGHT_NAME", "SLANT",
                                              "CHARSET_REGISTRY", "CHARSET_ENCODING"};

static line_reader lines_of(dmd_bytes text) {
    return (line_reader){.next = (const char *)text.bytes,
                         .end = (const char *)text.bytes + text.size};
}

static bool is_blank(char byte) {
    return (uint8_t)byte <= ' ';
}

/* Passes over empty lines. */
static bool next_line(line_reader *lines) {
    lines->length = 0;
    while (lines->length == 0 && lines->next < lines->end) {
        const char *start = lines->next;
        const char *stop = start;
        while (stop < lines->end && *stop != '\n' && *stop != '\r') {
            stop++;
        }
        bool two_bytes = stop + 1 < lines->end && stop[0] == '\r' && stop[1] == '\n';
        lines->next = stop < lines->end ? stop + 1 + two_bytes : stop;
        lines->number++;
        while (start < stop && is_blank(*start)) {
            start++;
        }
        while (stop > start && is_blank(stop[-1])) {
            stop--;
        }
        lines->line = start;
        lines->length = (size_t)(stop - start);
    }
    return lines->length > 0;
}

static bool line_is(const line_reader *lines, const char *keyword) {
    size_t length = strlen(keyword);
    return lines->length >= length && memcmp(lines->line, keyword, length) == 0 &&
           (lines->length == length || is_blank(lines->line[length]));
}

/* Returns how many numbers follow `keyword`, up to `room`; 0 on a line of another kind. */
static size_t read_numbers(const line_reader *lines, const char *keyword, long limit,
                           int32_t *numbers, size_t room) {
    if (!line_is(lines, keyword)) {
        return 0;
    }
    char copy[80] = "";
    memcpy(copy, lines->line, lines->length < sizeof copy ? lines->length : sizeof copy - 1);
    char *at = copy + strlen(keyword);
    for (size_t count = 0; count < room; count++) {
        const char *start = at;
        long number = strtol(start, &at, 10);
        if (at == start || number < -limit || number > limit) {
            return count;
        }
        numbers[count] = (int32_t)number;
    }
    return room;
}

/* `what` is amiss on the current line. If that is the last, the likely cause is another. */
static bool refuse(bdf_reader *self, const char *what) {
    line_reader rest = self->lines;
    self->problem =
        next_line(&rest) || line_is(&self->lines, "ENDFONT")
            ? dmd_arena_printf(self->arena, "is damaged at line %u: %s", self->lines.number, what)
            : dmd_arena_printf(self->arena, "is cut short: it ends inside a glyph, at line %u",
                               self->lines.number);
    return false;
}

static bool is_hexadecimal(const line_reader *lines) {
    for (size_t i = 0; i < lines->length; i++) {
        if (!isxdigit((uint8_t)lines->line[i])) {
            return false;
        }
    }
    return true;
}

static bool ends_glyph(const line_reader *lines) {
    return line_is(lines, "ENDCHAR") || line_is(lines, "STARTCHAR") || line_is(lines, "ENDFONT");
}

static bool read_rows(bdf_reader *self, dmd_box box) {
    line_reader *lines = &self->lines;
    for (int32_t row = 0; box.width > 0 && row < box.height; row++) {
        if (!next_line(lines) || ends_glyph(lines)) {
            return refuse(self, "a glyph has fewer rows than its BBX line gives");
        }
        if (!is_hexadecimal(lines)) {
            return refuse(self, "a row of a glyph is not hexadecimal");
        }
        dmd_buffer_append(&self->glyphs, lines->line,
                          lines->length < MAX_PIXELS / 4 ? lines->length : MAX_PIXELS / 4);
        dmd_buffer_u8(&self->glyphs, '\n');
    }
    dmd_buffer_printf(&self->glyphs, "ENDCHAR\n");
    line_reader ahead = *lines;
    return line_is(lines, "ENDCHAR") || next_line(&ahead) || refuse(self, "a glyph has no end");
}

static bool read_glyph(bdf_reader *self) {
    line_reader *lines = &self->lines;
    int32_t codes[2] = {-1, -1}; /* the second counts where the first is -1 */
    int32_t advance = self->advance;
    int32_t size[4] = {-1, -1};
    while (next_line(lines) && !line_is(lines, "BITMAP") && !ends_glyph(lines)) {
        read_numbers(lines, "ENCODING", MAX_CODE, codes, DMD_COUNT(codes));
        read_numbers(lines, "DWIDTH", MAX_PIXELS, &advance, 1);
        if (line_is(lines, "BBX") && read_numbers(lines, "BBX", MAX_PIXELS, size, 4) < 4) {
            return refuse(self, "a BBX line needs four numbers of up to 4096");
        }
    }
    dmd_box box = {size[2], size[3], size[0], size[1]};
    bool empty = box.width == 0 || box.height == 0;
    if (box.width < 0 || box.height < 0) {
        return refuse(self, "a glyph has no size");
    }
    if (!line_is(lines, "BITMAP") && !(empty && line_is(lines, "ENDCHAR"))) {
        return refuse(self, "a glyph has no BITMAP line");
    }
    box = empty ? (dmd_box){0} : box;
    self->bounds = dmd_box_union(self->bounds, box);
    self->seen_count++;
    int32_t code = codes[0] >= 0 ? codes[0] : codes[1];
    self->glyph_count += code >= 0;
    dmd_buffer_printf(&self->glyphs,
                      "STARTCHAR glyph\nENCODING %d\nSWIDTH 0 0\nDWIDTH %d 0\nBBX %d %d %d %d\n"
                      "BITMAP\n",
                      dmd_max(code, -1), advance >= 0 ? advance : dmd_max(box.x + box.width, 0),
                      box.width, box.height, box.x, box.y);
    return read_rows(self, box);
}

static void read_header_line(bdf_reader *self) {
    const line_reader *lines = &self->lines;
    read_numbers(lines, "CHARS", INT32_MAX, &self->stated_count, 1);
    read_numbers(lines, "DWIDTH", MAX_PIXELS, &self->advance, 1);
    read_numbers(lines, "SIZE", MAX_PIXELS, self->size, DMD_COUNT(self->size));
    read_numbers(lines, "FONT_ASCENT", MAX_PIXELS, &self->ascent, 1);
    read_numbers(lines, "FONT_DESCENT", MAX_PIXELS, &self->descent, 1);
    read_numbers(lines, "PIXEL_SIZE", MAX_PIXELS, &self->pixel_size, 1);
    for (size_t i = 0; i < DMD_COUNT(text_properties); i++) {
        if (line_is(lines, text_properties[i]) && !memchr(lines->line, 0, lines->length)) {
            dmd_buffer_append(&self->properties, lines->line, lines->length);
            dmd_buffer_u8(&self->properties, '\n');
            self->property_count++;
        }
    }
}

static bool read_font(bdf_reader *self) {
    bool started = false;
    while (next_line(&self->lines) && !line_is(&self->lines, "ENDFONT")) {
        started = started || line_is(&self->lines, "STARTFONT");
        if (line_is(&self->lines, "STARTCHAR")) {
            started = true;
            if (!read_glyph(self)) {
                return false;
            }
        } else if (self->seen_count == 0) {
            read_header_line(self);
        }
    }
    bool ended = line_is(&self->lines, "ENDFONT");
    if (started && !ended && self->seen_count < dmd_max(self->stated_count, 1)) {
        self->problem =
            self->seen_count == 0
                ? "is cut short: it ends before its first glyph"
                : dmd_arena_printf(self->arena, "is cut short: it has %d of its %d glyphs",
                                   self->seen_count, self->stated_count);
    } else if (started && self->glyph_count == 0) {
        self->problem = "has no glyph with a character code";
    }
    return started && !self->problem;
}

static void write_font(bdf_reader *self, dmd_buffer *out) {
    dmd_box bounds = self->bounds;
    if (self->ascent + self->descent <= 0) {
        self->ascent = dmd_max(bounds.y + bounds.height, 1);
        self->descent = dmd_max(-bounds.y, 0);
    }
    int32_t size = self->pixel_size > 0 ? self->pixel_size : self->ascent + self->descent;
    dmd_buffer_printf(
        out, "STARTFONT 2.1\nFONT font\nSIZE %d 72 72 %d\nFONTBOUNDINGBOX %d %d %d %d\n", size,
        dmd_max(self->size[3], 1), bounds.width, bounds.height, bounds.x, bounds.y);
    dmd_buffer_printf(out, "STARTPROPERTIES %zu\nPIXEL_SIZE %d\nFONT_ASCENT %d\nFONT_DESCENT %d\n",
                      self->property_count + 3, size, self->ascent, self->descent);
    dmd_buffer_append(out, self->properties.bytes, self->properties.size);
    dmd_buffer_printf(out, "ENDPROPERTIES\nCHARS %d\n", self->seen_count);
    dmd_buffer_append(out, self->glyphs.bytes, self->glyphs.size);
    dmd_buffer_printf(out, "ENDFONT\n");
    out->failed = out->failed || self->properties.failed || self->glyphs.failed;
}

bool dmd_bdf_rewrite(dmd_arena *arena, dmd_bytes text, dmd_bytes *out, const char **problem) {
    bdf_reader self = {.arena = arena, .lines = lines_of(text), .advance = -1};
    *out = (dmd_bytes){0};
    if (read_font(&self)) {
        dmd_buffer font = {0};
        write_font(&self, &font);
        out->size = font.size;
        out->bytes = dmd_buffer_give(&font, arena);
    }
    dmd_buffer_free(&self.properties);
    dmd_buffer_free(&self.glyphs);
    *problem = self.problem;
    return out->bytes != NULL;
}

const char *dmd_bdf_font_name(dmd_arena *arena, dmd_bytes text) {
    line_reader lines = lines_of(text);
    while (next_line(&lines) && !line_is(&lines, "STARTCHAR")) {
        if (line_is(&lines, "FONT")) {
            return dmd_arena_text(arena, lines.line + strlen("FONT"),
                                  lines.length - strlen("FONT"));
        }
    }
    return NULL;
}

void dmd_bdf_find_repeats(dmd_bytes text, hb_set_t *repeats) {
    hb_set_t *seen = hb_set_create();
    for (line_reader lines = lines_of(text); next_line(&lines);) {
        int32_t code = -1;
        if (read_numbers(&lines, "ENCODING", MAX_CODE, &code, 1) == 1 && code >= 0) {
            hb_set_add(hb_set_has(seen, (uint32_t)code) ? repeats : seen, (uint32_t)code);
        }
    }
    hb_set_destroy(seen);
}
