/* The file that is flashed: a microcontroller's image, with a board's pins and perhaps a sign. */
#ifndef DMD_BOARD_FIRMWARE_H
#define DMD_BOARD_FIRMWARE_H

#include "board/profile.h"
#include "pack/reader.h"

typedef struct {
    const char *path;
    dmd_bytes file;
} dmd_firmware_image;

/* Reads the image from `folder`. For NULL that is the one in DMDPACK_FIRMWARE_DIR, or else where an
 * installation or a checkout has it, seen from the running program. */
bool dmd_firmware_find(dmd_context *context, const dmd_microcontroller *chip, const char *folder,
                       dmd_firmware_image *out);

/* Makes the file in the context's arena. `drive` is that of the panel, and `pack` must fit in the
 * board's flash; either may be NULL. */
bool dmd_firmware_make(dmd_context *context, const dmd_firmware_image *image,
                       const dmd_board_profile *board, const dmd_drive *drive,
                       const dmd_pack_file *pack, dmd_bytes *out);

#endif
