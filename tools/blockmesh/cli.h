/* What the commands share. A command is a table and a function, in a file named after it. */
#ifndef CLI_H
#define CLI_H

#include <blockmesh/blockmesh.h>

#include <inttypes.h>
#include <stdbool.h>
#include <stddef.h>

enum { CLI_SUCCESS = 0, CLI_FAILURE = 1, CLI_USAGE = 2 };

/* Groups of options that several commands take. All take --threads, --limit and --help. */
enum {
    CLI_READS = 1,  /* --from, --read, --connectivity and the like; operand 0 is the input */
    CLI_WRITES = 2, /* --to, --write; operand 1 is the output, and is checked before the run */
};

typedef struct cli_option {
    const char *name;  /* with its dashes */
    const char *value; /* what the help calls its value; NULL for a switch */
    const char *help;
    /* For the shells to offer, and left out where there are none: "a|b|c" for one of these, or
     * "a,b,c" for a list of them. A value called FILE... or FORMAT needs none. */
    const char *choices;
} cli_option;

typedef struct cli_given {
    const cli_option *option;
    const char *value;
} cli_given;

/* With the operands "IN... OUT", each input after the first is given as a value of this. An option
 * whose value is "NAME..." is given again for each word that follows the operands. */
extern const cli_option cli_further_input;

/* One run of a command: its parsed arguments, and a context that prints warnings and progress. */
typedef struct cli_call {
    const struct cli_command *command;
    const char *operands[2];
    cli_given *given;
    int given_count;
    bm_context *context;
} cli_call;

typedef struct cli_command {
    const char *name;
    const char *operands;             /* one or two words, or none: "IN OUT" */
    const char *summary;              /* one line for the list of commands */
    const char *details;              /* more for its own help; may be NULL */
    unsigned shared;                  /* CLI_READS, CLI_WRITES */
    const cli_option *options;        /* ends with a NULL name; may be NULL */
    int (*run)(const cli_call *call); /* returns the exit code */
} cli_command;

/* Returns the exit code of a step unless it is CLI_SUCCESS. */
#define CLI_TRY(step)                                                                              \
    do {                                                                                           \
        int code_ = (step);                                                                        \
        if (code_ != CLI_SUCCESS) {                                                                \
            return code_;                                                                          \
        }                                                                                          \
    } while (0)

/* Option values. The last one given counts; an absent option leaves `value` as it is. Those that
 * return an int give an exit code, and have printed what is wrong. */
bool cli_has(const cli_call *call, const char *name);
const char *cli_text(const cli_call *call, const char *name); /* NULL if absent */
int cli_integer(const cli_call *call, const char *name, int64_t least, int64_t most,
                int64_t *value);
int cli_reals(const cli_call *call, const char *name, int count, double *values); /* "1,2,3" */

/* Read the input and write the output, with the shared options. They give an exit code. */
int cli_read(const cli_call *call, bm_model **model);
int cli_write(const cli_call *call, const bm_model *model);

/* Like cli_read(), but the command has the last word: `adjust` may change the options. */
int cli_read_adjusted(const cli_call *call, void (*adjust)(bm_read_options *options),
                      bm_model **model);

/* The exit code for a library call's status; prints the library's message if it failed. */
int cli_check(bm_status status);

/* These print a message, and return CLI_FAILURE and CLI_USAGE. */
int cli_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
int cli_misuse(const cli_call *call, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Prints a result to standard output, after taking the progress bar off the terminal. */
void cli_print(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Call it once the outputs are written. If this one was standard output, results go to standard
 * error from now on, so that they do not become a part of it. */
void cli_make_way_for(const char *output);

/* A name as a result may show it: on one line, without codes for the terminal, and cut if long. */
typedef struct cli_shown {
    char text[3 * 256];
} cli_shown;
cli_shown cli_show(const char *name);

/* The columns that a shown text takes in a terminal. */
int cli_width(const char *text);

/* Prints it, and blanks up to `width` columns. */
void cli_print_padded(const char *text, int width);

/* "s" unless the count is 1. */
const char *cli_plural(int64_t count);

#endif
