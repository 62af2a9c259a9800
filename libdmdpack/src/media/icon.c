/* Finding an icon's drawing, enlarging it with smooth slopes, and colouring it for a display. */
#include "media/icon.h"

#include "base/embedded.h"
#include "base/numbers.h"

#include <string.h>

#define HEADING "\n= "
#define LARGE_SIDE 16
#define CLEAR '.'
#define TEXT_COLOR '#'
/* With fewer, browns and greys come out black. */
#define MIN_SHADE_BITS 4

enum {
    R = 1 << DMD_RED,
    G = 1 << DMD_GREEN,
    B = 1 << DMD_BLUE,
};

/* A capital is lit in the one-colour form, and a small letter is dark there. */
static const struct ink {
    char letter;
    dmd_color color;
    unsigned leds; /* on a display with few levels */
} inks[] = {
    {'k', {0, 0, 0}, 0},
    {'w', {255, 255, 255}, R | G | B},
    {'s', {165, 175, 190}, R | G | B},
    {'r', {255, 24, 24}, R},
    {'o', {255, 128, 0}, R | G},
    {'y', {255, 220, 0}, R | G},
    {'l', {140, 240, 30}, G},
    {'g', {0, 210, 60}, G},
    {'c', {70, 205, 255}, G | B},
    {'b', {20, 100, 255}, B},
    {'v', {170, 70, 255}, R | B},
    {'p', {255, 110, 170}, R | B},
    {'n', {165, 85, 25}, R},
    {'t', {245, 180, 95}, R | G},
};

typedef struct {
    int32_t side;
    char letters[LARGE_SIDE][LARGE_SIDE];
} drawing;

bool dmd_icon_next(dmd_icon *icon) {
    const char *from = icon->words;
    for (; dmd_embedded_icons[icon->file].name; icon->file++, from = NULL) {
        const dmd_embedded_file *file = &dmd_embedded_icons[icon->file];
        const char *heading = strstr(from ? from : (const char *)file->bytes, HEADING);
        if (heading) {
            icon->group = file->name;
            icon->words = heading + strlen(HEADING);
            return true;
        }
    }
    return false;
}

bool dmd_icon_word(const dmd_icon *icon, size_t index, char out[DMD_ICON_WORD_BYTES]) {
    const char *word = icon->words;
    size_t length = strcspn(word, " \r\n");
    for (; index > 0; index--) {
        word += length + strspn(word + length, " ");
        length = strcspn(word, " \r\n");
    }
    length = dmd_min_size(length, DMD_ICON_WORD_BYTES - 1);
    memcpy(out, word, length);
    out[length] = '\0';
    return length > 0;
}

int32_t dmd_icon_size_within(int32_t room) {
    return dmd_clamp(room - room % DMD_MIN_ICON_SIZE, DMD_MIN_ICON_SIZE, DMD_MAX_ICON_SIZE);
}

static bool is_capital(char letter) {
    return letter >= 'A' && letter <= 'Z';
}

static const struct ink *ink_of(char letter) {
    int small = is_capital(letter) ? letter - 'A' + 'a' : letter;
    for (size_t i = 0; i < DMD_COUNT(inks); i++) {
        if (inks[i].letter == small) {
            return &inks[i];
        }
    }
    return NULL;
}

/* The small drawing stands to the right of the large one's first rows. */
static drawing read_drawing(const dmd_icon *icon, int32_t size) {
    drawing art = {.side = dmd_min(size, LARGE_SIDE)};
    const char *row = icon->words;
    for (int32_t y = 0; y < art.side; y++) {
        row += strcspn(row, "\n") + 1;
        memcpy(art.letters[y], row + (art.side < LARGE_SIDE ? LARGE_SIDE + 1 : 0),
               (size_t)art.side);
    }
    return art;
}

bool dmd_icon_has_colors(const dmd_icon *icon, const dmd_tone *tone) {
    drawing art = read_drawing(icon, LARGE_SIDE);
    return !tone->one_color && !memchr(art.letters, TEXT_COLOR, sizeof art.letters);
}

/* An ink that the panel has no LED for takes another, so that no part goes missing. */
static unsigned leds_of(const struct ink *ink, const dmd_tone *tone) {
    unsigned present = 0;
    for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
        present |= dmd_tone_has_led(tone, channel) ? 1U << channel : 0;
    }
    unsigned leds = ink->leds & present;
    return leds || !ink->leds ? leds : present & G ? G : R;
}

static bool has_shades(const dmd_tone *tone) {
    return tone->bits >= MIN_SHADE_BITS && !dmd_tone_is_limited(tone);
}

static dmd_light light_of(const struct ink *ink, const dmd_tone *tone) {
    if (has_shades(tone)) {
        return dmd_curve_color(tone->curve, ink->color);
    }
    dmd_light light;
    for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
        light.channels[channel] = leds_of(ink, tone) & 1U << channel ? DMD_FULL_LIGHT : 0;
    }
    return light;
}

static char letter_at(const drawing *art, int32_t x, int32_t y) {
    if (x < 0 || y < 0 || x >= art->side || y >= art->side) {
        return CLEAR;
    }
    return art->letters[y][x];
}

/* Leaves one letter for each thing that can be told apart. With few colours, a detail that would
 * look like one of the main parts goes dark, as it does in the one-colour form. */
static void settle_letters(drawing *art, const dmd_tone *tone, bool colored) {
    char *letters = (char *)art->letters;
    unsigned main_colors = 0; /* a bit for each set of LEDs */
    for (size_t i = 0; i < sizeof art->letters; i++) {
        main_colors |= is_capital(letters[i]) ? 1U << leds_of(ink_of(letters[i]), tone) : 0;
    }
    for (size_t i = 0; i < sizeof art->letters; i++) {
        const struct ink *ink = ink_of(letters[i]);
        bool lit = is_capital(letters[i]) || letters[i] == TEXT_COLOR;
        if (!colored || !ink) {
            letters[i] = lit ? TEXT_COLOR : CLEAR;
        } else if (!lit && !has_shades(tone) && main_colors & 1U << leds_of(ink, tone)) {
            letters[i] = inks[0].letter;
        } else {
            letters[i] = ink->letter;
        }
    }
}

/* Where the middle of an enlarged pixel falls in the drawing. */
typedef struct {
    int32_t pixel;
    int32_t part; /* how far into it, where 2 * size is all the way */
} position;

/* One that falls between two pixels takes the inner, so that a symmetrical icon stays so. */
static position position_of(int32_t at, int32_t side, int32_t size) {
    int32_t scaled = (2 * at + 1) * side;
    int32_t pixel = (scaled - (2 * at >= size)) / (2 * size);
    return (position){pixel, scaled - pixel * 2 * size};
}

/* Where an edge takes a step, the corner of the step is cut off, or filled in, as far as the middle
 * of a short side and the end of a long one. A corner between two long sides stays square. */
static char enlarged_letter(const drawing *art, int32_t size, position x, position y) {
    char own = letter_at(art, x.pixel, y.pixel);
    for (int corner = 0; corner < 4 && size > art->side; corner++) {
        int32_t dx = corner % 2 ? 1 : -1;
        int32_t dy = corner / 2 ? 1 : -1;
        char other = letter_at(art, x.pixel + dx, y.pixel);
        if (other == own || other != letter_at(art, x.pixel, y.pixel + dy)) {
            continue;
        }
        bool long_x = letter_at(art, x.pixel - dx, y.pixel + dy) == other;
        bool long_y = letter_at(art, x.pixel + dx, y.pixel - dy) == other;
        int32_t from_x = dx > 0 ? 2 * size - x.part : x.part;
        int32_t from_y = dy > 0 ? 2 * size - y.part : y.part;
        /* A pixel right on the slope goes to the same side at every step of it. */
        bool wins_ties = own == CLEAR || (other != CLEAR && other > own);
        int32_t distance = from_x * (2 - long_x) + from_y * (2 - long_y);
        if (!(long_x && long_y) && distance < 2 * size + wins_ties) {
            return other;
        }
    }
    return own;
}

void dmd_icon_draw(const dmd_icon *icon, int32_t size, const dmd_tone *tone, uint8_t *alpha,
                   dmd_light *colors) {
    drawing art = read_drawing(icon, size);
    settle_letters(&art, tone, colors != NULL);
    dmd_light lights[DMD_COUNT(inks)];
    for (size_t i = 0; i < DMD_COUNT(inks); i++) {
        lights[i] = light_of(&inks[i], tone);
    }
    for (int32_t i = 0; i < size * size; i++) {
        char letter = enlarged_letter(&art, size, position_of(i % size, art.side, size),
                                      position_of(i / size, art.side, size));
        alpha[i] = letter == CLEAR ? 0 : UINT8_MAX;
        if (colors) {
            colors[i] = lights[letter == CLEAR ? 0 : ink_of(letter) - inks];
        }
    }
}
