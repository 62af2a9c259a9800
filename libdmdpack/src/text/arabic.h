/* Joining Arabic in fonts that have no rules for it, as pixel fonts do not: each letter is replaced
 * by its presentation form. HarfBuzz can do this too, but version 6.0 (Debian 12's) makes wrong
 * ligatures when it does. For text/ alone. */
#ifndef DMD_TEXT_ARABIC_H
#define DMD_TEXT_ARABIC_H

#include "text/characters.h"
#include "text/library.h"

/* The presentation form of a letter that stands alone; any other code comes back as it is. */
uint32_t dmd_arabic_isolated(uint32_t code);

/* Fills in the text's `forms` from its levels. False when memory runs out. */
bool dmd_arabic_find_forms(dmd_arena *arena, dmd_characters *text);

/* `buffer` holds the text's characters, not yet shaped, with clusters that count from `start`. */
void dmd_arabic_use_forms(const dmd_characters *text, uint32_t start, const dmd_font_file *file,
                          hb_buffer_t *buffer);

#endif
