/* Board profiles from YAML. Built-ins, files and profiles written in place all take this path. */
#ifndef DMD_SCRIPT_BOARD_H
#define DMD_SCRIPT_BOARD_H

#include "base/buffer.h"
#include "board/board.h"
#include "script/keys.h"

/* For `display.player`: a name, a path or a mapping. Stores a const dmd_board_profile *, or NULL.
 */
extern const dmd_type dmd_player_type;

/* The keys of a profile, for the schemas and the reference page. */
extern const dmd_type dmd_board_type;

/* A built-in's name, or a path from the file that `place` is in. The profile is checked and lives
 * in the context's arena. NULL after errors. */
const dmd_board_profile *dmd_board_load(dmd_context *context, dmd_place place, const char *name);

/* A sign that names no player is warned of, and summed up, for this many boards: those of the first
 * microcontrollers. */
#define DMD_USUAL_BOARDS 2

/* `player` alone, or for NULL the usual boards. A list is cut short if memory runs out. */
dmd_board_list dmd_boards_for(dmd_context *context, const dmd_board_profile *player);

/* Each microcontroller's own board, then the other built-ins, and then `player` if it is a
 * user's own. A `player` that is built in stands in the list itself. */
dmd_board_list dmd_boards_all(dmd_context *context, const dmd_board_profile *player);

/* Appends a wiring table as a comment, and then the whole profile as YAML with no `base`. */
void dmd_board_print(const dmd_board_profile *board, dmd_buffer *out);

#endif
