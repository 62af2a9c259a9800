/* Types and keys in words: chiefly, what the reader of keys.h says of what it cannot take. */
#ifndef DMD_SCRIPT_COMPLAINTS_H
#define DMD_SCRIPT_COMPLAINTS_H

#include "base/buffer.h"
#include "script/keys.h"

/* What a value of `type` may be, as the end of "it must be ...". */
void dmd_type_describe(const dmd_type *type, dmd_buffer *out);

/* A key's help, and then what each of its keywords means. */
void dmd_key_explain(const dmd_key *key, dmd_buffer *out);

/* Warns of a `\n` or the like that is not in double quotes, and so stays as it is. */
void dmd_warn_of_escapes(dmd_diag *diag, const dmd_node *node);

/* Reports that `type` has no such key as number `index` of `mapping`. Returns the key that was
 * probably meant, or NULL. */
const dmd_key *dmd_read_unknown_key(dmd_reader *reader, const dmd_type *type,
                                    const dmd_node *mapping, size_t index);

#endif
