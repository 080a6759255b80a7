#include "commands.h"

static int run(const cli_call *call)
{
    bm_model *model;
    CLI_TRY(cli_read(call, &model));
    int code = cli_write(call, model);
    bm_model_free(model);
    return code;
}

const cli_command cli_convert_command = {
    .name = "convert",
    .operands = "IN OUT",
    .summary = "Write a grid in another format",
    .details = "A warning names whatever the output format cannot hold.",
    .shared = CLI_READS | CLI_WRITES,
    .run = run,
};
