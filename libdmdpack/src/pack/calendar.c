/* Reads the `when` section. */
#include "pack/calendar.h"

#include <string.h>

bool dmd_calendar_facts_read(dmd_context *context, const dmd_pack_file *pack,
                             dmd_calendar_facts *out) {
    dmd_when_header header;
    dmd_bytes section;
    *out = (dmd_calendar_facts){0};
    if (!dmd_pack_load_optional(context, pack, DMD_SECTION_WHEN, sizeof header, &section)) {
        return false;
    }
    if (!section.bytes) {
        return true;
    }
    memcpy(&header, section.bytes, sizeof header);
    size_t left = section.size - sizeof header;
    if (header.page_count > left / sizeof(uint32_t)) {
        return dmd_section_damaged(pack, dmd_pack_find(pack, DMD_SECTION_WHEN), context->diag);
    }
    out->last_date = header.last_date;
    out->digests = (dmd_bytes){section.bytes + sizeof header, header.page_count * sizeof(uint32_t)};
    out->rules = (dmd_bytes){out->digests.bytes + out->digests.size, left - out->digests.size};
    return true;
}

uint32_t dmd_calendar_page_digest(const dmd_calendar_facts *facts, size_t page) {
    return page < facts->digests.size / sizeof(uint32_t)
               ? dmd_get_u32(facts->digests.bytes + page * sizeof(uint32_t))
               : 0;
}

void dmd_date_describe(dmd_buffer *out, uint16_t date) {
    const unsigned year = DMD_DATE(1, 0, 0);
    const unsigned month = DMD_DATE(0, 1, 0);
    dmd_buffer_printf(out, "%u-%02u-%02u", DMD_DATE_BASE_YEAR + date / year, date % year / month,
                      date % month);
}
