/* libdmdpack: compiles LED signs. The library keeps no global state, and never prints or exits.
 * This header builds and plays a sign; each of those in dmdpack/ adds one further job. */
#ifndef DMDPACK_H
#define DMDPACK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define DMDPACK_API __attribute__((visibility("default")))
#else
#define DMDPACK_API
#endif

/* Such as "1.0.0". */
DMDPACK_API const char *dmdpack_version(void);

/* A function that returns `char *` gives UTF-8 text for the caller to free with this, or NULL on
 * failure. */
DMDPACK_API void dmdpack_free(char *text);

/* A named choice, with its value as the command line has it. A switch is on with any value. A NULL
 * value is the same as leaving it out. A list of them ends with a NULL name, or is NULL. */
typedef struct {
    const char *name, *value;
} dmdpack_parameter;

/* ---- Diagnostics. Every call that can fail adds its errors and warnings to a list that the caller
 * owns. One list may serve many calls, or be NULL to ignore them. ---- */

typedef struct dmdpack_diagnostics dmdpack_diagnostics;

typedef enum {
    DMDPACK_ERROR = 0,
    DMDPACK_WARNING = 1,
} dmdpack_severity;

/* The library allocates these; later versions may add members at the end. No string is NULL. */
typedef struct {
    dmdpack_severity severity;
    const char *file;        /* empty when the fault is in no file */
    uint32_t line;           /* from 1; 0 when the fault is the whole file's */
    uint32_t column;         /* in characters, from 1 */
    const char *message;     /* what is wrong */
    const char *hint;        /* what to do; may be empty */
    const char *source_line; /* the text of `line`; may be empty */
} dmdpack_diagnostic;

/* NULL when memory runs out. */
DMDPACK_API dmdpack_diagnostics *dmdpack_diagnostics_new(void);
DMDPACK_API void dmdpack_diagnostics_free(dmdpack_diagnostics *diagnostics);
DMDPACK_API size_t dmdpack_diagnostics_count(const dmdpack_diagnostics *diagnostics);

/* Valid until the list is freed; NULL past the end. */
DMDPACK_API const dmdpack_diagnostic *
dmdpack_diagnostics_get(const dmdpack_diagnostics *diagnostics, size_t index);

/* ---- Building ---- */

/* Wherever options are taken, NULL means the defaults. */
typedef struct dmdpack_options dmdpack_options;

/* Told how many frames are done, from any thread but from one at a time. False stops the build. */
typedef bool (*dmdpack_progress)(void *state, uint32_t done_frames, uint32_t frames);

/* NULL when memory runs out. */
DMDPACK_API dmdpack_options *dmdpack_options_new(void);
DMDPACK_API void dmdpack_options_free(dmdpack_options *options);

#define DMDPACK_MAX_JOBS 256

/* Threads to use; 0, the default, is one for each core. The pack is the same for any number. */
DMDPACK_API void dmdpack_options_set_jobs(dmdpack_options *options, unsigned jobs);

/* Whether a warning fails the build; by default it does not. */
DMDPACK_API void dmdpack_options_set_strict(dmdpack_options *options, bool strict);

DMDPACK_API void dmdpack_options_set_progress(dmdpack_options *options, dmdpack_progress progress,
                                              void *state);

/* Gives a file in memory, which hides whatever the disk has at `path`; `bytes` of NULL takes it
 * away again. They are copied. While there is such a file, a build keeps all its work in memory.
 * What needs ffmpeg cannot be given so. These four return false when memory runs out. */
DMDPACK_API bool dmdpack_options_set_file(dmdpack_options *options, const char *path,
                                          const void *bytes, size_t size);

/* Overrides one of a script's `vars`, as --set does. Both texts are copied. */
DMDPACK_API bool dmdpack_options_set_var(dmdpack_options *options, const char *name,
                                         const char *value);

/* A build into a folder also writes a FAT32 card image at `path`, or for a wall one for each tile:
 * card.img stands for card-tile-r1c1.img and so on. NULL, the default, is none. */
DMDPACK_API bool dmdpack_options_set_image(dmdpack_options *options, const char *path);

/* The same for a list of the files that the packs depend on, for make or ninja. */
DMDPACK_API bool dmdpack_options_set_depfile(dmdpack_options *options, const char *path);

/* Compiles the script at `script` into SIGN.DMD in `folder`, or for a wall of tiles into a folder
 * under it for each. On failure any earlier pack is left as it was. */
DMDPACK_API bool dmdpack_build(const char *script, const char *folder,
                               const dmdpack_options *options, dmdpack_diagnostics *diagnostics);

/* Finds all that dmdpack_build would, and writes no pack. */
DMDPACK_API bool dmdpack_check(const char *script, const dmdpack_options *options,
                               dmdpack_diagnostics *diagnostics);

/* Checks every byte of a pack, or of the packs in a folder. */
DMDPACK_API bool dmdpack_verify(const char *path, dmdpack_diagnostics *diagnostics);

/* ---- Playing. A preview is for one thread at a time. ---- */

typedef struct dmdpack_preview dmdpack_preview;

/* The library allocates these; later versions may add members at the end. */
typedef struct {
    uint32_t width, height; /* in pixels */
    uint32_t fps;
    uint32_t frames; /* in one loop of the first program */
    uint64_t bytes;  /* of all the packs */
} dmdpack_info;

/* For a board whose clock is not set. */
#define DMDPACK_NO_TIME 0

/* Plays a pack, a folder or a script on a simulated board whose clock reads `utc_seconds` since
 * 1970 at frame 0. NULL on failure. */
DMDPACK_API dmdpack_preview *dmdpack_preview_open(const char *path, int64_t utc_seconds,
                                                  dmdpack_diagnostics *diagnostics);
DMDPACK_API void dmdpack_preview_close(dmdpack_preview *preview);

/* Valid until the preview is closed. */
DMDPACK_API const dmdpack_info *dmdpack_preview_info(const dmdpack_preview *preview);

/* What the LEDs show at `frame`: rows of 8-bit red, green and blue with the sign's gamma undone.
 * Valid until the next call on this preview. NULL on failure. */
DMDPACK_API const uint8_t *dmdpack_preview_frame(dmdpack_preview *preview, uint32_t frame,
                                                 dmdpack_diagnostics *diagnostics);

#ifdef __cplusplus
}
#endif

#endif
