#include "commands.h"
#include "editing.h"

#include <stdlib.h>
#include <string.h>

/* These options name a file that belongs to one grid. */
static bool is_for_one_input(const cli_option *option)
{
    return strcmp(option->name, "--solution") == 0 || strcmp(option->name, "--connectivity") == 0;
}

/* How often an option is given before the place `end`. */
static int count_given(const cli_call *call, const cli_option *option, int end)
{
    int count = 0;
    for (int n = 0; n < end; n++) {
        count += call->given[n].option == option;
    }
    return count;
}

static int check_own_files(const cli_call *call)
{
    int inputs = 1 + count_given(call, &cli_further_input, call->given_count);
    for (int n = 0; n < call->given_count; n++) {
        const cli_option *option = call->given[n].option;
        if (is_for_one_input(option) && count_given(call, option, call->given_count) != inputs) {
            return cli_misuse(call, "give %s once for each of the %d inputs, in their order",
                              option->name, inputs);
        }
    }
    return CLI_SUCCESS;
}

static int read_input(const cli_call *call, const char *path, int number, bm_model **model)
{
    cli_call own = *call;
    own.operands[0] = path;
    own.given_count = 0;
    if (!(own.given = calloc((size_t)call->given_count + 1, sizeof *own.given))) {
        return cli_fail("out of memory");
    }
    for (int n = 0; n < call->given_count; n++) {
        const cli_option *option = call->given[n].option;
        if (!is_for_one_input(option) || count_given(call, option, n) == number) {
            own.given[own.given_count++] = call->given[n];
        }
    }
    int code = cli_read(&own, model);
    free(own.given);
    return code;
}

static int read_and_combine(const cli_call *call, bm_model **inputs, bm_model **result)
{
    CLI_TRY(check_own_files(call));
    CLI_TRY(read_input(call, call->operands[0], 0, inputs));
    int32_t count = 1;
    for (int n = 0; n < call->given_count; n++) {
        if (call->given[n].option == &cli_further_input) {
            CLI_TRY(read_input(call, call->given[n].value, count, &inputs[count]));
            count++;
        }
    }
    return cli_check(bm_combine((const bm_model *const *)inputs, count, call->context, result));
}

static int run(const cli_call *call)
{
    if (!cli_has(call, cli_further_input.name)) {
        return cli_misuse(call, "expected at least two inputs, and then the output");
    }
    bm_model **inputs = calloc((size_t)call->given_count + 1, sizeof(bm_model *));
    bm_model *result = NULL;
    int code = inputs ? read_and_combine(call, inputs, &result) : cli_fail("out of memory");
    for (int n = 0; inputs && n <= call->given_count; n++) {
        bm_model_free(inputs[n]);
    }
    free(inputs);
    return code == CLI_SUCCESS ? cli_finish_edit(call, result, false) : code;
}

const cli_command cli_combine_command = {
    .name = "combine",
    .operands = "IN... OUT",
    .summary = "Put several grids into one, and join the faces that meet",
    .details = "Names that collide get a number, conditions of one name become one, and all takes\n"
               "the first unit that is stated. Faces that have a condition are not joined. The\n"
               "options for reading apply to each input, but --solution and --connectivity are\n"
               "given once for each, in the order of the inputs.",
    .shared = CLI_READS | CLI_WRITES,
    .run = run,
};
