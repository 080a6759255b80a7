#include "commands.h"
#include "editing.h"

typedef struct request {
    int64_t copies;
    int64_t motion;
    int32_t mirror;
} request;

static bm_status repeat(const bm_model *input, const void *options, const bm_context *context,
                        bm_model **result)
{
    const request *asked = options;
    return asked->mirror >= 0
               ? bm_repeat_mirrored(input, asked->mirror, context, result)
               : bm_repeat(input, asked->copies, (int32_t)asked->motion, context, result);
}

/* The copies of a linear cascade are only shifted. A rotation's trace is 1 + 2 cos(angle). */
static bool turns(const bm_model *input, const void *options)
{
    bool found = ((const request *)options)->mirror >= 0;
    for (int64_t n = 0; !found && n < bm_model_connection_count(input); n++) {
        bm_motion motion;
        found = bm_connection_motion(bm_model_connection(input, n), &motion) == BM_OK &&
                motion.rotation[0][0] + motion.rotation[1][1] + motion.rotation[2][2] < 3 - 1e-12;
    }
    return found;
}

static int run(const cli_call *call)
{
    request asked = {.mirror = -1};
    CLI_TRY(cli_one_of(call, "--copies", "--mirror"));
    CLI_TRY(cli_integer(call, "--copies", 1, INT32_MAX, &asked.copies));
    CLI_TRY(cli_integer(call, "--motion", 1, INT32_MAX, &asked.motion));
    CLI_TRY(cli_axis(call, "--mirror", &asked.mirror));
    if (asked.motion && asked.mirror >= 0) {
        return cli_misuse(call, "--motion goes with --copies, not with --mirror");
    }
    return cli_edit_with_vectors(call, repeat, turns, &asked);
}

const cli_command cli_repeat_command = {
    .name = "repeat",
    .operands = "IN OUT",
    .summary = "Repeat a periodic passage, or double a half model",
    .details = "The inner sides of the passages become joins, and the outer ones stay periodic\n"
               "unless they close a full annulus. In a mirror, the symmetry plane becomes a join.",
    .shared = CLI_READS | CLI_WRITES,
    .options =
        (const cli_option[]){
            {"--copies", "N", "make N passages in all, by the grid's own periodic motion"},
            {"--motion", "K", "which of several motions, from 1; the error without it lists them"},
            {"--mirror", "AXIS", "add the mirror image in the plane where x, y or z is 0", "x|y|z"},
            {0},
        },
    .run = run,
};
