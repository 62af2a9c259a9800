/* What the two families of S-PWM chips share. They differ only in how a pack holds their frames. */
#ifndef DMD_PANEL_DRIVER_SPWM_H
#define DMD_PANEL_DRIVER_SPWM_H

#include "panel/drivers.h"

/* Sets the drive's masks of the lanes that carry each colour. A lane with no LEDs counts as red. */
void dmd_spwm_find_color_lanes(dmd_profile *profile);

/* One write of a register: a set-up word for each value that some lane takes. False if the drive
 * has no room for them. */
bool dmd_spwm_add_setup_words(dmd_drive *drive, const uint16_t words[DMD_COLOR_CHANNELS],
                              uint8_t latch_clocks);

/* Lengthens the dead time, if a row shift register needs that. */
void dmd_spwm_allow_for_row_register(dmd_drive *drive);

/* Sets the refresh rate, which is that of the sweeps through the scan lines. */
void dmd_spwm_set_refresh(dmd_drive *drive);

/* Checks cfg1 and cfg2, and sets the pulses and the sweeps that follow from them. */
bool dmd_mbi5153_follow_registers(dmd_profile *profile, dmd_diag *diag);

#endif
