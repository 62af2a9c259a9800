/* SIGN.DMD on images made by mkfs.fat, mkfs.exfat, sfdisk and mtools, read through a fake card. */
#include "core/volume.h"

#include "core/format.h"
#include "support/fake_card.h"
#include "support/unit.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SKIPPED_STATUS 77
#define FILE_BYTES 300001U

#define NEW_IMAGE(size) "rm -f card.img; truncate -s " size " card.img; "
#define COPY "mcopy -i card.img data ::SIGN.DMD; "
#define FAT16 NEW_IMAGE("4M") "mkfs.fat -F 16 -s 1 card.img; "
#define FAT32 NEW_IMAGE("40M") "mkfs.fat -F 32 -s 1 card.img; "
#define EXFAT NEW_IMAGE("8M") "mkfs.exfat -c 4K card.img; "
#define PUT_EXFAT "node '" TEST_SOURCE_DIR "/tests/support/exfat.js' card.img "

/* 300 holes of one cluster each: more than the table of extents holds. */
#define HOLES                                                                                      \
    "mkdir -p f; for i in $(seq 100 399); do echo >f/${i}A; echo >f/${i}B; done; "                 \
    "mmd -i card.img ::F; mcopy -i card.img f/* ::F; mdel -i card.img '::F/*A'; "
#define FORGET_NEXT_FREE                                                                           \
    "printf '\\377\\377\\377\\377' | dd of=card.img bs=1 seek=1004 conv=notrunc; "

static uint8_t data[FILE_BYTES];
static uint8_t bytes[FILE_BYTES];
static fake_card fake;
static dmd_volume volume;

static bool shell(const char *script) {
    char line[2048];
    snprintf(line, sizeof line,
             "set -e; PATH=$PATH:/usr/sbin:/sbin; export MTOOLS_SKIP_CHECK=1; (%s) >/dev/null 2>&1",
             script);
    return system(line) == 0;
}

static dmd_storage_status open_card(const char *script) {
    uint32_t seed = 7;
    for (size_t i = 0; i < sizeof data; i++) {
        data[i] = (uint8_t)test_random(&seed);
    }
    test_write("data", data, sizeof data);
    REQUIRE(shell(script));
    volume.fat.card.port = fake_card_insert(&fake, "card.img", FAKE_CARD_HIGH_CAPACITY);
    return dmd_volume_open(&volume);
}

static bool reads_right(uint32_t offset, size_t count) {
    return dmd_volume_read(&volume, offset, bytes, count) == DMD_STORAGE_OK &&
           memcmp(bytes, data + offset, count) == 0;
}

static void check_plays(const char *script) {
    CHECK_EQUAL(open_card(script), DMD_STORAGE_OK);
    REQUIRE(volume.fat.file_bytes == FILE_BYTES);
    CU_ASSERT(reads_right(0, FILE_BYTES));
    uint32_t seed = 3;
    for (int i = 0; i < 100; i++) {
        REQUIRE(reads_right(test_random(&seed) % (FILE_BYTES - 2000), test_random(&seed) % 2000));
    }
    CU_ASSERT(reads_right(FILE_BYTES - 1, 1));
    CHECK_EQUAL(dmd_volume_read(&volume, FILE_BYTES - 1, bytes, 2), DMD_STORAGE_DAMAGED);
    CHECK_EQUAL(dmd_volume_read(&volume, UINT32_MAX, bytes, 2), DMD_STORAGE_DAMAGED);
}

/* Writes over the image, and gives what was there. */
static uint32_t patch(uint64_t at, uint32_t value, size_t size) {
    uint8_t before[4] = {0};
    uint8_t after[4];
    dmd_put_u32(after, value);
    int image = open("card.img", O_RDWR);
    REQUIRE(pread(image, before, size, (off_t)at) == (ssize_t)size);
    REQUIRE(pwrite(image, after, size, (off_t)at) == (ssize_t)size);
    close(image);
    return dmd_get_u32(before);
}

static void fat16_and_fat32_play_with_any_cluster_size(void) {
    check_plays(FAT16 COPY);
    check_plays(FAT32 COPY);
    check_plays(NEW_IMAGE("2G") "mkfs.fat -F 16 -s 128 card.img; " COPY);
    check_plays(NEW_IMAGE("8G") "mkfs.fat -F 32 -s 64 -f 1 card.img; " COPY);
}

static void any_partition_of_an_mbr_plays(void) {
    check_plays(
        NEW_IMAGE("48M") "printf '2048,2048,83\\n4096,,c,*\\n' | sfdisk --no-tell-kernel card.img; "
                         "mkfs.fat -F 32 -s 1 --offset 4096 card.img; "
                         "mcopy -i card.img@@2M data ::SIGN.DMD");
}

static void a_gpt_plays_past_its_efi_partition(void) {
    check_plays(NEW_IMAGE("16M") "printf 'label:gpt\\n2048,8192,U\\n10240,8192\\n' | sfdisk "
                                 "--no-tell-kernel card.img; "
                                 "mkfs.fat -F 16 -s 1 --offset 2048 card.img 4096; "
                                 "mkfs.fat -F 16 -s 1 --offset 10240 card.img 4096; "
                                 "mcopy -i card.img@@5M data ::SIGN.DMD");
}

static void litter_from_macos_and_windows_is_passed_over(void) {
    check_plays(FAT32 "mlabel -i card.img '::SIGN    DMD'; echo x >x; "
                      "mmd -i card.img ::.Spotlight-V100 '::System Volume Information'; "
                      "for i in $(seq 20); do echo >\"SIGN.DMD copy $i\"; done; "
                      "mcopy -i card.img SIGN.DMD* ::; mcopy -i card.img x ::._SIGN.DMD; "
                      "mcopy -i card.img x ::SIGN.DMD; mren -i card.img ::SIGN.DMD ::XIGN.DMD; "
                      "mcopy -i card.img data ::sign.dmd; mdel -i card.img ::XIGN.DMD");
    check_plays(FAT16 "mcopy -i card.img data ::Sign.dmd");
}

static void a_file_in_more_pieces_than_are_remembered_plays(void) {
    check_plays(FAT16 HOLES COPY);
    CU_ASSERT(volume.extents[1].index > volume.extents[0].count);
    check_plays(FAT32 HOLES FORGET_NEXT_FREE COPY);
    CU_ASSERT(volume.extents[1].index > volume.extents[0].count);
}

static void exfat_plays_with_and_without_a_chain(void) {
    check_plays(EXFAT "echo x >x; " PUT_EXFAT "0 x ._SIGN.DMD; " PUT_EXFAT "0 data sign.dmd");
    check_plays(EXFAT PUT_EXFAT "0 data SIGN.DMD fragmented");
    CHECK_EQUAL(volume.extent_count, 37); /* 74 clusters, in twos */
}

static void a_whole_file_needs_one_command_for_each_seek(void) {
    REQUIRE(open_card(FAT32 COPY) == DMD_STORAGE_OK);
    REQUIRE(reads_right(200000, 1));
    fake.read_commands = 0;
    for (uint32_t offset = 0; offset < FILE_BYTES - 100; offset += 100) {
        REQUIRE(reads_right(offset, 60));
    }
    CHECK_EQUAL(fake.read_commands, 1);
}

static void each_fault_has_its_own_status(void) {
    CHECK_EQUAL(open_card(NEW_IMAGE("4M")), DMD_STORAGE_UNKNOWN_FILE_SYSTEM);
    CHECK_EQUAL(open_card(NEW_IMAGE("1M") "mkfs.fat -F 12 card.img; " COPY),
                DMD_STORAGE_UNKNOWN_FILE_SYSTEM);
    CHECK_EQUAL(open_card(FAT16 "mmd -i card.img ::SIGN.DMD"), DMD_STORAGE_NO_FILE);
    CHECK_EQUAL(open_card(FAT32 COPY "mdel -i card.img ::SIGN.DMD"), DMD_STORAGE_NO_FILE);
    CHECK_EQUAL(open_card(EXFAT), DMD_STORAGE_NO_FILE);
    CHECK_EQUAL(dmd_volume_read(&volume, 0, bytes, 1), DMD_STORAGE_DAMAGED);
    fake.removed = true;
    CHECK_EQUAL(dmd_volume_open(&volume), DMD_STORAGE_NO_CARD);
}

/* Windows ends a FAT32 boot sector with the offsets of its messages, where a table would have the
 * start of the fourth partition. */
static void the_end_of_a_boot_sector_is_not_taken_for_a_partition(void) {
    CHECK_EQUAL(open_card(FAT32 "printf '\\254\\001\\271\\001' | "
                                "dd of=card.img bs=1 seek=504 conv=notrunc"),
                DMD_STORAGE_NO_FILE);
}

static void a_bad_sector_leaves_the_rest_readable(void) {
    REQUIRE(open_card(FAT16 HOLES COPY) == DMD_STORAGE_OK);
    fake.bad_sector = dmd_fat_cluster_sector(&volume.fat, volume.fat.file_cluster);
    CHECK_EQUAL(dmd_volume_read(&volume, 0, bytes, 1), DMD_STORAGE_UNREADABLE);
    CU_ASSERT(reads_right(DMD_SECTOR_BYTES, 5000));
    fake.bad_sector = volume.fat.fat_sector + 1;
    CHECK_EQUAL(dmd_volume_read(&volume, 512, bytes, FILE_BYTES - 512), DMD_STORAGE_UNREADABLE);
    fake.bad_sector = 0;
    CU_ASSERT(reads_right(0, FILE_BYTES));
}

static void a_chain_that_breaks_or_loops_is_damage(void) {
    REQUIRE(open_card(FAT32 COPY) == DMD_STORAGE_OK);
    uint32_t first = volume.fat.file_cluster;
    uint64_t fat_at = (uint64_t)volume.fat.fat_sector * DMD_SECTOR_BYTES;
    uint64_t root_at = (uint64_t)volume.fat.data_sector * DMD_SECTOR_BYTES;
    patch(root_at + 28, UINT32_MAX, 4); /* so that the size does not end the loop */
    const uint32_t links[] = {0, 1, 0x0FFFFFF7, 0x0FFFFFFF, 0x00FFFFFF, first, first + 9};
    for (size_t i = 0; i < sizeof links / sizeof *links; i++) {
        patch(fat_at + 4 * (first + 9), links[i], 4);
        fake.read_commands = 0;
        CHECK_EQUAL(dmd_volume_open(&volume), DMD_STORAGE_DAMAGED);
        CU_ASSERT(fake.read_commands < 20);
    }
}

static void a_root_folder_that_loops_ends(void) {
    REQUIRE(open_card(FAT32 "for i in $(seq 20); do echo >F$i; done; mcopy -i card.img F* ::") ==
            DMD_STORAGE_NO_FILE);
    patch((uint64_t)volume.fat.fat_sector * DMD_SECTOR_BYTES + 4 * DMD_FIRST_CLUSTER,
          DMD_FIRST_CLUSTER, 4);
    CHECK_EQUAL(dmd_volume_open(&volume), DMD_STORAGE_NO_FILE);
}

/* Under the sanitizers this also shows that nothing is read or shifted out of bounds. */
static void damage_each_byte(uint64_t from, unsigned count) {
    static const uint8_t values[] = {0x00, 0x80, 0xFF};
    for (uint64_t at = from; at < from + count; at++) {
        for (size_t i = 0; i < sizeof values; i++) {
            uint32_t before = patch(at, values[i], 1);
            uint64_t start_us = fake.now_us;
            if (dmd_volume_open(&volume) == DMD_STORAGE_OK) {
                dmd_volume_read(&volume, volume.fat.file_bytes - 600, bytes, 600);
            }
            REQUIRE(fake.now_us - start_us < 5000000);
            patch(at, before, 1);
        }
    }
    REQUIRE(dmd_volume_open(&volume) == DMD_STORAGE_OK && reads_right(0, 1000));
}

static void no_damaged_field_keeps_the_reader_busy(void) {
    static const char *const scripts[] = {FAT32 COPY, EXFAT PUT_EXFAT "0 data SIGN.DMD"};
    for (size_t i = 0; i < sizeof scripts / sizeof *scripts; i++) {
        REQUIRE(open_card(scripts[i]) == DMD_STORAGE_OK);
        uint32_t root = volume.fat.file_cluster - 1; /* the file follows it on FAT32 */
        if (volume.fat.kind == DMD_EXFAT) {
            root = patch(96, 0, 4);
            patch(96, root, 4);
        }
        uint64_t root_at = (uint64_t)dmd_fat_cluster_sector(&volume.fat, root) * DMD_SECTOR_BYTES;
        damage_each_byte(0, 112);
        damage_each_byte(446, 16);
        damage_each_byte(root_at, volume.fat.kind == DMD_EXFAT ? 192 : 32);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(fat16_and_fat32_play_with_any_cluster_size),
        TEST_CASE(any_partition_of_an_mbr_plays),
        TEST_CASE(a_gpt_plays_past_its_efi_partition),
        TEST_CASE(litter_from_macos_and_windows_is_passed_over),
        TEST_CASE(a_file_in_more_pieces_than_are_remembered_plays),
        TEST_CASE(exfat_plays_with_and_without_a_chain),
        TEST_CASE(a_whole_file_needs_one_command_for_each_seek),
        TEST_CASE(each_fault_has_its_own_status),
        TEST_CASE(the_end_of_a_boot_sector_is_not_taken_for_a_partition),
        TEST_CASE(a_bad_sector_leaves_the_rest_readable),
        TEST_CASE(a_chain_that_breaks_or_loops_is_damage),
        TEST_CASE(a_root_folder_that_loops_ends),
        TEST_CASE(no_damaged_field_keeps_the_reader_busy),
    };
    if (!shell("for tool in mkfs.fat mkfs.exfat sfdisk mcopy node; do command -v $tool; done")) {
        puts("skipped: needs dosfstools, exfatprogs, fdisk, mtools and node");
        return SKIPPED_STATUS;
    }
    return test_run("volume", cases, DMD_COUNT(cases));
}
