/* Packs as docs/format.md describes them, read here with zlib and liblz4 alone. */
#include "board/summary.h"
#include "pack/facts.h"
#include "pack/set.h"
#include "support/playing.h"
#include "support/sign.h"

#include <lz4.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

static const char p10[] = "display: {panel: p10}\n";

static uint8_t *all_bytes(const dmd_pack_file *pack) {
    uint8_t *bytes = dmd_arena_alloc(test_context()->arena, pack->size, 1);
    REQUIRE(bytes && dmd_pack_read(pack, 0, bytes, pack->size));
    return bytes;
}

static dmd_pack_facts facts_of(dmd_pack_set packs) {
    dmd_pack_facts facts;
    REQUIRE(dmd_pack_set_facts(test_context(), &packs, &facts));
    return facts;
}

static void the_sections_cover_the_file_and_carry_their_crcs(void) {
    const dmd_pack_file *pack = test_packs(p10, "pages: [{text: A, scroll: left}]").packs[0];
    const uint8_t *bytes = all_bytes(pack);
    CU_ASSERT(memcmp(bytes, "DMD\x1A\x01\0", 6) == 0);
    uint32_t end = 12 + 16U * dmd_get_u16(bytes + 6);
    CHECK_EQUAL(dmd_get_u32(bytes + end), crc32(0, bytes, end));
    uint32_t offset = end + 4;
    for (const uint8_t *entry = bytes + 12; entry < bytes + end; entry += 16) {
        CHECK_EQUAL(dmd_get_u32(entry + 4), offset);
        if (memcmp(entry, "FRAM", 4) != 0) {
            CHECK_EQUAL(dmd_get_u32(entry + 12), crc32(0, bytes + offset, dmd_get_u32(entry + 8)));
        }
        offset += dmd_get_u32(entry + 8);
    }
    CHECK_EQUAL(offset, dmd_get_u32(bytes + 8));
}

static void a_flat_frame_is_an_lz4_block_and_noise_is_raw(void) {
    test_write_noise("a.png", 64, 32, 1);
    const dmd_pack_file *pack =
        test_packs("display: {panel: hub75-64x32, bits: 8, gamma: linear}\n",
                   "pages: [{background: white}, {image: a.png}]")
            .packs[0];
    const uint8_t *flat = all_bytes(pack) + dmd_pack_find(pack, DMD_SECTION_FRAMES)->offset;
    uint32_t size = dmd_get_u32(flat + 8);
    char frame[16 * 8 * 64];
    char white[sizeof frame];
    memset(white, 0x3F, sizeof white);
    CHECK_EQUAL(flat[12], 1);
    CHECK_EQUAL(LZ4_decompress_safe((const char *)flat + 28, frame, (int)size, sizeof frame),
                sizeof frame);
    CU_ASSERT(memcmp(frame, white, sizeof frame) == 0);
    CHECK_EQUAL(dmd_get_u32(flat + 20), crc32(0, flat + 28, size));
    const uint8_t *noise = flat + 28 + size;
    CHECK_EQUAL(dmd_get_u32(noise), 90);
    CHECK_EQUAL(dmd_get_u32(noise + 8), sizeof frame);
    CHECK_EQUAL(noise[12], 0);
}

static void ten_still_minutes_are_one_stored_frame(void) {
    dmd_pack_facts facts =
        facts_of(test_packs(p10, "pages: [{text: A, duration: 9m}, {text: A, duration: 1m}]"));
    CHECK_EQUAL(facts.stored_frames, 1);
    CHECK_EQUAL(facts.programs[0].ticks, 18000);
}

static void programs_never_share_a_record(void) {
    dmd_pack_facts facts = facts_of(test_packs(
        p10,
        "programs: [{name: a, pages: [{text: A}]}, {name: b, when: manual, pages: [{text: A}]}]"));
    CHECK_EQUAL(facts.programs[1].start_tick, 90);
    CU_ASSERT(facts.programs[1].offset > facts.programs[0].offset);
    CU_ASSERT_STRING_EQUAL(facts.programs[1].name, "b");
}

static void the_peak_rate_is_a_second_of_records_even_in_a_shorter_loop(void) {
    const char *display = "display: {panel: dmg1083, gamma: linear}\n";
    test_write_noise("a.png", 78, 78, 1);
    dmd_pack_facts facts = facts_of(
        test_packs(display, "pages: [{image: a.png, scroll: left, loop: true, duration: 0.2s}]"));
    CHECK_EQUAL(facts.figures.peak_frames_per_s, 30);
    CHECK_EQUAL(facts.figures.peak_bytes_per_s, 30 * (38400 + 28));
}

static void an_effect_too_fast_for_a_board_is_noted_however_short_it_is(void) {
    static const struct {
        unsigned fps;
        const char *remark;
    } signs[] = {{60, ""}, {120, "with frames dropped in short effects"}};
    test_write_noise("a.png", 78, 78, 1);
    for (size_t i = 0; i < DMD_COUNT(signs); i++) {
        dmd_pack_set packs =
            test_packs(TEST_TEXT("display: {panel: dmg1083}\nfps: %u\n", signs[i].fps),
                       "pages: [{image: a.png, enter: {effect: fade, duration: 250ms}}]");
        dmd_summary summary;
        REQUIRE(dmd_summary_read(test_context(), &packs, &summary));
        CHECK_EQUAL(summary.facts.figures.burst_frames_per_s, signs[i].fps);
        CU_ASSERT(test_verdict("pico", summary).plays);
        CU_ASSERT_STRING_EQUAL(test_verdict("pico", summary).remark, signs[i].remark);
    }
}

static void an_index_too_long_for_memory_comes_out_whole(void) {
    dmd_pack_set packs =
        test_packs(p10, "fps: 100\npages: [{text: A, blink: 20ms, duration: 200s}]");
    CHECK_EQUAL(facts_of(packs).stored_frames, 20000);
    CU_ASSERT(dmd_pack_verify(test_context(), packs.packs[0]));
}

static void verify_notices_a_flipped_bit_in_every_byte(void) {
    const dmd_pack_file *pack =
        test_packs(p10, "pages: [{text: A}, {text: B}, {background: white}]").packs[0];
    uint8_t *bytes = all_bytes(pack);
    for (uint32_t at = 0; at <= pack->size; at++) {
        uint8_t flip = (uint8_t)(at < pack->size ? 1U << at % 8 : 0);
        uint32_t place = at < pack->size ? at : 0;
        uint8_t changed = bytes[place] ^ flip;
        REQUIRE(dmd_os_write_at(pack->file, place, &changed, 1) == 0);
        dmd_context context;
        REQUIRE(dmd_context_open(&context));
        dmd_pack_file *copy = dmd_pack_adopt(&context, "copy", pack->file);
        CHECK_EQUAL(dmd_pack_read_head(copy, context.diag) && dmd_pack_verify(&context, copy),
                    flip == 0);
        dmd_context_close(context);
        REQUIRE(dmd_os_write_at(pack->file, place, bytes + place, 1) == 0);
    }
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(the_sections_cover_the_file_and_carry_their_crcs),
        TEST_CASE(a_flat_frame_is_an_lz4_block_and_noise_is_raw),
        TEST_CASE(ten_still_minutes_are_one_stored_frame),
        TEST_CASE(programs_never_share_a_record),
        TEST_CASE(the_peak_rate_is_a_second_of_records_even_in_a_shorter_loop),
        TEST_CASE(an_effect_too_fast_for_a_board_is_noted_however_short_it_is),
        TEST_CASE(an_index_too_long_for_memory_comes_out_whole),
        TEST_CASE(verify_notices_a_flipped_bit_in_every_byte),
    };
    return test_run("writer", cases, DMD_COUNT(cases));
}
