/* The top level of a script. */
#include "base/file.h"
#include "base/limits.h"
#include "script/language.h"

#define SIGN_AT(field) DMD_AT(dmd_script, sign.field)

_Static_assert(offsetof(dmd_script, defaults) == 0, "the calendar's keys are stored in a page");

static const dmd_key sign_keys[] = {
    {"display", &dmd_display_type, SIGN_AT(display), .required = true,
     .help = "The panels that the sign is made of, such as `{panel: p10}`."},
    {"fps", DMD_INTEGER(1, (int32_t)DMD_MAX_FPS), SIGN_AT(fps), .fallback = "30",
     .help = "Frames a second."},
    {"fonts", &dmd_fonts_type, DMD_AT(dmd_script, sign),
     .help = "Fonts of your own, each under the name that pages will use."},
    {"timezone", &dmd_text_type, SIGN_AT(timezone), DMD_PLACE_AT(dmd_script, sign.timezone_place),
     .fallback = "UTC",
     .help = "Where the sign is, as the tz database names it, such as `Europe/Berlin`."},
    {"encoding", &dmd_encoding_type, DMD_AT(dmd_script, code_page),
     .help = "The character set of tables that are not Unicode: `windows-874`, `windows-1250` to "
             "`windows-1258`, `koi8-r`, `koi8-u`, `shift_jis`, `euc-jp`, `gbk`, `gb18030`, `big5`, "
             "`euc-kr`, `iso-8859-1`, `iso-8859-2`, `iso-8859-15`, `macintosh`, `cp437`, `cp850`, "
             "`cp852` or `cp866`."},
    {"defaults", &dmd_style_type, DMD_AT(dmd_script, defaults), .late = true,
     .help = "Style keys for every page."},
    {"pages", &dmd_pages_type, DMD_AT(dmd_script, only_program),
     DMD_PLACE_AT(dmd_script, only_program.place), .late = true,
     .help = "The pages, which play in order and loop."},
    {"programs", &dmd_programs_type, DMD_AT(dmd_script, sign), .late = true,
     .help = "In place of `pages`: several lists of pages, with when to play each."},
    {"alarms", &dmd_alarms_type, SIGN_AT(alarms), DMD_COUNT_AT(dmd_script, sign.alarm_count),
     .late = true, .help = "Times at which the sign rings."},
    {"menu", &dmd_menu_type, SIGN_AT(menu), .fallback = "true", .late = true,
     .help = "The settings menu: its options, or `false` to leave it out."},
    {0},
};

const dmd_type dmd_sign_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "sign",
    .help = "The top level of a script. It needs `display`, and either `pages` or `programs`.",
    .expected = "a set of keys, such as 'display' and 'pages'",
    .keys = sign_keys,
    .extends = &dmd_names_type,
    .one_of = {"pages", "programs"},
};

static const dmd_sign *read_sign(dmd_context *context, const dmd_node *root) {
    static const dmd_key key = {.name = "script", .type = &dmd_sign_type};
    dmd_script *script = root ? dmd_arena_alloc(context->arena, 1, sizeof *script) : NULL;
    if (!script) {
        return NULL;
    }
    dmd_reader reader = {context, script, &dmd_sign_type};
    dmd_sign *sign = &script->sign;
    sign->place = (dmd_place){.source = root->place.source};
    dmd_sign_make_fonts(context->arena, sign, 0);
    dmd_read_defaults(&reader, &dmd_style_type, &script->blank);
    dmd_read_defaults(&reader, &dmd_sign_type, script);
    dmd_read(&reader, &key, root, script);
    if (sign->program_count == 0 && script->only_program.page_count > 0) {
        script->only_program.name = "";
        sign->programs = &script->only_program;
        sign->program_count = 1;
    }
    /* After a failed allocation the sign may have holes that no error speaks of. */
    return root->kind == DMD_NODE_MAPPING && !dmd_arena_exhausted(context->arena) ? sign : NULL;
}

const dmd_sign *dmd_sign_load(dmd_context *context, const char *path) {
    const char *script = dmd_file_kind(context, path) == DMD_PATH_FOLDER
                             ? dmd_path_join(context->arena, path, DMD_SCRIPT_NAME)
                             : path;
    const dmd_node *root = script ? dmd_yaml_load(context, (dmd_place){0}, script) : NULL;
    return read_sign(context, root);
}

const dmd_sign *dmd_sign_parse(dmd_context *context, const char *path, const void *bytes,
                               size_t size) {
    const dmd_node *root = dmd_yaml_parse(context, path, bytes, size);
    return read_sign(context, root);
}
