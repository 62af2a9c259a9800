/* Times whole builds into a memory file system, each in a process of its own so that its peak
 * memory is known, and then each stage of a frame alone. Every pack is verified, and some of its
 * frames are compared with the plain per-pixel loop's.
 *
 *     bench_build [NAME...]     runs the workloads whose names contain any NAME */
#include "base/output.h"
#include "build/build.h"
#include "media/png_write.h"
#include "pack/facts.h"
#include "pack/set.h"
#include "pack/writer.h"
#include "simulate/simulator.h"
#include "support/plain_packer.h"
#include "support/stopwatch.h"
#include "support/unit.h"

#include <fcntl.h>
#include <libdeflate.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHECKED_FRAMES 5U
#define NOISE_WIDTH 1024
#define VIDEO_COMMAND                                                                              \
    "ffmpeg -v error -y -f lavfi -i testsrc2=s=640x360:r=30:d=600 -preset ultrafast video.mp4"

#define HUB75 "display: {panel: hub75-128x64, bits: 8}\nfps: 60\n"
#define TILE "display: {panel: dmg1083}\nfps: 60\n"
#define DEJAVU "fonts: {big: {file: DejaVuSans-Bold.ttf, size: 32}}\n"
#define SCROLL "scroll: left, loop: true, duration: "
#define WORDS "text: Fresh bread every morning from seven until we sell out, color: amber, "
#define ROWS                                                                                       \
    "display: {panel: p10, grid: 4x2}\npages: [{table: {header: true, columns: [item, "            \
    "'price:.2f'], file: "
#define TABLE "display: {panel: p10, grid: 4x1}\npages: [{text: \"{item} {price}\", each: "

typedef struct {
    const char *name;
    const char *script; /* NULL for the example of that name */
    int runs;           /* the fastest counts */
    bool stages;
} workload;

static const workload workloads[] = {
    {"hub75-noise", HUB75 "pages: [{image: noise.png, " SCROLL "5m}]", 5, true},
    {"hub75-text", HUB75 "pages: [{" WORDS SCROLL "10m}]", 5, true},
    {"hub75-smooth-text", HUB75 DEJAVU "pages: [{font: big, " WORDS SCROLL "10m}]", 5, true},
    {"tile-noise", TILE "pages: [{image: noise.png, fit: none, " SCROLL "10m}]", 3, true},
    {"tile-text-10m", TILE DEJAVU "pages: [{font: big, " WORDS SCROLL "10m}]", 3, true},
    {"tile-text-100m", TILE DEJAVU "pages: [{font: big, " WORDS SCROLL "100m}]", 3, false},
    {"table-1000", TABLE "1000.csv}]", 5, false},
    {"table-10000", TABLE "10000.csv}]", 5, false},
    {"table-columns-1000", ROWS "1000.csv}}]", 5, false},
    {"table-columns-10000", ROWS "10000.csv}}]", 5, false},
    {"video-10m", "display: {panel: dmg1083}\npages: [{video: video.mp4}]", 1, false},
    {"shop", NULL, 9, false},
    {"r16c8", NULL, 9, false},
    {"tile", NULL, 9, false},
    {"chinese", NULL, 9, false},
    {"welcome", NULL, 9, false},
    {"cafe", NULL, 9, false},
    {"animated-tile", NULL, 9, false},
    {"clock", NULL, 9, false},
};

static bool write_table(dmd_context *context, const char *path, unsigned rows) {
    dmd_buffer text = {0};
    dmd_buffer_printf(&text, "item,price\n");
    for (unsigned row = 0; row < rows; row++) {
        dmd_buffer_printf(&text, "Item %u,%u.50\n", row, row % 97);
    }
    bool saved = dmd_output_save(path, text.bytes, text.size, context->diag);
    dmd_buffer_free(&text);
    return saved;
}

static bool write_noise(dmd_context *context, const char *path, int32_t height) {
    size_t size = (size_t)NOISE_WIDTH * (size_t)height * DMD_COLOR_CHANNELS;
    uint8_t *rgb = dmd_arena_alloc(context->arena, size, 1);
    uint32_t seed = 1;
    for (size_t i = 0; rgb && i < size; i++) {
        rgb[i] = (uint8_t)test_random(&seed);
    }
    return rgb && dmd_png_save_rgb(path, rgb, NOISE_WIDTH, height, context->diag);
}

static const char *prepare(dmd_context *context, const workload *load) {
    if (!load->script) {
        return dmd_arena_printf(context->arena, "%s/examples/%s/sign.yaml", TEST_SOURCE_DIR,
                                load->name);
    }
    bool ready = write_noise(context, "noise.png", strstr(load->script, "dmg1083") ? 78 : 64) &&
                 write_table(context, "1000.csv", 1000) &&
                 write_table(context, "10000.csv", 10000) &&
                 (!strstr(load->script, "video.mp4") || system(VIDEO_COMMAND) == 0) &&
                 dmd_output_save("sign.yaml", load->script, strlen(load->script), context->diag);
    return ready ? "sign.yaml" : NULL;
}

typedef struct {
    double wall_s, cpu_s, peak_mb;
} cost;

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

/* The child reports on itself, which leaves ffmpeg out of the processor time and the memory. */
static cost time_build(const char *script) {
    int ends[2];
    cost spent = {0};
    remove("card/SIGN.DMD");
    if (pipe(ends) != 0) {
        return spent;
    }
    double start_s = bench_wall_seconds();
    pid_t child = fork();
    if (child == 0) {
        struct rusage usage;
        bool built =
            dmdpack_build(script, "card", NULL, NULL) && getrusage(RUSAGE_SELF, &usage) == 0;
        if (built) {
            spent = (cost){bench_wall_seconds() - start_s,
                           seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
                           (double)usage.ru_maxrss * 1024 / 1e6};
        }
        _exit(write(ends[1], &spent, sizeof spent) < 0);
    }
    close(ends[1]);
    if (read(ends[0], &spent, sizeof spent) != sizeof spent) {
        spent = (cost){0};
    }
    close(ends[0]);
    waitpid(child, NULL, 0);
    return spent;
}

typedef struct {
    dmd_plan plan;
    dmd_frame_info info;
    uint8_t *frame, *copy;
    void *encode_scratch;
    dmd_record record;
    dmd_os_file *file;
    uint64_t written;
} stage_job;

static void render(void *state) {
    stage_job *job = state;
    dmd_scene_draw(job->plan.scene, &job->info, false, job->plan.batches->draw_scratch,
                   &job->plan.batches->canvas);
}

static void estimate(void *state) {
    const stage_job *job = state;
    dmd_wall_led_ma(job->plan.wall, &job->plan.batches->canvas);
}

static void pack(void *state) {
    const stage_job *job = state;
    dmd_packer_pack(job->plan.packers[0], &job->plan.batches->canvas,
                    job->plan.batches->pack_scratch, job->frame);
}

static void pack_plainly(void *state) {
    const stage_job *job = state;
    test_pack_plainly(job->plan.wall, 0, &job->plan.batches->canvas, job->frame);
}

static void copy(void *state) {
    const stage_job *job = state;
    memcpy(job->copy, job->frame, job->plan.wall->drive.frame_bytes);
}

/* Encoding works in place, so its time includes a copy. */
static void encode(void *state) {
    stage_job *job = state;
    copy(job);
    dmd_encode_frame(job->copy, &job->plan.wall->drive, job->encode_scratch, &job->record);
}

static void checksum(void *state) {
    stage_job *job = state;
    job->record.crc = libdeflate_crc32(0, job->record.stored, job->record.stored_bytes);
}

static void store(void *state) {
    stage_job *job = state;
    dmd_os_write_at(job->file, job->written, job->record.stored, job->record.stored_bytes);
    job->written += job->record.stored_bytes;
}

static void print_stages(stage_job *job) {
    dmd_os_open_locked("stage.bin", &job->file);
    double render_us = bench_microseconds(render, job);
    double pack_us = bench_microseconds(pack, job);
    double copy_us = bench_microseconds(copy, job);
    double encode_us = bench_microseconds(encode, job);
    double checksum_us = bench_microseconds(checksum, job);
    printf("    us a frame: render %.1f, current %.1f, curve+gather+transpose %.1f, compress %.1f, "
           "checksum %.1f,",
           render_us, bench_microseconds(estimate, job), pack_us, encode_us - copy_us - checksum_us,
           checksum_us);
    printf(" write %.1f; plain loop %.0f, memcpy %.2f\n", bench_microseconds(store, job),
           bench_microseconds(pack_plainly, job), copy_us);
    dmd_os_close(job->file);
    remove("stage.bin");
}

static bool frames_are_right(dmd_context *context, const dmd_pack_set *packs, const char *script,
                             stage_job *job) {
    const dmd_sign *sign = dmd_sign_load(context, script);
    dmd_simulator *simulator = dmd_simulator_open(context, packs, &(dmd_simulation_options){0});
    if (!sign || !simulator || !dmd_plan_make(context, sign, 1, &job->plan)) {
        return false;
    }
    uint32_t size = job->plan.wall->drive.frame_bytes;
    job->frame = dmd_arena_alloc(context->arena, size, 1);
    job->copy = dmd_arena_alloc(context->arena, size, 1);
    job->encode_scratch = dmd_arena_alloc(context->arena, dmd_encode_scratch_bytes(size), 1);
    bool right = job->frame && job->copy && job->encode_scratch;
    for (uint32_t i = 0; right && i < CHECKED_FRAMES; i++) {
        job->info =
            dmd_scene_at(job->plan.scene, dmd_hash32(i) % job->plan.scene->programs[0].ticks);
        render(job);
        pack_plainly(job);
        right = dmd_simulator_go_to(simulator, job->info.tick) &&
                memcmp(dmd_simulator_wire(simulator, 0), job->frame, size) == 0;
    }
    return right;
}

static bool measure(dmd_context *context, const workload *load) {
    const char *script = prepare(context, load);
    cost best = {0};
    for (int run = 0; script && run < load->runs; run++) {
        cost spent = time_build(script);
        best = run == 0 || spent.wall_s < best.wall_s ? spent : best;
    }
    dmd_pack_set packs;
    dmd_pack_facts facts;
    stage_job job = {0};
    if (best.wall_s == 0 || !dmd_pack_set_open(context, "card", &packs) ||
        !dmd_pack_verify(context, packs.packs[0]) || !dmd_pack_set_facts(context, &packs, &facts) ||
        (load->script && !frames_are_right(context, &packs, script, &job))) {
        return false;
    }
    double frames = facts.programs[0].ticks;
    printf("%-18s %8.0f %8.3f %8.3f %10.0f %10.0f %8.0f %8.1f\n", load->name, frames, best.wall_s,
           best.cpu_s, frames / best.wall_s, frames / facts.fps / best.wall_s,
           packs.packs[0]->size / frames, best.peak_mb);
    if (load->script && load->stages) {
        print_stages(&job);
    }
    return true;
}

/* In a process of its own, so that what it uses does not count towards the next build's memory. */
static bool run_apart(const workload *load) {
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        dmd_context context;
        bool good = dmd_context_open(&context) && measure(&context, load);
        if (!good) {
            printf("%-18s FAILED\n", load->name);
        }
        exit(!good);
    }
    int status = 1;
    waitpid(child, &status, 0);
    return status == 0;
}

int main(int count, char **names) {
    char folder[] = "/dev/shm/dmdpack-bench-XXXXXX";
    if (!mkdtemp(folder) || chdir(folder) != 0) {
        perror(folder);
        return 1;
    }
    bool good = true;
    printf("%-18s %8s %8s %8s %10s %10s %8s %8s\n", "workload", "frames", "wall s", "cpu s",
           "frames/s", "x playing", "B/frame", "peak MB");
    for (size_t i = 0; i < DMD_COUNT(workloads); i++) {
        bool wanted = count == 1;
        for (int name = 1; name < count; name++) {
            wanted = wanted || strstr(workloads[i].name, names[name]);
        }
        good = (!wanted || run_apart(&workloads[i])) && good;
    }
    test_remove_tree(folder);
    return !good;
}
