/* Warnings, the progress bar and interrupts. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include "cli.h"

void console_listen(bm_context *context, bool verbose);

/* Tidies up before the exit. Gives `code`, or a failure if the results could not be printed. */
int console_finish(int code);

#endif
