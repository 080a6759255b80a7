#include "commands.h"
#include "lists.h"

#include <stdlib.h>

enum { LISTED_CONDITIONS = 40, LISTED_SOLUTIONS = 6, LISTED_VARIABLES = 40, WIDEST_NAME = 40 };

/* How much of the model has one condition. */
typedef struct usage {
    const bm_condition *condition;
    int64_t order;
    int64_t blocks;
    int64_t boundaries;
    int64_t face_cells;
} usage;

typedef struct summary {
    const bm_model *model;
    bool has_bounds;
    double bounds[6];
    int64_t joined_face_cells;
    int64_t periodic_connections;
    int64_t smallest_block;
    int64_t largest_block;
    usage *usages;
    size_t usage_count;
    cli_lists lists;
} summary;

static int by_address(const void *left, const void *right)
{
    uintptr_t a = (uintptr_t)((const usage *)left)->condition;
    uintptr_t b = (uintptr_t)((const usage *)right)->condition;
    return (a > b) - (a < b);
}

static int by_order(const void *left, const void *right)
{
    int64_t a = ((const usage *)left)->order;
    int64_t b = ((const usage *)right)->order;
    return (a > b) - (a < b);
}

static usage *usage_of(const summary *all, const bm_condition *condition)
{
    return bsearch(&(usage){.condition = condition}, all->usages, all->usage_count, sizeof(usage),
                   by_address);
}

static void count_usages(summary *all)
{
    const bm_model *model = all->model;
    for (int64_t n = 0; n < bm_model_condition_count(model); n++) {
        all->usages[n] = (usage){.condition = bm_model_condition(model, n), .order = n};
    }
    qsort(all->usages, all->usage_count, sizeof(usage), by_address);
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        usage_of(all, bm_block_condition(bm_model_block(model, n)))->blocks++;
    }
    for (int64_t n = 0; n < bm_model_boundary_count(model); n++) {
        const bm_boundary *boundary = bm_model_boundary(model, n);
        usage *use = usage_of(all, bm_boundary_condition(boundary));
        use->boundaries++;
        use->face_cells += bm_boundary_cell_count(boundary);
    }
    qsort(all->usages, all->usage_count, sizeof(usage), by_order);
}

static int summarise(const cli_call *call, summary *all)
{
    const bm_model *model = all->model;
    all->has_bounds = bm_model_has_points(model);
    if (all->has_bounds) {
        CLI_TRY(cli_check(bm_model_bounds(model, call->context, all->bounds)));
    }
    for (int64_t n = 0; n < bm_model_connection_count(model); n++) {
        const bm_connection *connection = bm_model_connection(model, n);
        all->joined_face_cells += bm_connection_cell_count(connection);
        all->periodic_connections += bm_connection_is_periodic(connection);
    }
    all->smallest_block = INT64_MAX;
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        int64_t cells = bm_block_cell_count(bm_model_block(model, n));
        all->smallest_block = cells < all->smallest_block ? cells : all->smallest_block;
        all->largest_block = cells > all->largest_block ? cells : all->largest_block;
    }
    all->usage_count = (size_t)bm_model_condition_count(model);
    all->usages = calloc(all->usage_count, sizeof(usage));
    if (!all->usages) {
        return cli_fail("out of memory");
    }
    count_usages(all);
    all->lists = (cli_lists){.model = model, .bounds = all->has_bounds ? all->bounds : NULL};
    return cli_lists_read(call, &all->lists);
}

/* Kinds are for faces: a volume that is called "inlet" is no inflow. */
static const char *kind_of(const usage *use)
{
    return bm_kind_name(use->boundaries ? bm_condition_kind(use->condition) : BM_KIND_NONE);
}

static bool is_guessed(const usage *use)
{
    return use->boundaries && bm_condition_is_guessed(use->condition);
}

static void print_conditions_json(json *out, const summary *all)
{
    json_begin_list(out, "conditions");
    for (const usage *use = all->usages; use < all->usages + all->usage_count; use++) {
        if (use->blocks || use->boundaries) {
            json_begin_object(out, NULL);
            json_text(out, "name", use->condition->name);
            json_integer(out, "id", use->condition->id);
            json_text(out, "type", use->condition->type);
            json_integer(out, "type_id", use->condition->type_id);
            json_text(out, "kind", kind_of(use));
            json_bool(out, "kind_is_guessed", is_guessed(use));
            json_integer(out, "blocks", use->blocks);
            json_integer(out, "boundaries", use->boundaries);
            json_integer(out, "face_cells", use->face_cells);
            json_end_object(out);
        }
    }
    json_end_list(out);
}

static void print_hierarchies_json(json *out, const bm_model *model)
{
    json_begin_list(out, "hierarchies");
    for (int64_t n = 0; n < bm_model_hierarchy_count(model); n++) {
        const bm_hierarchy *hierarchy = bm_model_hierarchy(model, n);
        json_begin_object(out, NULL);
        json_text(out, "name", bm_hierarchy_name(hierarchy));
        json_integer(out, "fringe", bm_hierarchy_fringe(hierarchy));
        json_begin_list(out, "levels");
        for (int32_t level = 0; level < bm_hierarchy_level_count(hierarchy); level++) {
            json_begin_object(out, NULL);
            json_integer(out, "ratio", bm_hierarchy_ratio(hierarchy, level));
            json_integer(out, "blocks", bm_hierarchy_block_count(hierarchy, level));
            json_end_object(out);
        }
        json_end_list(out);
        json_end_object(out);
    }
    json_end_list(out);
}

static const char *const type_names[] = {[BM_VALUE_FLOAT64] = "float64",
                                         [BM_VALUE_FLOAT32] = "float32",
                                         [BM_VALUE_INT64] = "int64",
                                         [BM_VALUE_INT32] = "int32"};

static const char *location_name(bm_sites sites)
{
    return sites == BM_SITES_POINTS ? "points" : "cells";
}

static int64_t count_blocks_with(const bm_model *model, int64_t variable)
{
    int64_t count = 0;
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        count += bm_block_has_variable(bm_model_block(model, n), variable);
    }
    return count;
}

/* The first block that has constants for a solution, or else any. */
static const bm_block *block_with_constants(const bm_model *model, int64_t solution)
{
    int64_t n = 0;
    while (n + 1 < bm_model_block_count(model) &&
           bm_block_constant_count(bm_model_block(model, n), solution) == 0) {
        n++;
    }
    return bm_model_block(model, n);
}

static void print_variables_json(json *out, const bm_model *model)
{
    json_begin_list(out, "variables");
    for (int64_t n = 0; n < bm_model_variable_count(model); n++) {
        const bm_variable *variable = bm_model_variable(model, n);
        json_begin_object(out, NULL);
        json_text(out, "solution", bm_model_solution(model, variable->solution)->name);
        json_text(out, "name", variable->name);
        json_text(out, "location", location_name(variable->sites));
        json_text(out, "type", type_names[variable->type]);
        if (*variable->vector) {
            json_text(out, "vector", variable->vector);
        } else {
            json_null(out, "vector");
        }
        json_integer(out, "blocks", count_blocks_with(model, n));
        json_end_object(out);
    }
    json_end_list(out);
}

static void print_constants_json(json *out, const bm_model *model)
{
    json_begin_list(out, "constants");
    for (int64_t solution = 0; solution < bm_model_solution_count(model); solution++) {
        const bm_block *block = block_with_constants(model, solution);
        for (int64_t n = 0; n < bm_block_constant_count(block, solution); n++) {
            double value;
            json_begin_object(out, NULL);
            json_text(out, "solution", bm_model_solution(model, solution)->name);
            json_text(out, "name", bm_block_constant(block, solution, n, &value));
            json_real(out, "value", value);
            json_end_object(out);
        }
    }
    json_end_list(out);
}

static void print_json(const summary *all)
{
    const bm_model *model = all->model;
    json out = {0};
    json_begin_object(&out, NULL);
    json_text(&out, "format", bm_model_format(model));
    json_integer(&out, "dimension", bm_model_dimension(model));
    json_integer(&out, "blocks", bm_model_block_count(model));
    json_integer(&out, "points", bm_model_point_count(model));
    json_integer(&out, "cells", bm_model_cell_count(model));
    json_integer(&out, "smallest_block_cells", all->smallest_block);
    json_integer(&out, "largest_block_cells", all->largest_block);
    json_integer(&out, "connections", bm_model_connection_count(model));
    json_integer(&out, "periodic_connections", all->periodic_connections);
    json_integer(&out, "boundaries", bm_model_boundary_count(model));
    json_integer(&out, "hexas", bm_model_hexa_count(model));
    json_integer(&out, "superblocks", bm_model_superblock_count(model));
    json_integer(&out, "joined_face_cells", all->joined_face_cells);
    json_integer(&out, "ranks", bm_model_rank_count(model));
    json_integer(&out, "repairs", bm_model_repair_count(model));
    cli_print_bounds_json(&out, all->has_bounds ? all->bounds : NULL);
    if (bm_model_length_unit(model) > 0) {
        json_real(&out, "length_unit", bm_model_length_unit(model));
    } else {
        json_null(&out, "length_unit");
    }
    print_conditions_json(&out, all);
    print_hierarchies_json(&out, model);
    print_variables_json(&out, model);
    print_constants_json(&out, model);
    cli_lists_print_json(&out, &all->lists);
    json_end_object(&out);
}

/* Widens a column for a name, unless that would push the others off the screen. */
static void make_room(int *width, const char *name)
{
    int needed = cli_width(cli_show(name).text);
    *width = needed > *width && needed <= WIDEST_NAME ? needed : *width;
}

static void print_conditions(const summary *all)
{
    const usage *end = all->usages + all->usage_count;
    int name_width = 24;
    int type_width = 22;
    for (const usage *use = all->usages; use < end; use++) {
        make_room(&name_width, use->boundaries ? use->condition->name : "");
        make_room(&type_width, use->boundaries ? use->condition->type : "");
    }
    int64_t count = 0;
    for (const usage *use = all->usages; use < end; use++) {
        if (use->boundaries && count++ == 0) {
            cli_print("\n%-*s %-*s %6s %10s %12s  %s\n", name_width, "condition", type_width,
                      "type", "id", "boundaries", "face cells", "kind");
        }
        if (use->boundaries && count <= LISTED_CONDITIONS) {
            cli_print_padded(cli_show(use->condition->name).text, name_width);
            cli_print(" ");
            cli_print_padded(cli_show(use->condition->type).text, type_width);
            cli_print(" %6" PRId32 " %10" PRId64 " %12" PRId64 "  %s%s\n", use->condition->id,
                      use->boundaries, use->face_cells, kind_of(use),
                      is_guessed(use) ? " (guessed)" : "");
        }
    }
    if (count > LISTED_CONDITIONS) {
        cli_print("and %" PRId64 " more; --json lists all\n", count - LISTED_CONDITIONS);
    }
}

static void print_hierarchy(const bm_hierarchy *hierarchy)
{
    cli_print("hierarchy    '%s', with a fringe of %d\n",
              cli_show(bm_hierarchy_name(hierarchy)).text, (int)bm_hierarchy_fringe(hierarchy));
    for (int32_t level = 0; level < bm_hierarchy_level_count(hierarchy); level++) {
        double spacing[3];
        int64_t blocks = bm_hierarchy_block_count(hierarchy, level);
        bm_hierarchy_spacing(hierarchy, level, spacing);
        cli_print("  level %-4d %" PRId64 " block%s, ratio %" PRId64 ", spacing %g x %g x %g\n",
                  (int)level, blocks, cli_plural(blocks), bm_hierarchy_ratio(hierarchy, level),
                  spacing[0], spacing[1], spacing[2]);
    }
}

static void print_variable(const bm_model *model, int64_t n)
{
    const bm_variable *variable = bm_model_variable(model, n);
    cli_print("  ");
    cli_print_padded(cli_show(variable->name).text, 32);
    cli_print(" %s", type_names[variable->type]);
    if (*variable->vector) {
        cli_print(", of the vector %s", cli_show(variable->vector).text);
    }
    int64_t blocks = count_blocks_with(model, n);
    if (blocks < bm_model_block_count(model)) {
        cli_print(", in %" PRId64 " block%s", blocks, cli_plural(blocks));
    }
    cli_print("\n");
}

static void print_solution(const bm_model *model, int64_t number)
{
    const bm_solution *solution = bm_model_solution(model, number);
    const bm_block *block = block_with_constants(model, number);
    cli_print("\nsolution '%s', at %s", cli_show(solution->name).text,
              location_name(solution->sites));
    for (int64_t n = 0; n < bm_block_constant_count(block, number); n++) {
        double value;
        const char *name = bm_block_constant(block, number, n, &value);
        cli_print("%s %s %g", n ? "," : ":", cli_show(name).text, value);
    }
    cli_print("\n");
    for (int64_t n = 0; n < solution->variable_count && n < LISTED_VARIABLES; n++) {
        print_variable(model, solution->first_variable + n);
    }
    if (solution->variable_count > LISTED_VARIABLES) {
        cli_print("  and %" PRId64 " more; --json lists all\n",
                  solution->variable_count - LISTED_VARIABLES);
    }
}

static void print_solutions(const bm_model *model)
{
    int64_t count = bm_model_solution_count(model);
    for (int64_t n = 0; n < count && n < LISTED_SOLUTIONS; n++) {
        print_solution(model, n);
    }
    if (count > LISTED_SOLUTIONS) {
        cli_print("\nand %" PRId64 " more solution%s, up to '%s'; --json lists all\n",
                  count - LISTED_SOLUTIONS, cli_plural(count - LISTED_SOLUTIONS),
                  cli_show(bm_model_solution(model, count - 1)->name).text);
    }
}

static void print_text(const summary *all)
{
    const bm_model *model = all->model;
    cli_print("format       %s, %d-D\n", bm_model_format(model), (int)bm_model_dimension(model));
    cli_print("blocks       %" PRId64 ", of %" PRId64 " to %" PRId64 " cells\n",
              bm_model_block_count(model), all->smallest_block, all->largest_block);
    cli_print("hexas        %" PRId64 "\n", bm_model_hexa_count(model));
    cli_print("points       %" PRId64 "\n", bm_model_point_count(model));
    cli_print("cells        %" PRId64 "\n", bm_model_cell_count(model));
    cli_print("connections  %" PRId64 " (both directions; %" PRId64 " periodic), over %" PRId64
              " face cells\n",
              bm_model_connection_count(model), all->periodic_connections, all->joined_face_cells);
    cli_print("boundaries   %" PRId64 "\n", bm_model_boundary_count(model));
    if (bm_model_rank_count(model) > 0) {
        cli_print("ranks        %d\n", (int)bm_model_rank_count(model));
    }
    const double *b = all->bounds;
    if (all->has_bounds) {
        cli_print("bounds       x %g to %g, y %g to %g, z %g to %g\n", b[0], b[3], b[1], b[4], b[2],
                  b[5]);
    } else {
        cli_print("bounds       none: the model has no coordinates\n");
    }
    if (bm_model_length_unit(model) > 0) {
        cli_print("length unit  %g m\n", bm_model_length_unit(model));
    }
    for (int64_t n = 0; n < bm_model_hierarchy_count(model); n++) {
        print_hierarchy(bm_model_hierarchy(model, n));
    }
    print_conditions(all);
    print_solutions(model);
    cli_lists_print(&all->lists);
}

static int run(const cli_call *call)
{
    bm_model *model;
    CLI_TRY(cli_read(call, &model));
    summary all = {.model = model};
    int code = summarise(call, &all);
    if (code == CLI_SUCCESS) {
        (cli_has(call, "--json") ? print_json : print_text)(&all);
    }
    free(all.usages);
    cli_lists_free(&all.lists);
    bm_model_free(model);
    return code;
}

const cli_command cli_info_command = {
    .name = "info",
    .operands = "IN",
    .summary = "Print a grid's counts, bounds, conditions and variables",
    .details = "The lists give places as a conditions file takes them: blocks count from 1, and\n"
               "points from 0.",
    .shared = CLI_READS,
    .options =
        (const cli_option[]){
            {"--blocks", NULL, "list the blocks, with their sizes and bounds"},
            {"--boundaries", NULL, "list the boundaries, with their conditions and bounds"},
            {"--json", NULL, "print one JSON object"},
            {0},
        },
    .run = run,
};
