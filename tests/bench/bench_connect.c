/* Times `blockmesh info`, as a whole process on two threads, on Plot3D files whose joins it must
 * find: against a plain read of the same file, and against a tenth of the blocks. */
#include "bench.h"

#include <inttypes.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { REPEATS = 7 };

typedef struct grid {
    char path[32];
    int64_t joined_face_cells;
} grid;

static grid write_grid(const char *path, sample_box box)
{
    grid made = {0};
    snprintf(made.path, sizeof made.path, "%s", path);
    box.seed = 1;
    bm_model *model = make_box(box);
    for (int64_t n = 0; n < bm_model_connection_count(model); n++) {
        made.joined_face_cells += bm_connection_cell_count(bm_model_connection(model, n));
    }
    bm_model_free(model);
    box.bare = true;
    model = make_box(box);
    bench_ok(bm_model_write(model, path, NULL, NULL));
    bm_model_free(model);
    /* With a map file beside the grid, the joins would be read and not found. */
    char map[40];
    snprintf(map, sizeof map, "%.*s.nmf", (int)strcspn(path, "."), path);
    unlink(map);
    return made;
}

static void read_plainly(void *payload)
{
    const grid *self = payload;
    struct stat facts = {0};
    FILE *file = fopen(self->path, "rb");
    bench_require(file && fstat(fileno(file), &facts) == 0, "the grid opens");
    size_t size = (size_t)facts.st_size;
    void *fresh = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    bench_require(fresh != MAP_FAILED && fread(fresh, 1, size, file) == size, "the grid is read");
    munmap(fresh, size);
    fclose(file);
}

static void run_info(void *payload)
{
    grid *self = payload;
    char *program = getenv("BLOCKMESH");
    char *words[] = {
        program ? program : "blockmesh", "info", self->path, "--json", "--threads", "2", NULL};
    int ends[2] = {-1, -1};
    pid_t child = -1;
    posix_spawn_file_actions_t actions;
    bench_require(pipe(ends) == 0, "a pipe opens");
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    bench_require(posix_spawnp(&child, words[0], &actions, NULL, words, environ) == 0, "it starts");
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    char output[4096] = {0};
    char wanted[64];
    FILE *stream = fdopen(ends[0], "r");
    bench_require(fread(output, 1, sizeof output - 1, stream) > 0, "it prints");
    fclose(stream);
    waitpid(child, NULL, 0);
    snprintf(wanted, sizeof wanted, "\"joined_face_cells\": %" PRId64 ",", self->joined_face_cells);
    bench_require(strstr(output, wanted), "it finds every join");
}

/* The two take turns, so that a busy spell of the machine hits both. */
static double ratio(void (*work)(void *), grid *on, void (*baseline)(void *), grid *baseline_on)
{
    double best[2] = {1e9, 1e9};
    for (int n = 0; n < 2 * REPEATS; n++) {
        double time = n % 2 ? bench_best(1, baseline, baseline_on) : bench_best(1, work, on);
        best[n % 2] = time < best[n % 2] ? time : best[n % 2];
    }
    printf("  %.1f ms over %.1f ms\n", 1e3 * best[0], 1e3 * best[1]);
    return best[0] / best[1];
}

static void compare_with_reading(const char *what, bool bricks, double target)
{
    grid box = write_grid("box.x", (sample_box){{16, 16, 16}, .cells = 8, .bricks = bricks});
    bench_at_most(what, ratio(run_info, &box, read_plainly, &box), target);
}

static void compare_with_a_tenth(const char *what, sample_box box)
{
    grid few = write_grid("few.x", box);
    box.blocks[0] = box.blocks[0] * 5 / 2;
    box.blocks[1] *= 2;
    box.blocks[2] *= 2;
    grid many = write_grid("many.x", box);
    bench_at_most(what, ratio(run_info, &many, run_info, &few), 12);
}

int main(void)
{
    bm_context_free(bench_begin(2));
    compare_with_reading("info on 4,096 blocks over a plain read", false, 4);
    compare_with_reading("the same with partial faces", true, 8);
    compare_with_a_tenth("info on 10,000 blocks of 9x9x9 over 1,000",
                         (sample_box){{10, 10, 10}, .cells = 8});
    compare_with_a_tenth("info on 40,960 blocks of 5x5x5 over 4,096",
                         (sample_box){{16, 16, 16}, .cells = 4});
    compare_with_a_tenth("the same with partial faces",
                         (sample_box){{16, 16, 16}, .cells = 4, .bricks = true});
    return 0;
}
