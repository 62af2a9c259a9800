/* The table of video containers. */
#include "media/container.h"

#include "base/numbers.h"
#include "media/byte_reader.h"

#define TS_PACKET_BYTES 188U
/* Blu-ray and camcorders put a time stamp of four bytes before each packet. */
#define M2TS_PACKET_BYTES 192U
#define FLV_TAG_HEADER_BYTES 11U
/* More zeros than fill a block of a disk are the part that a download left out. */
#define FLV_MAX_PADDING_BYTES 4096U
#define GUID_BYTES 16U
#define OGG_MAX_PAGE_BYTES 65307U
#define OGG_AT_FLAGS 5U
#define OGG_AT_SEGMENT_COUNT 26U
#define OGG_END_OF_STREAM 0x04U
/* A box is read for each fragment of a fragmented MP4: one a second for a day is 172,800. */
#define MAX_BOXES 200000
/* Enough for 4K in 4:2:0 with 8 bits. */
#define Y4M_MAX_FRAME_BYTES (16U << 20)
/* A track's description comes before its tables, but after those of any earlier track. */
#define MAX_SEARCHED_MOVIE_BYTES (4U << 20)

typedef struct {
    const dmd_decoding *decoding;
    uint64_t size;
    uint64_t padding_at; /* set by is_cut */
    uint8_t buffer[32];
} video_file;

/* A few bytes from `offset`, which last until the next call. */
static dmd_byte_reader read_at(video_file *file, uint64_t offset, bool little_endian) {
    size_t count = sizeof file->buffer;
    if (dmd_file_peek(file->decoding->context, file->decoding->path, offset, file->buffer,
                      &count) != 0) {
        count = 0;
    }
    return (dmd_byte_reader){.rest = {file->buffer, count}, .little_endian = little_endian};
}

/* `limit` bytes from `offset`, or as many as there are, in the decoding's arena. */
static dmd_bytes read_span(const video_file *file, uint64_t offset, size_t limit) {
    const dmd_decoding *decoding = file->decoding;
    limit = file->size - offset < limit ? (size_t)(file->size - offset) : limit;
    uint8_t *bytes = dmd_arena_alloc(decoding->arena, limit, 1);
    bool read =
        bytes && dmd_file_peek(decoding->context, decoding->path, offset, bytes, &limit) == 0;
    return (dmd_bytes){bytes, read ? limit : 0};
}

/* From the first `text` on; empty if there is none. */
static dmd_bytes find(dmd_bytes bytes, const char *text) {
    while (bytes.size > 0 && !dmd_bytes_have_at(bytes, 0, text)) {
        bytes = (dmd_bytes){bytes.bytes + 1, bytes.size - 1};
    }
    return bytes;
}

/* The size of the MP4 box that comes next; 0 if it runs to the end of the file. */
static uint64_t take_box_header(dmd_byte_reader *box, dmd_bytes *type) {
    uint64_t size = dmd_take_number(box, 4);
    *type = dmd_take_bytes(box, 4);
    return size == 1 ? dmd_take_number(box, 8) : size;
}

/* Phones append data that is no box, so only the boxes of the video itself count. */
static bool mp4_is_cut(video_file *file) {
    uint64_t at = 0;
    bool is_fragmented = false;
    for (int i = 0; i < MAX_BOXES; i++) {
        dmd_byte_reader box = read_at(file, at, false);
        dmd_bytes type;
        uint64_t size = take_box_header(&box, &type);
        if (box.failed) {
            break;
        }
        if (size == 0) {
            /* A box that runs to the end; or zeros, where a download left out fragments. */
            return is_fragmented && type.bytes[0] == 0;
        }
        is_fragmented = is_fragmented || dmd_bytes_have_at(type, 0, "moof");
        if (size > file->size - at) {
            return dmd_bytes_have_at(type, 0, "mdat") || dmd_bytes_have_at(type, 0, "moo");
        }
        at += size;
    }
    return false;
}

/* HEVC's configuration then has a prefix SEI unit (type 39) with alpha_channel_info (165). */
static bool movie_has_hevc_alpha(dmd_bytes movie) {
    dmd_bytes type = find(movie, "hvcC");
    if (type.size == 0 || movie.size - type.size < 4) {
        return false;
    }
    dmd_byte_reader box = {.rest = {type.bytes - 4, type.size + 4}};
    uint64_t size = dmd_take_number(&box, 4);
    return find(dmd_take_bytes(&box, size - 4), "\x4E\x01\xA5").size > 0;
}

static bool mp4_has_hevc_alpha(video_file *file) {
    uint64_t at = 0;
    for (int i = 0; i < MAX_BOXES; i++) {
        dmd_byte_reader box = read_at(file, at, false);
        dmd_bytes type;
        uint64_t size = take_box_header(&box, &type);
        if (size == 0 || size > file->size - at) {
            break;
        }
        if (dmd_bytes_have_at(type, 0, "moov")) {
            return movie_has_hevc_alpha(read_span(
                file, at,
                size < MAX_SEARCHED_MOVIE_BYTES ? (size_t)size : MAX_SEARCHED_MOVIE_BYTES));
        }
        at += size;
    }
    return false;
}

/* The size of the EBML element that comes next, whose id has four bytes; 0 if it is not stated. */
static uint64_t take_element_size(dmd_byte_reader *reader) {
    dmd_take_bytes(reader, 4);
    uint64_t size = dmd_take_number(reader, 1);
    uint64_t marker = 0x80;
    for (int length = 1; length < 8 && size < marker; length++) {
        size = size << 8 | dmd_take_number(reader, 1);
        marker <<= 7;
    }
    size &= marker - 1;
    return size == marker - 1 ? 0 : size;
}

/* A header, and then the segment that holds everything. */
static bool matroska_is_cut(video_file *file) {
    uint64_t at = 0;
    for (int element = 0; element < 2; element++) {
        dmd_byte_reader reader = read_at(file, at, false);
        size_t available = reader.rest.size;
        at += take_element_size(&reader);
        at += available - reader.rest.size;
    }
    return at > file->size;
}

/* A large file is several RIFF chunks. One written to a pipe states the greatest size. */
static bool avi_is_cut(video_file *file) {
    uint64_t at = 0;
    for (int i = 0; i < MAX_BOXES; i++) {
        dmd_byte_reader chunk = read_at(file, at, true);
        bool is_riff = dmd_bytes_have_at(dmd_take_bytes(&chunk, 4), 0, "RIFF");
        uint64_t size = dmd_take_number(&chunk, 4);
        if (!is_riff || size == UINT32_MAX) {
            break;
        }
        at += 8 + size;
    }
    return at > file->size;
}

/* A header object and then a data object, each a GUID and its size. */
static bool asf_is_cut(video_file *file) {
    dmd_byte_reader header = read_at(file, GUID_BYTES, true);
    uint64_t header_size = dmd_take_number(&header, 4);
    dmd_byte_reader data = read_at(file, header_size + GUID_BYTES, true);
    uint64_t data_size = dmd_take_number(&data, 8);
    return data.failed || data_size > file->size - header_size;
}

/* Each tag is followed by its size. */
static bool flv_tag_ends_at(video_file *file, uint64_t end) {
    dmd_byte_reader trailer = read_at(file, end - 4, false);
    uint64_t size = dmd_take_number(&trailer, 4);
    dmd_byte_reader tag = read_at(file, end - 4 - size, false);
    dmd_take_bytes(&tag, 1);
    return dmd_take_number(&tag, 3) + FLV_TAG_HEADER_BYTES == size;
}

/* Zeros may follow the last tag, whose size may itself end in some. */
static bool flv_is_cut(video_file *file) {
    for (uint64_t end = file->size; file->size - end <= FLV_MAX_PADDING_BYTES; end--) {
        if (flv_tag_ends_at(file, end)) {
            file->padding_at = end < file->size ? end : 0;
            return false;
        }
        dmd_byte_reader last = read_at(file, end - 1, false);
        if (dmd_take_number(&last, 1) != 0) {
            break;
        }
    }
    return true;
}

/* The last page must be whole, and end its stream. */
static bool ogg_is_cut(video_file *file) {
    dmd_bytes tail =
        read_span(file, file->size < OGG_MAX_PAGE_BYTES ? 0 : file->size - OGG_MAX_PAGE_BYTES,
                  OGG_MAX_PAGE_BYTES);
    for (size_t length = OGG_AT_SEGMENT_COUNT; length <= tail.size; length++) {
        dmd_byte_reader page = {.rest = {tail.bytes + tail.size - length, length}};
        if (dmd_bytes_have_at(page.rest, 0, "OggS")) {
            uint8_t flags = dmd_take_bytes(&page, OGG_AT_SEGMENT_COUNT).bytes[OGG_AT_FLAGS];
            dmd_bytes segments = dmd_take_bytes(&page, dmd_take_number(&page, 1));
            for (size_t i = 0; i < segments.size; i++) {
                dmd_take_bytes(&page, segments.bytes[i]);
            }
            return page.failed || (flags & OGG_END_OF_STREAM) == 0;
        }
    }
    return false;
}

/* What is left after the last whole packet may be only padding. */
static bool ts_is_cut(video_file *file) {
    return dmd_bytes_have_at(read_at(file, file->size - file->size % TS_PACKET_BYTES, false).rest,
                             0, "G");
}

/* The same, but a cut may leave only a time stamp. */
static bool m2ts_is_cut(video_file *file) {
    dmd_byte_reader left = read_at(file, file->size - file->size % M2TS_PACKET_BYTES, false);
    return left.rest.size > 4 ? dmd_bytes_have_at(left.rest, 4, "G")
                              : dmd_take_number(&left, left.rest.size) != 0;
}

/* Frames are all of one size, which is the distance between the first two of their markers. */
static bool y4m_is_cut(video_file *file) {
    static const char marker[] = "FRAME\n";
    dmd_bytes head = read_span(file, 0, Y4M_MAX_FRAME_BYTES);
    dmd_byte_reader frames = {.rest = find(head, marker)};
    size_t header_bytes = head.size - frames.rest.size;
    dmd_take_bytes(&frames, strlen(marker));
    dmd_bytes second = find(frames.rest, marker);
    return second.size > 0 &&
           (file->size - header_bytes) % (head.size - second.size - header_bytes) != 0;
}

static const struct {
    size_t offset;
    const char *signature;
    size_t period; /* if not 0, the signature comes three times, this far apart */
    bool (*is_cut)(video_file *file); /* NULL if it states no length */
    bool seeks_exactly;
} containers[] = {
    {4, "ftyp", 0, mp4_is_cut, true},
    {4, "moov", 0, mp4_is_cut, true},
    {4, "mdat", 0, mp4_is_cut, true},
    {4, "wide", 0, mp4_is_cut, true},
    {0, "\x1A\x45\xDF\xA3", 0, matroska_is_cut, true},
    {8, "AVI ", 0, avi_is_cut, false},
    {0, "\x30\x26\xB2\x75", 0, asf_is_cut, false},
    {0, "FLV\x01", 0, flv_is_cut, false},
    {0, "OggS", 0, ogg_is_cut, false},
    {0, "G", TS_PACKET_BYTES, ts_is_cut, false},
    {4, "G", M2TS_PACKET_BYTES, m2ts_is_cut, false},
    {0, "\x06\x0E\x2B\x34", 0, NULL, false}, /* MXF */
    {0, "nut/multimedia", 0, NULL, false},
    {0, "DKIF", 0, NULL, false}, /* IVF */
    {0, "YUV4MPEG2", 0, y4m_is_cut, false},
    {0, "\x1F\x07", 0, NULL, false}, /* DV */
};

/* MPEG program streams, and bare MPEG, H.264 and HEVC video. An icon starts in the same way, but
 * with a zero next. */
static bool has_start_code(dmd_bytes head) {
    dmd_byte_reader reader = {.rest = head};
    uint64_t code = dmd_take_number(&reader, 4);
    return code == 1 || (code >> 8 == 1 && (code & UINT8_MAX) != 0);
}

dmd_container dmd_container_of(const dmd_decoding *decoding, dmd_bytes head) {
    video_file file = {.decoding = decoding,
                       .size = dmd_file_size(decoding->context, decoding->path)};
    for (size_t i = 0; i < DMD_COUNT(containers); i++) {
        bool matches = true;
        for (size_t repeat = 0; repeat < 3; repeat++) {
            size_t offset = containers[i].offset + repeat * containers[i].period;
            matches = matches && dmd_bytes_have_at(head, offset, containers[i].signature);
        }
        if (matches) {
            bool is_cut = containers[i].is_cut && containers[i].is_cut(&file);
            return (dmd_container){.is_known = true,
                                   .is_cut_short = is_cut,
                                   .padding_at = file.padding_at,
                                   .has_hevc_alpha = containers[i].is_cut == mp4_is_cut &&
                                                     mp4_has_hevc_alpha(&file),
                                   .seeks_exactly = containers[i].seeks_exactly};
        }
    }
    return (dmd_container){.is_known = has_start_code(head)};
}
