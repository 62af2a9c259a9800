/* The keys of a profile that describe S-PWM chips, and how they are written back. */
#ifndef DMD_SCRIPT_PROTOCOL_KEYS_H
#define DMD_SCRIPT_PROTOCOL_KEYS_H

#include "base/buffer.h"
#include "panel/protocol.h"
#include "script/keys.h"

extern const dmd_type dmd_protocol_type;  /* a dmd_protocol */
extern const dmd_type dmd_registers_type; /* a dmd_registers, which keeps those that it has */

/* As the keys `protocol` and `registers`. With `named`, 4 and 8 are cfg1 and cfg2. */
void dmd_protocol_print(const dmd_protocol *protocol, dmd_buffer *out);
void dmd_registers_print(const dmd_registers *registers, bool addressed, bool named,
                         dmd_buffer *out);

#endif
