/* The examples, as templates for a new project. They are compiled into the library. */
#ifndef DMD_INIT_TEMPLATE_H
#define DMD_INIT_TEMPLATE_H

#include "base/buffer.h"
#include "base/embedded.h"
#include "script/node.h"

/* A template's script. NULL after an error that lists the names. */
const dmd_embedded_file *dmd_template_find(dmd_diag *diag, const char *name);

/* The name of `file` within the template of `script`; NULL if it is another's, or is the script. */
const char *dmd_template_file_name(const dmd_embedded_file *script, const dmd_embedded_file *file);

/* A template's script, in the parts that a project keeps. */
typedef struct {
    const char *before, *display_text, *after; /* less the comment that opens it */
    const dmd_node *display;
} dmd_template_script;

bool dmd_template_split(dmd_context *context, const dmd_embedded_file *script,
                        dmd_template_script *out);

#endif
