/* Files that the build compiles into the library. */
#ifndef DMD_BASE_EMBEDDED_H
#define DMD_BASE_EMBEDDED_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name;     /* the file's name without its extension; NULL ends a table */
    const uint8_t *bytes; /* followed by a zero that `size` does not count */
    size_t size;
} dmd_embedded_file;

extern const dmd_embedded_file dmd_embedded_chips[];
extern const dmd_embedded_file dmd_embedded_boards[];
extern const dmd_embedded_file dmd_embedded_examples[]; /* named as "cafe/menu.csv" */
extern const dmd_embedded_file dmd_embedded_fonts[];
extern const dmd_embedded_file dmd_embedded_icons[];
extern const dmd_embedded_file dmd_embedded_panels[];
extern const dmd_embedded_file dmd_embedded_workflows[];

#endif
