/* The commands, each defined in the file of its name. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli.h"

#define X(name) extern const cli_command cli_##name##_command;
CLI_COMMANDS
#undef X

#endif
