/* The menu: for each item a program of one still page, with a heading and a live field. */
#ifndef DMD_LIVE_MENU_H
#define DMD_LIVE_MENU_H

#include "live/reading.h"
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

/* What the field of an item says. False when memory runs out. */
bool dmd_menu_reading(const dmd_menu *menu, size_t item, dmd_arena *arena, dmd_reading *out);

#endif
