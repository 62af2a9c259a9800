/* Turns a flat RP2040 or RP2350 flash image into a UF2 file. It runs on the host, and refuses an
 * image that neither boot ROM would start. */
#include "boards/pico/uf2.h"

#include <stdbool.h>
#include <stdio.h>

#define FLASH_BYTES (2U << 20)

/* RP2040 datasheet 2.8.1.3.1: the first 256 bytes end in a CRC-32/MPEG-2 of the other 252. */
#define BOOT2_BYTES 256U
#define BOOT2_CHECKED_BYTES 252U
#define BOOT2_POLYNOMIAL 0x04C11DB7U

/* RP2350 datasheet 5.9: a block in the first 4 KB, whose first item says that this is a secure Arm
 * executable for that chip. */
#define BLOCK_SEARCH_BYTES 4096U
#define BLOCK_START 0xFFFFDED3U
#define ARM_IMAGE_ITEM 0x10210142U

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

/* 0 if the image is for neither chip. */
static uint32_t find_family(const uint8_t *image, size_t size) {
    if (size >= BOOT2_BYTES && dmd_get_u32(image + BOOT2_CHECKED_BYTES) == boot2_checksum(image)) {
        return DMD_UF2_FAMILY_RP2040;
    }
    for (const uint8_t *at = image; at < image + BLOCK_SEARCH_BYTES; at += sizeof(uint32_t)) {
        if (dmd_get_u32(at) == BLOCK_START &&
            dmd_get_u32(at + sizeof(uint32_t)) == ARM_IMAGE_ITEM) {
            return DMD_UF2_FAMILY_RP2350;
        }
    }
    return 0;
}

static bool write_blocks(FILE *file, uint32_t family, const uint8_t *image, uint32_t count) {
    for (uint32_t index = 0; index < count; index++) {
        uint32_t offset = index * DMD_UF2_PAGE_BYTES;
        uint8_t block[DMD_UF2_BLOCK_BYTES];
        dmd_uf2_fill_block(block, family, index, count, offset, image + offset);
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
    uint32_t family = find_family(image, size);
    if (family == 0) {
        return fail(argv[1], "has neither a boot2 whose checksum is right nor an RP2350's block");
    }
    file = fopen(argv[2], "wb");
    if (!file) {
        return fail(argv[2], "cannot be created");
    }
    uint32_t count = (uint32_t)((size + DMD_UF2_PAGE_BYTES - 1) / DMD_UF2_PAGE_BYTES);
    bool written = write_blocks(file, family, image, count);
    if (fclose(file) != 0 || !written) {
        remove(argv[2]);
        return fail(argv[2], "cannot be written");
    }
    return 0;
}
