/* Each option of the command is the setting of that name of the format svg. */
#include "commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const cli_option options[] = {
    {"--frame", "WHAT", "all, or auto (the default): near the walls of an external grid",
     "auto|all"},
    {"--only", "CONDITION", "frame these boundaries, and leave out the others; may be repeated"},
    {"--labels", NULL, "name the blocks and faces, as a conditions file does"},
    {"--view", "SIDE", "look from x, y, z, -x, -y, -z, iso, or AZIMUTH,ELEVATION in degrees",
     "x|y|z|-x|-y|-z|iso"},
    {"--window", "BOX", "zoom in on the box X0,Y0,Z0,X1,Y1,Z1"},
    {"--color", "KEY", "colour the blocks by block, level or rank", "block|level|rank"},
    {"--fill", "HOW", "shade boundaries by condition (the default), by color, or none",
     "condition|color|none"},
    {"--hide", "CONDITION", "leave out these boundaries, to see behind them; may be repeated"},
    {"--mesh-lines", NULL, "draw the mesh on the boundaries of volume blocks too"},
    {"--size", "PIXELS", "the picture's longer side; by default 900"},
    {0},
};

/* `settings` has room for all that are given, and the caller frees each. */
static int gather(const cli_call *call, char **settings, int32_t *count)
{
    for (const cli_given *given = call->given; given < call->given + call->given_count; given++) {
        const cli_option *option = options;
        while (option->name && option != given->option) {
            option++;
        }
        if (option->name) {
            const char *value = option->value ? given->value : "yes";
            size_t room = strlen(option->name) + strlen(value);
            if (!(settings[*count] = malloc(room))) {
                return cli_fail("out of memory");
            }
            snprintf(settings[(*count)++], room, "%s=%s", option->name + strlen("--"), value);
        }
    }
    return CLI_SUCCESS;
}

static int check(const cli_call *call, bm_status status)
{
    return status == BM_ERROR_ARGUMENT ? cli_misuse(call, "%s", bm_error_message())
                                       : cli_check(status);
}

static int plot(const cli_call *call, const bm_write_options *how)
{
    const bm_format *format;
    bm_model *model;
    CLI_TRY(check(call, bm_format_for_output(call->operands[1], how, call->context, &format)));
    CLI_TRY(cli_read(call, &model));
    int code = check(call, bm_model_write(model, call->operands[1], how, call->context));
    bm_model_free(model);
    return code;
}

static int run(const cli_call *call)
{
    const char *suffix = strrchr(call->operands[1], '.');
    if (suffix && !strchr(suffix, '/') && strcasecmp(suffix, ".svg") != 0) {
        return cli_misuse(call, "the picture is SVG, so its name must end with .svg");
    }
    char **settings = (char **)calloc((size_t)call->given_count + 1, sizeof *settings);
    if (!settings) {
        return cli_fail("out of memory");
    }
    bm_write_options how;
    bm_write_options_init(&how, sizeof how);
    how.format = "svg";
    how.settings = (const char *const *)settings;
    int code = gather(call, settings, &how.setting_count);
    code = code == CLI_SUCCESS ? plot(call, &how) : code;
    for (int32_t n = 0; n < how.setting_count; n++) {
        free(settings[n]);
    }
    free((void *)settings);
    return code;
}

const cli_command cli_plot_command = {
    .name = "plot",
    .operands = "IN OUT.svg",
    .summary = "Draw a grid's blocks and boundaries as SVG",
    .details = "2-D and surface grids show their mesh lines. Outlines behind a boundary are faint.",
    .shared = CLI_READS,
    .options = options,
    .run = run,
};
