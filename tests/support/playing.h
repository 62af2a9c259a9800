/* Signs in tests, played through the player core. */
#ifndef TEST_SUPPORT_PLAYING_H
#define TEST_SUPPORT_PLAYING_H

#include "simulate/simulator.h"
#include "support/fake_board.h"
#include "support/sign.h"

/* Seconds since 1970 of a time such as "2026-03-29T01:30:00Z". */
uint32_t test_utc(const char *text);

/* Errors end the case. */
dmd_simulator *test_play(dmd_pack_set packs, dmd_simulation_options options, uint32_t tick);

/* A board whose clock is set. */
dmd_simulation_options test_at(const char *utc);

/* Whether the two put the same bytes on the wires of every tile. If not, both pictures are printed
 * under `label`. */
bool test_same_picture(dmd_simulator *actual, dmd_simulator *expected, size_t tiles,
                       const char *label);

/* Powers a fake board up with the first pack on `card`, which needs no freeing. */
void test_start_board(fake_board *board, spec_pack *card, dmd_pack_set packs);

/* Builds a script and writes nothing. */
bool test_builds(const char *display, const char *rest);

/* A string that lasts as long as the case. */
#define TEST_TEXT(...) dmd_arena_printf(test_context()->arena, __VA_ARGS__)

#endif
