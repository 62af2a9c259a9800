/* The part of wall_section.c that only dmd_wall_new needs. */
#ifndef DMD_PANEL_WALL_SECTION_H
#define DMD_PANEL_WALL_SECTION_H

#include "panel/wall.h"

/* Sets the panel id of each of the wall's tiles, whose panels are known. */
void dmd_wall_identify(const dmd_wall *wall, dmd_tile *tiles);

#endif
