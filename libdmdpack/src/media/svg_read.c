/* SVG through the rsvg-convert program, at the size at which it shows. The document goes to its
 * standard input, and librsvg loads nothing but data: URLs for a document that has no address. */
#include "base/encoding.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "media/byte_reader.h"
#include "media/svg_links.h"
#include "media/xml.h"
#include "platform/process.h"

#include <math.h>
#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

#define PROGRAM "rsvg-convert"
#define CHUNK_BYTES 16384U
#define GZIP_WINDOW_BITS (16 + MAX_WBITS)
/* libxml2 refuses longer text unless its limits are lifted, that on expanding entities among them.
 */
#define XML_LIMIT_BYTES 10000000U
/* Longer than any box, so that fitting it always scales down, and so by any ratio. */
#define LONG_SIDE (1 << 28)

typedef struct {
    double width, height; /* in CSS pixels; 0 if the document does not say */
} svg_size;

/* Not strtod, which follows the host's locale. */
static double take_number(const char **text) {
    const char *at = *text + strspn(*text, " \t\r\n,");
    double sign = *at == '-' ? -1 : 1;
    at += *at == '-' || *at == '+' ? 1 : 0;
    double number = 0;
    for (; *at >= '0' && *at <= '9'; at++) {
        number = number * 10 + (*at - '0');
    }
    if (*at == '.') {
        double weight = 1;
        for (at++; *at >= '0' && *at <= '9'; at++) {
            weight /= 10;
            number += weight * (*at - '0');
        }
    }
    if ((*at == 'e' || *at == 'E') && at[1] != 'm' && at[1] != 'x') {
        char *end = NULL;
        number *= pow(10, (double)strtol(at + 1, &end, 10));
        at = end;
    }
    *text = at;
    return isfinite(number) ? sign * number : 0;
}

/* 0 for a length that is absent or relative. */
static double length_of(const char *value) {
    static const struct {
        const char *name;
        double pixels;
    } units[] = {{"pt", 96.0 / 72}, {"pc", 16}, {"mm", 96 / 25.4}, {"cm", 96 / 2.54},
                 {"in", 96},        {"em", 12}, {"ex", 6},         {"%", 0}};
    const char *at = value ? value : "";
    double length = take_number(&at);
    for (size_t i = 0; i < DMD_COUNT(units); i++) {
        if (strncmp(at, units[i].name, strlen(units[i].name)) == 0) {
            return length * units[i].pixels;
        }
    }
    return length;
}

/* Where the root's width or height is written, in its style before its attributes; or NULL. */
static const char *find_side(const char *root, const char *name) {
    dmd_xml_span style = dmd_xml_attribute(root, "style");
    for (size_t at = 0; at < style.length; at += strcspn(style.start + at, ";") + 1) {
        const char *property = style.start + at + strspn(style.start + at, " \t\r\n");
        if (strncmp(property, name, strlen(name)) == 0) {
            return property + strlen(name) + strspn(property + strlen(name), " :");
        }
    }
    return dmd_xml_attribute(root, name).start;
}

static svg_size size_of(const char *root) {
    svg_size size = {length_of(find_side(root, "width")), length_of(find_side(root, "height"))};
    const char *view_box = dmd_xml_attribute(root, "viewBox").start;
    if (view_box && (size.width <= 0 || size.height <= 0)) {
        take_number(&view_box);
        take_number(&view_box);
        size.width = take_number(&view_box);
        size.height = take_number(&view_box);
    }
    bool is_stated = size.width > 0 && size.height > 0 && isfinite(size.width + size.height);
    return is_stated ? size : (svg_size){0};
}

static int32_t to_pixels(double length) {
    return (int32_t)fmin(fmax(round(length), 1), LONG_SIDE);
}

/* As any picture, it scrolls only if its own size is longer than the box. */
static svg_size drawn_size(dmd_decoding *decoding, svg_size size) {
    dmd_fit_box *fit = &decoding->fit;
    if (fit->mode == DMD_FIT_NONE && size.width > 0) {
        return size;
    }
    fit->x.endless = fit->x.endless && size.width > fit->x.size;
    fit->y.endless = fit->y.endless && size.height > fit->y.size;
    double factor = decoding->wants_detail && fit->mode != DMD_FIT_NONE ? DMD_OVERSAMPLING : 1;
    if (size.width <= 0) {
        return (svg_size){fit->x.size * factor, fit->y.size * factor};
    }
    double longer = fmax(size.width, size.height);
    dmd_fit_plan plan = dmd_fit_plan_for(fit, to_pixels(size.width / longer * LONG_SIDE),
                                         to_pixels(size.height / longer * LONG_SIDE));
    return (svg_size){(double)plan.x.scaled * factor, (double)plan.y.scaled * factor};
}

static bool run(const dmd_decoding *decoding, const char *const *arguments, const dmd_buffer *svg,
                dmd_buffer *png) {
    dmd_os_process process;
    int fault = dmd_os_process_start(arguments, svg->bytes, svg->size, &process);
    if (fault != 0) {
        return dmd_error(decoding->diag, decoding->place, "cannot start " PROGRAM ": %s",
                         strerror(fault));
    }
    uint8_t chunk[CHUNK_BYTES];
    for (size_t count = 0; (count = fread(chunk, 1, sizeof chunk, process.output)) > 0;) {
        dmd_buffer_append(png, chunk, count);
    }
    bool drawn = dmd_os_process_wait(&process) != DMD_EXIT_FAILURE && png->size > 0;
    if (!drawn) {
        char *log = dmd_os_process_log(&process);
        const char *cause = log && log[0] ? log : "it gave no picture";
        const char *input_name = strstr(cause, "stdin: ");
        cause = input_name ? input_name + strlen("stdin: ") : cause;
        dmd_error(decoding->diag, decoding->place, PROGRAM " cannot draw the SVG '%s': %.*s",
                  decoding->path, (int)strcspn(cause, "\r\n"), cause);
        dmd_hint(decoding->diag, "check that the file is whole, or export it as a PNG");
        free(log);
    }
    dmd_os_process_close(&process);
    return drawn && (!png->failed || dmd_out_of_memory(decoding->diag));
}

static bool draw(dmd_decoding *decoding, const dmd_buffer *svg, svg_size size) {
    svg_size drawn = drawn_size(decoding, size);
    int32_t width = to_pixels(drawn.width);
    int32_t height = to_pixels(drawn.height);
    if (!dmd_picture_size_allowed(decoding->diag, decoding->place, (uint64_t)width,
                                  (uint64_t)height)) {
        return false;
    }
    if (!dmd_os_has_program(PROGRAM)) {
        dmd_error(decoding->diag, decoding->place,
                  "the SVG '%s' needs the " PROGRAM " program, which is not on the PATH",
                  decoding->path);
        dmd_hint(decoding->diag, "install it (" DMD_RSVG_INSTALL "), or export a PNG");
        return false;
    }
    /* The language would otherwise come from the host, and choose among a <switch>'s children. */
    const char *arguments[7] = {PROGRAM, "--accept-language=en",
                                dmd_arena_printf(decoding->arena, "--width=%d", width),
                                dmd_arena_printf(decoding->arena, "--height=%d", height)};
    size_t count = 4;
    if (size.width <= 0 && decoding->fit.mode != DMD_FIT_STRETCH) {
        arguments[count++] = "--keep-aspect-ratio";
    }
    if (svg->size > XML_LIMIT_BYTES && !strstr(dmd_buffer_text(svg), "<!ENTITY")) {
        arguments[count] = "--unlimited";
    }
    if (dmd_arena_exhausted(decoding->arena)) {
        return dmd_out_of_memory(decoding->diag);
    }
    dmd_buffer png = {0};
    bool decoded = run(decoding, arguments, svg, &png) &&
                   dmd_png_decode(decoding, (dmd_bytes){png.bytes, png.size});
    dmd_buffer_free(&png);
    return decoded;
}

static bool gunzip(const dmd_decoding *decoding, dmd_bytes *file) {
    z_stream stream = {.next_in = file->bytes, .avail_in = (uInt)file->size};
    dmd_buffer text = {0};
    int status = inflateInit2(&stream, GZIP_WINDOW_BITS);
    while (status == Z_OK && text.size <= (size_t)DMD_MAX_ASSET_BYTES) {
        uint8_t chunk[CHUNK_BYTES];
        stream.next_out = chunk;
        stream.avail_out = sizeof chunk;
        status = inflate(&stream, Z_NO_FLUSH);
        dmd_buffer_append(&text, chunk, sizeof chunk - stream.avail_out);
    }
    inflateEnd(&stream);
    file->size = text.size;
    file->bytes = dmd_buffer_give(&text, decoding->arena);
    if (status != Z_STREAM_END) {
        return dmd_decoding_damaged(
            decoding, status == Z_OK ? "it unpacks to more than 256 MiB"
                                     : "its compressed data is cut short or not valid");
    }
    return file->bytes || dmd_out_of_memory(decoding->diag);
}

/* As CorelDRAW and Illustrator can save it. Its declaration goes, since that names the encoding. */
static bool convert_utf16(const dmd_decoding *decoding, dmd_bytes *file) {
    const dmd_source *source =
        dmd_source_decode(decoding->context, decoding->path, file->bytes, file->size);
    if (!source) {
        return false;
    }
    const char *end =
        strncmp(source->text, "<?xml ", strlen("<?xml ")) == 0 ? strstr(source->text, "?>") : NULL;
    const char *text = end ? end + strlen("?>") : source->text;
    *file = (dmd_bytes){(const uint8_t *)text, strlen(text)};
    return true;
}

/* rsvg-convert then takes the size of the drawing, but measures it from 0,0 wherever that lies. */
static void warn_of_no_size(const dmd_decoding *decoding) {
    dmd_warning(decoding->diag, decoding->place,
                "the SVG '%s' states no size, so a part of it may be cut off", decoding->path);
    dmd_hint(decoding->diag, "give its <svg> tag a viewBox, or a width and a height in pixels");
}

bool dmd_svg_decode(dmd_decoding *decoding, dmd_bytes file) {
    if (dmd_bytes_have_at(file, 0, "\x1F\x8B") && !gunzip(decoding, &file)) {
        return false;
    }
    bool is_utf16 =
        dmd_bytes_have_at(file, 0, "\xFF\xFE") || dmd_bytes_have_at(file, 0, "\xFE\xFF");
    if (is_utf16 && !convert_utf16(decoding, &file)) {
        return false;
    }
    const char *root = dmd_xml_next_tag((const char *)file.bytes);
    if (!root || !dmd_xml_name_is(root, "svg")) {
        dmd_error(decoding->diag, decoding->place,
                  "'%s' is a web page or other document, not an SVG or a picture", decoding->path);
        dmd_hint(decoding->diag, "if it was downloaded, save the picture itself and not its page");
        return false;
    }
    dmd_buffer svg = {0};
    svg_size size = size_of(root);
    bool decoded = dmd_svg_embed_links(decoding, file, &svg) && draw(decoding, &svg, size);
    dmd_buffer_free(&svg);
    if (decoded && size.width <= 0) {
        warn_of_no_size(decoding);
    }
    return decoded;
}
