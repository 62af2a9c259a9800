/* The built-in S-PWM chips, for random profiles. It is apart from those because it needs libyaml.
 */
#include "support/plain_packer.h"

#include "base/numbers.h"
#include "panel/drivers.h"
#include "script/profile.h"

#include <string.h>

uint32_t test_choose_spwm_chip(dmd_context *context, uint32_t choice, dmd_profile *profile) {
    static const char *const chips[] = {"icn2053", "fm6353", "sm16380sh", "dp3264", "mbi5153"};
    const char *text = dmd_arena_printf(context->arena, "{base: hub75-64x32, chip: %s}",
                                        chips[choice % DMD_COUNT(chips)]);
    const dmd_profile *described =
        dmd_profile_read(context, dmd_yaml_parse(context, "chip.yaml", text, strlen(text)));
    profile->protocol = described->protocol;
    profile->registers = described->registers;
    return dmd_max_bits(described);
}
