/* Volumes for files of every size, judged by fsck.fat and by the player's own reader. */
#include "card/image.h"

#include "base/limits.h"
#include "core/volume.h"
#include "support/fake_card.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define MARK_BYTES 4U

static void check_player_reads(uint32_t file_bytes) {
    static fake_card card;
    static dmd_volume volume;
    uint8_t mark[MARK_BYTES];
    volume.fat.card.port = fake_card_insert(&card, "card.img", FAKE_CARD_HIGH_CAPACITY);
    REQUIRE(dmd_volume_open(&volume) == DMD_STORAGE_OK);
    CHECK_EQUAL(volume.fat.kind, DMD_FAT32);
    CHECK_EQUAL(volume.fat.file_bytes, file_bytes);
    CHECK_EQUAL(dmd_volume_read(&volume, 0, mark, MARK_BYTES), DMD_STORAGE_OK);
    CU_ASSERT(memcmp(mark, "head", MARK_BYTES) == 0);
    CHECK_EQUAL(dmd_volume_read(&volume, file_bytes - MARK_BYTES, mark, MARK_BYTES),
                DMD_STORAGE_OK);
    CU_ASSERT(memcmp(mark, "tail", MARK_BYTES) == 0);
}

static void check_volume(uint32_t file_bytes) {
    dmd_output *output = dmd_output_open(test_context(), "card.img");
    REQUIRE(output);
    uint64_t start = dmd_fat32_format(output, file_bytes, "sign", 1);
    dmd_output_write_at(output, start, "head", MARK_BYTES);
    dmd_output_write_at(output, start + file_bytes - MARK_BYTES, "tail", MARK_BYTES);
    CU_ASSERT(dmd_outputs_commit(test_context()));
    CHECK_EQUAL(system("PATH=$PATH:/usr/sbin:/sbin; fsck.fat -n card.img >log && "
                       "test $(wc -l <log) = 2 && mdir -i card.img ::SIGN.DMD >log"),
                0);
    struct stat image;
    REQUIRE(stat("card.img", &image) == 0);
    CU_ASSERT(image.st_size == 33 * DMD_MIB || image.st_size - file_bytes < 3 * DMD_MIB);
    check_player_reads(file_bytes);
}

static void small_files_end_anywhere_in_a_cluster_or_a_sector_of_the_fat(void) {
    static const uint32_t sizes[] = {8, 512, 513, 125 * 512, 125 * 512 + 1};
    for (size_t i = 0; i < DMD_COUNT(sizes); i++) {
        check_volume(sizes[i]);
    }
}

/* The smallest volume has 66,496 clusters, and the root folder takes one. */
static void the_volume_grows_when_it_is_full(void) {
    check_volume(66495 * 512);
    check_volume(66495 * 512 + 1);
}

/* fsck.fat 4.2 counts the bytes of a chain in 32 bits, so the very last cluster is left unused. */
static void large_files_fit_up_to_the_limit_of_fat32(void) {
    check_volume(100 * DMD_MIB);
    check_volume(DMD_MAX_PACK_BYTES - 32768);
}

/* fsck.fat and mtools pass over these, but other systems go by them. */
static void the_boot_sector_names_its_maker_label_and_type_where_the_specification_says(void) {
    static const uint8_t reserved[12];
    uint8_t sector[512];
    check_volume(8);
    FILE *image = fopen("card.img", "rb");
    REQUIRE(image);
    size_t count = fread(sector, sizeof sector, 1, image);
    fclose(image);
    REQUIRE(count == 1);
    CU_ASSERT(memcmp(sector + 3, "MSWIN4.1", 8) == 0);
    CU_ASSERT(memcmp(sector + 52, reserved, sizeof reserved) == 0);
    CU_ASSERT(memcmp(sector + 71, "SIGN       FAT32   ", 19) == 0);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(small_files_end_anywhere_in_a_cluster_or_a_sector_of_the_fat),
        TEST_CASE(the_volume_grows_when_it_is_full),
        TEST_CASE(large_files_fit_up_to_the_limit_of_fat32),
        TEST_CASE(the_boot_sector_names_its_maker_label_and_type_where_the_specification_says),
    };
    return test_run("fat32", cases, DMD_COUNT(cases));
}
