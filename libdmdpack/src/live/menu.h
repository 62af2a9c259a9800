/* The menu lets the keys on a board change its settings. The player draws no text of its own, so
 * each item is a hidden program of one still page, with a heading and a live field for the setting.
 */
#ifndef DMD_LIVE_MENU_H
#define DMD_LIVE_MENU_H

#include "core/live.h"
#include "render/scene.h"

#define DMD_MAX_MENU_ITEMS 12

typedef struct {
    const dmd_sign *sign;
    dmd_menu_item items[DMD_MAX_MENU_ITEMS];
    size_t count;
    bool names_programs; /* their names fit; else it shows their numbers */
} dmd_menu;

/* Adds the menu's programs to the scene, with only the items that the sign has a use for. Where it
 * cannot fit there are none, with a warning if the script asks for it. False after an error. */
bool dmd_menu_add(dmd_context *context, dmd_scene *scene, bool uses_time, dmd_menu *out);

#endif
