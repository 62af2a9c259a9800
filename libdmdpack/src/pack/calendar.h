/* The `when` section: what tools need to know of a calendar, whose rules in LIVE no longer show
 * what the script said. */
#ifndef DMD_PACK_CALENDAR_H
#define DMD_PACK_CALENDAR_H

#include "base/buffer.h"
#include "core/live.h"
#include "pack/reader.h"

#define DMD_SECTION_WHEN DMD_FOURCC('w', 'h', 'e', 'n')

/* A flag of a rule in this section: it follows the sun or odd and even days, and in place of its
 * minutes it has a digest of how. */
#define DMD_RULE_VARIES 0x80

/* The section starts with this. A u32 for each page follows, and then the rules. */
typedef struct {
    uint32_t page_count;
    uint16_t last_date; /* on which a page's dates with a year end; 0 for none */
    uint16_t reserved;
} dmd_when_header;

/* All empty for a pack with no such section. */
typedef struct {
    uint16_t last_date;
    dmd_bytes digests; /* a u32 for each page's conditions; 0 if it has none */
    dmd_bytes rules;   /* as the script gave them; NULL with no section */
} dmd_calendar_facts;

bool dmd_calendar_facts_read(dmd_context *context, const dmd_pack_file *pack,
                             dmd_calendar_facts *out);

uint32_t dmd_calendar_page_digest(const dmd_calendar_facts *facts, size_t page);

/* As 2027-12-31. */
void dmd_date_describe(dmd_buffer *out, uint16_t date);

#endif
