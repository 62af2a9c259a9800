/* What the WebAssembly build asks of the JavaScript around it, which host.ts provides. Emscripten's
 * own file system and clocks are not used: they have a 32-bit time_t, and no processes or ports.
 * A result below 0 is an errno value with its sign changed. */
#ifndef DMD_PLATFORM_WASM_HOST_H
#define DMD_PLATFORM_WASM_HOST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define DMD_HOST(name) __attribute__((import_module("host"), import_name(#name))) dmd_host_##name

typedef enum {
    DMD_HOST_READ,
    DMD_HOST_STREAM,
    DMD_HOST_LOCKED,
    DMD_HOST_SCRATCH, /* the path is its folder */
    DMD_HOST_PORT,    /* its reads and writes do not wait, and may give EAGAIN */
} dmd_host_mode;

/* In place of an offset, for a stream, a port or a process. */
#define DMD_HOST_NEXT (-1)

/* Gives a handle. Those of standard input, output and error are 0, 1 and 2. */
int DMD_HOST(open)(const char *path, dmd_host_mode mode);
void DMD_HOST(close)(int handle);
int DMD_HOST(read)(int handle, int64_t offset, void *bytes, size_t size);
int DMD_HOST(write)(int handle, int64_t offset, const void *bytes, size_t size);
int DMD_HOST(empty)(int handle);
int DMD_HOST(sync)(int handle);
uint64_t DMD_HOST(size)(int handle);

/* Gives a dmd_path_kind, and in `facts` the volume, the number, the size and the time of change. */
int DMD_HOST(status)(const char *path, bool follow_links, uint64_t facts[4]);
int DMD_HOST(make_folder)(const char *path);
int DMD_HOST(rename)(const char *from, const char *to);
int DMD_HOST(link)(const char *path, const char *target);
void DMD_HOST(remove)(const char *path);

/* The caller frees these three, which are NULL on failure. Each name in a list ends with a slash.
 */
char *DMD_HOST(real_path)(const char *path);
char *DMD_HOST(list)(const char *folder);
char *DMD_HOST(program_path)(void);

int64_t DMD_HOST(now_ms)(void);
int64_t DMD_HOST(utc_ms)(void);

/* Waits that long, or less if a port may have become ready. */
void DMD_HOST(pause)(int ms);

bool DMD_HOST(has_program)(const char *name);

/* Gives the handle of the program's output. Closing that ends the program. */
int DMD_HOST(start)(const char *const *arguments, const void *input, size_t input_size);

/* Whether it succeeded. */
bool DMD_HOST(wait)(int handle);

/* The caller frees it. */
char *DMD_HOST(log)(int handle);

bool DMD_HOST(is_terminal)(int handle);
void DMD_HOST(window_size)(uint32_t columns_and_rows[2]);
void DMD_HOST(hold_terminal)(bool held);
int DMD_HOST(key)(int timeout_ms);

/* The result as it is, or else -1 with errno set. */
int dmd_host_result(int result);

/* A stream that reads the handle, and closes it when it is closed itself. NULL with errno set, and
 * then the handle is closed; `handle` may be a failed result. */
FILE *dmd_host_stream(int handle);

#endif
