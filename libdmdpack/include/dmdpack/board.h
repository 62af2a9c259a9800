/* The boards that play signs, and the firmware file that is flashed onto one. */
#ifndef DMDPACK_BOARD_H
#define DMDPACK_BOARD_H

#include "catalog.h"
#include "sign.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The library allocates the structures here; later versions may add members at their ends. */
typedef struct {
    const char *name, *description;
    const char *microcontroller; /* such as "rp2040" */
    uint32_t data_lines, address_lines;
    uint32_t sign_room_bytes; /* in its flash; 0 for none */
    bool has_card;            /* or pins for one */
} dmdpack_board;

/* Valid until the catalog is freed. NULL past the end, or after an error. */
DMDPACK_API const dmdpack_board *dmdpack_catalog_board(dmdpack_catalog *catalog, size_t index,
                                                       dmdpack_diagnostics *diagnostics);

/* A built-in board or a file: its wiring table as a comment, and its profile with no `base`. */
DMDPACK_API char *dmdpack_board_describe(const char *name, const dmdpack_options *options,
                                         dmdpack_diagnostics *diagnostics);

typedef struct dmdpack_firmware dmdpack_firmware;

/* Makes the firmware for a board in memory, with `sign` in its flash unless that is NULL. `board`
 * is a built-in's name, a path, or NULL for the player that the sign's script names. The
 * parameter "panel" names, without a sign, the panel that is to be blank from the start. "images"
 * is the folder with dmdpack-pico.uf2 and the rest, which may be files in `options`; by default
 * that in DMDPACK_FIRMWARE_DIR, or the one installed with the program. NULL on failure. The sign
 * may be closed afterwards. */
DMDPACK_API dmdpack_firmware *dmdpack_firmware_new(const char *board, const dmdpack_sign *sign,
                                                   const dmdpack_parameter *parameters,
                                                   const dmdpack_options *options,
                                                   dmdpack_diagnostics *diagnostics);
DMDPACK_API void dmdpack_firmware_free(dmdpack_firmware *firmware);

typedef struct {
    const char *tile;      /* such as "tile-r1c2"; empty unless the sign has several packs */
    const char *extension; /* "uf2" or "hex" */
    const void *bytes;
    size_t size;
} dmdpack_firmware_file;

/* There is one, or one for each tile. Valid until the firmware is freed; NULL past the end. */
DMDPACK_API const dmdpack_firmware_file *dmdpack_firmware_get(const dmdpack_firmware *firmware,
                                                              size_t index);

/* Writes all the files or none, and says what it wrote and how to flash it. For a wall, sign.uf2
 * stands for sign-tile-r1c1.uf2 and so on. */
DMDPACK_API char *dmdpack_firmware_save(const dmdpack_firmware *firmware, const char *path,
                                        dmdpack_diagnostics *diagnostics);

#ifdef __cplusplus
}
#endif

#endif
