/* Firmware for a board: checks that the board can play the sign, and names and writes the files. */
#include "dmdpack/board.h"

#include "api/sign.h"
#include "base/output.h"
#include "board/firmware.h"
#include "card/image.h"
#include "pack/set.h"
#include "script/board.h"
#include "script/profile.h"

#include <string.h>
#include <strings.h>

struct dmdpack_firmware {
    dmd_context context;
    const char *title; /* of the board */
    const dmd_microcontroller *chip;
    dmd_firmware_image image;
    dmdpack_firmware_file *files;
    size_t count;
    uint32_t sign_bytes, room_bytes;
    dmd_verdict verdict; /* on its sign or its panel */
};

typedef struct {
    const char *board, *panel, *images;
    const dmdpack_sign *sign;
} request;

static const dmd_board_profile *choose_board(dmd_context *context, const request *asked) {
    if (asked->board) {
        return dmd_board_load(context, (dmd_place){0}, asked->board);
    }
    if (!asked->sign || !asked->sign->player) {
        dmd_error(context->diag, (dmd_place){0}, "no board is named");
        dmd_hint(
            context->diag,
            "give --board, or 'player' in the script's 'display'; 'dmdpack boards' lists them");
        return NULL;
    }
    return asked->sign->player;
}

/* That of one such panel. Its drive is NULL after an error. */
static dmd_demand demand_of_panel(dmd_context *context, const char *name) {
    const dmd_wall_spec spec = {
        .profile = dmd_profile_load(context, (dmd_place){0}, name), .columns = 1, .rows = 1};
    const dmd_wall *wall = spec.profile ? dmd_wall_new(context, &spec) : NULL;
    return wall ? dmd_wall_demand(wall) : (dmd_demand){0};
}

static bool judge(dmdpack_firmware *self, const dmd_board_profile *board, const request *asked,
                  dmd_demand *demand) {
    dmd_diag *diag = self->context.diag;
    if (asked->sign && asked->panel) {
        return dmd_error(diag, (dmd_place){0}, "give a sign or a panel: a sign names its own");
    }
    if (asked->sign && self->room_bytes == 0) {
        dmd_error(diag, (dmd_place){0}, "the %s has no room in its flash for a sign", board->title);
        dmd_hint(diag, "flash it without one, and put what 'dmdpack build' makes on its card");
        return false;
    }
    if (!asked->sign && board->wiring.card_select == DMD_NO_PIN) {
        dmd_warning(diag, (dmd_place){0}, "the %s has no card, so it will have nothing to play",
                    board->title);
        dmd_hint(diag, "put a sign in its flash with --sign");
    }
    if (!asked->sign && !asked->panel) {
        return true;
    }
    *demand = asked->sign ? dmd_summary_demand(&asked->sign->summary)
                          : demand_of_panel(&self->context, asked->panel);
    if (!demand->drive) {
        return false;
    }
    demand->from_flash = asked->sign != NULL;
    self->sign_bytes = demand->pack_bytes;
    self->verdict = dmd_board_judge(board, *demand);
    if (!self->verdict.plays) {
        dmd_error(diag, (dmd_place){0}, "the %s cannot play this %s: %s", board->title,
                  asked->sign ? "sign" : "panel", self->verdict.remark);
        if (self->sign_bytes > self->room_bytes) {
            dmd_hint(diag, "shorten its motion, or lower its 'fps' or 'bits'%s",
                     board->wiring.card_select == DMD_NO_PIN ? "" : "; or play it from a card");
        }
    }
    return self->verdict.plays;
}

static bool make(dmdpack_firmware *self, const request *asked) {
    dmd_context *context = &self->context;
    const dmd_board_profile *board = choose_board(context, asked);
    if (!board) {
        return false;
    }
    const dmd_microcontroller *chip = board->microcontroller;
    self->title = dmd_arena_printf(context->arena, "%s", board->title);
    self->chip = chip;
    self->room_bytes = dmd_board_sign_room(board);
    self->count = asked->sign ? asked->sign->packs.count : 1;
    self->files = dmd_arena_alloc(context->arena, self->count, sizeof *self->files);
    dmd_demand demand = {0};
    bool good = self->files && judge(self, board, asked, &demand) &&
                dmd_firmware_find(context, chip, asked->images, &self->image);
    for (size_t i = 0; good && i < self->count; i++) {
        const dmd_pack_file *pack = asked->sign ? asked->sign->packs.packs[i] : NULL;
        dmd_bytes file = {0};
        good = (!pack || dmd_pack_verify(context, pack)) &&
               dmd_firmware_make(context, &self->image, board, demand.drive, pack, &file);
        const char *tile = pack && self->count > 1 ? dmd_tile_name(context->arena, pack) : "";
        self->files[i] = (dmdpack_firmware_file){tile, chip->extension, file.bytes, file.size};
    }
    return good;
}

dmdpack_firmware *dmdpack_firmware_new(const char *board, const dmdpack_sign *sign,
                                       const dmdpack_parameter *parameters,
                                       const dmdpack_options *options,
                                       dmdpack_diagnostics *diagnostics) {
    request asked = {.board = board, .sign = sign};
    const dmd_parameter_target targets[] = {
        {"panel", &asked.panel}, {"images", &asked.images}, {0}};
    dmdpack_firmware *self = dmd_parameters_read(parameters, targets, diagnostics)
                                 ? dmd_object_new(sizeof *self, options, diagnostics)
                                 : NULL;
    return dmd_call_end_new(self, self && make(self, &asked), diagnostics);
}

void dmdpack_firmware_free(dmdpack_firmware *firmware) {
    dmd_object_free(firmware);
}

const dmdpack_firmware_file *dmdpack_firmware_get(const dmdpack_firmware *firmware, size_t index) {
    return index < firmware->count ? &firmware->files[index] : NULL;
}

typedef struct {
    const dmdpack_firmware *firmware;
    const char *path;
} save_request;

static bool may_write(dmd_context *context, const dmdpack_firmware *self, const char *path) {
    const char *dot = strrchr(path, '.');
    if (!dot || strcasecmp(dot + 1, self->files->extension) != 0) {
        return dmd_file_error(context->diag, path, "the name of the %s's firmware must end in .%s",
                              self->title, self->files->extension);
    }
    if (dmd_same_file(dmd_os_status(path), dmd_os_status(self->image.path))) {
        return dmd_file_error(
            context->diag, path,
            "this is the image that the firmware is made from; name another file");
    }
    /* A board restarts as the last block arrives, so a file on it could never be renamed. */
    const char *marker = dmd_arena_printf(context->arena, "%.*sINFO_UF2.TXT",
                                          (int)dmd_path_folder_length(path), path);
    if (marker && dmd_os_is_taken(marker)) {
        dmd_file_error(context->diag, path, "this is on a board's own drive");
        dmd_hint(context->diag, "write the file somewhere else, and then copy it there");
        return false;
    }
    return marker != NULL;
}

static void say_how(const dmdpack_firmware *self, const char *path, dmd_buffer *out) {
    dmd_buffer_printf(out, "  board     ");
    dmd_buffer_printable(out, self->title);
    dmd_buffer_printf(out, "%s%s\n", self->verdict.remark[0] ? ": " : "", self->verdict.remark);
    if (self->sign_bytes > 0) {
        dmd_buffer_printf(out, "  sign      %u bytes of flash, with room for %u\n",
                          self->sign_bytes, self->room_bytes);
    }
    if (self->chip->uf2_family != 0) {
        dmd_buffer_printf(out,
                          "Hold BOOTSEL or BOOT while you plug %s board into USB, and copy %s file "
                          "onto its drive, %s.\n"
                          "A drive with another name has another chip, which ignores the file: see "
                          "'dmdpack boards'.\n",
                          self->count > 1 ? "each" : "the", self->count > 1 ? "its" : "the",
                          self->chip->target);
        return;
    }
    /* A name that a shell would read as more than text is left for the user to type. */
    static const char plain[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._/-";
    dmd_buffer_printf(out, "Flash it with: avrdude -p %s -c arduino -P PORT -U flash:w:%s\n",
                      self->chip->target, path[strspn(path, plain)] ? "FILE" : path);
}

static bool save(dmd_context *context, const void *argument, dmd_buffer *out) {
    const save_request *asked = argument;
    const dmdpack_firmware *self = asked->firmware;
    if (!may_write(context, self, asked->path)) {
        return false;
    }
    for (const dmdpack_firmware_file *file = self->files; file < self->files + self->count;
         file++) {
        const char *path =
            file->tile[0] ? dmd_tile_path(context->arena, asked->path, file->tile) : asked->path;
        dmd_output *output = path ? dmd_output_open(context, path) : NULL;
        if (!output) {
            return false;
        }
        dmd_output_write_at(output, 0, file->bytes, file->size);
        dmd_buffer_printf(out, "wrote ");
        dmd_buffer_printable(out, path);
        dmd_buffer_u8(out, '\n');
    }
    say_how(self, asked->path, out);
    return dmd_outputs_commit(context);
}

char *dmdpack_firmware_save(const dmdpack_firmware *firmware, const char *path,
                            dmdpack_diagnostics *diagnostics) {
    return dmd_call_for_text(save, &(save_request){firmware, path}, NULL, diagnostics);
}
