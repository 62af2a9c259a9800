/* The sections of a pack that are known before its frames. */
#ifndef DMD_PACK_SECTIONS_H
#define DMD_PACK_SECTIONS_H

#include "pack/plan.h"
#include "pack/writer.h"

/* Fills in the sections of one tile's setup. They live in `arena`. False after an error. */
bool dmd_sections_make(const dmd_plan *plan, size_t tile, dmd_arena *arena,
                       dmd_writer_setup *setup);

#endif
