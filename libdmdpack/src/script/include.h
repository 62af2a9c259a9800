/* Makes one tree of a script and the files that it includes, with its vars replaced. Every node
 * keeps its own file as its place, so paths start from there and errors point there. */
#ifndef DMD_SCRIPT_INCLUDE_H
#define DMD_SCRIPT_INCLUDE_H

#include "script/node.h"

/* NULL after an error. */
const dmd_node *dmd_script_assemble(dmd_context *context, const dmd_node *root);

/* Only its first step: the top-level keys of all the files, with their values as typed. */
const dmd_node *dmd_script_top_level(dmd_context *context, const dmd_node *root);

#endif
