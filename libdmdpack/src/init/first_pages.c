/* The first sign has no pixel counts in it, so it still builds when its display is changed. */
#include "init/first_pages.h"

/* From here there is room for an icon over a line of text, and for a margin. */
#define TALL_PIXELS 32
#define INVITATION "Edit sign.yaml to make this sign your own"

/* By the LEDs of a pixel: none on a one-colour panel, and what red and green can mix. */
static void print_color(const dmd_wall *wall, const char *indent, const char *of_two,
                        const char *of_three, dmd_buffer *out) {
    if (wall->profile->color_count > 1) {
        dmd_buffer_printf(out, "%scolor: %s\n", indent,
                          wall->profile->color_count == 2 ? of_two : of_three);
    }
}

void dmd_first_pages(const dmd_wall *wall, dmd_buffer *out) {
    bool tall = wall->height >= TALL_PIXELS && wall->width >= TALL_PIXELS;
    dmd_buffer_printf(
        out,
        "\n"
        "# Pages play in order, and loop. Text with ': ' or ' #' in it needs quotes.\n"
        "pages:\n"
        "  - text: Hello\n"
        "    size: fill # as large as fits\n"
        "    scroll: auto # moves only if it does not fit\n%s",
        tall ? "    padding: 3%\n" : "");
    print_color(wall, "    ", "lime", "rainbow", out);
    if (tall) {
        dmd_buffer_printf(out, "\n"
                               "  - enter: wipe right\n"
                               "    stack: # from top to bottom\n"
                               "      - icon: smile\n"
                               "      - text: " INVITATION "\n"
                               "        scroll: left\n");
    } else {
        dmd_buffer_printf(out, "\n"
                               "  - text: [{icon: smile}, \" " INVITATION "\"]\n"
                               "    scroll: left\n");
    }
    print_color(wall, tall ? "        " : "    ", "yellow", "amber", out);
    dmd_buffer_printf(out, "\n"
                           "  # - image: logo.png # or a GIF, beside this file\n"
                           "  #   enter: wipe left\n");
}
