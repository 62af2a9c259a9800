/* A board's status, for programs and for people. */
#include "link/link.h"

#include "base/numbers.h"
#include "core/calendar.h"

typedef struct {
    const char *name;
    const char *advice;
} finding;

static const finding STATES[] = {
    [DMD_STATUS_OK] = {"playing", NULL},
    [DMD_STATUS_NO_CARD] = {"no card", "check the card, its four signal wires and its power"},
    [DMD_STATUS_NO_FILE_SYSTEM] = {"unknown file system", "format the card as FAT32"},
    [DMD_STATUS_EXFAT] = {"exFAT is not supported", "format the card as FAT32"},
    [DMD_STATUS_NO_PACK] = {"no SIGN.DMD", "copy it into the card's top folder, under that name"},
    [DMD_STATUS_NEWER_FORMAT] = {"newer format", "flash the firmware that came with this dmdpack"},
    [DMD_STATUS_DAMAGED] = {"damaged pack", "run dmdpack verify on the card, and copy it again"},
    [DMD_STATUS_TOO_BIG] = {"pack too big", "set display.player, and the build says what fits"},
    [DMD_STATUS_UNSUPPORTED_PANEL] = {"unsupported panel",
                                      "set display.player, and the build says why"},
    [DMD_STATUS_OTHER_BUILD] = {"tile of another build", "copy all the tiles from one build"},
};

/* What a fault of the sign in flash calls for. Where this has no row, STATES holds. */
static const char *const FLASH_ADVICE[DMD_STATUS_COUNT] = {
    [DMD_STATUS_NO_PACK] = "this board has no card: put a sign in with dmdpack firmware --sign",
    [DMD_STATUS_DAMAGED] = "the sign in flash is only partly written: copy the .uf2 on again",
};

static const finding RESTARTS[] = {
    [DMD_RESTART_CARD_SILENT] = {"the card stopped answering",
                                 "unless the card was pulled out, check its socket and its supply, "
                                 "and put 10 uF across that"},
    [DMD_RESTART_READ_ERRORS] =
        {"reads kept failing", "run dmdpack verify on the card; if that passes, try another card"},
    [DMD_RESTART_PANEL_STUCK] =
        {"the panel's scan stopped",
         "check the board's supply; if it is steady, report a firmware fault"},
};

static const finding RESETS[] = {
    [DMD_RESET_WATCHDOG] = {"the watchdog",
                            "the firmware hung: check the board's supply and ground"},
    [DMD_RESET_CRASH] = {"a crash", "the firmware crashed: check the board's supply and ground"},
    [DMD_RESET_BROWN_OUT] = {"a dip in the supply", "give the board its own wires from the supply"},
};

static const finding CLOCK_CHIPS[] = {
    [DMD_CLOCK_CHIP_ABSENT] = {"none answered", NULL},
    [DMD_CLOCK_CHIP_RUNNING] = {"running", NULL},
    [DMD_CLOCK_CHIP_UNSET] = {"not set", "set the clock with --time now; if a power cut loses it "
                                         "again, change the clock chip's battery"},
    [DMD_CLOCK_CHIP_LOST] = {"stopped answering", "check the clock chip's SDA, SCL and power"},
};

/* Newer firmware may give a number that the table lacks. */
static finding look_up(const finding *table, size_t count, uint8_t number) {
    return number < count ? table[number] : (finding){"unknown", NULL};
}

static void advise(dmd_buffer *out, const char *advice) {
    if (advice) {
        dmd_buffer_printf(out, "  advice     %s\n", advice);
    }
}

/* Returns the cause's name. */
static const char *describe_count(dmd_buffer *out, const char *label, uint32_t count,
                                  finding cause) {
    dmd_buffer_printf(out, "%-12s %u", label, count);
    if (cause.name) {
        dmd_buffer_printf(out, "; last cause: %s", cause.name);
    }
    dmd_buffer_printf(out, "\n");
    advise(out, cause.advice);
    return cause.name;
}

static void describe_faults(const dmd_status_reply *reply, dmdpack_status *status,
                            dmd_buffer *out) {
    const dmd_fault_report *faults = &reply->faults;
    const dmd_board_report *board = &reply->board;
    status->card_khz = board->card_khz;
    status->card_retries = faults->retries;
    status->card_restarts = faults->restarts;
    status->resets = board->resets;

    bool slowed = board->card_slow_steps > 0;
    if (board->card_khz != 0) {
        dmd_buffer_printf(out, "card clock   %.3g MHz%s\nretries      %u\n",
                          board->card_khz / 1000.0, slowed ? ", slowed by misreads" : "",
                          faults->retries);
    }
    if (slowed || faults->retries > 0) {
        advise(out, "keep the card's wires under 10 cm and away from the panel's, or try another "
                    "card or module");
    }
    status->restart_cause =
        describe_count(out, "restarts", faults->restarts,
                       look_up(RESTARTS, DMD_COUNT(RESTARTS), faults->restart_cause));
    status->reset_cause = describe_count(out, "resets", board->resets,
                                         look_up(RESETS, DMD_COUNT(RESETS), board->reset_cause));

    finding chip = look_up(CLOCK_CHIPS, DMD_COUNT(CLOCK_CHIPS), faults->clock_chip);
    status->clock_chip = chip.name;
    dmd_buffer_printf(out, "clock chip   %s\n", chip.name);
    advise(out, chip.advice);
}

static void describe_source(const dmd_board_report *board, dmdpack_status *status,
                            dmd_buffer *out) {
    status->source = board->source == DMD_SOURCE_FLASH ? "flash" : "card";
    dmd_buffer_printf(out, "source       %s\n", status->source);
    if (board->card_status != DMD_STATUS_OK) {
        finding card = look_up(STATES, DMD_COUNT(STATES), board->card_status);
        status->card_state = card.name;
        dmd_buffer_printf(out, "card         %s\n", card.name);
        advise(out, board->card_status == DMD_STATUS_NO_CARD ? NULL : card.advice);
    }
}

static void describe_settings(const dmd_status_reply *reply, dmd_buffer *out) {
    static const struct {
        const char *name;
        dmd_setting setting;
    } numbers[] = {{"brightness", DMD_SETTING_BRIGHTNESS},
                   {"speed", DMD_SETTING_SPEED},
                   {"interval", DMD_SETTING_INTERVAL},
                   {"refresh", DMD_SETTING_REFRESH}};
    for (size_t i = 0; i < DMD_COUNT(numbers); i++) {
        int16_t value = reply->settings[numbers[i].setting];
        if (value == DMD_DEFAULT) {
            dmd_buffer_printf(out, "%-12s auto\n", numbers[i].name);
        } else {
            dmd_buffer_printf(out, "%-12s %d\n", numbers[i].name, value);
        }
    }
    dmd_buffer_printf(out, "alarms       %s\n", reply->settings[DMD_SETTING_ALARMS] ? "on" : "off");
}

dmdpack_status dmd_status_describe(const dmd_status_reply *reply, dmd_buffer *out) {
    finding state = reply->flags & DMD_FLAG_STREAMING
                        ? (finding){"streaming", NULL}
                        : look_up(STATES, DMD_COUNT(STATES), reply->status);
    dmd_buffer_printf(out, "state        %s%s\n", state.name,
                      reply->flags & DMD_FLAG_RINGING ? ", an alarm rings" : "");
    dmd_buffer_printf(out, "panel        %08x, frames of %u bytes%s\n", reply->panel_id,
                      reply->frame_bytes,
                      reply->flags & DMD_FLAG_SINGLE_BUFFER ? ", single buffer" : "");
    if (reply->program == UINT16_MAX) {
        dmd_buffer_printf(out, "program      none\n");
    } else {
        dmd_buffer_printf(out, "program      %u, at frame %u\n", reply->program + 1U, reply->tick);
    }
    dmd_civil now;
    dmd_civil_from_seconds(&now, reply->utc_s);
    if (reply->utc_s == 0) {
        dmd_buffer_printf(out, "time         not set\n");
    } else {
        dmd_buffer_printf(out, "time         %d-%02u-%02uT%02u:%02u:%02uZ\n",
                          DMD_EPOCH_YEAR + now.years, now.month, now.day, now.hour, now.minute,
                          now.second);
    }
    if (reply->centidegrees != DMD_UNKNOWN) {
        dmd_buffer_printf(out, "temperature  %.2f C\n", reply->centidegrees / 100.0);
    }
    dmd_buffer_printf(out, "light        %u of %d\nskipped      %u damaged frames\n",
                      reply->brightness, DMD_FULL_BRIGHTNESS, reply->skipped_frames);
    describe_settings(reply, out);
    dmdpack_status status = {.state = state.name,
                             .program = reply->program == UINT16_MAX ? -1 : reply->program,
                             .utc_seconds = reply->utc_s,
                             .skipped_frames = reply->skipped_frames};
    bool from_flash = reply->board.source == DMD_SOURCE_FLASH;
    if (reply->board.card_khz != 0 || from_flash) {
        describe_source(&reply->board, &status, out);
        describe_faults(reply, &status, out);
    } else {
        dmd_buffer_printf(out, "card         this firmware does not say\n");
    }
    if (state.advice && from_flash && FLASH_ADVICE[reply->status]) {
        state.advice = FLASH_ADVICE[reply->status];
    }
    if (state.advice) {
        dmd_buffer_printf(out, "to play      %s\n", state.advice);
    }
    status.text = dmd_buffer_text(out);
    return status;
}
