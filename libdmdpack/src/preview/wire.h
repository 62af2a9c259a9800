/* A wire frame as text: the levels on each data line, in clock order. */
#ifndef DMD_PREVIEW_WIRE_H
#define DMD_PREVIEW_WIRE_H

#include "base/buffer.h"
#include "simulate/simulator.h"

/* A line for each address, plane and lane of what the tile shows now. */
void dmd_wire_print(dmd_buffer *out, dmd_simulator *simulator, size_t tile);

#endif
