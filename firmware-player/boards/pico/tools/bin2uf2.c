/* Turns a flat RP2040 flash image into a UF2 file. It runs on the host, and refuses an image that
 * the boot ROM would not start. */
#include "core/format.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define FLASH_ADDRESS 0x10000000U
#define FLASH_BYTES (2U << 20)

/* RP2040 datasheet 2.8.1.3.1: the first 256 bytes end in a CRC-32/MPEG-2 of the other 252. */
#define BOOT2_BYTES 256U
#define BOOT2_CHECKED_BYTES 252U
#define BOOT2_POLYNOMIAL 0x04C11DB7U

#define UF2_BLOCK_BYTES 512U
#define UF2_PAYLOAD_BYTES 256U
#define UF2_MAGIC_FIRST 0x0A324655U
#define UF2_MAGIC_SECOND 0x9E5D5157U
#define UF2_MAGIC_LAST 0x0AB16F30U
#define UF2_HAS_FAMILY 0x2000U
#define UF2_FAMILY_RP2040 0xE48BFF56U

static uint32_t boot2_checksum(const uint8_t *image) {
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < BOOT2_CHECKED_BYTES; i++) {
        crc ^= (uint32_t)image[i] << 24;
        for (int bit = 0; bit < 8; bit++) {
            crc = crc << 1 ^ (crc >> 31 ? BOOT2_POLYNOMIAL : 0);
        }
    }
    return crc;
}

static bool write_blocks(FILE *file, const uint8_t *image, uint32_t count) {
    for (uint32_t index = 0; index < count; index++) {
        uint32_t offset = index * UF2_PAYLOAD_BYTES;
        const uint32_t header[] = {UF2_MAGIC_FIRST,
                                   UF2_MAGIC_SECOND,
                                   UF2_HAS_FAMILY,
                                   FLASH_ADDRESS + offset,
                                   UF2_PAYLOAD_BYTES,
                                   index,
                                   count,
                                   UF2_FAMILY_RP2040};
        uint8_t block[UF2_BLOCK_BYTES] = {0};
        for (size_t at = 0; at < sizeof header; at += sizeof *header) {
            dmd_put_u32(block + at, header[at / sizeof *header]);
        }
        memcpy(block + sizeof header, image + offset, UF2_PAYLOAD_BYTES);
        dmd_put_u32(block + sizeof block - sizeof *header, UF2_MAGIC_LAST);
        if (fwrite(block, sizeof block, 1, file) != 1) {
            return false;
        }
    }
    return true;
}

static int fail(const char *path, const char *cause) {
    fprintf(stderr, "%s: error: %s\n", path, cause);
    return 1;
}

int main(int argc, char **argv) {
    static uint8_t image[FLASH_BYTES + 1];
    if (argc != 3) {
        fprintf(stderr, "usage: bin2uf2 IMAGE.bin IMAGE.uf2\n");
        return 2;
    }
    FILE *file = fopen(argv[1], "rb");
    if (!file) {
        return fail(argv[1], "cannot be read");
    }
    size_t size = fread(image, 1, sizeof image, file);
    fclose(file);
    if (size > FLASH_BYTES) {
        return fail(argv[1], "is larger than the Pico's 2 MB of flash");
    }
    if (size < BOOT2_BYTES || dmd_get_u32(image + BOOT2_CHECKED_BYTES) != boot2_checksum(image)) {
        return fail(argv[1], "does not start with a boot2 whose checksum is right");
    }
    file = fopen(argv[2], "wb");
    if (!file) {
        return fail(argv[2], "cannot be created");
    }
    uint32_t count = (uint32_t)((size + UF2_PAYLOAD_BYTES - 1) / UF2_PAYLOAD_BYTES);
    bool written = write_blocks(file, image, count);
    if (fclose(file) != 0 || !written) {
        remove(argv[2]);
        return fail(argv[2], "cannot be written");
    }
    return 0;
}
