/* The top level of a script. */
#include "base/file.h"
#include "base/limits.h"
#include "script/include.h"
#include "script/language.h"

#define SIGN_AT(field) DMD_AT(dmd_script, sign.field)

_Static_assert(offsetof(dmd_script, defaults) == 0, "the calendar's keys are stored in a page");

/* These two are for the schema and the reference: script/include.c has dealt with them. */
static const dmd_type vars_type = {DMD_TYPE_NAMED, .item = &dmd_text_type};
static const dmd_type include_type = {DMD_TYPE_LIST, .expected = "a file, or a list of them",
                                      .item = &dmd_text_type, .lone = true};

static const dmd_key sign_keys[] = {
    {"display", &dmd_display_type, SIGN_AT(display), .required = true,
     .help = "The panels that the sign is made of, such as `{panel: p10}`."},
    {"vars", &vars_type,
     .help = "Names for `${name}`, which may be in any value; `$${` gives `${`. `--set` and the "
             "columns of `build --each` override them, and must give one that has no value here."},
    {"include", &include_type,
     .help = "Files whose top-level keys lie under this file's, a later one over an earlier. "
             "`vars`, `fonts` and `defaults` merge by name."},
    {"fps", DMD_INTEGER(1, (int32_t)DMD_MAX_FPS), SIGN_AT(fps), .fallback = "30",
     .help = "Frames a second."},
    {"fonts", &dmd_fonts_type, DMD_AT(dmd_script, sign),
     .help = "Fonts of your own, each under the name that pages will use."},
    {"timezone", &dmd_text_type, SIGN_AT(timezone), DMD_PLACE_AT(dmd_script, sign.timezone_place),
     .fallback = "UTC",
     .help = "Where the sign is, as the tz database names it, such as `Europe/Berlin`."},
    {"location", &dmd_location_type, SIGN_AT(location),
     DMD_PLACE_AT(dmd_script, sign.location_place),
     .help = "Latitude and longitude, such as `[53.80, -1.55]`, for `sunrise` and `sunset`."},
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
    {"commands", &dmd_boolean_type, SIGN_AT(commands), .fallback = "false",
     .help = "Lets the UART take plain lines such as `set price 1.79`, as USB always does. Not on "
             "an Uno."},
    {0},
};

const dmd_type dmd_sign_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "sign",
    .help = "The top level of a script. It needs `display`, and either `pages` or `programs`. Keys "
            "that start with `x-` are ignored, as a home for YAML anchors.",
    .expected = "a set of keys, such as 'display' and 'pages'",
    .keys = sign_keys,
    .extends = &dmd_names_type,
    .one_of = {"pages", "programs"},
};

static const dmd_sign *read_sign(dmd_context *context, const dmd_node *root) {
    static const dmd_key key = {.name = "script", .type = &dmd_sign_type};
    root = root ? dmd_script_assemble(context, root) : NULL;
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

static const dmd_node *load_root(dmd_context *context, const char *path) {
    const char *script = dmd_file_kind(context, path) == DMD_PATH_FOLDER
                             ? dmd_path_join(context->arena, path, DMD_SCRIPT_NAME)
                             : path;
    return script ? dmd_yaml_load(context, (dmd_place){0}, script) : NULL;
}

const dmd_sign *dmd_sign_load(dmd_context *context, const char *path) {
    return read_sign(context, load_root(context, path));
}

bool dmd_sign_load_vars(dmd_context *context, const char *path, const dmd_node **vars,
                        int *code_page) {
    dmd_context quiet = *context;
    const dmd_node *root =
        (quiet.diag = dmdpack_diagnostics_new()) ? load_root(&quiet, path) : NULL;
    if (!root) {
        load_root(context, path);
    }
    /* An include may fail for want of a var that the rows will give. */
    const dmd_node *top = root ? dmd_script_top_level(&quiet, root) : NULL;
    dmdpack_diagnostics_free(quiet.diag);
    const dmd_node *own_vars = dmd_node_get(top ? top : root, "vars");
    const dmd_node *encoding = dmd_node_get(top ? top : root, "encoding");
    *vars = own_vars && own_vars->kind == DMD_NODE_MAPPING ? own_vars : NULL;
    if (encoding) {
        dmd_encoding_type.parse(&dmd_encoding_type, encoding->text, code_page);
    }
    return root != NULL;
}

const dmd_sign *dmd_sign_parse(dmd_context *context, const char *path, const void *bytes,
                               size_t size) {
    const dmd_override *overrides = context->overrides;
    context->overrides = NULL;
    const dmd_sign *sign = read_sign(context, dmd_yaml_parse(context, path, bytes, size));
    context->overrides = overrides;
    return sign;
}
