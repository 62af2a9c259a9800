/* What a sign can be made of: panels, fonts, icons and keys, and the files that start a project. */
#ifndef DMDPACK_CATALOG_H
#define DMDPACK_CATALOG_H

#include "../dmdpack.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The built-in panels, fonts, icons and boards. */
typedef struct dmdpack_catalog dmdpack_catalog;

/* The library allocates these; later versions may add members at the end. */
typedef struct {
    const char *name, *description;
    uint32_t width, height;
    const char *colors; /* such as "RG" */
    uint32_t scan;      /* 4 for 1/4 */
    uint32_t bits;
    const char *evidence; /* for its map: "recorded", "read" or "assumed" */
} dmdpack_panel;

typedef struct {
    const char *name;
    uint32_t height, capital_height;
    const char *coverage; /* such as "ASCII, Greek (24 of 49)" */
} dmdpack_font;

#define DMDPACK_ICON_SIZE 16

typedef struct {
    const char *name, *group;
    const char *keywords; /* other words for it, separated by spaces */
    /* DMDPACK_ICON_SIZE rows of as many pixels: sRGB red, green, blue and alpha. One that takes the
     * text's colour is white. */
    const uint8_t *pixels;
} dmdpack_icon;

/* NULL when memory runs out. */
DMDPACK_API dmdpack_catalog *dmdpack_catalog_new(void);
DMDPACK_API void dmdpack_catalog_free(dmdpack_catalog *catalog);

/* Valid until the catalog is freed. NULL past the end, or after an error. */
DMDPACK_API const dmdpack_panel *dmdpack_catalog_panel(dmdpack_catalog *catalog, size_t index,
                                                       dmdpack_diagnostics *diagnostics);
DMDPACK_API const dmdpack_font *dmdpack_catalog_font(dmdpack_catalog *catalog, size_t index,
                                                     dmdpack_diagnostics *diagnostics);
DMDPACK_API const dmdpack_icon *dmdpack_catalog_icon(dmdpack_catalog *catalog, size_t index,
                                                     dmdpack_diagnostics *diagnostics);

/* The whole profile of a built-in panel or of a file, as YAML with no `base`. */
DMDPACK_API char *dmdpack_panel_describe(const char *name, const dmdpack_options *options,
                                         dmdpack_diagnostics *diagnostics);

/* A table of the markings that `chip` and `row_chip` know, with the evidence for each. */
DMDPACK_API char *dmdpack_chips_describe(void);

/* The order in which a script's panels are cabled. Unless `diagram` is NULL, it is also drawn there
 * as a PNG. */
DMDPACK_API char *dmdpack_wall_describe(const char *script, const char *diagram,
                                        const dmdpack_options *options,
                                        dmdpack_diagnostics *diagnostics);

#define DMDPACK_MAX_FONT_SIZE 512

/* The sizes and characters of a built-in font or of a file. A `size` of 0 is a pixel font's own, or
 * 16. The parameters are "output", a PNG to draw a specimen sheet in, and for that sheet "text" and
 * the switch "smooth". */
DMDPACK_API char *dmdpack_font_describe(const char *name, uint32_t size,
                                        const dmdpack_parameter *parameters,
                                        const dmdpack_options *options,
                                        dmdpack_diagnostics *diagnostics);

/* An icon, a group of them, or all if `name` is NULL, drawn in text. Unless `sheet` is NULL, they
 * are drawn there as a PNG instead, and the text is empty. */
DMDPACK_API char *dmdpack_icon_describe(const char *name, const char *sheet,
                                        dmdpack_diagnostics *diagnostics);

/* The JSON Schema of a "sign", a "panel" or a "board", or the "reference" to all keys in Markdown.
 * NULL for any other `kind`. */
DMDPACK_API char *dmdpack_schema(const char *kind);

/* Does what `dmdpack init` does, and says what it wrote. The parameters are "panel", "grid",
 * "wiring", "start" and "template", and the switches "test-card", "ci", "gitlab" and "pin". */
DMDPACK_API char *dmdpack_project_create(const char *folder, const dmdpack_parameter *parameters,
                                         dmdpack_diagnostics *diagnostics);

/* A line for each template: its name, and what it is. */
DMDPACK_API char *dmdpack_templates_describe(void);

#ifdef __cplusplus
}
#endif

#endif
