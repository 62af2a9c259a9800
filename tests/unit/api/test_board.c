/* Boards and firmware through the public headers alone, with every file in memory. */
#include "dmdpack/board.h"
#include "support/unit.h"

#include <string.h>

static void give(dmdpack_options *options, const char *path, const char *text) {
    REQUIRE(dmdpack_options_set_file(options, path, text, strlen(text)));
}

static void firmware_is_made_from_memory_for_the_script_s_player(void) {
    /* One block of a UF2 file, as its specification has it: a page at the start of flash. */
    uint8_t image[512] = "UF2\n\x57\x51\x5D\x9E\0\x20\0\0\0\0\0\x10\0\1\0\0\0\0\0\0\1\0\0\0"
                         "\x56\xFF\x8B\xE4"
                         "dmdpack wiring 2";
    memcpy(image + 508, (const uint8_t[]){0x30, 0x6F, 0xB1, 0x0A}, 4);
    dmdpack_options *options = dmdpack_options_new();
    REQUIRE(options && dmdpack_options_set_file(options, "web/dmdpack-pico.uf2", image, 512));
    give(options, "shop/sign.yaml", "display: {panel: p10, player: mine.yaml}\npages: [{text: A}]");
    give(options, "shop/mine.yaml", "base: pico\nlanes: 23");
    dmdpack_sign *sign = dmdpack_sign_open("shop/sign.yaml", options, test_context()->diag);
    REQUIRE(sign);
    CHECK_TEXT(dmdpack_sign_verdict(sign, 9)->board, "mine.yaml");
    uint64_t sectors = 1 + DMD_DIVIDE_UP(dmdpack_sign_pack(sign, 0)->bytes, 4096);

    const dmdpack_parameter parameters[] = {{"images", "web"}, {0}};
    dmdpack_firmware *firmware =
        dmdpack_firmware_new(NULL, sign, parameters, options, test_context()->diag);
    dmdpack_sign_close(sign);
    dmdpack_options_free(options);
    REQUIRE(firmware);
    const dmdpack_firmware_file *file = dmdpack_firmware_get(firmware, 0);
    CHECK_TEXT(file->extension, "uf2");
    CHECK_EQUAL(file->size, sectors * 16 * 512);
    CHECK_EQUAL(((const uint8_t *)file->bytes)[32 + 36], 23); /* the first data line */
    CU_ASSERT_PTR_NULL(dmdpack_firmware_get(firmware, 1));
    char *report = dmdpack_firmware_save(firmware, "sign.uf2", test_context()->diag);
    CU_ASSERT(report && strstr(report, "wrote sign.uf2\n  board     mine\n"));
    dmdpack_free(report);
    dmdpack_firmware_free(firmware);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(firmware_is_made_from_memory_for_the_script_s_player),
    };
    return test_run("board", cases, DMD_COUNT(cases));
}
