/* Passes over the pages whose conditions do not hold. The rules choose a playlist, which makes a
 * program out of runs of its stored ticks. The position counts through those runs alone, so all
 * that keeps time is the same with a playlist as without. */
#include "internal.h"

/* The first run of the program that ends after `tick`, which is a `stored` one or the program's. */
static bool find_run(dmd_player *player, uint32_t tick, bool stored, dmd_run *run) {
    uint16_t program = player->playback.program;
    uint32_t block = player->pack.playlist;
    for (uint8_t depth = 0; block != 0 && depth < (uint8_t)DMD_MAX_BRANCHES; depth++) {
        bool found = false;
        dmd_block_begin(player, block);
        while (!found && dmd_stream_next(player, run, sizeof *run)) {
            uint32_t own_tick = stored ? tick - run->entry.start_tick : tick;
            found = run->program > program ||
                    (run->program == program && (int32_t)own_tick < (int32_t)run->until_tick);
        }
        if (!dmd_table_end(player) || !found) {
            break;
        }
        if (!(run->flags & DMD_RUN_BRANCH)) {
            return run->program == program;
        }
        block = run->entry.offset;
    }
    return false;
}

/* Whether the record on show, and any that has been read ahead, still belong where they are. */
static bool keeps_records(dmd_player *player, const dmd_run *run) {
    dmd_playback_state *playback = DMD_INDIRECT(&player->playback);
    uint32_t next_tick = playback->tick + playback->ticks_left;
    if (playback->ticks_left == 0 || dmd_playback_is_dark(player)) {
        return false;
    }
    if (playback->prepared) {
        /* A small build reads the rules between frames. */
        return !DMD_SMALL && next_tick < run->until_tick &&
               run->entry.start_tick + next_tick == playback->record.start_tick;
    }
    playback->ticks_left = dmd_record_ticks_from(player, playback->tick);
    return true;
}

/* Goes to `tick` of a run, or to the run's start if that is later. */
static void resume_in(dmd_player *player, const dmd_run *run, uint32_t tick) {
    dmd_playback_state *playback = DMD_INDIRECT(&player->playback);
    playback->entry.ticks = run->entry.ticks;
    if ((int32_t)tick < (int32_t)run->from_tick) {
        tick = run->from_tick;
        playback->rest_ms = 0;
        playback->ticks_left = 0;
    }
    playback->tick = tick;
    if (!keeps_records(player, run)) {
        dmd_playback_restart(player);
    }
#if !DMD_SMALL
    playback->shown_start_tick = run->entry.start_tick;
#endif
}

DMD_NOINLINE static void enter_run(dmd_player *player, uint32_t tick, bool stored) {
    dmd_run run;
    if (find_run(player, tick, stored, &run)) {
        dmd_program_entry *entry = DMD_INDIRECT(&player->playback.entry);
        entry->start_tick = run.entry.start_tick;
        entry->offset = run.entry.offset;
        if (stored) {
            resume_in(player, &run, tick - run.entry.start_tick);
        }
    }
}

void dmd_playlist_locate(dmd_player *player, uint32_t tick) {
    enter_run(player, tick, false);
}

void dmd_playlist_resume(dmd_player *player) {
    const dmd_playback_state *playback = DMD_INDIRECT(&player->playback);
    enter_run(player, playback->entry.start_tick + playback->tick, true);
}

void dmd_playlist_choose(dmd_player *player, uint32_t playlist) {
    if (playlist == player->pack.playlist) {
        return;
    }
#if !DMD_SMALL
    /* The entry may be that of a frame read ahead, or a simulator may have skipped past its run. */
    dmd_playlist_locate(player, player->playback.tick);
    player->wall.changed = true;
#endif
    player->pack.playlist = playlist;
    dmd_playlist_resume(player);
}

#if !DMD_SMALL
uint32_t dmd_player_stored_tick(dmd_player *player, uint32_t tick) {
    dmd_run run;
    bool listed = find_run(player, tick, false, &run);
    return (listed ? run.entry.start_tick : player->playback.entry.start_tick) + tick;
}
#endif
