#include "commands.h"
#include "editing.h"

#include <string.h>

static int parse_scale(const cli_call *call, double scale[3])
{
    const char *text = cli_text(call, "--scale");
    bool is_uniform = text && !strchr(text, ',');
    CLI_TRY(cli_reals(call, "--scale", is_uniform ? 1 : 3, scale));
    if (is_uniform) {
        scale[1] = scale[2] = scale[0];
    }
    return CLI_SUCCESS;
}

/* The steps have a fixed order, so a second one of a kind has no place. */
static int count_steps(const cli_call *call)
{
    int steps = 0;
    for (const cli_option *option = call->command->options; option->name; option++) {
        int times = 0;
        for (int n = 0; n < call->given_count; n++) {
            times += call->given[n].option == option;
        }
        if (times > 1) {
            return cli_misuse(call, "%s is given twice; run transform once for each", option->name);
        }
        steps += times;
    }
    return steps ? CLI_SUCCESS
                 : cli_misuse(call, "give --scale, --unit, --mirror, --rotate, --translate or "
                                    "--right-handed");
}

static bm_status transform(const bm_model *input, const void *options, const bm_context *context,
                           bm_model **result)
{
    return bm_transform_grid(input, options, context, result);
}

static bool turns(const bm_model *input, const void *options)
{
    (void)input;
    const bm_transform_grid_options *steps = options;
    return steps->degrees != 0 || steps->mirror >= 0 || steps->scale[0] < 0 ||
           steps->scale[1] < 0 || steps->scale[2] < 0;
}

static int run(const cli_call *call)
{
    bm_transform_grid_options options;
    bm_transform_grid_options_init(&options, sizeof options);
    cli_turn turn = {.axis = {0, 0, 1}};
    CLI_TRY(count_steps(call));
    CLI_TRY(parse_scale(call, options.scale));
    CLI_TRY(cli_axis(call, "--mirror", &options.mirror));
    CLI_TRY(cli_parse_turn(call, "--rotate", cli_text(call, "--rotate"), &turn));
    CLI_TRY(cli_reals(call, "--translate", 3, options.shift));
    memcpy(options.axis, turn.axis, sizeof options.axis);
    memcpy(options.centre, turn.centre, sizeof options.centre);
    options.degrees = turn.degrees;
    options.unit = cli_text(call, "--unit");
    options.right_handed = cli_has(call, "--right-handed");
    return cli_edit_with_vectors(call, transform, turns, &options);
}

const cli_command cli_transform_command = {
    .name = "transform",
    .operands = "IN OUT",
    .summary = "Scale, mirror, rotate or shift a grid",
    .details =
        "The steps are taken in the order below. Periodic motions and vectors turn with the\n"
        "grid, and a right-handed grid stays right-handed. The axis of a turn may also be a\n"
        "direction X,Y,Z, and a point on it may follow the degrees.",
    .shared = CLI_READS | CLI_WRITES,
    .options =
        (const cli_option[]){
            {"--scale", "F | X,Y,Z", "multiply the coordinates"},
            {"--unit", "NAME", "convert to m, mm, in and the like; or state it, if there is none",
             "m|cm|mm|um|nm|km|in|ft"},
            {"--mirror", "AXIS", "negate x, y or z", "x|y|z"},
            {"--rotate", "AXIS,DEGREES", "turn by the right-hand rule, as in x,15", "x,|y,|z,"},
            {"--translate", "X,Y,Z", "shift"},
            {"--right-handed", NULL, "reverse i in each block that is left-handed"},
            {0},
        },
    .run = run,
};
