#include "plot/plot.h"
#include "commands.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_SIZE = 900, SMALLEST_SIZE = 100, LARGEST_SIZE = 8000 };

/* A format's write function has no payload, and the program draws one picture. */
static plot_options options;

static bm_status write_svg(bm_job *job, const bm_model *model)
{
    const char *staged;
    PLOT_TRY(bm_job_stage(job, bm_job_path(job), &staged));
    FILE *file = fopen(staged, "w");
    bm_status status = file ? plot_draw(model, &options, job, file) : BM_OK;
    bool failed = !file || ferror(file);
    if (((file && fclose(file) != 0) || failed) && status == BM_OK) {
        return bm_error_set(BM_ERROR_IO, staged, -1, -1, strerror(errno));
    }
    return status;
}

/* As a format, the picture appears whole or not at all, like any other output. */
static int write_picture(const cli_call *call, const bm_model *model)
{
    static const bm_format picture = {.struct_size = sizeof picture,
                                      .version = BM_PLUGIN_VERSION,
                                      .holds = UINT32_MAX,
                                      .name = "blockmesh-plot",
                                      .write = write_svg};
    bm_write_options how;
    bm_write_options_init(&how, sizeof how);
    how.format = picture.name;
    CLI_TRY(cli_check(bm_format_register(&picture)));
    return cli_check(bm_model_write(model, call->operands[1], &how, call->context));
}

/* Sets `chosen` to the place of the option's value among three words. */
static int choose(const cli_call *call, const char *name, const char *const words[3], int *chosen)
{
    const char *given = cli_text(call, name);
    for (int n = 0; given && n < 3; n++) {
        if (strcmp(given, words[n]) == 0) {
            *chosen = n;
            return CLI_SUCCESS;
        }
    }
    return !given ? CLI_SUCCESS
                  : cli_misuse(call, "%s needs %s, %s or %s, not '%s'", name, words[0], words[1],
                               words[2], given);
}

static bool look_from(const char *side)
{
    static const struct {
        const char *side;
        double azimuth, elevation;
    } views[] = {{"x", 0, 0},    {"-x", 180, 0},   {"y", 90, 0},    {"-y", -90, 0},
                 {"z", -90, 90}, {"-z", -90, -90}, {"iso", -55, 28}};
    for (size_t n = 0; n < sizeof views / sizeof *views; n++) {
        if (strcmp(side, views[n].side) == 0) {
            options.azimuth = views[n].azimuth;
            options.elevation = views[n].elevation;
            return true;
        }
    }
    return false;
}

static int parse_view(const cli_call *call)
{
    const char *view = cli_text(call, "--view");
    if (!view || look_from(view)) {
        return CLI_SUCCESS;
    }
    if (!strchr(view, ',')) {
        return cli_misuse(call, "--view needs x, y, z, -x, -y, -z, iso or two angles, not '%s'",
                          view);
    }
    double angles[2];
    CLI_TRY(cli_reals(call, "--view", 2, angles));
    options.azimuth = angles[0];
    options.elevation = angles[1];
    return CLI_SUCCESS;
}

static int parse_options(const cli_call *call)
{
    int key = PLOT_BY_BLOCK;
    int fill = PLOT_FILL_CONDITION;
    int64_t size = DEFAULT_SIZE;
    CLI_TRY(choose(call, "--color", (const char *[]){"block", "level", "rank"}, &key));
    CLI_TRY(choose(call, "--fill", (const char *[]){"condition", "color", "none"}, &fill));
    CLI_TRY(cli_integer(call, "--size", SMALLEST_SIZE, LARGEST_SIZE, &size));
    CLI_TRY(cli_reals(call, "--window", 6, options.window));
    options.key = (plot_key)key;
    options.fill = (plot_fill)fill;
    options.size = (int)size;
    options.has_window = cli_has(call, "--window");
    options.mesh_lines = cli_has(call, "--mesh-lines");
    return parse_view(call);
}

static int find_hidden(const cli_call *call, const bm_model *model)
{
    for (int n = 0; n < call->given_count; n++) {
        const char *name = call->given[n].value;
        if (strcmp(call->given[n].option->name, "--hide") != 0) {
            continue;
        }
        bool known = false;
        for (int64_t c = 0; c < bm_model_condition_count(model); c++) {
            known = known || strcmp(bm_model_condition(model, c)->name, name) == 0;
        }
        if (!known) {
            return cli_fail("%s has no condition '%s' to hide", call->operands[0], name);
        }
        options.hidden[options.hidden_count++] = name;
    }
    return CLI_SUCCESS;
}

/* Many solvers take a 2-D grid as a volume that is one cell thick. */
static bool is_one_cell_thick(const bm_model *model)
{
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        int64_t size[3];
        bm_block_size(bm_model_block(model, n), size);
        if ((size[0] == 2) + (size[1] == 2) + (size[2] == 2) != 1 ||
            bm_block_dimension(bm_model_block(model, n)) < 3) {
            return false;
        }
    }
    return true;
}

/* A flat grid is seen from the front, and levels or ranks pick the colours if there are any. */
static int suit_model(const cli_call *call, const bm_model *model)
{
    bool has_levels = false;
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        has_levels = has_levels || bm_block_level(bm_model_block(model, n)) >= 0;
    }
    bool has[] = {true, has_levels, bm_model_rank_count(model) > 0};
    if (!cli_has(call, "--color")) {
        options.key = has[PLOT_BY_RANK] ? PLOT_BY_RANK : has_levels ? PLOT_BY_LEVEL : PLOT_BY_BLOCK;
    } else if (!has[options.key]) {
        return cli_fail("%s has no %ss to colour by", call->operands[0], cli_text(call, "--color"));
    }
    bool is_slab = is_one_cell_thick(model);
    options.mesh_lines = options.mesh_lines || is_slab;
    if (!cli_has(call, "--view")) {
        double b[6];
        CLI_TRY(cli_check(bm_model_bounds(model, call->context, b)));
        /* From any side, the rim of so thin a slab would be lost under its outline. */
        double flat = (is_slab ? 1e-3 : 1e-9) * (b[3] - b[0] + b[4] - b[1] + b[5] - b[2]);
        look_from(b[5] - b[2] <= flat   ? "z"
                  : b[4] - b[1] <= flat ? "-y"
                  : b[3] - b[0] <= flat ? "x"
                                        : "iso");
    }
    return find_hidden(call, model);
}

static int plot(const cli_call *call, const bm_model *model)
{
    if (!bm_model_has_points(model)) {
        return cli_fail("%s has no coordinates to draw", call->operands[0]);
    }
    options.hidden = calloc((size_t)call->given_count + 1, sizeof(char *));
    CLI_TRY(options.hidden ? suit_model(call, model) : cli_fail("out of memory"));
    return write_picture(call, model);
}

static int run(const cli_call *call)
{
    const char *suffix = strrchr(call->operands[1], '.');
    if (suffix && !strchr(suffix, '/') && strcasecmp(suffix, ".svg") != 0) {
        return cli_misuse(call, "the picture is SVG, so its name must end with .svg");
    }
    bm_model *model;
    CLI_TRY(parse_options(call));
    CLI_TRY(cli_read(call, &model));
    int code = plot(call, model);
    free(options.hidden);
    bm_model_free(model);
    return code;
}

const cli_command cli_plot_command = {
    .name = "plot",
    .operands = "IN OUT.svg",
    .summary = "Draw a grid's blocks and boundaries as SVG",
    .details = "2-D and surface grids show their mesh lines. Outlines behind a boundary are faint.",
    .shared = CLI_READS,
    .options =
        (const cli_option[]){
            {"--view", "SIDE",
             "look from x, y, z, -x, -y, -z, iso, or AZIMUTH,ELEVATION in degrees"},
            {"--window", "BOX", "zoom in on the box X0,Y0,Z0,X1,Y1,Z1"},
            {"--color", "KEY", "colour the blocks by block, level or rank"},
            {"--fill", "HOW", "shade boundaries by condition (the default), by color, or none"},
            {"--hide", "CONDITION",
             "leave out these boundaries, to see behind them; may be repeated"},
            {"--mesh-lines", NULL, "draw the mesh on the boundaries of volume blocks too"},
            {"--size", "PIXELS", "the picture's longer side; by default 900"},
            {0},
        },
    .run = run,
};
