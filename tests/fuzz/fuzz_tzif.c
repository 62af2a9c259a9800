/* The files of the tz database. One that is accepted must give a table that a pack may hold. */
#include "fuzz/support/harness.h"

#include "live/time_zone.h"

#include <stdlib.h>
#include <string.h>

/* RFC 9636, 3.2: an offset is less than 26 hours. */
#define MAX_OFFSET_MIN (26 * 60)

static void check_table(const dmd_time_zone *time_zone) {
    FUZZ_REQUIRE(time_zone->count >= 1 && time_zone->items[0].from_utc == 0);
    for (size_t i = 0; i < time_zone->count; i++) {
        FUZZ_REQUIRE(i == 0 || time_zone->items[i].from_utc > time_zone->items[i - 1].from_utc);
        FUZZ_REQUIRE(abs(time_zone->items[i].offset_min) <= MAX_OFFSET_MIN);
    }
    int64_t local_s = time_zone->items[time_zone->count / 2].from_utc;
    FUZZ_REQUIRE(llabs(dmd_time_zone_to_utc(time_zone, local_s) - local_s) <=
                 MAX_OFFSET_MIN * 60LL);
}

void fuzz_one(dmd_context *context, const uint8_t *bytes, size_t size) {
    dmd_bytes file = {memcpy(fuzz_alloc(context, size + 1), bytes, size), size};
    dmd_time_zone time_zone = {0};
    if (dmd_tzif_read(context->arena, file, &time_zone) == NULL) {
        check_table(&time_zone);
    }
}
