/* Packs, through the player core on a board with keys and a clock, and then through the host's
 * reader, verify, facts and simulator. The input is a `scenario` and then a pack, whose CRCs are
 * made right first. */
#include "fuzz/support/harness.h"

#include "base/output.h"
#include "fuzz/support/hardware.h"
#include "fuzz/support/sealing.h"
#include "pack/facts.h"
#include "pack/set.h"
#include "simulate/simulator.h"

#include <string.h>

enum {
    STEPS = 10,
    SETTLING_MS = 40, /* longer than keys bounce */
    /* A larger wall is only slower. */
    MAX_SIMULATED_PIXELS = 64 * 32,
    MAX_SIMULATED_FRAME_BYTES = 2048,
};

/* 16 bytes. All zeros is a plain board that is left to play. */
typedef struct {
    uint32_t hardware;
    uint32_t flipped_bit; /* from 1, after the CRCs are made; 0 for none */
    uint32_t later_min;   /* on the clock */
    uint8_t steps[STEPS]; /* keys and inputs in the low half, and time in the high half */
} scenario;

static scenario take_scenario(dmd_bytes *input) {
    scenario taken = {.hardware = fuzz_take(input, 1)};
    taken.flipped_bit = fuzz_take(input, 2);
    taken.later_min = fuzz_take(input, 3);
    for (size_t i = 0; i < STEPS; i++) {
        taken.steps[i] = (uint8_t)fuzz_take(input, 1);
    }
    return taken;
}

static void play(const scenario *plan, const spec_pack *pack) {
    fake_board board = fuzz_board(plan->hardware);
    if (board.has_chip) {
        fake_board_set_chip(&board, FUZZ_START_UTC_S + plan->later_min * 60, 0);
    }
    fake_board_start(&board, pack);
    for (size_t i = 0; i < STEPS; i++) {
        uint8_t step = plan->steps[i];
        board.keys = step & (DMD_KEY_MENU | DMD_KEY_UP | DMD_KEY_DOWN);
        board.inputs = step >> 3 & 1U;
        board.light = step;
        fake_board_skip(&board, 1);
        fake_board_skip(&board, SETTLING_MS);
        fake_board_skip(&board, 200U << (step >> 4));
        dmd_player_report report = dmd_player_describe(&board.player);
        FUZZ_REQUIRE(report.status < DMD_STATUS_COUNT);
        dmd_player_set_temperature(&board.player, (int16_t)(step * step - 4000));
    }
    dmd_player_jump(&board.player, plan->later_min);
    fake_board_free(&board);
}

static void simulate(dmd_context *context, const scenario *plan, const dmd_pack_file *pack) {
    const dmd_simulation_options options = {.has_time = true,
                                            .utc_s = FUZZ_START_UTC_S + plan->later_min * 60,
                                            .inputs = plan->steps[0] >> 3 & 1U};
    dmd_simulator *simulator = dmd_simulator_open(context, &(dmd_pack_set){&pack, 1}, &options);
    if (fuzz_explained(context, simulator != NULL) &&
        fuzz_explained(context, dmd_simulator_go_to(simulator, plan->steps[1])) &&
        fuzz_explained(context, dmd_simulator_go_to(simulator, plan->steps[2]))) {
        FUZZ_REQUIRE(dmd_simulator_wire(simulator, 0) && dmd_simulator_plain(simulator));
    }
}

static void read_on_host(dmd_context *context, const scenario *plan, const dmd_buffer *file) {
    dmd_os_file *memory = NULL;
    FUZZ_REQUIRE(dmd_os_open_memory(&memory) == 0 && dmd_file_keep(context, memory) &&
                 dmd_os_write_at(memory, 0, file->bytes, file->size) == 0);
    dmd_pack_file *pack = dmd_pack_adopt(context, DMD_PACK_NAME, memory);
    if (!fuzz_explained(context, pack && dmd_pack_read_head(pack, context->diag))) {
        return;
    }
    fuzz_explained(context, dmd_pack_verify(context, pack));
    dmd_pack_facts facts;
    if (!fuzz_explained(context, dmd_pack_facts_read(context, pack, &facts))) {
        return;
    }
    FUZZ_REQUIRE(facts.program_count >= 1 && facts.program_count <= facts.entry_count);
    if (facts.width * facts.height <= MAX_SIMULATED_PIXELS &&
        facts.drive.frame_bytes <= MAX_SIMULATED_FRAME_BYTES) {
        simulate(context, plan, pack);
    } else {
        fuzz_explained(context, dmd_layout_read(context, pack) != NULL);
    }
}

void fuzz_one(dmd_context *context, const uint8_t *bytes, size_t size) {
    dmd_bytes input = {bytes, size};
    scenario plan = take_scenario(&input);
    spec_pack pack = {.file = {.bytes = fuzz_alloc(context, input.size), .size = input.size}};
    memcpy(pack.file.bytes, input.bytes, input.size);
    fuzz_seal_pack(pack.file.bytes, pack.file.size);
    if (plan.flipped_bit > 0 && plan.flipped_bit <= input.size * 8) {
        pack.file.bytes[(plan.flipped_bit - 1) / 8] ^= (uint8_t)(1U << (plan.flipped_bit - 1) % 8);
    }
    play(&plan, &pack);
    read_on_host(context, &plan, &pack.file);
}
