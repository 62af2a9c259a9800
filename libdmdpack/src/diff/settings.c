/* Puts into words the changes to all that is not a page. */
#include "diff/digest.h"
#include "diff/report.h"
#include "live/definitions.h"

#include <string.h>

#define TARGETS (UINT8_MAX + 1U)

static void add(dmd_report *report, const char *text) {
    dmd_buffer_printf(&report->line, "%s", text);
    dmd_report_add(report, DMD_CHANGE_SETTING, NULL, NULL);
}

/* The first page stands for a change that shows on all of them. */
static void add_pictured(dmd_report *report) {
    const dmd_page_outline *page = report->after->all.pages;
    dmd_report_add(report, DMD_CHANGE_SETTING,
                   page->partner ? page->partner : report->before->all.pages, page);
}

static uint64_t digest_sections(const dmd_outline *sign, uint32_t type) {
    uint64_t digest = 0;
    for (size_t i = 0; i < sign->packs.count; i++) {
        const dmd_section *section = dmd_pack_find(sign->packs.packs[i], type);
        digest = dmd_digest(digest, section ? section->crc : 0);
    }
    return digest;
}

static const char *describe_display(dmd_arena *arena, const dmd_summary *summary) {
    const char *text = dmd_arena_printf(
        arena, "%ux%u pixels, %u x %s, %u bit%s", summary->facts.width, summary->facts.height,
        summary->panel_count, summary->panel, summary->bits, summary->bits == 1 ? "" : "s");
    return text ? text : "";
}

static void compare_displays(dmd_report *report) {
    const dmd_outline *old = report->before;
    const dmd_outline *new = report->after;
    const char *was = describe_display(report->arena, &old->summary);
    const char *is = describe_display(report->arena, &new->summary);
    if (strcmp(was, is) != 0) {
        dmd_buffer_printf(&report->line, "display changed: %s -> %s", was, is);
        add_pictured(report);
    } else if (digest_sections(old, DMD_SECTION_WALL) != digest_sections(new, DMD_SECTION_WALL)) {
        dmd_buffer_printf(&report->line, "display changed: wiring, rotation, gamma or colours");
        add_pictured(report);
    } else if (digest_sections(old, DMD_SECTION_DRIVE) != digest_sections(new, DMD_SECTION_DRIVE)) {
        add(report, "display changed: refresh rate, timing, polarity or set-up words");
    }
    if (old->summary.facts.fps != new->summary.facts.fps) {
        dmd_buffer_printf(&report->line, "fps changed: %u -> %u", old->summary.facts.fps,
                          new->summary.facts.fps);
        add(report, "");
    }
}

static uint64_t digest_dimming(const dmd_live_reader *live) {
    uint32_t levels[TARGETS];
    for (uint32_t i = 0; i < TARGETS; i++) {
        levels[i] = i + 1;
    }
    bool sensed = live->header.flags & DMD_LIVE_LIGHT_SENSOR;
    return dmd_digest(dmd_digest_rules(live, DMD_RULE_BRIGHTNESS, levels),
                      sensed ? live->header.dark_level + 1U : 0);
}

static unsigned percent(uint32_t brightness) {
    return (brightness * 100 + DMD_FULL_BRIGHTNESS / 2) / DMD_FULL_BRIGHTNESS;
}

static void compare_brightness(dmd_report *report) {
    uint32_t was = report->before->summary.facts.brightness;
    uint32_t is = report->after->summary.facts.brightness;
    if (digest_dimming(report->before->live) != digest_dimming(report->after->live)) {
        add(report, "brightness changed: its times, its levels or the light sensor");
    } else if (was != is) {
        dmd_buffer_printf(&report->line, "brightness changed: %u%% -> %u%%", percent(was),
                          percent(is));
        add_pictured(report);
    }
}

/* Whether the rules of a kind differ: for one program of the new sign, or with DMD_NO_PARTNER for
 * all targets. A program goes by its number in the new sign, so renumbering is no change. */
static bool rules_differ(const dmd_report *report, dmd_rule_kind kind, uint32_t program) {
    uint32_t old_ids[TARGETS];
    uint32_t new_ids[TARGETS];
    for (uint32_t i = 0; i < TARGETS; i++) {
        uint32_t now = i == DMD_NO_PROGRAM ? i : report->new_program[i];
        now = now == DMD_NO_PARTNER ? TARGETS : now;
        old_ids[i] = program == DMD_NO_PARTNER || now == program ? now + 1 : 0;
        new_ids[i] = program == DMD_NO_PARTNER || i == program ? i + 1 : 0;
    }
    return dmd_digest_rules(report->before->live, kind, old_ids) !=
           dmd_digest_rules(report->after->live, kind, new_ids);
}

static void compare_program(dmd_report *report, uint32_t program) {
    uint32_t old = report->old_program[program];
    if (old == DMD_NO_PARTNER) {
        dmd_report_program(report, report->after, program);
        add(report, " added");
        return;
    }
    if (strcmp(report->before->summary.facts.programs[old].name,
               report->after->summary.facts.programs[program].name) != 0) {
        dmd_report_program(report, report->after, program);
        dmd_buffer_printf(&report->line, " renamed: it was ");
        dmd_report_program(report, report->before, old);
        add(report, "");
    }
    if (rules_differ(report, DMD_RULE_PROGRAM, program)) {
        dmd_buffer_printf(&report->line, "schedule changed: when ");
        dmd_report_program(report, report->after, program);
        add(report, " plays");
    }
}

static void compare_programs(dmd_report *report) {
    bool reordered = false;
    uint32_t last = 0;
    for (uint32_t i = 0; i < report->before->summary.facts.program_count; i++) {
        if (report->new_program[i] == DMD_NO_PARTNER) {
            dmd_report_program(report, report->before, i);
            add(report, " removed");
        } else {
            reordered |= report->new_program[i] < last;
            last = report->new_program[i];
        }
    }
    for (uint32_t i = 0; i < report->after->summary.facts.program_count; i++) {
        compare_program(report, i);
    }
    if (reordered) {
        add(report, "schedule changed: the order of the programs");
    }
}

static bool keeps(const dmd_sign_definitions *sign, const dmd_kept_entry *entry) {
    for (size_t i = 0; i < sign->kept_count; i++) {
        if (sign->entries.kept[i].digits != 0 &&
            memcmp(sign->entries.kept[i].name_crc, entry->name_crc, sizeof entry->name_crc) == 0) {
            return true;
        }
    }
    return false;
}

static bool keeps_all(const dmd_sign_definitions *sign, const dmd_sign_definitions *other) {
    bool all = true;
    for (size_t i = 0; i < other->kept_count; i++) {
        all &= other->entries.kept[i].digits == 0 || keeps(sign, &other->entries.kept[i]);
    }
    return all;
}

/* A timer that is added or removed shows as a change of its page. */
static void compare_definitions(dmd_report *report) {
    const dmd_sign_definitions *old = &report->before->summary.definitions;
    const dmd_sign_definitions *new = &report->after->summary.definitions;
    if (!keeps_all(old, new) || !keeps_all(new, old)) {
        add(report, "kept values changed: which of them outlive a power cut");
    }
    for (size_t i = 0; i < new->timer_count; i++) {
        const dmd_timer_entry *is = &new->entries.timers[i];
        size_t place = dmd_timer_place(old, new->timer_names[i]);
        const dmd_timer_entry *was = place < old->timer_count ? &old->entries.timers[place] : NULL;
        if (was && (was->from_s != is->from_s || was->to_s != is->to_s ||
                    memcmp(was->controls, is->controls, sizeof is->controls) != 0)) {
            dmd_buffer_printf(&report->line, "timer '");
            dmd_buffer_printable(&report->line, new->timer_names[i]);
            add(report, "' changed: its ends, its keys or its inputs");
        }
    }
}

void dmd_report_settings(dmd_report *report) {
    const dmd_live_reader *old = report->before->live;
    const dmd_live_reader *new = report->after->live;
    compare_displays(report);
    compare_brightness(report);
    compare_programs(report);
    compare_definitions(report);
    if (rules_differ(report, DMD_RULE_ALARM, DMD_NO_PARTNER)) {
        add(report, "alarms changed");
    }
    /* A sign with nothing live has no time zone to compare. */
    if (old->section.size > 0 && new->section.size > 0 &&
        dmd_digest_time_zone(old) != dmd_digest_time_zone(new)) {
        add(report, "time zone changed");
    }
    if (dmd_digest_menu(old) != dmd_digest_menu(new) ||
        report->before->menu_pictures != report->after->menu_pictures) {
        add(report, "menu changed");
    }
}
