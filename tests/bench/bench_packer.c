/* Times the packing of one frame of noise on one core: each path, beside the plain per-pixel loop
 * and a memcpy of the frame. A path whose bytes differ from the plain loop's fails the run. */
#include "support/plain_packer.h"
#include "support/stopwatch.h"

#include "base/numbers.h"
#include "script/profile.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *title;
    const char *panel;
    dmd_wall_spec spec;
} bench_case;

static const bench_case cases[] = {
    {"128x64, 8 bits", "hub75-128x64", {0}},
    {"128x64, 11 bits", "hub75-128x64", {.bits = 11}},
    {"128x64, balanced", "hub75-128x64", {.has_balance = true, .balance = {{65535, 50000, 60000}}}},
    {"128x64, rotated", "hub75-128x64", {.turns = 1}},
    {"2x2 of 64x32", "hub75-64x32", {.columns = 2, .rows = 2}},
    {"2x2 serpentine", "hub75-64x32", {.columns = 2, .rows = 2, .wiring = DMD_WIRING_SERPENTINE}},
    {"4x2 outdoor spiral", "hub75-outdoor-spiral", {.columns = 4, .rows = 2}},
    {"dmg1083", "dmg1083", {0}},
    {"4x4 of p10", "p10", {.columns = 4, .rows = 4}},
};

typedef struct {
    const dmd_wall *wall;
    const dmd_packer *packer;
    dmd_canvas canvas;
    void *scratch;
    uint8_t *frame, *expected;
} bench_job;

static void run_plain(void *state) {
    const bench_job *job = state;
    test_pack_plainly(job->wall, 0, &job->canvas, job->expected);
}

static void run_memcpy(void *state) {
    const bench_job *job = state;
    memcpy(job->frame, job->expected, job->wall->drive.frame_bytes);
    /* Keeps the compiler from dropping the repeats. */
    __asm__ volatile("" : : : "memory");
}

static void run_current(void *state) {
    const bench_job *job = state;
    dmd_wall_led_ma(job->wall, &job->canvas);
}

static void run_packer(void *state) {
    const bench_job *job = state;
    dmd_packer_pack(job->packer, &job->canvas, job->scratch, job->frame);
}

static void print_time(void (*run)(void *), bench_job *job) {
    printf(" %9.2f", bench_microseconds(run, job));
}

static bool bench_path(dmd_arena *arena, bench_job *job, dmd_packer_path path) {
    job->packer = dmd_packer_new_on(arena, job->wall, 0, path);
    if (job->packer == NULL) {
        printf(" %9s", "-");
        return true;
    }
    job->scratch = dmd_arena_alloc(arena, dmd_packer_scratch_bytes(job->packer), 1);
    if (job->scratch == NULL) {
        return false;
    }
    memset(job->frame, 0, job->wall->drive.frame_bytes);
    print_time(run_packer, job);
    return memcmp(job->frame, job->expected, job->wall->drive.frame_bytes) == 0;
}

static bool bench(dmd_context *context, const bench_case *which) {
    dmd_wall_spec spec = which->spec;
    spec.profile = dmd_profile_load(context, (dmd_place){0}, which->panel);
    bench_job job = {.wall = spec.profile != NULL ? dmd_wall_new(context, &spec) : NULL};
    if (job.wall == NULL ||
        !dmd_canvas_new(context->arena, job.wall->width, job.wall->height, false, &job.canvas)) {
        return false;
    }
    job.frame = dmd_arena_alloc(context->arena, job.wall->drive.frame_bytes, 1);
    job.expected = dmd_arena_alloc(context->arena, job.wall->drive.frame_bytes, 1);
    if (job.frame == NULL || job.expected == NULL) {
        return false;
    }
    test_fill_noise(&job.canvas, 1);
    printf("%-20s %7u", which->title, job.wall->drive.frame_bytes);
    print_time(run_plain, &job);
    print_time(run_memcpy, &job);
    bool good = true;
    for (int path = DMD_PATH_PORTABLE; path < DMD_PATH_COUNT; path++) {
        good = bench_path(context->arena, &job, (dmd_packer_path)path) && good;
    }
    print_time(run_current, &job);
    putchar('\n');
    return good;
}

int main(void) {
    dmd_context context = {.arena = dmd_arena_new(), .diag = dmdpack_diagnostics_new()};
    bool good = context.arena != NULL && context.diag != NULL;
    printf("%-20s %7s %9s %9s %9s %9s %9s %9s %9s %9s\n", "microseconds a frame", "bytes", "plain",
           "memcpy", "portable", "sse2", "avx2", "neon", "wasm", "current");
    for (size_t i = 0; good && i < DMD_COUNT(cases); i++) {
        good = bench(&context, &cases[i]);
    }
    if (!good) {
        fputs("failed: a wall could not be made, or a path gave the wrong bytes\n", stderr);
    }
    dmd_arena_free(context.arena);
    dmdpack_diagnostics_free(context.diag);
    return !good;
}
