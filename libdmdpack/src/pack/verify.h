/* Checking every byte of a pack. */
#ifndef DMD_PACK_VERIFY_H
#define DMD_PACK_VERIFY_H

#include "pack/reader.h"

/* Reports each damaged section and frame with its place. */
bool dmd_pack_verify(dmd_context *context, const dmd_pack_file *pack);

#endif
