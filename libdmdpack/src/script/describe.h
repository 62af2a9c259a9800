/* What the tables of keys say, for editors and for people. */
#ifndef DMD_SCRIPT_DESCRIBE_H
#define DMD_SCRIPT_DESCRIBE_H

#include "base/buffer.h"

typedef enum {
    DMD_SCHEMA_SIGN,
    DMD_SCHEMA_PANEL,
    DMD_SCHEMA_BOARD,
} dmd_schema_kind;

/* Appends a JSON Schema, draft-07. Both functions return false when memory runs out. */
bool dmd_schema_write(dmd_schema_kind kind, dmd_buffer *out);

/* Appends the reference page, in Markdown. */
bool dmd_reference_write(dmd_buffer *out);

#endif
