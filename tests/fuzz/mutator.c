/* Changes of whole numbers and lines, which leave a text file well enough formed to reach the code
 * behind its parser. libFuzzer's own changes of bytes seldom do. */
#include "support/random.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned int seed);

typedef struct input {
    uint8_t *data;
    size_t size;
    size_t room;
    bmi_random random;
} input;

typedef struct span {
    size_t start;
    size_t end;
} span;

static size_t below(input *self, size_t count)
{
    return (size_t)bmi_random_below(&self->random, (int64_t)count);
}

static bool is_in_number(int byte)
{
    return isdigit(byte) || byte == '-' || byte == '.';
}

static bool is_in_line(int byte)
{
    return byte != '\n';
}

/* The run of such bytes at a random place, or else the next one. */
static span pick(input *self, bool (*belongs)(int))
{
    size_t at = below(self, self->size);
    while (at < self->size && !belongs(self->data[at])) {
        at++;
    }
    span run = {at, at};
    while (run.start > 0 && belongs(self->data[run.start - 1])) {
        run.start--;
    }
    while (run.end < self->size && belongs(self->data[run.end])) {
        run.end++;
    }
    return run;
}

static void replace(input *self, span old, const void *bytes, size_t count)
{
    size_t size = self->size - (old.end - old.start) + count;
    if (size <= self->room) {
        memmove(self->data + old.start + count, self->data + old.end, self->size - old.end);
        memcpy(self->data + old.start, bytes, count);
        self->size = size;
    }
}

static void change_number(input *self)
{
    static const char *const extremes[] = {
        "2147483647", "-2147483648", "4294967297", "65536",  "9223372036854775807",
        "1e308",      "-1e308",      "1e30",       "1e-320", "1e-30",
        "nan",        "inf",         "0.5",        "1000"};
    char small[8];
    snprintf(small, sizeof small, "%d", (int)below(self, 12) - 2);
    const char *text =
        below(self, 4) ? small : extremes[below(self, sizeof extremes / sizeof *extremes)];
    replace(self, pick(self, is_in_number), text, strlen(text));
}

/* Copies one run over another. */
static void copy_run(input *self, bool (*belongs)(int))
{
    span from = pick(self, belongs);
    uint8_t bytes[256];
    size_t count = from.end - from.start;
    if (count <= sizeof bytes) {
        memcpy(bytes, self->data + from.start, count);
        replace(self, pick(self, belongs), bytes, count);
    }
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned int seed)
{
    input self = {data, size, room, {seed}};
    if (size == 0 || size > room || memchr(data, 0, size) || below(&self, 3) == 0) {
        return LLVMFuzzerMutate(data, size, room);
    }
    switch (below(&self, 8)) {
    case 0:
        replace(&self, pick(&self, is_in_line), "", 0);
        break;
    case 1:
        copy_run(&self, is_in_line);
        break;
    case 2:
    case 3:
        copy_run(&self, is_in_number);
        break;
    default:
        change_number(&self);
    }
    return self.size ? self.size : LLVMFuzzerMutate(data, 0, room);
}
