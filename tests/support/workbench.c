/* Cables a simulated board to a panel that its pack was not made for. */
#include "support/workbench.h"

#include "build/build.h"
#include "probe/interview.h"
#include "probe/session.h"
#include "support/panel_rig.h"

#include <stdio.h>
#include <string.h>

#define MAX_ANSWERS 2000U
#define SETTLING_REFRESHES 9
#define CONTROL_PINS (DMD_ADDRESS_PINS | DMD_PIN_OE)

/* The board's pins go to a model of the panel that it expects, which only passes them on to this.
 * A model is not told of single clocks, so it sends those of a whole chain when the latch falls. */
static dmd_chips *cabled_panel;

static void pass_pins(dmd_chips *chips, uint32_t changed) {
    dmd_chips *panel = cabled_panel;
    uint32_t control = chips->pins & CONTROL_PINS;
    if ((changed & DMD_PIN_LATCH) && !(chips->pins & DMD_PIN_LATCH)) {
        for (uint32_t i = 0; i < chips->chain_clocks; i++) {
            uint32_t field = chips->chain[(chips->farthest + i) % chips->chain_clocks];
            uint32_t pins = control | field << DMD_DATA_SHIFT |
                            (chips->chain_clocks - i <= chips->latch_clocks ? DMD_PIN_LATCH : 0);
            dmd_chips_set_pins(panel, pins);
            dmd_chips_set_pins(panel, pins | DMD_PIN_CLOCK);
        }
        dmd_chips_set_pins(panel, control | DMD_PIN_LATCH);
    }
    dmd_chips_set_pins(panel, control);
}

static void pass_time(dmd_chips *chips, uint16_t units) {
    (void)chips;
    if (cabled_panel->wait != NULL) {
        cabled_panel->wait(cabled_panel, units);
    }
}

/* Bit n: the pixel's LED of channel n is lit. */
static uint32_t pixel_look(const test_workbench *bench, int32_t pixel) {
    const dmd_profile *profile = bench->truth->profile;
    uint32_t look = 0;
    for (uint32_t c = 0; c < profile->color_count; c++) {
        dmd_cell cell =
            dmd_profile_cell(profile, pixel % profile->width, pixel / profile->width, c);
        bool lit = dmd_chips_light(bench->panel, cell.address, cell.stage)[cell.lane] > 0;
        look |= (uint32_t)lit << profile->colors[c];
    }
    return look;
}

static void describe(const test_workbench *bench, char text[TEST_SIGHT_BYTES]) {
    static const char *const names[] = {"",     "red",     "green", "yellow",
                                        "blue", "magenta", "cyan",  ""};
    const dmd_profile *profile = bench->truth->profile;
    int32_t pixels = profile->width * profile->height;
    int32_t counts[2] = {0}; /* of pixels that are not dark, and that are not wholly lit */
    int32_t last[2] = {0};
    for (int32_t pixel = 0; pixel < pixels; pixel++) {
        uint32_t look = pixel_look(bench, pixel);
        const bool differs[] = {look != 0, look != (1U << profile->color_count) - 1};
        for (size_t i = 0; i < 2; i++) {
            counts[i] += differs[i];
            last[i] = differs[i] ? pixel : last[i];
        }
    }
    int32_t odd = counts[0] == 1 ? last[0] : last[1];
    if (counts[0] == 1 || counts[1] == 1) {
        snprintf(text, TEST_SIGHT_BYTES, "%d %d %s", odd % profile->width + 1,
                 odd / profile->width + 1, names[pixel_look(bench, odd)]);
    } else {
        const char *amount = counts[1] == 0 ? "all" : "some";
        snprintf(text, TEST_SIGHT_BYTES, "%s", counts[0] == 0 ? "none" : amount);
    }
}

void test_workbench_view(const test_workbench *bench, const dmd_drive *drive, const uint8_t *frame,
                         char text[TEST_SIGHT_BYTES]) {
    dmd_arena *arena = dmd_arena_new();
    dmd_chips *cable = dmd_chips_new(arena, drive);
    REQUIRE(cable != NULL);
    cabled_panel = bench->panel;
    cable->react = pass_pins;
    cable->wait = pass_time;
    dmd_clock_setup(cable);
    /* A row register that is driven in the wrong way takes some refreshes to fill. */
    bool same_scheme = drive->address_scheme == bench->truth->drive.address_scheme;
    for (int left = same_scheme ? 1 : SETTLING_REFRESHES; left > 0; left--) {
        dmd_chips_clear_light(cabled_panel);
        dmd_clock_frame(cable, frame);
    }
    describe(bench, text);
    dmd_arena_free(arena);
}

const char *test_workbench_look(const test_workbench *bench, size_t step) {
    if (bench->seen[step][0] == '\0') {
        dmd_context context = {.arena = dmd_arena_new(), .diag = test_context()->diag};
        const dmd_simulation_options options = {.has_program = true, .program = (uint16_t)step};
        dmd_simulator *board = dmd_simulator_open(&context, &bench->card, &options);
        REQUIRE(board && dmd_simulator_go_to(board, dmd_simulator_state(board).loop_ticks - 1));
        test_workbench_view(bench, &dmd_simulator_layout(board, 0)->drive,
                            dmd_simulator_wire(board, 0), bench->seen[step]);
        dmd_arena_free(context.arena);
    }
    return bench->seen[step];
}

test_workbench *test_workbench_new(const char *panel, const char *connector,
                                   dmd_probe_label label) {
    dmd_context *context = test_context();
    test_workbench *bench = dmd_arena_alloc(context->arena, 1, sizeof *bench);
    REQUIRE(bench != NULL);
    bench->truth = test_wall(panel, (dmd_wall_spec){0});
    bench->panel = dmd_chips_new(context->arena, &bench->truth->drive);
    label.connector = dmd_connectors;
    while (strcmp(label.connector->name, connector) != 0) {
        label.connector++;
    }
    label.width = bench->truth->width;
    label.height = bench->truth->height;
    label.addresses = label.addresses != 0 ? label.addresses : bench->truth->drive.addresses;
    label.color_count = bench->truth->profile->color_count;
    REQUIRE(dmd_probe_series_make(context, &label, &bench->series));
    const dmd_sign *sign = dmd_probe_sign(context, &bench->series, TEST_HOLD_S);
    const dmd_build_options options = {.target = DMD_BUILD_SCRATCH, .jobs = 1};
    REQUIRE(sign != NULL && dmd_build(context, sign, &options, &bench->card));
    bench->raw = sign->display.wall->profile;
    bench->seen = dmd_arena_alloc(context->arena, bench->series.step_count, TEST_SIGHT_BYTES);
    REQUIRE(bench->panel != NULL && bench->seen != NULL);
    return bench;
}

dmd_turn_kind test_workbench_run(const test_workbench *bench, const test_slip *slips,
                                 dmd_interview *interview) {
    REQUIRE(dmd_interview_start(test_context(), &bench->series, interview));
    dmd_turn turn = dmd_interview_next(interview);
    for (size_t asked = 0; turn.kind == DMD_TURN_ASK; asked++) {
        REQUIRE(asked < MAX_ANSWERS);
        bool slips_now = slips != NULL && slips->text != NULL && slips->at == asked;
        dmd_interview_answer(interview, turn.step,
                             slips_now ? slips++->text : test_workbench_look(bench, turn.step));
        turn = dmd_interview_next(interview);
    }
    return turn.kind;
}

const char *test_workbench_result(const test_workbench *bench, const dmd_interview *interview) {
    dmd_buffer text = {0};
    REQUIRE(dmd_probe_result(interview, bench->raw, bench->series.label.clocks, &text));
    return dmd_buffer_give(&text, test_context()->arena);
}

static bool same_wiring(const dmd_profile *a, const dmd_profile *b, int32_t x, int32_t y) {
    dmd_cell cells[2][DMD_COLOR_CHANNELS] = {0};
    for (uint32_t c = 0; c < a->color_count; c++) {
        cells[0][a->colors[c]] = dmd_profile_cell(a, x, y, c);
        cells[1][b->colors[c]] = dmd_profile_cell(b, x, y, c);
    }
    return memcmp(cells[0], cells[1], sizeof cells[0]) == 0;
}

bool test_workbench_matches(const test_workbench *bench, const dmd_interview *interview) {
    const dmd_profile *truth = bench->truth->profile;
    const dmd_profile *found = test_profile(test_workbench_result(bench, interview));
    bool same = found != NULL && found->width == truth->width && found->height == truth->height &&
                found->color_count == truth->color_count && found->stages == truth->stages &&
                found->drive.flags == truth->drive.flags &&
                found->drive.address_scheme == truth->drive.address_scheme &&
                found->drive.setup_count == truth->drive.setup_count;
    for (int32_t pixel = 0; same && pixel < truth->width * truth->height; pixel++) {
        same = same_wiring(truth, found, pixel % truth->width, pixel / truth->width);
    }
    return same;
}
