/* The timers of a preview's sign: what they read, and whether the commands for them fit. */
#include "preview/preview.h"

#include "base/suggest.h"

const dmdpack_timer *dmdpack_preview_timer(dmdpack_preview *preview, size_t index) {
    const dmd_sign_definitions *all = preview->sign ? &preview->sign->summary.definitions : NULL;
    dmd_timer_report report;
    if (!all || index >= all->timer_count ||
        !dmd_simulator_timer(preview->board->simulator, (uint8_t)index, &report)) {
        return NULL;
    }
    const dmd_timer_entry *entry = &all->entries.timers[index];
    preview->timers[index] = (dmdpack_timer){all->timer_names[index], entry->from_s, entry->to_s,
                                             report.seconds, report.running};
    return &preview->timers[index];
}

bool dmd_preview_check_timers(const dmd_controls *controls, const dmdpack_sign *sign,
                              const char *path, dmd_diag *diag) {
    const dmd_sign_definitions *all = &sign->summary.definitions;
    for (size_t i = 0; i < controls->timer_events.count; i++) {
        const dmd_timer_command *command = &controls->timer_events.items[i].command;
        if (!dmd_timer_command_fits(command, all)) {
            dmd_suggestion suggestion = dmd_suggestion_for(command->name);
            for (size_t timer = 0; timer < all->timer_count; timer++) {
                dmd_suggestion_offer(&suggestion, all->timer_names[timer]);
            }
            dmd_file_error(diag, path, "the sign has no timer '%s'", command->name);
            if (!dmd_suggestion_hint(&suggestion, diag)) {
                dmd_hint(diag, "'dmdpack inspect' lists its timers");
            }
            return false;
        }
    }
    return true;
}
