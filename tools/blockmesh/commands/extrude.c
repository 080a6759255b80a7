#include "commands.h"
#include "editing.h"

#include <string.h>

typedef struct request {
    int64_t cells;
    bm_extrude_options options;
} request;

static bm_status extrude(const bm_model *input, const void *options, const bm_context *context,
                         bm_model **result)
{
    const request *asked = options;
    return bm_extrude(input, asked->cells, &asked->options, context, result);
}

static bool turns(const bm_model *input, const void *options)
{
    (void)input;
    return ((const request *)options)->options.degrees != 0;
}

static int parse_way(const cli_call *call, bm_extrude_options *options)
{
    CLI_TRY(cli_one_of(call, "--along", "--around"));
    if (cli_has(call, "--along")) {
        return cli_reals(call, "--along", 3, options->vector);
    }
    cli_turn turn = {.degrees = 0};
    CLI_TRY(cli_parse_turn(call, "--around", cli_text(call, "--around"), &turn));
    memcpy(options->vector, turn.axis, sizeof turn.axis);
    memcpy(options->centre, turn.centre, sizeof turn.centre);
    options->degrees = turn.degrees;
    return turn.degrees == 0 ? cli_misuse(call, "--around needs an angle other than 0")
                             : CLI_SUCCESS;
}

static int run(const cli_call *call)
{
    request asked = {0};
    CLI_TRY(cli_check(bm_extrude_options_init(&asked.options, sizeof asked.options)));
    if (!cli_has(call, "--cells")) {
        return cli_misuse(call, "--cells is required");
    }
    CLI_TRY(cli_integer(call, "--cells", 1, INT32_MAX - 1, &asked.cells));
    CLI_TRY(parse_way(call, &asked.options));
    asked.options.periodic = cli_has(call, "--periodic") ? 1 : asked.options.periodic;
    return cli_edit_with_vectors(call, extrude, turns, &asked);
}

const cli_command cli_extrude_command = {
    .name = "extrude",
    .operands = "IN OUT",
    .summary = "Sweep a 2-D or surface grid along a vector or round an axis",
    .details = "The new sides are 'back', where the input lies, and 'front'. Round an axis they\n"
               "are periodic, or joined after a full turn, and points on the axis become poles.",
    .shared = CLI_READS | CLI_WRITES,
    .options =
        (const cli_option[]){
            {"--cells", "N", "the number of equal layers; required"},
            {"--along", "X,Y,Z", "the whole way from back to front"},
            {"--around", "AXIS,DEGREES", "the whole turn, by the right-hand rule, as in x,15",
             "x,|y,|z,"},
            {"--periodic", NULL, "join the sides periodically along a vector too"},
            {0},
        },
    .run = run,
};
