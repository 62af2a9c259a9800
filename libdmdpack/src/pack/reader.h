/* Reading a pack on the host: its sections, for the tools. Playing is the player core's job. */
#ifndef DMD_PACK_READER_H
#define DMD_PACK_READER_H

#include "base/file.h"
#include "core/format.h"

#define DMD_MAX_HEAD_BYTES                                                                         \
    (DMD_HEADER_BYTES + DMD_MAX_SECTIONS * DMD_SECTION_ENTRY_BYTES + DMD_CRC_BYTES)

typedef struct {
    uint32_t type, offset, size, crc;
} dmd_section;

/* An open pack whose header and directory are sound. Read its members; do not change them. */
typedef struct {
    const char *path;
    int descriptor;
    uint32_t size;
    uint16_t version;
    size_t section_count;
    dmd_section sections[DMD_MAX_SECTIONS];
} dmd_pack_file;

/* The packs of one sign: one, or one for each tile. */
typedef struct {
    const dmd_pack_file **packs;
    size_t count;
} dmd_pack_set;

/* The file stays open, and readable if removed, until the context's arena is freed. NULL after an
 * error. */
const dmd_pack_file *dmd_pack_open(dmd_context *context, const char *path);

/* The same in two steps, for a file that is open already and perhaps not written yet. The context's
 * arena takes the descriptor over, even on failure. */
dmd_pack_file *dmd_pack_adopt(dmd_context *context, const char *path, int descriptor);
bool dmd_pack_read_head(dmd_pack_file *pack, dmd_diag *diag);

/* `path` is a pack, a folder with SIGN.DMD, or a folder of tile folders, which come in order.
 * A folder that holds more than one sign is an error. */
bool dmd_pack_set_open(dmd_context *context, const char *path, dmd_pack_set *out);

/* Warns of the packs in `folder` that a build of the packs at `paths` does not replace. */
void dmd_warn_of_leftovers(dmd_context *context, const char *folder, const char *const *paths,
                           size_t count);

/* Whether `path` should be taken as a pack or a card rather than as a script. A folder is a card
 * unless it has a sign.yaml and no pack. */
bool dmd_is_pack(dmd_arena *arena, const char *path);

/* False past the end of the file, or when the medium fails. Safe from any thread. */
bool dmd_pack_read(const dmd_pack_file *pack, uint32_t offset, void *bytes, size_t size);

/* NULL when the pack has none of that type. */
const dmd_section *dmd_pack_find(const dmd_pack_file *pack, uint32_t type);

/* Reads a section other than FRAM into the arena and checks its CRC. It is an error for the section
 * to be absent, damaged, or shorter than `least_size`. */
bool dmd_pack_load(dmd_context *context, const dmd_pack_file *pack, uint32_t type,
                   size_t least_size, dmd_bytes *out);

/* Reports the section as damaged, and returns false. */
bool dmd_section_damaged(const dmd_pack_file *pack, const dmd_section *section, dmd_diag *diag);

/* A section's type as text, with a question mark for what is not a letter or digit. */
typedef struct {
    char text[5];
} dmd_section_name;

dmd_section_name dmd_section_name_of(uint32_t type);

/* Where under `folder` a tile's card goes: tile-r1c2 for row 0, column 1. */
const char *dmd_tile_folder(dmd_arena *arena, const char *folder, uint32_t column, uint32_t row);

#endif
