/* Decides which files a project gets, makes their text, and writes them once all is well. */
#include "api/call.h"
#include "base/data.h"
#include "base/embedded.h"
#include "base/numbers.h"
#include "base/output.h"
#include "dmdpack/catalog.h"
#include "init/first_pages.h"
#include "init/template.h"
#include "init/test_card.h"
#include "script/describe.h"
#include "script/include.h"
#include "script/profile.h"
#include "script/sign.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define TEST_CARD_NAME "test-card.yaml"
#define GITHUB_NAME ".github/workflows/sign.yml"
#define GITLAB_NAME ".gitlab-ci.yml"
#define PINNED_NAME "dmdpack-linux-x86_64.tar.gz"
#define SIGN_SCHEMA_NAME ".dmdpack/sign.schema.json"
#define PANEL_SCHEMA_NAME ".dmdpack/panel.schema.json"
#define BOARD_SCHEMA_NAME ".dmdpack/board.schema.json"
/* Ten of our own, and a template's. */
#define MAX_FILES 32
#define DEFAULT_PANEL "p10"
#define DEFAULT_GRID "1x1"

/* The keys of `display` are NULL where they were not given. A path starts from the current folder.
 */
typedef struct {
    const char *folder;
    const char *panel, *grid, *wiring, *start;
    const char *test_card, *github, *gitlab, *pin;
    const char *template;
} project_request;

typedef struct {
    dmd_context *context;
    const project_request *request;
    const char *paths[MAX_FILES];
    dmd_buffer texts[MAX_FILES];
    size_t count;
    const char *script; /* the one among them, or NULL */
    bool pinned;
} project;

static const char *path_of(const project *job, const char *name) {
    const char *folder = job->request->folder;
    const char *path =
        strcmp(folder, ".") == 0 ? name : dmd_path_join(job->context->arena, folder, name);
    return path != NULL ? path : ""; /* the arena remembers */
}

static dmd_buffer *add_file(project *job, const char *name) {
    job->paths[job->count] = path_of(job, name);
    return &job->texts[job->count++];
}

static dmd_buffer *add_new_file(project *job, const char *name) {
    if (dmd_os_is_taken(path_of(job, name))) {
        dmd_file_error(job->context->diag, path_of(job, name),
                       "the file already exists, and init never overwrites one");
        dmd_hint(job->context->diag, "move it away, or name another folder: dmdpack init DIR");
    }
    return add_file(job, name);
}

static void print_scalar(const char *text, dmd_buffer *out) {
    bool plain = isalnum((unsigned char)*text);
    for (const char *at = text; *at != '\0'; at++) {
        plain = plain && (isalnum((unsigned char)*at) || strchr("-_./%", *at) != NULL);
    }
    if (plain) {
        dmd_buffer_printf(out, "%s", text);
    } else {
        dmd_buffer_json_string(out, text);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): the parser bounds the depth at DMD_MAX_NESTING */
static void print_node(const dmd_node *node, dmd_buffer *out) {
    if (node->kind == DMD_NODE_SCALAR) {
        print_scalar(node->text, out);
        return;
    }
    bool mapping = node->kind == DMD_NODE_MAPPING;
    dmd_buffer_printf(out, mapping ? "{" : "[");
    for (size_t i = 0; i < node->count; i++) {
        dmd_buffer_printf(out, "%s", i > 0 ? ", " : "");
        if (mapping) {
            print_scalar(node->keys[i]->text, out);
            dmd_buffer_printf(out, ": ");
        }
        print_node(node->items[i], out);
    }
    dmd_buffer_printf(out, mapping ? "}" : "]");
}

static bool copy_display(const project *job, dmd_buffer *out) {
    const dmd_node *root =
        dmd_yaml_load(job->context, (dmd_place){0}, path_of(job, DMD_SCRIPT_NAME));
    root = root != NULL ? dmd_script_assemble(job->context, root) : NULL;
    const dmd_node *display = root != NULL ? dmd_node_get(root, "display") : NULL;
    if (display == NULL) {
        return root != NULL && dmd_file_error(job->context->diag, path_of(job, DMD_SCRIPT_NAME),
                                              "it has no 'display' to make a test card for");
    }
    dmd_buffer_printf(out, "display: ");
    print_node(display, out);
    dmd_buffer_printf(out, "\n");
    return true;
}

/* A script's paths start from its own folder, and the command line's from the current one. */
static void print_panel(const project *job, const char *panel, dmd_buffer *out) {
    bool is_file = dmd_os_status(panel).kind == DMD_PATH_FILE;
    char *file = is_file && strcmp(job->request->folder, ".") != 0 ? dmd_os_real_path(panel) : NULL;
    char *folder = dmd_os_real_path(job->request->folder);
    size_t length = folder != NULL ? strlen(folder) : 0;
    if (file != NULL) {
        bool inside = folder != NULL && strncmp(file, folder, length) == 0 && file[length] == '/';
        panel = inside ? file + length + 1 : file;
    }
    print_scalar(panel, out);
    free(file);
    free(folder);
}

static void print_key(const char *key, const char *value, const char *remark, dmd_buffer *out) {
    if (value != NULL) {
        dmd_buffer_printf(out, "  %s: ", key);
        print_scalar(value, out);
        dmd_buffer_printf(out, " # %s\n", remark);
    }
}

static bool print_display(const project *job, const char *panel, const char *grid,
                          dmd_buffer *out) {
    const project_request *request = job->request;
    panel = request->panel != NULL ? request->panel : panel;
    dmd_buffer_printf(out, "display:\n  panel: ");
    print_panel(job, panel, out);
    dmd_buffer_printf(out, " # 'dmdpack panels' lists the built-in ones\n");
    print_key("grid", request->grid != NULL ? request->grid : grid, "panels across and down", out);
    print_key("wiring", request->wiring, "rows or serpentine", out);
    print_key("start", request->start, "the row that the controller plugs into", out);
    return dmd_profile_load(job->context, (dmd_place){0}, panel) != NULL;
}

static const dmd_sign *parse_script(const project *job, const dmd_buffer *text) {
    const dmd_sign *sign =
        dmd_sign_parse(job->context, job->script, dmd_buffer_text(text), text->size);
    return dmd_error_count(job->context->diag) == 0 ? sign : NULL;
}

/* They are given to the context too, so that the script builds before anything is written. */
static void add_template_files(project *job, const dmd_embedded_file *script) {
    for (const dmd_embedded_file *file = dmd_embedded_examples; file->name; file++) {
        const char *name = dmd_template_file_name(script, file);
        if (name) {
            dmd_buffer_append(add_new_file(job, name), file->bytes, file->size);
            const dmd_given_file given = {(dmd_given_file *)job->context->given, path_of(job, name),
                                          file->bytes, file->size, 0};
            job->context->given = dmd_arena_copy(job->context->arena, &given, 1, sizeof given);
        }
    }
}

/* What the template says of the light and of its way up holds on any panel. */
static bool print_other_display(const project *job, const dmd_node *display, dmd_buffer *out) {
    static const char *const kept[] = {"rotate", "brightness"};
    const dmd_node *panel = dmd_node_get(display, "panel");
    const dmd_node *grid = job->request->panel ? NULL : dmd_node_get(display, "grid");
    bool good = print_display(job, panel->text, grid ? grid->text : DEFAULT_GRID, out);
    for (size_t i = 0; i < DMD_COUNT(kept); i++) {
        const dmd_node *value = dmd_node_get(display, kept[i]);
        if (value) {
            dmd_buffer_printf(out, "  %s: ", kept[i]);
            print_node(value, out);
            dmd_buffer_printf(out, "\n");
        }
    }
    return good;
}

static bool describes_display(const project_request *request) {
    return request->panel || request->grid || request->wiring || request->start;
}

static bool print_template(project *job, dmd_buffer *out) {
    const dmd_embedded_file *script = dmd_template_find(job->context->diag, job->request->template);
    dmd_template_script parts;
    if (!script || !dmd_template_split(job->context, script, &parts)) {
        return false;
    }
    add_template_files(job, script);
    dmd_buffer_printf(out, "%s", parts.before);
    if (!describes_display(job->request)) {
        dmd_buffer_printf(out, "%s", parts.display_text);
    } else if (!print_other_display(job, parts.display, out)) {
        return false;
    }
    dmd_buffer_printf(out, "%s", parts.after);
    return true;
}

static bool print_new_sign(const project *job, bool own_display, dmd_buffer *out) {
    if (!(own_display ? print_display(job, DEFAULT_PANEL, DEFAULT_GRID, out)
                      : copy_display(job, out))) {
        return false;
    }
    /* The pages depend on the wall, which takes a whole script to describe. */
    dmd_buffer blank = {0};
    dmd_buffer_printf(&blank, "%spages: [{duration: 1s}]\n", dmd_buffer_text(out));
    const dmd_sign *sign = parse_script(job, &blank);
    dmd_buffer_free(&blank);
    if (sign != NULL) {
        (job->request->test_card ? dmd_test_card_pages : dmd_first_pages)(sign->display.wall, out);
    }
    return sign != NULL;
}

/* A template may not suit the display that was asked for, or may need a font that is not here. */
static bool check_script(const project *job, const dmd_buffer *text) {
    dmd_diag *diag = job->context->diag;
    const dmd_sign *sign = parse_script(job, text);
    dmd_plan plan;
    bool good = sign != NULL && dmd_plan_make(job->context, sign, 1, &plan);
    if (!good && job->request->template && describes_display(job->request)) {
        dmd_error(diag, (dmd_place){0}, "the template does not build for this display");
        dmd_hint(diag,
                 "try a larger --grid; or leave out the display's options, and edit the script");
    }
    return good;
}

static bool add_script(project *job, bool beside_another, bool own_display) {
    const char *name = beside_another ? TEST_CARD_NAME : DMD_SCRIPT_NAME;
    dmd_buffer *out = add_new_file(job, name);
    job->script = path_of(job, name);
    dmd_buffer_printf(out,
                      "# yaml-language-server: $schema=" SIGN_SCHEMA_NAME "\n"
                      "# See it:  dmdpack preview --watch %s\n"
                      "# Make it: dmdpack build %s, then copy what is in sdcard to the card\n\n",
                      name, name);
    return (job->request->template ? print_template(job, out)
                                   : print_new_sign(job, own_display, out)) &&
           dmd_error_count(job->context->diag) == 0 && check_script(job, out) &&
           dmd_schema_write(DMD_SCHEMA_SIGN, add_file(job, SIGN_SCHEMA_NAME)) &&
           dmd_schema_write(DMD_SCHEMA_PANEL, add_file(job, PANEL_SCHEMA_NAME)) &&
           dmd_schema_write(DMD_SCHEMA_BOARD, add_file(job, BOARD_SCHEMA_NAME));
}

static void add_workflow(project *job, const char *name, const char *template) {
    for (const dmd_embedded_file *file = dmd_embedded_workflows; file->name; file++) {
        if (strcmp(file->name, template) == 0) {
            dmd_buffer_append(add_new_file(job, name), file->bytes, file->size);
        }
    }
}

/* Every download brings a build for CI's machines; one that was made from the sources has none. */
static bool add_pinned(project *job, const char *source, const char *name) {
    const char *path = dmd_data_file(job->context, source);
    dmd_bytes file;
    if (!path || !dmd_file_read(job->context, job->context->arena, (dmd_place){0}, path,
                                (size_t)DMD_MAX_ASSET_BYTES, &file)) {
        return false;
    }
    dmd_buffer_append(add_file(job, name), file.bytes, file.size);
    return true;
}

/* A repository's own rules often ignore archives, or hand them to Git LFS. These are nearer to the
 * files, so they win. */
static void add_git_rules(project *job) {
    dmd_buffer_printf(add_file(job, ".dmdpack/.gitignore"),
                      "# CI runs this build.\n!" PINNED_NAME "*\n");
    dmd_buffer_printf(add_file(job, ".dmdpack/.gitattributes"),
                      "# CI needs these bytes as they are.\n" PINNED_NAME "* -text -filter\n");
}

/* Only GitHub's workflow has other ways to get dmdpack. */
static void add_ci(project *job) {
    const project_request *request = job->request;
    if (request->github) {
        add_workflow(job, GITHUB_NAME, "github");
    }
    if (request->gitlab) {
        add_workflow(job, GITLAB_NAME, "gitlab");
    }
    job->pinned = add_pinned(job, "ci/" PINNED_NAME ".sha256", ".dmdpack/" PINNED_NAME ".sha256") &&
                  add_pinned(job, "ci/" PINNED_NAME, ".dmdpack/" PINNED_NAME);
    if (job->pinned) {
        add_git_rules(job);
    } else if (request->gitlab || request->pin) {
        dmd_error(job->context->diag, (dmd_place){0}, "this program came with no build to pin");
        dmd_hint(job->context->diag,
                 "use one of the downloads; in a checkout, 'scripts/release linux' makes it");
    }
}

static bool gather(project *job) {
    const project_request *request = job->request;
    bool has_sign = dmd_os_is_taken(path_of(job, DMD_SCRIPT_NAME));
    bool describes = describes_display(request);
    bool for_ci = request->github || request->gitlab || request->pin;
    bool only_ci = (has_sign || request->pin) && for_ci && !request->test_card && !describes &&
                   !request->template;
    bool beside = has_sign && request->test_card;
    bool good = only_ci || add_script(job, beside, describes || !beside);
    if (for_ci) {
        add_ci(job);
    }
    for (size_t i = 0; i < job->count; i++) {
        good = good && !job->texts[i].failed;
    }
    if (dmd_error_count(job->context->diag) > 0) {
        return false;
    }
    return (good && !dmd_arena_exhausted(job->context->arena)) ||
           dmd_out_of_memory(job->context->diag);
}

/* Writes nothing unless the script builds and none of the user's files is in the way. Only the
 * files in .dmdpack are ever replaced. */
static bool create(dmd_context *context, const void *request, dmd_buffer *out) {
    project job = {.context = context, .request = request};
    bool good = gather(&job);
    for (size_t i = 0; i < job.count; i++) {
        good = good &&
               dmd_output_save(job.paths[i], job.texts[i].bytes, job.texts[i].size, context->diag);
        dmd_buffer_free(&job.texts[i]);
        dmd_buffer_printf(out, "wrote ");
        dmd_buffer_printable(out, job.paths[i]);
        dmd_buffer_printf(out, "\n");
    }
    if (job.pinned) {
        dmd_buffer_printf(out, "Commit the folder .dmdpack too: CI runs the dmdpack in it.\n");
    } else if (job.request->github) {
        dmd_buffer_printf(out, "This program came with no build to pin for CI. Run 'dmdpack init "
                               "--pin' from a download, or\non GitHub set the Actions variable "
                               "DMDPACK_DEB_URL or DMDPACK_REPOSITORY.\n");
    }
    if (job.script != NULL) {
        dmd_buffer_printf(out, "Next, give ");
        dmd_buffer_printable(out, job.script);
        dmd_buffer_printf(out, " to 'dmdpack preview' and 'dmdpack build'.\n");
    }
    return good;
}

char *dmdpack_project_create(const char *folder, const dmdpack_parameter *parameters,
                             dmdpack_diagnostics *diagnostics) {
    project_request request = {.folder = folder};
    const dmd_parameter_target targets[] = {
        {"panel", &request.panel},         {"grid", &request.grid},
        {"wiring", &request.wiring},       {"start", &request.start},
        {"test-card", &request.test_card}, {"ci", &request.github},
        {"gitlab", &request.gitlab},       {"pin", &request.pin},
        {"template", &request.template},   {0}};
    return dmd_parameters_read(parameters, targets, diagnostics)
               ? dmd_call_for_text(create, &request, NULL, diagnostics)
               : NULL;
}
