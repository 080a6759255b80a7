#include "bench.h"

#include "scratch.h"

#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

void bench_require(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "failed: %s\n", what);
        exit(EXIT_FAILURE);
    }
}

void bench_ok(bm_status status)
{
    bench_require(status == BM_OK, status == BM_OK ? "" : bm_error_message());
}

bm_context *bench_begin(int32_t threads)
{
    setvbuf(stdout, NULL, _IOLBF, 0);
    enter_scratch_folder();
    bm_context *context;
    bench_ok(bm_context_new(&context));
    bench_ok(bm_context_set_threads(context, threads));
    return context;
}

double bench_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double bench_best(int repeats, void (*work)(void *payload), void *payload)
{
    double best = INFINITY;
    for (int n = 0; n < repeats; n++) {
        double start = bench_now();
        work(payload);
        best = fmin(best, bench_now() - start);
    }
    return best;
}

static double status_bytes(const char *key)
{
    FILE *status = fopen("/proc/self/status", "r");
    double kibibytes = NAN;
    for (char line[256]; status && fgets(line, sizeof line, status);) {
        if (strncmp(line, key, strlen(key)) == 0) {
            kibibytes = strtod(line + strlen(key), NULL);
        }
    }
    bench_require(status && fclose(status) == 0, "reading the memory in use");
    return 1024 * kibibytes;
}

double bench_peak_bytes(void (*work)(void *payload), void *payload)
{
    int ends[2];
    bench_require(pipe(ends) == 0, "making a pipe");
    malloc_trim(0); /* or the child could reuse freed pages unseen */
    double bytes = NAN;
    pid_t child = fork();
    if (child == 0) {
        double before = status_bytes("VmRSS:");
        work(payload);
        bytes = status_bytes("VmHWM:") - before;
        _exit(write(ends[1], &bytes, sizeof bytes) != sizeof bytes);
    }
    close(ends[1]);
    bench_require(child > 0 && read(ends[0], &bytes, sizeof bytes) == sizeof bytes,
                  "measuring memory in a child process");
    close(ends[0]);
    waitpid(child, NULL, 0);
    return bytes;
}

void bench_at_least(const char *what, double figure, double target)
{
    printf("%-64s %9.3g  target >= %-6g %s\n", what, figure, target,
           figure >= target ? "met" : "MISSED");
}

void bench_at_most(const char *what, double figure, double target)
{
    printf("%-64s %9.3g  target <= %-6g %s\n", what, figure, target,
           figure <= target ? "met" : "MISSED");
}
