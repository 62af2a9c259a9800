/* BDF fonts as their makers and collections leave them. FreeType wants the header of the
 * specification, in order and with a count of glyphs, and many files have less. For text/ alone. */
#ifndef DMD_TEXT_BDF_H
#define DMD_TEXT_BDF_H

#include "base/file.h"

#include <hb.h>

/* Writes the font again in the strict form, in `arena`. If that fails, `*problem` says why, as in
 * "is cut short: ...", or is NULL when `text` is no BDF at all or memory ran out. */
bool dmd_bdf_rewrite(dmd_arena *arena, dmd_bytes text, dmd_bytes *out, const char **problem);

/* What follows FONT; or NULL. */
const char *dmd_bdf_font_name(dmd_arena *arena, dmd_bytes text);

/* Adds the codes that several glyphs claim. */
void dmd_bdf_find_repeats(dmd_bytes text, hb_set_t *repeats);

#endif
