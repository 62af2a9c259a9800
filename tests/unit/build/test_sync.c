/* What makes a card safe to pull out: a file is synced whole, then renamed, and then its folder is
 * synced. This program's own fsync stands in for the system's, and notes what it sees. */
#include "base/output.h"
#include "build/build.h"
#include "support/unit.h"

#include <errno.h>
#include <linux/magic.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#define PACK "card/SIGN.DMD"

static struct medium {
    bool fails, corrupts;
    off_t synced_bytes; /* of the file, when it was last synced before it had its name */
    bool folder_synced; /* after that */
} card;

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int fsync(int descriptor) {
    struct stat file;
    struct stat named = {0};
    struct stat folder = {0};
    fstat(descriptor, &file);
    stat(PACK, &named);
    stat("card", &folder);
    if (file.st_ino == folder.st_ino) {
        card.folder_synced = card.synced_bytes > 0 && named.st_size == card.synced_bytes;
    } else if (file.st_ino != named.st_ino) {
        card.synced_bytes = file.st_size;
    }
    if (card.corrupts && S_ISREG(file.st_mode)) {
        CHECK_EQUAL(pwrite(descriptor, "worn", 4, file.st_size - 4), 4);
    }
    errno = EIO;
    return card.fails ? -1 : 0;
}

static bool build_on(struct medium medium) {
    const dmd_build_options options = {.target = DMD_BUILD_CARD, .folder = "card"};
    dmd_pack_set packs;
    test_write_text("sign.yaml", "display: {panel: p10}\npages: [{text: A}]\n");
    card = medium;
    bool built = dmd_build_script(test_context(), "sign.yaml", &options, &packs);
    card.fails = card.corrupts = false;
    return built;
}

static off_t pack_bytes(void) {
    struct stat status;
    REQUIRE(stat(PACK, &status) == 0);
    return status.st_size;
}

static void a_pack_is_synced_whole_before_it_has_its_name(void) {
    REQUIRE(build_on((struct medium){0}));
    CHECK_EQUAL(card.synced_bytes, pack_bytes());
    CU_ASSERT(card.folder_synced);
}

static void so_is_any_other_file(void) {
    card = (struct medium){0};
    REQUIRE(dmd_output_save(PACK, "seven..", 7, test_context()->diag));
    CHECK_EQUAL(card.synced_bytes, 7);
    CU_ASSERT(card.folder_synced);
}

static void a_sync_that_fails_leaves_the_old_pack(void) {
    test_write_text(PACK, "old");
    CU_ASSERT(!build_on((struct medium){.fails = true}));
    CU_ASSERT(test_reported(strerror(EIO)));
    CHECK_EQUAL(pack_bytes(), 3);
}

static void a_card_that_gives_back_other_bytes_leaves_the_old_pack(void) {
    test_write_text(PACK, "old");
    /* A folder that is only in memory is not read back. */
    struct statfs system = {0};
    statfs(".", &system);
    bool is_read_back = system.f_type != TMPFS_MAGIC;
    CHECK_EQUAL(build_on((struct medium){.corrupts = true}), !is_read_back);
    CHECK_EQUAL(pack_bytes() == 3, is_read_back);
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(a_pack_is_synced_whole_before_it_has_its_name),
        TEST_CASE(so_is_any_other_file),
        TEST_CASE(a_sync_that_fails_leaves_the_old_pack),
        TEST_CASE(a_card_that_gives_back_other_bytes_leaves_the_old_pack),
    };
    return test_run("sync", cases, DMD_COUNT(cases));
}
