/* The files of the tz database. One that is accepted must give a table that a pack may hold. */
#include "fuzz/support/harness.h"

#include "live/tzif.h"
#include "live/zone.h"

#include <stdlib.h>
#include <string.h>

/* RFC 9636, 3.2: an offset is less than 26 hours. */
#define MOST_OFFSET_MIN (26 * 60)

static void check_zone(const dmd_zone *zone) {
    FUZZ_REQUIRE(zone->count >= 1 && zone->entries[0].from_utc == 0);
    for (size_t i = 0; i < zone->count; i++) {
        FUZZ_REQUIRE(i == 0 || zone->entries[i].from_utc > zone->entries[i - 1].from_utc);
        FUZZ_REQUIRE(abs(zone->entries[i].offset_min) <= MOST_OFFSET_MIN);
    }
    int64_t local_s = zone->entries[zone->count / 2].from_utc;
    FUZZ_REQUIRE(llabs(dmd_zone_to_utc(zone, local_s) - local_s) <= MOST_OFFSET_MIN * 60LL);
}

void fuzz_one(dmd_context *context, const uint8_t *bytes, size_t size) {
    dmd_bytes file = {memcpy(fuzz_alloc(context, size + 1), bytes, size), size};
    dmd_buffer entries = {0};
    if (dmd_tzif_read(file, &entries) == NULL) {
        check_zone(&(dmd_zone){(const void *)entries.bytes, entries.size / sizeof(dmd_zone_entry)});
    }
    dmd_buffer_free(&entries);
}
