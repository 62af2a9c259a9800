/* Names each pack's image, and copies the pack into it. */
#include "pack/image.h"

#include "base/numbers.h"
#include "pack/fat32.h"

#include <string.h>
#include <sys/stat.h>

#define COPY_BYTES 65536U

/* The name of the folder that a tile's pack was built into. */
static const char *tile_name(dmd_arena *arena, const dmd_pack_file *pack) {
    const char *end = strrchr(pack->path, '/');
    const char *start = end;
    while (start > pack->path && start[-1] != '/') {
        start--;
    }
    return dmd_arena_text(arena, start, (size_t)(end - start));
}

static const char *tile_path(dmd_arena *arena, const char *path, const char *tile) {
    const char *dot = strrchr(path, '.');
    if (!dot || dot == path || dot[-1] == '/' || strchr(dot, '/')) {
        dot = path + strlen(path);
    }
    return dmd_arena_printf(arena, "%.*s-%s%s", (int)(dot - path), path, tile, dot);
}

static bool is_file(const char *path, const struct stat *file) {
    struct stat status;
    return stat(path, &status) == 0 && status.st_dev == file->st_dev &&
           status.st_ino == file->st_ino;
}

static bool may_replace(dmd_context *context, const char *path, const dmd_pack_file *pack) {
    struct stat target;
    if (stat(path, &target) != 0) {
        return true;
    }
    bool needed = is_file(pack->path, &target);
    for (const dmd_input *input = context->inputs; input && !needed; input = input->next) {
        needed = is_file(input->path, &target);
    }
    if (needed || !S_ISREG(target.st_mode)) {
        dmd_file_error(context->diag, path, "a card image cannot replace %s",
                       needed ? "one of the sign's own files" : "a folder or a device");
        dmd_hint(context->diag, "name a file such as card.img, and write that to the card with dd");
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

bool dmd_card_images_write(dmd_context *context, const char *path, const dmd_pack_set *packs,
                           dmd_card_images *out) {
    dmd_arena *arena = context->arena;
    dmd_output **outputs = dmd_arena_alloc(arena, packs->count, sizeof(dmd_output *));
    *out = (dmd_card_images){dmd_arena_alloc(arena, packs->count, sizeof(char *)), packs->count};
    if (!outputs || !out->paths) {
        return dmd_out_of_memory(context->diag);
    }
    bool good = true;
    for (size_t i = 0; good && i < packs->count; i++) {
        const dmd_pack_file *pack = packs->packs[i];
        const char *label = packs->count > 1 ? tile_name(arena, pack) : "sign";
        out->paths[i] = label && packs->count > 1 ? tile_path(arena, path, label) : path;
        good = label && out->paths[i] ? may_replace(context, out->paths[i], pack)
                                      : dmd_out_of_memory(context->diag);
        outputs[i] = good ? dmd_output_open(out->paths[i], context->diag) : NULL;
        good = outputs[i] && fill(outputs[i], pack, label, context->diag);
    }
    for (size_t i = 0; i < packs->count; i++) {
        good = good && dmd_output_commit(outputs[i], context->diag);
        dmd_output_close(outputs[i]);
    }
    return good;
}
