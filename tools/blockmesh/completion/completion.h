/* Answers the shells' completion scripts from the tables of commands and options.
 *
 * A script runs `blockmesh --complete WORD...` with the words up to the cursor, the last of which
 * may be empty. The first line of the answer says what the others are:
 *
 *     words    each is a word that may take the last one's place, then a tab and its meaning
 *     files    the only one is the part of the last word that comes before a file's name */
#ifndef CLI_COMPLETION_H
#define CLI_COMPLETION_H

#include "cli.h"

/* Completes the name of one of `commands`, which end with NULL. */
void cli_complete_command(const cli_command *const *commands, const char *typed);

/* Completes the last of the words that follow a command's name. `count` is at least 1. */
void cli_complete_argument(const cli_command *command, int count, char **words);

#endif
