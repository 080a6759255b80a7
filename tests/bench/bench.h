/* What the benchmarks share. Each is a program that prints ratios to a baseline of the same run,
 * beside their targets. It fails on a wrong result, never on a slow one. */
#ifndef BENCH_H
#define BENCH_H

#include "sample_box.h"

#include <stdbool.h>

/* Moves into an empty folder that is removed at exit, and gives a context with `threads`. */
bm_context *bench_begin(int32_t threads);

/* End the program, with the library's message or with `what`, unless all is well. */
void bench_ok(bm_status status);
void bench_require(bool holds, const char *what);

double bench_now(void);

/* The shortest time in seconds of `repeats` runs, which sheds most of the machine's noise. */
double bench_best(int repeats, void (*work)(void *payload), void *payload);

/* The peak resident bytes that one run adds, measured in a child process. */
double bench_peak_bytes(void (*work)(void *payload), void *payload);

/* Print a figure beside its target, and whether it is met. */
void bench_at_least(const char *what, double figure, double target);
void bench_at_most(const char *what, double figure, double target);

#endif
