/* Holds the NEON and portable packers to the plain one. test_neon.sh builds it for 64-bit ARM. */
#include "support/plain_packer.h"

#include <stdio.h>

#define SEEDS 400

/* This build has no libyaml to read the built-in chips with. Only its depth matters to a packer. */
uint32_t test_choose_spwm_chip(dmd_context *context, uint32_t choice, dmd_profile *profile) {
    static const dmd_frame_command frame[] = {{.latch_clocks = 3}, {0}};
    (void)context;
    profile->protocol = (dmd_protocol){.vsync = 3,
                                       .frame = frame,
                                       .frame_count = 2,
                                       .scan = {.key = 4, .top_bit = 13, .bits = 6},
                                       .top_bit = 15,
                                       .pulses = 138};
    profile->registers = (dmd_registers){{{.key = 4, .words.count = 1}}, 1};
    return 12 + choice % 3;
}

int main(void) {
    int neon = test_count_packer_faults(DMD_PATH_NEON, SEEDS);
    int portable = test_count_packer_faults(DMD_PATH_PORTABLE, SEEDS);
    if (neon < 0) {
        puts("this build has no NEON path");
        return 1;
    }
    printf("%d random walls: %d faults in NEON, %d in the portable path\n", SEEDS, neon, portable);
    return neon > 0 || portable > 0;
}
