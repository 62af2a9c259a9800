/* dmdpack panels: lists the built-in panels, prints one profile, or shows how a wall is wired. */
#include "report.h"

#include "base/embedded.h"
#include "media/png_write.h"
#include "panel/diagram.h"
#include "script/profile.h"
#include "script/sign.h"

#include <string.h>
#include <strings.h>

#define LIST_FORMAT "%-32s %-7s %-7s %-5s %-5s %-9s %s\n"
#define CELL_BYTES 32

static bool list_builtins(dmd_context *context, dmd_buffer *out) {
    dmd_buffer_printf(out, LIST_FORMAT, "name", "size", "colors", "scan", "bits", "rests on",
                      "what it is");
    for (const dmd_embedded_file *file = dmd_embedded_panels; file->name != NULL; file++) {
        const dmd_profile *profile = dmd_profile_load(context, (dmd_place){0}, file->name);
        if (profile == NULL) {
            return false;
        }
        char size[CELL_BYTES];
        char scan[CELL_BYTES];
        char bits[CELL_BYTES];
        char colors[DMD_COLOR_CHANNELS + 1] = "";
        snprintf(size, sizeof size, "%dx%d", profile->width, profile->height);
        snprintf(scan, sizeof scan, "1/%u", profile->drive.addresses);
        snprintf(bits, sizeof bits, "%u", profile->bits);
        for (size_t c = 0; c < profile->color_count; c++) {
            colors[c] = "RGB"[profile->colors[c]];
        }
        dmd_buffer_printf(out, LIST_FORMAT, file->name, size, colors, scan, bits,
                          dmd_evidence_name(profile->evidence), profile->description);
    }
    return true;
}

static bool print_profile(dmd_context *context, const char *name, dmd_buffer *out) {
    const dmd_profile *profile = dmd_profile_load(context, (dmd_place){0}, name);
    if (profile != NULL) {
        dmd_profile_print(profile, out);
    }
    return profile != NULL;
}

static void describe_wall(const dmd_wall *wall, dmd_buffer *out) {
    static const char *const turns[] = {"upright", "turned 90 degrees clockwise", "upside down",
                                        "turned 90 degrees anticlockwise"};
    dmd_buffer_printf(out, "%zu x ", wall->panel_count);
    cli_append_plain(out, wall->profile->name);
    dmd_buffer_printf(
        out, ", %dx%d pixels, seen from the front; %s:\n", wall->hung_width, wall->hung_height,
        wall->tile_count > 1 ? "each has a controller of its own" : "from the controller outwards");
    for (size_t i = 0; i < wall->panel_count; i++) {
        const dmd_placement *panel = &wall->panels[i];
        dmd_buffer_printf(out, "%4zu  at %d,%d  %s", i + 1, panel->x, panel->y,
                          turns[panel->turns]);
        if (wall->drive.driver != DMD_DRIVER_MBI5153) {
            dmd_buffer_printf(out, ", data enters at the %s",
                              dmd_side_name(dmd_diagram_input_side(wall, panel)));
        }
        dmd_buffer_printf(out, "\n");
    }
}

static bool show_wall(dmd_context *context, const char *script, const char *output,
                      dmd_buffer *out) {
    const dmd_sign *sign = dmd_sign_load(context, script);
    if (sign == NULL || sign->display.wall == NULL || dmd_error_count(context->diag) > 0) {
        return false;
    }
    dmd_canvas picture;
    if (output != NULL && !(dmd_diagram_draw(context, sign->display.wall, &picture) &&
                            dmd_png_save_canvas(output, &picture, context->diag))) {
        return false;
    }
    describe_wall(sign->display.wall, out);
    return true;
}

static int run(cli_call *call) {
    const char *script = cli_value(call, "wall", NULL);
    const char *output = cli_value(call, "output", NULL);
    const char *extension = output != NULL ? strrchr(output, '.') : NULL;
    if (script != NULL && call->operand_count > 0) {
        return cli_usage_error(call, "give either a panel's name or --wall SCRIPT");
    }
    if (output != NULL && script == NULL) {
        return cli_usage_error(call, "-o is for the wiring diagram; add --wall SCRIPT");
    }
    if (output != NULL && (extension == NULL || strcasecmp(extension, ".png") != 0)) {
        return cli_usage_error(call, "the diagram is a PNG file, so its name must end in .png");
    }
    dmd_context context = {.arena = dmd_arena_new(), .diag = call->diag};
    dmd_buffer out = {0};
    bool done = context.arena != NULL;
    if (done && script != NULL) {
        done = show_wall(&context, script, output, &out);
    } else if (done && call->operand_count > 0) {
        done = print_profile(&context, call->operands[0], &out);
    } else if (done) {
        done = list_builtins(&context, &out);
    }
    done = done && !out.failed;
    if (!done && dmd_error_count(call->diag) == 0) {
        dmd_out_of_memory(call->diag);
    }
    cli_flush(&out, stdout);
    dmd_arena_free(context.arena);
    return done ? CLI_DONE : CLI_BAD_INPUT;
}

static const cli_option options[] = {
    {"wall", 0, "SCRIPT", "show the order in which the script's panels are cabled"},
    {"output", 'o', "FILE", "with --wall, draw the wiring as a PNG file"},
    {0},
};

const cli_command cli_panels = {
    .name = "panels",
    .operands = "[NAME|FILE]",
    .max_operands = 1,
    .summary = "List the built-in panels, print a profile, or draw a wall's wiring",
    .details = "The list says what each map rests on: recorded from a working driver, read from a\n"
               "source, or assumed. A profile is checked and printed whole, with its base worked\n"
               "in, ready to be saved and edited.",
    .options = options,
    .run = run,
};
