/* Holds a sign's messages: loads their section, keeps their texts, and draws those that show. */
#include "internal.h"
#include "message_line.h"

#if !DMD_SMALL

enum {
    WORD_BYTES = 4,
    PIECE_BYTES = 4096, /* the watchdog is fed between reads, which a slow card draws out */
};

_Static_assert((int)DMD_MAX_MESSAGES <= DMD_MAX_KEPT_TEXTS &&
                   (int)DMD_MAX_KEPT_MESSAGE_BYTES < DMD_MAX_KEPT_BYTES,
               "the store can keep every message, with its length");

/* The section and its room to work in take the end of the board's cache. */
dmd_status dmd_messages_load(dmd_player *player) {
    dmd_panel_state *panel = &player->panel;
    uint32_t offset = player->pack.features[DMD_FEATURE_MESSAGES];
    panel->memory.cache_bytes = panel->lent_cache_bytes;
    player->pack.messages = NULL;
    if (offset == 0) {
        return DMD_STATUS_OK;
    }
    struct {
        uint32_t bytes, crc;
        dmd_messages_header header;
    } start = {0};
    dmd_stream_begin(player, offset, sizeof start);
    dmd_stream_take(player, &start, sizeof start);
    if (player->stream.failed || start.bytes > DMD_MAX_MESSAGES_RAM_BYTES) {
        return DMD_STATUS_DAMAGED;
    }
    uint32_t ram_bytes = dmd_messages_ram_bytes(&start.header, start.bytes);
    size_t slack = (uintptr_t)panel->memory.cache % WORD_BYTES + panel->lent_cache_bytes;
    slack = (slack - ram_bytes) % WORD_BYTES;
    bool fits = ram_bytes + slack <= panel->lent_cache_bytes;
    size_t left_bytes = fits ? panel->lent_cache_bytes - ram_bytes - slack : 0;
    uint8_t *home = fits ? panel->memory.cache + left_bytes : NULL;
    dmd_stream_begin(player, offset + DMD_MESSAGES_PREFIX_BYTES, start.bytes);
    for (size_t at = 0; fits && at < start.bytes; at += PIECE_BYTES) {
        dmd_stream_take(player, home + at,
                        start.bytes - at < PIECE_BYTES ? start.bytes - at : PIECE_BYTES);
    }
    if (!dmd_stream_check_crc(player, start.crc)) {
        return DMD_STATUS_DAMAGED;
    }
    if (!fits) {
        return DMD_STATUS_TOO_BIG;
    }
    const dmd_messages_header *section = (const void *)home;
    if (!dmd_messages_check(section, start.bytes) || section->width != start.header.width) {
        return DMD_STATUS_DAMAGED;
    }
    memset(home + start.bytes, 0, ram_bytes - start.bytes);
    panel->memory.cache_bytes = left_bytes;
    player->pack.messages = section;
    player->messages.room = home + start.bytes;
    return DMD_STATUS_OK;
}

uint8_t *dmd_messages_text(dmd_player *player, size_t index) {
    dmd_messages_state *messages = &player->messages;
    return messages->texts + index * (dmd_message_max_bytes(messages->count, false) + 1);
}

static void store(dmd_player *player, size_t index, const uint8_t *text, size_t bytes) {
    dmd_messages_state *messages = &player->messages;
    uint8_t *stored = dmd_messages_text(player, index);
    if (stored[0] == bytes && memcmp(stored + 1, text, bytes) == 0) {
        return;
    }
    /* The store compares all of a text's room. */
    memset(stored + 1, 0, stored[0]);
    stored[0] = (uint8_t)bytes;
    memcpy(stored + 1, text, bytes);
    messages->set_ticks[index] = messages->ticks;
    messages->unsent |= UINT32_C(1) << index;
    messages->changed = true;
    player->fields.stale = true;
    dmd_kept_changed(player, (uint8_t)(DMD_KEPT_FIRST_TEXT + index));
}

static void take_initial(dmd_player *player, size_t index) {
    const dmd_messages_header *section = player->pack.messages;
    const uint8_t *initial = dmd_messages_at(section, dmd_messages_entry(section, index)->initial);
    uint8_t *text = dmd_messages_text(player, index);
    memset(text + 1, 0, dmd_message_max_bytes(player->messages.count, false));
    memcpy(text, initial, 1U + initial[0]);
}

/* A text that was saved by a sign with fewer messages may no longer have room. */
static void take_saved(dmd_player *player, size_t index) {
    const dmd_messages_header *section = player->pack.messages;
    uint32_t max_bytes = dmd_messages_max_bytes(section, index);
    uint8_t *text = dmd_messages_text(player, index);
    dmd_kept_attach(player, (uint8_t)(DMD_KEPT_FIRST_TEXT + index),
                    dmd_messages_entry(section, index)->name_crc, text, (uint8_t)(1 + max_bytes));
    if (text[0] > max_bytes) {
        take_initial(player, index);
    }
}

void dmd_messages_begin(dmd_player *player, bool new_sign) {
    const dmd_messages_header *section = player->pack.messages;
    dmd_messages_state *messages = &player->messages;
    uint8_t count = section ? (uint8_t)section->messages.count : 0;
    new_sign = new_sign || count != messages->count;
    messages->count = count;
    messages->unsent = count > 0 ? UINT32_MAX >> (DMD_MAX_MESSAGES - count) : 0;
    for (size_t i = 0; i < count; i++) {
        if (new_sign) {
            take_initial(player, i);
        }
        if (dmd_messages_entry(section, i)->flags & DMD_MESSAGE_KEEP) {
            take_saved(player, i);
        }
    }
}

dmd_result dmd_player_set_message(dmd_player *player, uint32_t name_crc, const uint8_t *text,
                                  size_t bytes, uint32_t *detail) {
    const dmd_messages_header *section = player->pack.open ? player->pack.messages : NULL;
    int index = section ? dmd_messages_find(section, name_crc) : -1;
    uint32_t found = 0;
    dmd_result result = index < 0 ? DMD_RESULT_UNKNOWN_NAME
                                  : dmd_messages_judge(section, (size_t)index, text, bytes, &found);
    if (result == DMD_RESULT_OK || result == DMD_RESULT_STAND_IN) {
        store(player, (size_t)index, text, bytes);
        /* Even its `initial` is saved, as a value's is, but not each time that a leader repeats it.
         */
        if (player->pack.tile == 0) {
            dmd_kept_changed(player, (uint8_t)(DMD_KEPT_FIRST_TEXT + index));
        }
    }
    if (detail) {
        *detail = found;
    }
    return result;
}

void dmd_messages_rewind(dmd_player *player, uint32_t ticks) {
    player->messages.ticks = ticks;
    memset(player->messages.set_ticks, 0, sizeof player->messages.set_ticks);
}

void dmd_messages_draw(dmd_player *player, uint8_t *frame, uint32_t ahead_ticks) {
    const dmd_messages_header *section = player->pack.messages;
    const dmd_playback_state *playback = &player->playback;
    const dmd_record_header *record = &playback->record;
    dmd_messages_state *messages = &player->messages;
    dmd_line_time now = {playback->entry.start_tick +
                             (playback->tick + ahead_ticks) % playback->entry.ticks,
                         .loop_ticks = playback->entry.ticks};
    messages->drawn_ticks = messages->ticks + ahead_ticks;
    messages->changed = false;
    messages->scrolling = false;
    for (size_t i = 0; section && record->field_mask != 0 && i < section->boxes.count; i++) {
        const dmd_message_box *box = dmd_messages_box(section, i);
        uint32_t bit = (uint32_t)box->field - record->first_field;
        if (bit < DMD_MAX_PAGE_FIELDS && (record->field_mask >> bit & 1)) {
            dmd_message_line line;
            dmd_line_shape(&line, section, box, dmd_messages_text(player, box->message),
                           messages->room);
            now.age_ticks = messages->drawn_ticks - messages->set_ticks[box->message];
            dmd_line_place(&line, &now);
            dmd_line_draw(&line, frame, player->panel.frame_bytes);
            messages->scrolling |= line.scrolls;
        }
    }
}

#endif
