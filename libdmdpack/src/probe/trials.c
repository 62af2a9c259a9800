/* Runs the interview, and runs it again in other ways while the panel shows nothing or nonsense:
 * with the other OE level, each protocol in the table of markings, more lines, and each row scheme.
 */
#include "probe/session.h"

#include "base/numbers.h"
#include "link/link.h"
#include "script/markings.h"
#include "script/profile.h"

#include <string.h>

/* With fewer, binary addresses never clock a 1 into a row register, so its panel stays dark. */
#define ADDRESSES_THAT_FILL_A_REGISTER 8U
/* Steps seen to be dark that suggest LEDs on lines that are not driven. */
#define DARK_STEPS_FOR_MORE_LINES 2U
#define MAX_HALF_LIT 16U

static bool is_over(const dmdpack_probe *probe, dmd_turn_kind outcome) {
    return outcome == DMD_TURN_DONE || outcome == DMD_TURN_FAILED || probe->trials_ended;
}

static bool show(const dmdpack_probe *probe, size_t step) {
    const dmd_wall *wall = probe->wall;
    dmd_context scratch = dmd_subcontext_open(probe->context.diag);
    const uint8_t *frame = dmd_probe_frame(&scratch, wall, &probe->series.steps[step]);
    bool shown = frame && dmd_link_show(probe->link, frame, wall->drive.frame_bytes, 0);
    return dmd_subcontext_close(&scratch, shown);
}

static dmd_turn_kind run_interview(dmdpack_probe *probe) {
    dmd_interview *interview = &probe->interview;
    dmd_turn turn = dmd_interview_next(interview);
    for (; turn.kind == DMD_TURN_ASK; turn = dmd_interview_next(interview)) {
        if (probe->link != NULL && !show(probe, turn.step)) {
            return DMD_TURN_FAILED;
        }
        if (dmd_probe_ask(probe, turn)) {
            if (probe->stale_setup && turn.step == DMD_PROBE_LIFE_STEP &&
                interview->answers[turn.step].sight != DMD_SIGHT_NONE) {
                dmd_probe_announce_power_cycle(probe);
            }
            continue;
        }
        if (!turn.optional) {
            probe->trials_ended = interview->on_trial && interview->answer_count == 0;
            return probe->trials_ended ? DMD_TURN_DARK
                                       : dmd_probe_report_no_answer(probe, turn.step);
        }
        interview->checks_skipped = true;
    }
    return turn.kind;
}

/* False if the panel or the board cannot be driven so, which is no fault of the user's. */
static bool set_up(dmdpack_probe *probe, const dmd_probe_label *label, const char **card) {
    dmd_context *contexts[] = {&probe->context,
                               probe->link ? &probe->link->context : &probe->context};
    dmd_diag *own[] = {contexts[0]->diag, contexts[1]->diag};
    dmd_diag *unheard = dmdpack_diagnostics_new();
    if (unheard == NULL) {
        return false;
    }
    contexts[0]->diag = contexts[1]->diag = unheard;
    bool ready = dmd_probe_prepare(probe, label);
    if (ready && probe->link != NULL) {
        ready = dmd_link_set_drive(probe->link, &probe->wall->drive);
        probe->refused_trials += !ready;
    } else if (ready) {
        const char *folder = dmd_arena_printf(probe->context.arena, "%s/try-%zu",
                                              probe->card_folder, probe->trial_count + 1);
        *card = folder != NULL ? dmd_probe_build_card(probe, folder) : NULL;
        ready = *card != NULL;
    }
    contexts[0]->diag = own[0];
    contexts[1]->diag = own[1];
    dmdpack_diagnostics_free(unheard);
    return ready;
}

/* `on_trial` gives up at the first sign that the label is wrong. */
static dmd_turn_kind start_again(dmdpack_probe *probe, const dmd_probe_label *label,
                                 bool on_trial) {
    const char *card = NULL;
    if (probe->trials_ended || !set_up(probe, label, &card)) {
        return DMD_TURN_DARK;
    }
    probe->stale_setup =
        probe->stale_setup || (probe->sent_chip != NULL && probe->sent_chip != label->chip);
    probe->sent_chip = label->chip;
    probe->trial_count++;
    probe->interview.on_trial = on_trial;
    dmd_probe_announce_restart(probe, card);
    return run_interview(probe);
}

/* Two sets of lines work, and no step lights too much, but some light nothing. */
static bool may_need_more_lines(const dmd_interview *interview) {
    size_t dark_steps = 0;
    for (size_t step = DMD_PROBE_AREA_STEPS;
         step < DMD_PROBE_USUAL_STEPS && step < interview->series->step_count; step++) {
        dmd_answer answer = interview->answers[step];
        if (answer.times > 1 && answer.sight == DMD_SIGHT_SOME) {
            return false;
        }
        dark_steps += answer.times > 0 && !dmd_sight_is_led(answer.sight);
    }
    return dark_steps >= DARK_STEPS_FOR_MORE_LINES && interview->series->label.line_sets == 0 &&
           interview->shape.lanes > interview->shape.color_count;
}

/* Each scheme but the label's, the commonest first. Returns `outcome` if none does better. */
static dmd_turn_kind try_schemes(dmdpack_probe *probe, dmd_probe_label label,
                                 dmd_turn_kind outcome) {
    const dmd_word *schemes = dmd_type_key(&dmd_profile_type, "addressing")->type->words;
    const char *tried = label.addressing != NULL ? label.addressing : schemes[0].name;
    size_t count = 1;
    while (schemes[count].name != NULL) {
        count++;
    }
    for (size_t i = 0; i < count && !probe->addressing_given && !is_over(probe, outcome); i++) {
        label.addressing = schemes[(DMD_ADDRESS_SHIFT_ABC + i) % count].name;
        dmd_turn_kind trial =
            strcmp(label.addressing, tried) != 0 ? start_again(probe, &label, true) : outcome;
        outcome = trial == DMD_TURN_DONE || trial == DMD_TURN_FAILED ? trial : outcome;
    }
    return outcome;
}

/* Returns `outcome`, the last interview's, if no further set of lines does better. */
static dmd_turn_kind try_more_lines(dmdpack_probe *probe, dmd_turn_kind outcome) {
    if (outcome != DMD_TURN_BLIND && outcome != DMD_TURN_NO_FIT) {
        return outcome;
    }
    const dmd_probe_label label = probe->series.label;
    dmd_probe_label wider = label;
    wider.line_sets =
        may_need_more_lines(&probe->interview) ? probe->series.max_sets : DMD_PROBE_MAX_SETS;
    while (wider.line_sets++ < DMD_PROBE_MAX_SETS && !is_over(probe, outcome)) {
        if ((uint32_t)label.height % (label.addresses * wider.line_sets) == 0) {
            dmd_turn_kind trial = start_again(probe, &wider, true);
            outcome = trial == DMD_TURN_DONE || trial == DMD_TURN_FAILED ? trial : outcome;
        }
    }
    return outcome;
}

/* For an interview in which the panel lit, but not one pixel at a time. */
static dmd_turn_kind try_wirings(dmdpack_probe *probe, dmd_turn_kind outcome) {
    const dmd_probe_label label = probe->series.label;
    outcome = try_more_lines(probe, outcome);
    return outcome == DMD_TURN_BLIND ? try_schemes(probe, label, outcome) : outcome;
}

static bool has_protocol(const dmd_probe_label *label, const char *description) {
    return strcmp(label->chip != NULL ? label->chip->description : dmd_markings[0].description,
                  description) == 0;
}

/* Each protocol but the label's. S-PWM chips have no OE level, and light the wrong rows for a
 * protocol that is like their own, so all are tried before any row scheme. */
static dmd_turn_kind try_chips(dmdpack_probe *probe, const dmd_probe_label *label,
                               dmd_turn_kind outcome) {
    const dmd_marking *half_lit[MAX_HALF_LIT];
    size_t count = 0;
    dmd_probe_label other = *label;
    for (const dmd_marking *chip = dmd_markings; chip->name && !is_over(probe, outcome); chip++) {
        bool suits = chip->kind == DMD_CHIP_PLAIN ||
                     (chip->kind == DMD_CHIP_SPWM && label->enable == probe->label.enable &&
                      label->color_count == DMD_COLOR_CHANNELS);
        if (!suits || strcmp(chip->name, chip->description) != 0 ||
            has_protocol(label, chip->name)) {
            continue;
        }
        other.chip = chip;
        dmd_turn_kind trial = start_again(probe, &other, true);
        bool waits = chip->kind == DMD_CHIP_SPWM && count < MAX_HALF_LIT;
        trial = waits ? try_more_lines(probe, trial) : try_wirings(probe, trial);
        if (waits && trial == DMD_TURN_BLIND) {
            half_lit[count++] = chip;
        }
        outcome = trial != DMD_TURN_DARK ? trial : outcome;
    }
    for (size_t i = 0; i < count; i++) {
        other.chip = half_lit[i];
        outcome = try_schemes(probe, other, outcome);
    }
    return outcome;
}

static dmd_turn_kind try_to_light(dmdpack_probe *probe) {
    const char *other_level = probe->wall->drive.flags & DMD_DRIVE_ENABLE_HIGH ? "low" : "high";
    bool has_level = probe->label.enable == NULL && !dmd_probe_is_spwm(&probe->label);
    dmd_probe_label inverted = probe->label;
    inverted.enable = other_level;
    dmd_turn_kind outcome = DMD_TURN_DARK;
    /* A port makes this trial cheaper than the question of the markings. */
    bool level_first = has_level && probe->link != NULL;
    if (level_first) {
        outcome = try_wirings(probe, start_again(probe, &inverted, false));
    }
    if (!is_over(probe, outcome) && dmd_probe_ask_markings(probe)) {
        outcome = try_wirings(probe, start_again(probe, &probe->label, true));
        inverted = probe->label;
        inverted.enable = other_level;
        has_level = has_level && !dmd_probe_is_spwm(&probe->label);
        level_first = false;
    }
    if (!is_over(probe, outcome) && has_level && !level_first) {
        outcome = try_wirings(probe, start_again(probe, &inverted, true));
    }
    outcome = try_chips(probe, &probe->label, outcome);
    if (probe->label.addressing == NULL && probe->label.addresses <= DMD_PROBE_BINARY_ADDRESSES) {
        dmd_probe_label shifted = probe->label;
        shifted.addressing = dmd_addressing_name(DMD_ADDRESS_SHIFT_ABC);
        outcome = try_chips(probe, &shifted, outcome);
    }
    outcome = has_level ? try_chips(probe, &inverted, outcome) : outcome;
    if (probe->label.addresses < ADDRESSES_THAT_FILL_A_REGISTER) {
        outcome = try_schemes(probe, probe->label, outcome);
        outcome = has_level ? try_schemes(probe, inverted, outcome) : outcome;
    }
    return outcome;
}

static const char *const failures[][2] = {
    [DMD_TURN_DARK] = {"the panel shows nothing", DMD_PROBE_DARK_HINT},
    [DMD_TURN_BLIND] =
        {"too many steps light no pixel, or more than one",
         "check --size and --scan; if they are right, give the row chips' marking as "
         "--row-chip, another --addressing, or --line-sets if the panel has R3"},
    [DMD_TURN_NO_FIT] = {"no map in the notation fits the answers",
                         "check --size and --scan, and that columns count from 1 at the left. If "
                         "the chips have more outputs than LEDs, give --clocks. For a panel that "
                         "follows no pattern, --walk visits every output"},
};

/* A board may refuse a third set of lines that nobody asked for. */
static bool set_first_drive(dmdpack_probe *probe) {
    dmd_probe_label label = probe->series.label;
    if (probe->series.max_sets > 2 && label.line_sets == 0) {
        const char *card = NULL;
        if (set_up(probe, &label, &card)) {
            return true;
        }
        label.six_lines = probe->label.six_lines = true;
        if (!dmd_probe_prepare(probe, &label)) {
            return false;
        }
    }
    return dmd_link_set_drive(probe->link, &probe->wall->drive);
}

bool dmd_probe_find_wiring(dmdpack_probe *probe) {
    if (probe->link != NULL && !set_first_drive(probe)) {
        return false;
    }
    probe->sent_chip = probe->label.chip;
    dmd_turn_kind outcome = run_interview(probe);
    if (probe->link != NULL || probe->card_folder != NULL) {
        outcome = outcome == DMD_TURN_DARK ? try_to_light(probe) : try_wirings(probe, outcome);
    }
    if (outcome != DMD_TURN_DONE && outcome != DMD_TURN_FAILED) {
        if (probe->refused_trials > 0) {
            dmd_warning(probe->context.diag, (dmd_place){0},
                        "the board cannot drive %zu of the trials", probe->refused_trials);
            dmd_hint(probe->context.diag,
                     "a Pico with this version's firmware drives every protocol");
        }
        dmd_error(probe->context.diag, (dmd_place){0}, "%s", failures[outcome][0]);
        dmd_hint(probe->context.diag, "%s", failures[outcome][1]);
    }
    return outcome != DMD_TURN_FAILED && (probe->link == NULL || dmd_link_release(probe->link)) &&
           outcome == DMD_TURN_DONE;
}
