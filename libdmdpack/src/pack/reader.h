/* Reading a pack on the host: its sections, for the tools. Playing is the player core's job. */
#ifndef DMD_PACK_READER_H
#define DMD_PACK_READER_H

#include "base/file.h"
#include "core/format.h"
#include "platform/file.h"

#define DMD_MAX_HEAD_BYTES                                                                         \
    (DMD_HEADER_BYTES + DMD_MAX_SECTIONS * DMD_SECTION_ENTRY_BYTES + DMD_CRC_BYTES)

typedef struct {
    uint32_t type, offset, size, crc;
} dmd_section;

/* An open pack whose header and directory are intact. Read its members; do not change them. */
typedef struct {
    const char *path;
    const char *image_path; /* of the card image that was built with it, or NULL */
    dmd_os_file *file;
    uint32_t size;
    uint16_t version;
    size_t section_count;
    dmd_section sections[DMD_MAX_SECTIONS];
} dmd_pack_file;

/* The file stays open, and readable if removed, until the context's arena is freed. NULL after an
 * error. */
const dmd_pack_file *dmd_pack_open(dmd_context *context, const char *path);

/* The same in two steps, for a file that is open already and perhaps not written yet. It must stay
 * open as long as the context. */
dmd_pack_file *dmd_pack_adopt(dmd_context *context, const char *path, dmd_os_file *file);
bool dmd_pack_read_head(dmd_pack_file *pack, dmd_diag *diag);

/* False past the end of the file, or when the medium fails. Safe from any thread. */
bool dmd_pack_read(const dmd_pack_file *pack, uint32_t offset, void *bytes, size_t size);

/* NULL when the pack has none of that type. */
const dmd_section *dmd_pack_find(const dmd_pack_file *pack, uint32_t type);

/* Reads a section other than FRAM into the arena and checks its CRC. It is an error for the section
 * to be absent, damaged, or shorter than `min_size`. */
bool dmd_pack_load(dmd_context *context, const dmd_pack_file *pack, uint32_t type, size_t min_size,
                   dmd_bytes *out);

/* The same, but one that is absent comes out empty. */
bool dmd_pack_load_optional(dmd_context *context, const dmd_pack_file *pack, uint32_t type,
                            size_t min_size, dmd_bytes *out);

/* Reports the section as damaged, and returns false. */
bool dmd_section_damaged(const dmd_pack_file *pack, const dmd_section *section, dmd_diag *diag);

/* Reports that the pack uses something from a later version, which the format says, and returns
 * false. */
bool dmd_pack_needs_newer(const dmd_pack_file *pack, dmd_diag *diag, const char *format, ...)
    DMD_PRINTF(3, 4);

/* A section's type as text, with a question mark for what is not a letter or digit. */
typedef struct {
    char text[5];
} dmd_section_name;

dmd_section_name dmd_section_name_of(uint32_t type);

#endif
