/* Names each pack's image, and copies the pack into it. */
#include "card/image.h"

#include "base/file.h"
#include "base/numbers.h"

#include <string.h>

#define COPY_BYTES 65536U

const char *dmd_tile_name(dmd_arena *arena, const dmd_pack_file *pack) {
    const char *folder = dmd_arena_text(arena, pack->path, dmd_path_folder_length(pack->path) - 1);
    return folder ? folder + dmd_path_folder_length(folder) : NULL;
}

const char *dmd_tile_path(dmd_arena *arena, const char *path, const char *tile) {
    const char *dot = strrchr(path, '.');
    if (!dot || dot <= path + dmd_path_folder_length(path)) {
        dot = path + strlen(path);
    }
    return dmd_arena_printf(arena, "%.*s-%s%s", (int)(dot - path), path, tile, dot);
}

static bool may_replace(dmd_context *context, const char *path, const dmd_pack_file *pack) {
    dmd_path_status target = dmd_os_status(path);
    if (target.kind == DMD_PATH_ABSENT) {
        return true;
    }
    bool needed = dmd_same_file(dmd_os_status(pack->path), target);
    for (const dmd_input *input = context->inputs; input && !needed; input = input->next) {
        needed = dmd_same_file(dmd_os_status(input->path), target);
    }
    if (needed || target.kind != DMD_PATH_FILE) {
        dmd_file_error(context->diag, path, "a card image cannot replace %s",
                       needed ? "one of the sign's own files" : "a folder or a device");
        dmd_hint(context->diag,
                 "name a file such as card.img, and write that to the card with " DMD_IMAGE_WRITER);
        return false;
    }
    return true;
}

/* Computers tell cards apart by this number, so it follows the contents in place of the time. */
static uint32_t serial_number(const dmd_pack_file *pack) {
    uint32_t serial = 0;
    for (size_t i = 0; i < pack->section_count; i++) {
        serial = dmd_hash32(serial + pack->sections[i].crc);
    }
    return serial;
}

static bool fill(dmd_output *output, const dmd_pack_file *pack, const char *label, dmd_diag *diag) {
    uint8_t chunk[COPY_BYTES];
    uint64_t start = dmd_fat32_format(output, pack->size, label, serial_number(pack));
    bool written = true;
    for (uint32_t done = 0; written && done < pack->size;) {
        uint32_t size = pack->size - done < COPY_BYTES ? pack->size - done : COPY_BYTES;
        if (!dmd_pack_read(pack, done, chunk, size)) {
            return dmd_file_error(diag, pack->path, "cannot read the pack back");
        }
        written = dmd_output_write_at(output, start + done, chunk, size);
        done += size;
    }
    return dmd_output_sync(output, diag);
}

bool dmd_card_images_write(dmd_context *context, const char *path, dmd_pack_file *const *packs,
                           size_t count) {
    dmd_arena *arena = context->arena;
    bool good = true;
    for (size_t i = 0; good && i < count; i++) {
        dmd_pack_file *pack = packs[i];
        const char *label = count > 1 ? dmd_tile_name(arena, pack) : "sign";
        pack->image_path = label && count > 1 ? dmd_tile_path(arena, path, label)
                                              : dmd_arena_printf(arena, "%s", path);
        good = label && pack->image_path && may_replace(context, pack->image_path, pack);
        dmd_output *output = good ? dmd_output_open(context, pack->image_path) : NULL;
        good = output && fill(output, pack, label, context->diag);
    }
    return good;
}
