/* An alarm while it rings or snoozes: its keys, its beeps and its tone. */
#include "internal.h"

/* Three beeps and a pause, about once a second. */
enum {
    BEEP_MS = 128,
    BEEP_CYCLE_MS = 1024,
    BEEPS_MS = 6 * BEEP_MS
};

static bool is_wanted(const dmd_player *player) {
#if !DMD_SMALL
    if (dmd_wall_is_following(player)) {
        return false;
    }
#endif
    return player->settings.values[DMD_SETTING_ALARMS] != 0;
}

DMD_NOINLINE static void stop(dmd_player *player) {
    player->ring_left_ms = 0;
    player->schedule.snoozing = false;
}

void dmd_alarm_start(dmd_player *player) {
    stop(player);
    if (is_wanted(player)) {
        player->ring_left_ms = (uint32_t)player->schedule.alarm.ring_s * DMD_SECOND_MS;
#if !DMD_SMALL
        player->schedule.alarm.next_chunk = 0;
#endif
    }
}

bool dmd_alarm_take_key(dmd_player *player, uint8_t key) {
    dmd_schedule_state *schedule = &player->schedule;
    bool stops = (key & (DMD_KEY_MENU | DMD_KEY_BACK)) != 0;
    if (dmd_alarm_rings(player)) {
        stop(player);
        schedule->snoozing = !stops && schedule->alarm.snooze_min != 0;
        uint16_t snooze_s = (uint16_t)(schedule->alarm.snooze_min * DMD_MINUTE_S);
        player->snooze_left_ms = (uint32_t)snooze_s * DMD_SECOND_MS;
        return true;
    }
    if (schedule->snoozing && stops) {
        stop(player);
        return true;
    }
    return false;
}

/* False if there is no tone that this board can play, so that the buzzer must do. */
DMD_NOINLINE static bool play_tone(dmd_player *player) {
#if DMD_SMALL
    (void)player;
    return false;
#else
    const dmd_board *board = dmd_board_of(player);
    dmd_alarm_state *alarm = &player->schedule.alarm;
    if (alarm->tone_chunks == 0 || !board->tone_ready || !board->tone_write || !player->pack.open) {
        return false;
    }
    if (board->tone_ready(player->context)) {
        uint8_t samples[DMD_TONE_CHUNK_SAMPLES];
        uint32_t chunk = alarm->tone + alarm->next_chunk * (DMD_TONE_CHUNK_SAMPLES + DMD_CRC_BYTES);
        dmd_retry retry = {0};
        bool read = false;
        do {
            read = dmd_read_checked(player, player->pack.live + chunk, samples, sizeof samples);
        } while (dmd_recovery_retry(player, &retry, read));
        if (read) {
            board->tone_write(player->context, samples);
            alarm->next_chunk = (alarm->next_chunk + 1) % alarm->tone_chunks;
        } else {
            alarm->tone_chunks = 0;
        }
    }
    return true;
#endif
}

void dmd_alarm_update(dmd_player *player) {
    if (!is_wanted(player)) {
        stop(player);
    }
    if (player->schedule.snoozing && player->snooze_left_ms == 0) {
        dmd_alarm_start(player);
    }
    bool beeps = dmd_alarm_rings(player) && !play_tone(player) &&
                 (player->schedule.alarm.flags & DMD_RULE_BUZZER);
    if (dmd_board_of(player)->set_buzzer) {
        uint16_t ms = (uint16_t)player->counter_ms % BEEP_CYCLE_MS;
        dmd_board_of(player)->set_buzzer(player->context,
                                         beeps && ms < BEEPS_MS && !(ms & BEEP_MS));
    }
}
