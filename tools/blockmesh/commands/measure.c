#include "commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct request {
    char *names; /* all values of --add, with commas between; empty without any */
    const char **conditions;
    bm_walls_options walls;
} request;

/* Such a file would come without the one thing that was asked for. A format that is not listed may
 * be a plugin's, and warns for itself. */
static int check_format(const cli_call *call)
{
    static const char *const lacking[] = {"plot3d", "gridpro", "conn_n", "conn_m",
                                          "icem",   "avmesh",  "su2",    "openfoam",
                                          "fluent", "gmsh",    "ugrid",  "svg"};
    bm_write_options options;
    const bm_format *format;
    bm_write_options_init(&options, sizeof options);
    options.format = cli_text(call, "--to");
    CLI_TRY(cli_check(bm_format_for_output(call->operands[1], &options, NULL, &format)));
    for (size_t n = 0; n < sizeof lacking / sizeof *lacking; n++) {
        if (strcmp(bm_format_name(format), lacking[n]) == 0) {
            return cli_misuse(call,
                              "measures are values at cells, which the format %s cannot hold; "
                              "write .cgns, .vtm, .vtu, .dat (Tecplot) or .yaml",
                              lacking[n]);
        }
    }
    return CLI_SUCCESS;
}

static int add_kind(const cli_call *call, const char *name, uint32_t *kinds)
{
    for (bm_kind kind = BM_KIND_WALL; kind <= BM_KIND_INTERFACE; kind++) {
        if (strcmp(name, bm_kind_name(kind)) == 0) {
            *kinds |= 1U << kind;
            return CLI_SUCCESS;
        }
    }
    return cli_misuse(
        call, "--wall-kind needs a kind such as wall, viscous_wall or slip_wall, not '%s'", name);
}

static int gather(const cli_call *call, request *asked)
{
    size_t room = 1;
    for (int n = 0; n < call->given_count; n++) {
        room += call->given[n].value ? strlen(call->given[n].value) + 1 : 0;
    }
    asked->names = calloc(room, 1);
    asked->conditions = calloc((size_t)call->given_count + 1, sizeof *asked->conditions);
    if (!asked->names || !asked->conditions) {
        return cli_fail("out of memory");
    }
    bm_walls_options_init(&asked->walls, sizeof asked->walls);
    asked->walls.conditions = asked->conditions;
    size_t used = 0;
    for (const cli_given *given = call->given; given < call->given + call->given_count; given++) {
        if (!given->value) {
            continue;
        }
        if (strcmp(given->option->name, "--add") == 0) {
            used +=
                snprintf(asked->names + used, room - used, "%s%s", used ? "," : "", given->value);
        } else if (strcmp(given->option->name, "--wall") == 0) {
            asked->conditions[asked->walls.condition_count++] = given->value;
        } else if (strcmp(given->option->name, "--wall-kind") == 0) {
            CLI_TRY(add_kind(call, given->value, &asked->walls.kinds));
        }
    }
    return CLI_SUCCESS;
}

static void print_result(const bm_model *model)
{
    int64_t cells = bm_model_cell_count(model);
    const char *before = "";
    cli_print("%" PRId64 " cell%s; the solution 'Measures' has", cells, cli_plural(cells));
    for (int64_t n = 0; n < bm_model_variable_count(model); n++) {
        const bm_variable *variable = bm_model_variable(model, n);
        if (strcmp(bm_model_solution(model, variable->solution)->name, "Measures") == 0) {
            cli_print("%s %s", before, cli_show(variable->name).text);
            before = ",";
        }
    }
    cli_print("\n");
}

static int measure(const cli_call *call, const request *asked)
{
    const char *names = cli_has(call, "--add") ? asked->names : "all";
    bm_model *input;
    bm_model *result;
    /* A mistyped name is bad usage, and is told before a large grid is read. */
    if (bm_add_measures(NULL, names, NULL, NULL, NULL) != BM_OK) {
        return cli_misuse(call, "%s", bm_error_message());
    }
    CLI_TRY(cli_read(call, &input));
    bm_status status = bm_add_measures(input, names, &asked->walls, call->context, &result);
    bm_model_free(input);
    CLI_TRY(cli_check(status));
    int code = cli_write(call, result);
    if (code == CLI_SUCCESS) {
        print_result(result);
    }
    bm_model_free(result);
    return code;
}

static int run(const cli_call *call)
{
    request asked = {0};
    CLI_TRY(check_format(call));
    int code = gather(call, &asked);
    code = code == CLI_SUCCESS ? measure(call, &asked) : code;
    free(asked.names);
    free(asked.conditions);
    return code;
}

const cli_command cli_measure_command = {
    .name = "measure",
    .operands = "IN OUT",
    .summary = "Store volumes, wall distance or cell quality as variables",
    .details = "They make the solution 'Measures', at cells. The names are volume, centroid,\n"
               "wall-distance, scaled-jacobian, skew, aspect, growth, stretching,\n"
               "non-orthogonality and first-cell-height. Walls go by their kind unless you choose.",
    .shared = CLI_READS | CLI_WRITES,
    .options =
        (const cli_option[]){
            {"--add", "LIST", "names with commas between; by default all",
             "all,volume,centroid,wall-distance,scaled-jacobian,skew,aspect,growth,stretching,"
             "non-orthogonality,first-cell-height"},
            {"--wall", "CONDITION", "is a wall; may have * and ?, and be repeated"},
            {"--wall-kind", "KIND", "conditions of this kind are walls; may be repeated",
             "wall|viscous_wall|slip_wall"},
            {0},
        },
    .run = run,
};
