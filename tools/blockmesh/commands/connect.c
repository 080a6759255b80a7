#include "commands.h"
#include "console.h"
#include "editing.h"

#include <stdlib.h>
#include <string.h>

static int parse_shift(const cli_call *call, const cli_given *given, bm_motion *motion)
{
    double shift[3];
    cli_call alone = *call;
    alone.given = (cli_given[]){*given};
    alone.given_count = 1;
    CLI_TRY(cli_reals(&alone, "--translate", 3, shift));
    return cli_check(bm_motion_init(motion, NULL, 0, NULL, shift));
}

static int parse_rotation(const cli_call *call, const char *text, bm_motion *motion)
{
    cli_turn turn = {0};
    CLI_TRY(cli_parse_turn(call, "--rotate", text, &turn));
    return cli_check(bm_motion_init(motion, turn.axis, turn.degrees, turn.centre, NULL));
}

static int parse_options(const cli_call *call, bm_motion *motions, bm_connect_options *options)
{
    bm_connect_options_init(options, sizeof *options);
    options->fresh = cli_has(call, "--fresh");
    options->motions = motions;
    CLI_TRY(cli_reals(call, "--tolerance", 1, &options->tolerance));
    if (options->tolerance < 0 || options->tolerance > 0.4) {
        return cli_misuse(call, "--tolerance is a share of the local edge length, from 0 to 0.4");
    }
    for (const cli_given *given = call->given; given < call->given + call->given_count; given++) {
        if (strcmp(given->option->name, "--translate") == 0) {
            CLI_TRY(parse_shift(call, given, &motions[options->motion_count++]));
        } else if (strcmp(given->option->name, "--rotate") == 0) {
            CLI_TRY(parse_rotation(call, given->value, &motions[options->motion_count++]));
        }
    }
    return CLI_SUCCESS;
}

static void without_search(bm_read_options *options)
{
    options->connect = 0;
}

/* Conditions wait until the joins are found, so that a rule means what it does in other commands.
 */
static int read_as_stored(const cli_call *call, bm_model **model)
{
    cli_call plain = *call;
    plain.given = calloc((size_t)call->given_count + 1, sizeof *plain.given);
    if (!plain.given) {
        return cli_fail("out of memory");
    }
    plain.given_count = 0;
    for (int n = 0; n < call->given_count; n++) {
        if (strcmp(call->given[n].option->name, "--conditions") != 0) {
            plain.given[plain.given_count++] = call->given[n];
        }
    }
    int code = cli_read_adjusted(&plain, without_search, model);
    free(plain.given);
    return code;
}

static int64_t count_plain_joins(const bm_model *model)
{
    int64_t sides = 0;
    for (int64_t n = 0; n < bm_model_connection_count(model); n++) {
        sides += !bm_connection_is_periodic(bm_model_connection(model, n));
    }
    return sides / 2;
}

static void print_summary(const bm_model *model)
{
    int64_t joined = 0;
    int64_t bare = 0;
    for (int64_t n = 0; n < bm_model_connection_count(model); n++) {
        joined += bm_connection_cell_count(bm_model_connection(model, n));
    }
    for (int64_t n = 0; n < bm_model_boundary_count(model); n++) {
        const bm_boundary *boundary = bm_model_boundary(model, n);
        if (strcmp(bm_boundary_condition(boundary)->name, BM_UNSPECIFIED) == 0) {
            bare += bm_boundary_cell_count(boundary);
        }
    }
    int64_t joins = bm_model_connection_count(model) / 2;
    cli_print("%" PRId64 " join%s (%" PRId64 " periodic) over %" PRId64 " face cells; %" PRId64
              " have neither a join nor a condition\n",
              joins, cli_plural(joins), joins - count_plain_joins(model), joined, bare);
}

static int connect_and_write(const cli_call *call, const bm_connect_options *options,
                             bm_model **model)
{
    bm_model *stored = NULL;
    CLI_TRY(read_as_stored(call, &stored));
    bm_status status = bm_connect(stored, options, call->context, model);
    if (status == BM_OK && count_plain_joins(*model) > count_plain_joins(stored)) {
        console_count_found_joins(count_plain_joins(*model) - count_plain_joins(stored));
    }
    bm_model_free(stored);
    CLI_TRY(cli_check(status));
    if (cli_has(call, "--conditions")) {
        bm_model *plain = *model;
        status = bm_apply_conditions(plain, cli_text(call, "--conditions"), call->context, model);
        bm_model_free(plain);
        CLI_TRY(cli_check(status));
    }
    CLI_TRY(cli_write(call, *model));
    print_summary(*model);
    return CLI_SUCCESS;
}

static int run(const cli_call *call)
{
    bm_motion *motions = calloc((size_t)call->given_count + 1, sizeof *motions);
    bm_connect_options options;
    bm_model *model = NULL;
    int code = motions ? parse_options(call, motions, &options) : cli_fail("out of memory");
    if (code == CLI_SUCCESS) {
        code = connect_and_write(call, &options, &model);
    }
    bm_model_free(model);
    free(motions);
    return code;
}

const cli_command cli_connect_command = {
    .name = "connect",
    .operands = "IN OUT",
    .summary = "Find the joins between blocks from their coordinates",
    .details = "Stored joins stay, and faces with a condition are left alone. Each --translate\n"
               "and --rotate is one periodic motion; give as many as the grid has. The axis of a\n"
               "turn may also be a direction X,Y,Z, and a point on it may follow the degrees.",
    .shared = CLI_READS | CLI_WRITES,
    .options =
        (const cli_option[]){
            {"--fresh", NULL, "drop the stored joins and find them again"},
            {"--tolerance", "SHARE", "the largest gap, as a share of the local edge; 0.01"},
            {"--translate", "X,Y,Z", "also join faces that match after this shift"},
            {"--rotate", "AXIS,DEGREES", "likewise after a turn about x, y or z, as in x,15",
             "x,|y,|z,"},
            {0},
        },
    .run = run,
};
