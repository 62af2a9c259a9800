/* Writes the first sign. */
#include "init/first_pages.h"

static const char first_pages[] =
    "\n"
    "# Pages play in order, and loop. Text with ': ' or ' #' in it needs quotes.\n"
    "pages:\n"
    "  - text: Hello\n"
    "    scroll: auto # moves only if it does not fit\n"
    "\n"
    "  - text: Edit sign.yaml to make this sign your own\n"
    "    scroll: left\n"
    "    color: amber\n"
    "\n"
    "  # - image: logo.png # or a GIF, beside this file\n"
    "  #   enter: wipe left\n";

void dmd_first_pages(const dmd_wall *wall, dmd_buffer *out) {
    (void)wall;
    dmd_buffer_printf(out, "%s", first_pages);
}
