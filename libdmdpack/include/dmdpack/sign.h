/* A sign that has been built: its packs, what they hold, and which boards can play them. A sign has
 * one pack, or one for each tile of a wall. */
#ifndef DMDPACK_SIGN_H
#define DMDPACK_SIGN_H

#include "../dmdpack.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dmdpack_sign dmdpack_sign;

/* Each of these four gives NULL on failure. */

/* Opens a pack or a card's folder, or else builds a script into packs that no folder holds. */
DMDPACK_API dmdpack_sign *dmdpack_sign_open(const char *path, const dmdpack_options *options,
                                            dmdpack_diagnostics *diagnostics);

/* The same, but a script is an error. */
DMDPACK_API dmdpack_sign *dmdpack_sign_open_packs(const char *path, const dmdpack_options *options,
                                                  dmdpack_diagnostics *diagnostics);

/* Does what dmdpack_build does, and keeps the result open. */
DMDPACK_API dmdpack_sign *dmdpack_sign_build(const char *script, const char *folder,
                                             const dmdpack_options *options,
                                             dmdpack_diagnostics *diagnostics);

/* One page of `text`, which scrolls if it must and is never read as YAML. The parameters are
 * "color" and "font", and either "panel" and "grid" or a "script" to take the display and the fonts
 * from. */
DMDPACK_API dmdpack_sign *dmdpack_sign_from_text(const char *text,
                                                 const dmdpack_parameter *parameters,
                                                 const dmdpack_options *options,
                                                 dmdpack_diagnostics *diagnostics);

DMDPACK_API void dmdpack_sign_close(dmdpack_sign *sign);

/* The library allocates the structures below, and later versions may add members at their ends.
 * They last until the sign is closed. Indexes count from 0, and one past the end gives NULL. */

typedef struct {
    const dmdpack_info *info;
    const char *panel; /* the profile's name */
    uint32_t panel_count;
    uint32_t bits; /* of grey, for each colour */
    uint32_t refresh_hz;
    uint32_t peak_bytes_per_s;                 /* read from the card */
    uint32_t peak_current_ma, mean_current_ma; /* rough; 0 if the profile has no figures */
    size_t pack_count, program_count, page_count, message_count;
    const char *firmware_need; /* "1.1.0 or later, for messages"; empty if any firmware plays it */
    const char *last_date;     /* of its dated pages, as "2027-03-01"; empty if they have no end */
} dmdpack_summary;

typedef struct {
    const char *path;
    uint64_t bytes;
} dmdpack_pack;

typedef struct {
    const char *name; /* may be empty */
    uint32_t frames;  /* in one loop */
} dmdpack_program;

typedef struct {
    size_t program;
    uint32_t start_frame; /* within its program */
    uint32_t frames;
} dmdpack_page;

/* The "value" of a preview or a link sets one, by its name. */
typedef struct {
    const char *name;
    const char *initial;
    size_t max_bytes; /* of UTF-8 */
    bool keep;
} dmdpack_message;

typedef struct {
    const char *board; /* as `display.player` names it */
    bool plays;
    const char *remark; /* why not, or what it gives up; may be empty */
} dmdpack_verdict;

DMDPACK_API const dmdpack_summary *dmdpack_sign_summary(const dmdpack_sign *sign);
DMDPACK_API const dmdpack_pack *dmdpack_sign_pack(const dmdpack_sign *sign, size_t index);
DMDPACK_API const dmdpack_program *dmdpack_sign_program(const dmdpack_sign *sign, size_t index);
DMDPACK_API const dmdpack_page *dmdpack_sign_page(const dmdpack_sign *sign, size_t index);
DMDPACK_API const dmdpack_message *dmdpack_sign_message(const dmdpack_sign *sign, size_t index);
DMDPACK_API const dmdpack_verdict *dmdpack_sign_verdict(const dmdpack_sign *sign, size_t index);

/* The names of the numbers that a "value" sets, other than timers. A pack does not hold them, so
 * only a sign that was built from its script has any. */
DMDPACK_API const char *dmdpack_sign_value(const dmdpack_sign *sign, size_t index);

/* Copies part of a pack, or all of it, to `bytes`. False past its end, or if the medium fails. */
DMDPACK_API bool dmdpack_sign_read(const dmdpack_sign *sign, size_t pack, uint64_t offset,
                                   void *bytes, size_t size);

typedef enum {
    DMDPACK_DESCRIBE_BRIEFLY = 0, /* as `dmdpack build` prints it */
    DMDPACK_DESCRIBE_FULLY = 1,   /* as `dmdpack inspect` does */
    DMDPACK_DESCRIBE_AS_JSON = 2,
} dmdpack_description;

DMDPACK_API char *dmdpack_sign_describe(const dmdpack_sign *sign, dmdpack_description how);

/* Builds a sign for each row of the CSV file `table`, whose columns override the script's `vars`,
 * and returns a line that says so. `{column}` in `folder`, and in the options' image, stands for
 * the row's cell. With a `folder` of NULL it only checks. If any row fails, no file is replaced.
 * The options' progress counts signs. */
DMDPACK_API char *dmdpack_build_each(const char *script, const char *table, const char *folder,
                                     const dmdpack_options *options,
                                     dmdpack_diagnostics *diagnostics);

/* Does what dmdpack_verify does, and gives `passed` the path of each pack that is undamaged. */
DMDPACK_API bool dmdpack_verify_each(const char *path,
                                     void (*passed)(void *state, const char *pack), void *state,
                                     dmdpack_diagnostics *diagnostics);

#ifdef __cplusplus
}
#endif

#endif
