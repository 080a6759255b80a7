/* Parsing a command's arguments by its table, and the help that the same table gives. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli.h"

/* A command's options come in groups: its own, then the shared ones. Each ends with a NULL name. */
enum { CLI_GROUP_COUNT = 4 };
const cli_option *cli_option_group(const cli_command *command, int group);

/* The operands that a command needs; "IN... OUT" may have more. */
int cli_operand_count(const cli_command *command);

/* `call->given` has room for `count` entries. Gives an exit code. */
int cli_parse(cli_call *call, int count, char **words);

/* Like cli_integer(), for text that is only part of the value of the option `name`. */
int cli_parse_integer(const cli_call *call, const char *name, const char *text, int64_t least,
                      int64_t most, int64_t *value);

void cli_print_help(const cli_command *command);

/* Sets the context's threads and limits, and refuses an output that cannot be written. */
int cli_apply_shared_options(const cli_call *call);

/* Finds the known word that a mistyped one is nearest to. Set `typed`, and zero the rest. */
typedef struct cli_guess {
    const char *typed;
    int likeness;
    char hint[64]; /* "; did you mean 'WORD'?", or empty */
} cli_guess;

void cli_consider(cli_guess *guess, const char *known);

#endif
