/* Holds the NEON and portable packers to the plain one. test_neon.sh builds it for 64-bit ARM. */
#include "support/plain_packer.h"

#include <stdio.h>

#define SEEDS 400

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
