/* A profile and its bases, each of which is a built-in or a file. Panels and boards share this. */
#ifndef DMD_SCRIPT_BASES_H
#define DMD_SCRIPT_BASES_H

#include "base/embedded.h"
#include "script/keys.h"

/* Far more than any real family of profiles has; only a circle of bases gets here. */
#define DMD_MAX_BASES 16

typedef struct {
    const char *noun;      /* such as "panel"; the command that lists them is its plural */
    const char *file_kind; /* such as "panel profile" */
    const dmd_embedded_file *builtins;
} dmd_profile_kind;

typedef struct {
    const dmd_node *root; /* NULL after an error */
    const char *name;     /* a built-in's, or the file's without its extension */
    bool built_in;
} dmd_document;

/* A profile's own mapping comes first, then that of its base, and so on. */
typedef struct {
    const dmd_node *nodes[DMD_MAX_BASES];
    size_t count;
    size_t own_count; /* those before the first built-in base; at least 1 */
} dmd_bases;

/* `name` is a built-in's, or a path from the file that `place` is in. */
dmd_document dmd_document_find(dmd_context *context, const dmd_profile_kind *kind, dmd_place place,
                               const char *name);

/* After an error, `out` has the mappings that were found. */
bool dmd_bases_find(dmd_context *context, const dmd_profile_kind *kind, const dmd_node *root,
                    dmd_bases *out);

/* The value that one of the user's own mappings gives `key`, or NULL. */
const dmd_node *dmd_bases_own_value(const dmd_bases *bases, const char *key);

/* A fault is shown in the user's file, even if its value comes from a built-in. */
dmd_place dmd_bases_place(const dmd_bases *bases, const char *key);

/* The built-ins' names, for a type's `make_words`. */
const dmd_word *dmd_builtin_words(const dmd_profile_kind *kind, dmd_arena *arena);

#endif
