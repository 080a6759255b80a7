/* The lists that `info` adds for --blocks and --boundaries. */
#ifndef CLI_LISTS_H
#define CLI_LISTS_H

#include "cli.h"
#include "json.h"

/* The lowest x, y and z, then the highest. */
typedef double cli_bounds[6];

typedef struct cli_lists {
    const bm_model *model;
    const double *bounds;   /* of the model; NULL without coordinates */
    cli_bounds *blocks;     /* NULL unless they are to be listed */
    cli_bounds *boundaries; /* likewise */
    bool *poles;            /* for each boundary */
} cli_lists;

/* Reads all that the call asks for, so that printing cannot fail. Set `model` and `bounds`, and
 * zero the rest. Gives an exit code. */
int cli_lists_read(const cli_call *call, cli_lists *lists);
void cli_lists_free(cli_lists *lists);

void cli_lists_print(const cli_lists *lists);
void cli_lists_print_json(json *out, const cli_lists *lists);

/* The key "bbox", which is null for NULL. */
void cli_print_bounds_json(json *out, const double *bounds);

#endif
