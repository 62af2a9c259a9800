/* The renderer leaves out what it cannot load and says nothing, so each link is checked here. */
#include "media/svg_links.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "media/byte_reader.h"
#include "media/xml.h"

#include <ctype.h>
#include <stdlib.h>

/* SVGs within SVGs, and files in all. */
#define MAX_DEPTH 4
#define MAX_LINKS 4096

typedef struct {
    dmd_buffer *out;
    int depth;
    int *link_count;
} svg_embedding;

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static void append_base64(dmd_buffer *out, dmd_bytes data) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < data.size; at += 3) {
        size_t count = data.size - at < 3 ? data.size - at : 3;
        uint32_t bits = 0;
        for (size_t i = 0; i < 3; i++) {
            bits = bits << 8 | (i < count ? data.bytes[at + i] : 0);
        }
        char group[] = {'=', '=', '=', '='};
        for (size_t i = 0; i <= count; i++) {
            group[i] = digits[bits >> (18 - 6 * i) & 0x3F];
        }
        dmd_buffer_append(out, group, sizeof group);
    }
}

/* Undoes "%20" and "&amp;" in place, and takes backslashes for slashes. */
static void unescape(char *url) {
    char *out = url;
    while (*url) {
        if (url[0] == '%' && isxdigit((uint8_t)url[1]) && isxdigit((uint8_t)url[2])) {
            *out++ = (char)strtoul((char[]){url[1], url[2], '\0'}, NULL, 16);
            url += strlen("%20");
        } else {
            size_t length = starts_with(url, "&amp;") ? strlen("&amp;") : 1;
            *out++ = (char)(*url == '\\' ? '/' : *url);
            url += length;
        }
    }
    *out = '\0';
}

static bool refuse(const dmd_decoding *decoding, const char *url, const char *cause) {
    dmd_error(decoding->diag, decoding->place, "the SVG '%s' links to '%.200s', which %s",
              decoding->path, url, cause);
    dmd_hint(decoding->diag,
             "embed the picture in the SVG, or link to a copy in the sign's folder");
    return false;
}

static bool is_in_sign_folder(const dmd_decoding *decoding, const char *path) {
    if (dmd_file_given(decoding->context, path)) {
        return true;
    }
    const char *script = decoding->place.source ? decoding->place.source->path : decoding->path;
    const char *folder =
        dmd_arena_printf(decoding->arena, "%.*s.", (int)dmd_path_folder_length(script), script);
    char *real_folder = folder ? dmd_os_real_path(folder) : NULL;
    char *real_path = dmd_os_real_path(path);
    const char *prefix = real_folder ? dmd_path_join(decoding->arena, real_folder, "") : NULL;
    bool is_inside = prefix && real_path && starts_with(real_path, prefix);
    free(real_folder);
    free(real_path);
    return is_inside;
}

/* NULL after an error. */
static const char *find_linked_file(const dmd_decoding *decoding, char *url) {
    if (starts_with(url, "file://")) {
        url += strlen("file://");
    }
    unescape(url);
    /* Windows would ask the server even whether such a file is there. */
    if (strstr(url, "://") || strspn(url, DMD_SEPARATORS) >= 2) {
        refuse(decoding, url, "is on the network");
        return NULL;
    }
    /* An address has a slash before a drive: file:///C:/signs/logo.png. */
    if (url[0] == '/' && dmd_os_root_length(url + 1) > 0) {
        url++;
    }
    int folder_length =
        dmd_os_root_length(url) > 0 ? 0 : (int)dmd_path_folder_length(decoding->path);
    const char *path =
        dmd_arena_printf(decoding->arena, "%.*s%s", folder_length, decoding->path, url);
    if (!path) {
        dmd_out_of_memory(decoding->diag);
    } else if (dmd_file_kind(decoding->context, path) == DMD_PATH_ABSENT) {
        dmd_file_note(decoding->context, path);
        refuse(decoding, url, "is missing");
    } else if (!is_in_sign_folder(decoding, path)) {
        refuse(decoding, url, "is outside the sign's folder");
    } else {
        return path;
    }
    return NULL;
}

static bool discard_frame(dmd_decoding *decoding, const dmd_canvas *frame, uint32_t units) {
    (void)decoding;
    (void)frame;
    (void)units;
    return true;
}

/* Decodes a linked picture only to learn that it is whole. */
static bool check_picture(dmd_decoding linked, dmd_bytes file,
                          bool (*decode)(dmd_decoding *decoding, dmd_bytes file)) {
    linked.sink = discard_frame;
    linked.arena = dmd_arena_new();
    bool is_whole = linked.arena ? decode(&linked, file) : dmd_out_of_memory(linked.diag);
    dmd_arena_free(linked.arena);
    return is_whole;
}

static bool embed_links(const dmd_decoding *decoding, dmd_bytes svg, svg_embedding embedding);

/* NOLINTNEXTLINE(misc-no-recursion): at most MAX_DEPTH deep */
static bool embed_file(const dmd_decoding *decoding, const char *path, svg_embedding embedding) {
    static const struct {
        const char *signature, *format, *media_type;
        bool (*decode)(dmd_decoding *decoding, dmd_bytes file);
    } pictures[] = {{"\x89PNG", "PNG", "png", dmd_png_decode},
                    {"\xFF\xD8\xFF", "JPEG", "jpeg", dmd_jpeg_decode},
                    {"GIF8", "GIF", "gif", dmd_gif_decode}};
    dmd_decoding linked = *decoding;
    linked.path = path;
    dmd_bytes file;
    if (!dmd_file_read(decoding->context, decoding->arena, decoding->place, path,
                       (size_t)DMD_MAX_ASSET_BYTES, &file)) {
        return false;
    }
    for (size_t i = 0; i < DMD_COUNT(pictures); i++) {
        if (dmd_bytes_have_at(file, 0, pictures[i].signature)) {
            dmd_buffer_printf(embedding.out, "data:image/%s;base64,", pictures[i].media_type);
            append_base64(embedding.out, file);
            linked.format = pictures[i].format;
            return check_picture(linked, file, pictures[i].decode);
        }
    }
    const char *root = dmd_xml_next_tag((const char *)file.bytes);
    if (!root || !dmd_xml_name_is(root, "svg")) {
        return refuse(decoding, path, "is not a PNG, JPEG, GIF or SVG");
    }
    if (embedding.depth == MAX_DEPTH) {
        return refuse(decoding, path, "is linked in a circle, or too deeply");
    }
    dmd_buffer inner = {0};
    bool embedded = embed_links(&linked, file,
                                (svg_embedding){&inner, embedding.depth + 1, embedding.link_count});
    dmd_buffer_printf(embedding.out, "data:image/svg+xml;base64,");
    append_base64(embedding.out, (dmd_bytes){inner.bytes, inner.size});
    dmd_buffer_free(&inner);
    return embedded;
}

/* A style sheet, font or paint that lies elsewhere changes how the picture looks, not what it has.
 */
static void warn_of_other_links(const dmd_decoding *decoding, const char *text) {
    bool has_link = strstr(text, "@import") || strstr(text, "<?xml-stylesheet");
    for (const char *at = strstr(text, "url("); at && !has_link; at = strstr(at, "url(")) {
        at += strlen("url(");
        at += starts_with(at, "&quot;") ? strlen("&quot;") : strspn(at, " '\"");
        has_link = *at != '#' && !starts_with(at, "data:");
    }
    if (has_link) {
        dmd_warning(decoding->diag, decoding->place,
                    "the SVG '%s' is drawn without the style sheets and fonts that it links to",
                    decoding->path);
        dmd_hint(decoding->diag, "export it with its styles inside, and its text as outlines");
    }
}

/* The file that a tag links to, without any "#part". */
static dmd_xml_span link_of(const char *tag) {
    dmd_xml_span url = {0};
    if (dmd_xml_name_is(tag, "image") || dmd_xml_name_is(tag, "feImage") ||
        dmd_xml_name_is(tag, "use") || dmd_xml_name_is(tag, "include")) {
        url = dmd_xml_attribute(tag, "href");
    }
    while (url.length > 0 && isspace((uint8_t)url.start[0])) {
        url = (dmd_xml_span){url.start + 1, url.length - 1};
    }
    const char *fragment = url.length > 0 ? memchr(url.start, '#', url.length) : NULL;
    return fragment ? (dmd_xml_span){url.start, (size_t)(fragment - url.start)} : url;
}

/* NOLINTNEXTLINE(misc-no-recursion): at most MAX_DEPTH deep */
static bool embed_links(const dmd_decoding *decoding, dmd_bytes svg, svg_embedding embedding) {
    const char *text = (const char *)svg.bytes;
    const char *copied = text;
    warn_of_other_links(decoding, text);
    for (const char *tag = dmd_xml_next_tag(text); tag; tag = dmd_xml_next_tag(tag)) {
        dmd_xml_span link = link_of(tag);
        if (link.length == 0) {
            continue;
        }
        tag = link.start + link.length;
        if (starts_with(link.start, "data:image/webp") ||
            starts_with(link.start, "data:image/avif")) {
            return dmd_decoding_unsupported(decoding, "an embedded WebP or AVIF");
        }
        if (starts_with(link.start, "data:")) {
            continue;
        }
        char *url = dmd_arena_text(decoding->arena, link.start, link.length);
        if (!url) {
            return dmd_out_of_memory(decoding->diag);
        }
        if (++*embedding.link_count > MAX_LINKS ||
            embedding.out->size > (size_t)DMD_MAX_ASSET_BYTES) {
            return dmd_decoding_unsupported(decoding, "more than 4,096 links or 256 MiB of them");
        }
        dmd_buffer_append(embedding.out, copied, (size_t)(link.start - copied));
        copied = tag;
        const char *path = find_linked_file(decoding, url);
        if (!path || !embed_file(decoding, path, embedding)) {
            return false;
        }
    }
    dmd_buffer_append(embedding.out, copied, svg.size - (size_t)(copied - text));
    return !embedding.out->failed || dmd_out_of_memory(decoding->diag);
}

bool dmd_svg_embed_links(const dmd_decoding *decoding, dmd_bytes svg, dmd_buffer *out) {
    int link_count = 0;
    return embed_links(decoding, svg, (svg_embedding){out, 0, &link_count});
}
