/* The built-in icons, which are read where they lie in the text of fonts/icons. Each has a drawing
 * of 8 pixels and one of 16, in letters that give both its colours and its one-colour form. */
#ifndef DMD_MEDIA_ICON_H
#define DMD_MEDIA_ICON_H

#include "media/tone.h"

/* An icon's side is a multiple of the first. The second is the limit on fonts too. */
#define DMD_MIN_ICON_SIZE 8
#define DMD_MAX_ICON_SIZE 512
#define DMD_ICON_WORD_BYTES 24

typedef struct {
    const char *group; /* such as "weather" */
    const char *words; /* up to a line's end: its name, then others that people may try */
    size_t file;
} dmd_icon;

/* Steps through them all, from {0}. False past the last. */
bool dmd_icon_next(dmd_icon *icon);

/* Word 0 is its name. False past the last. */
bool dmd_icon_word(const dmd_icon *icon, size_t index, char out[DMD_ICON_WORD_BYTES]);

/* The largest side that `room` pixels hold, or else the smallest that there is. */
int32_t dmd_icon_size_within(int32_t room);

/* Whether any of it has a colour of its own on this display. */
bool dmd_icon_has_colors(const dmd_icon *icon, const dmd_tone *tone);

/* Fills `size` by `size` pixels, each clear or solid. With no `colors` it is the one-colour form.
 */
void dmd_icon_draw(const dmd_icon *icon, int32_t size, const dmd_tone *tone, uint8_t *alpha,
                   dmd_light *colors);

#endif
