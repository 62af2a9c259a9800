/* Finds a firmware image, fills in its wiring block, and writes it out again with a sign behind. */
#include "board/firmware.h"

#include "base/data.h"
#include "base/numbers.h"
#include "boards/pico/uf2.h"
#include "panel/drivers.h"

#include <libdeflate.h>
#include <stdlib.h>

#define FOLDER_VARIABLE "DMDPACK_FIRMWARE_DIR"

enum {
    SECTOR_BYTES = 4096,
    ERASED = 0xFF,
    MAX_FILE_BYTES = 4 * DMD_FLASH_SIGN_OFFSET, /* a UF2 file is twice the size of its contents */
};

_Static_assert(DMD_FLASH_SIGN_OFFSET % SECTOR_BYTES == 0 &&
                   DMD_FLASH_SETTINGS_BYTES % SECTOR_BYTES == 0,
               "no sector holds two things");

bool dmd_firmware_find(dmd_context *context, const dmd_microcontroller *chip, const char *folder,
                       dmd_firmware_image *out) {
    const char *name =
        dmd_arena_printf(context->arena, "dmdpack-%s.%s", chip->board, chip->extension);
    if (!name) {
        return false;
    }
    folder = folder ? folder : dmd_os_variable(FOLDER_VARIABLE);
    bool given = folder && folder[0];
    const char *path = dmd_path_join(context->arena, given ? folder : "firmware", name);
    out->path = path && !given ? dmd_data_file(context, path) : path;
    if (!out->path || dmd_file_kind(context, out->path) == DMD_PATH_ABSENT) {
        dmd_error(context->diag, (dmd_place){0}, "there is no firmware image %s %s%s", name,
                  given ? "in " : "with this program", given ? folder : "");
        dmd_hint(context->diag,
                 "unpack all of a download, and leave the program in its folder; in a checkout, "
                 "'scripts/firmware %s' makes it; or set " FOLDER_VARIABLE
                 " to the folder that has it",
                 chip->board);
        return false;
    }
    return dmd_file_read(context, context->arena, (dmd_place){0}, out->path, MAX_FILE_BYTES,
                         &out->file);
}

static uint32_t whole_sectors(uint32_t bytes) {
    return (uint32_t)DMD_DIVIDE_UP(bytes, SECTOR_BYTES) * SECTOR_BYTES;
}

/* Puts the file's pages in `flash`, and returns where they end; or 0 if it is not a whole image for
 * this family that ends before the store. */
static uint32_t unpack(dmd_bytes file, uint32_t family, uint8_t *flash) {
    uint32_t count = (uint32_t)(file.size / DMD_UF2_BLOCK_BYTES);
    uint32_t end = 0;
    for (uint32_t index = 0; index < count; index++) {
        const uint8_t *block = file.bytes + (size_t)index * DMD_UF2_BLOCK_BYTES;
        uint32_t offset = dmd_get_u32(block + DMD_UF2_AT_ADDRESS) - DMD_UF2_FLASH_ADDRESS;
        uint8_t expected[DMD_UF2_BLOCK_BYTES];
        dmd_uf2_fill_block(expected, family, index, count, offset, block + DMD_UF2_AT_PAGE);
        if (memcmp(block, expected, sizeof expected) != 0 || offset < end ||
            offset > DMD_FLASH_STORE_OFFSET - DMD_UF2_PAGE_BYTES) {
            return 0;
        }
        memcpy(flash + offset, block + DMD_UF2_AT_PAGE, DMD_UF2_PAGE_BYTES);
        end = offset + DMD_UF2_PAGE_BYTES;
    }
    return file.size % DMD_UF2_BLOCK_BYTES == 0 ? end : 0;
}

/* NULL unless the image has it just once. */
static uint8_t *find_block(uint8_t *flash, uint32_t size) {
    uint8_t *found = NULL;
    size_t count = 0;
    for (uint32_t at = 0; at + sizeof(dmd_wiring_block) <= size; at++) {
        if (memcmp(flash + at, DMD_WIRING_MAGIC, DMD_WIRING_MAGIC_BYTES) == 0) {
            found = flash + at;
            count++;
        }
    }
    return count == 1 ? found : NULL;
}

/* Where the pin is not OE it is a clock, or unused, and rests low. */
static uint8_t blanking_flag(const dmd_drive *drive) {
    bool is_enable = dmd_family_of(drive)->scan == DMD_SCAN_BY_BOARD;
    return is_enable && !(drive->flags & DMD_DRIVE_ENABLE_HIGH) ? DMD_WIRING_BLANK_HIGH
                                                                : DMD_WIRING_BLANK_LOW;
}

static void fill_block(uint8_t *block, const dmd_wiring_block *wiring, const dmd_drive *drive,
                       dmd_bytes sign) {
    const size_t pins_at = DMD_WIRING_AT(lanes);
    memcpy(block + pins_at, (const uint8_t *)wiring + pins_at, DMD_WIRING_AT(crc) - pins_at);
    if (drive) {
        block[DMD_WIRING_AT(flags)] &= (uint8_t)~DMD_WIRING_BLANK_KNOWN;
        block[DMD_WIRING_AT(flags)] |= blanking_flag(drive);
    }
    dmd_put_u32(block + DMD_WIRING_AT(flash_bytes), wiring->flash_bytes);
    dmd_put_u32(block + DMD_WIRING_AT(sign_bytes), (uint32_t)sign.size);
    dmd_put_u32(block + DMD_WIRING_AT(sign_crc), libdeflate_crc32(0, sign.bytes, sign.size));
    dmd_put_u32(block + DMD_WIRING_AT(held_low), wiring->held_low);
    dmd_put_u32(block + DMD_WIRING_AT(held_high), wiring->held_high);
    dmd_put_u32(block + DMD_WIRING_AT(crc), libdeflate_crc32(0, block, DMD_WIRING_AT(crc)));
}

/* As wiring.h says. */
static void scramble(uint8_t *sign, uint32_t sign_bytes, const uint8_t *block) {
    for (uint32_t at = 0; at < sign_bytes; at++) {
        sign[at] ^= block[DMD_WIRING_AT(sign_crc) + at % DMD_CRC_BYTES];
    }
}

/* Both parts are whole sectors, since an RP2040 works out which sector it has erased from the
 * block's number (erratum RP2040-E14). The image goes first, so that a copy which is cut short
 * leaves a sign that fails the new block's CRC.
 *
 * There is no extra first block for erratum RP2350-E10. Only flash with a partition table needs it,
 * which the firmware does not support, and at its usual address it would erase the settings. */
static bool write_uf2(dmd_arena *arena, uint32_t family, const uint8_t *flash, uint32_t image_bytes,
                      uint32_t sign_bytes, dmd_bytes *out) {
    uint32_t image_count = whole_sectors(image_bytes) / DMD_UF2_PAGE_BYTES;
    uint32_t count = image_count + whole_sectors(sign_bytes) / DMD_UF2_PAGE_BYTES;
    *out = (dmd_bytes){NULL, (size_t)count * DMD_UF2_BLOCK_BYTES};
    uint8_t *file = dmd_arena_alloc(arena, out->size + 1, 1);
    for (uint32_t index = 0; file && index < count; index++) {
        uint32_t offset = index < image_count
                              ? index * DMD_UF2_PAGE_BYTES
                              : DMD_FLASH_SIGN_OFFSET + (index - image_count) * DMD_UF2_PAGE_BYTES;
        dmd_uf2_fill_block(file + (size_t)index * DMD_UF2_BLOCK_BYTES, family, index, count, offset,
                           flash + offset);
    }
    out->bytes = file;
    return file != NULL;
}

bool dmd_firmware_make(dmd_context *context, const dmd_firmware_image *image,
                       const dmd_board_profile *board, const dmd_drive *drive,
                       const dmd_pack_file *pack, dmd_bytes *out) {
    const dmd_microcontroller *chip = board->microcontroller;
    if (chip->uf2_family == 0) {
        *out = image->file;
        return true;
    }
    uint32_t sign_bytes = pack ? pack->size : 0;
    size_t flash_bytes = DMD_FLASH_SIGN_OFFSET + whole_sectors(sign_bytes);
    uint8_t *flash = malloc(flash_bytes);
    if (!flash) {
        return dmd_out_of_memory(context->diag);
    }
    memset(flash, ERASED, flash_bytes);
    uint8_t *sign = flash + DMD_FLASH_SIGN_OFFSET;
    uint32_t image_bytes = unpack(image->file, chip->uf2_family, flash);
    uint8_t *block = find_block(flash, image_bytes);
    bool made = false;
    if (!block) {
        dmd_file_error(context->diag, image->path, "this is not %s for the %s",
                       image_bytes == 0 ? "a whole firmware image" : "this version's firmware",
                       chip->name);
        dmd_hint(context->diag, "install dmdpack again, or in a checkout run 'scripts/firmware %s'",
                 chip->board);
    } else if (pack && !dmd_pack_read(pack, 0, sign, sign_bytes)) {
        dmd_file_error(context->diag, pack->path, "cannot read the pack");
    } else {
        fill_block(block, &board->wiring, drive, (dmd_bytes){sign, sign_bytes});
        scramble(sign, sign_bytes, block);
        made = write_uf2(context->arena, chip->uf2_family, flash, image_bytes, sign_bytes, out);
    }
    free(flash);
    return made;
}
