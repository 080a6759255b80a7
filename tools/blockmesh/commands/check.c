#include "commands.h"
#include "json.h"

#include <string.h>

enum { LISTED_FAULTS = 20, LISTED_REMARKS = 4, BAR_WIDTH = 30 };

static void print_index_json(json *out, const char *key, const int64_t index[3])
{
    json_begin_list(out, key);
    for (int a = 0; a < 3; a++) {
        json_integer(out, NULL, index[a]);
    }
    json_end_list(out);
}

static void print_block_json(json *out, const bm_model *model, int64_t block)
{
    json_integer(out, "block", block);
    json_text(out, "block_name", bm_block_name(bm_model_block(model, block)));
}

static void print_findings_json(json *out, const bm_model *model, const bm_report *report,
                                bool faults)
{
    json_begin_list(out, faults ? "faults" : "remarks");
    for (int64_t n = 0; n < bm_report_finding_count(report); n++) {
        const bm_finding *finding = bm_report_finding(report, n);
        if (finding->is_fault != faults) {
            continue;
        }
        json_begin_object(out, NULL);
        json_text(out, "kind", finding->kind);
        json_text(out, "message", finding->message);
        json_integer(out, "count", finding->count);
        if (finding->block >= 0) {
            print_block_json(out, model, finding->block);
            print_index_json(out, "lo", finding->range.lo);
            print_index_json(out, "hi", finding->range.hi);
        }
        json_end_object(out);
    }
    json_end_list(out);
}

static void print_quality_json(json *out, const bm_model *model, const bm_quality *quality)
{
    if (quality->count == 0) {
        json_null(out, quality->name);
        return;
    }
    json_begin_object(out, quality->name);
    json_integer(out, "count", quality->count);
    json_real(out, "min", quality->min);
    json_real(out, "max", quality->max);
    json_begin_object(out, "worst");
    print_block_json(out, model, quality->worst_block);
    print_index_json(out, "cell", quality->worst_cell);
    json_begin_list(out, "position");
    for (int a = 0; a < 3; a++) {
        json_real(out, NULL, quality->worst_position[a]);
    }
    json_end_list(out);
    json_end_object(out);
    json_begin_list(out, "edges");
    for (int64_t n = 0; n <= quality->bin_count; n++) {
        json_real(out, NULL, quality->edges[n]);
    }
    json_end_list(out);
    json_begin_list(out, "bins");
    for (int64_t n = 0; n < quality->bin_count; n++) {
        json_integer(out, NULL, quality->bins[n]);
    }
    json_end_list(out);
    json_end_object(out);
}

static void print_json(const bm_model *model, const bm_report *report)
{
    json out = {0};
    json_begin_object(&out, NULL);
    json_integer(&out, "blocks", bm_model_block_count(model));
    json_integer(&out, "cells", bm_model_cell_count(model));
    json_integer(&out, "distinct_points", bm_report_distinct_points(report));
    print_findings_json(&out, model, report, true);
    print_findings_json(&out, model, report, false);
    json_begin_object(&out, "quality");
    for (bm_measure measure = 0; measure <= BM_MEASURE_FIRST_CELL_HEIGHT; measure++) {
        print_quality_json(&out, model, bm_report_quality(report, measure));
    }
    json_end_object(&out);
    json_end_object(&out);
}

/* Leaves out the empty bins at both ends. A bin that is not empty always gets a mark. */
static void print_histogram(const bm_quality *quality)
{
    static const char bar[BAR_WIDTH + 1] = "##############################";
    for (int64_t n = 0, shown = 0; shown < quality->count; shown += quality->bins[n++]) {
        int64_t count = quality->bins[n];
        int width = (int)((BAR_WIDTH - 1) * (double)count / (double)quality->count) + 1;
        if (shown + count > 0) {
            cli_print("  %8g to %-8g %12" PRId64 "%s%.*s\n", quality->edges[n],
                      quality->edges[n + 1], count, count ? " " : "", count ? width : 0, bar);
        }
    }
}

static void print_quality(const bm_model *model, const bm_report *report, bm_measure measure)
{
    static const char *const sizes[] = {"", "length", "area", "volume"};
    static const char *const titles[] = {"",
                                         "scaled Jacobian",
                                         "skew",
                                         "aspect ratio",
                                         "growth across joins",
                                         "stretching",
                                         "non-orthogonality in degrees",
                                         "first-cell height on walls"};
    const bm_quality *quality = bm_report_quality(report, measure);
    const int64_t *cell = quality->worst_cell;
    const double *at = quality->worst_position;
    if (quality->count > 0) {
        cli_print("\n%s: %.4g to %.4g; worst at (%" PRId64 ",%" PRId64 ",%" PRId64
                  ") in block '%s', at x %g, y %g, z %g\n",
                  measure == BM_MEASURE_VOLUME ? sizes[bm_model_dimension(model)] : titles[measure],
                  quality->min, quality->max, cell[0], cell[1], cell[2],
                  cli_show(bm_block_name(bm_model_block(model, quality->worst_block))).text, at[0],
                  at[1], at[2]);
        print_histogram(quality);
    }
}

static bool same_kind(const bm_finding *a, const bm_finding *b)
{
    return a->is_fault == b->is_fault && strcmp(a->kind, b->kind) == 0;
}

/* Prints the findings of the kind that starts at `first`, and returns where it ends. */
static int64_t print_kind(const bm_report *report, int64_t first, bool all)
{
    const bm_finding *head = bm_report_finding(report, first);
    const char *grade = head->is_fault ? "FAULT" : "remark";
    int64_t most = all ? INT64_MAX : head->is_fault ? LISTED_FAULTS : LISTED_REMARKS;
    int64_t end = first;
    for (; end < bm_report_finding_count(report) && same_kind(head, bm_report_finding(report, end));
         end++) {
        if (end - first < most) {
            cli_print("%s: %s\n", grade, bm_report_finding(report, end)->message);
        }
    }
    if (end - first > most) {
        cli_print("%s: and %" PRId64 " more of this kind; --verbose lists all\n", grade,
                  end - first - most);
    }
    return end;
}

/* The faults come last, where they stay in sight. */
static void print_text(const cli_call *call, const bm_model *model, const bm_report *report)
{
    int64_t blocks = bm_model_block_count(model);
    int64_t cells = bm_model_cell_count(model);
    int64_t faults = bm_report_fault_count(report);
    int64_t remarks = bm_report_finding_count(report) - faults;
    cli_print("%" PRId64 " block%s, %" PRId64 " cell%s, %" PRId64 " distinct points%s\n", blocks,
              cli_plural(blocks), cells, cli_plural(cells), bm_report_distinct_points(report),
              bm_model_has_points(model) ? ""
                                         : "; no coordinates, so only the topology is checked");
    for (bm_measure measure = 0; measure <= BM_MEASURE_FIRST_CELL_HEIGHT; measure++) {
        print_quality(model, report, measure);
    }
    cli_print("\n");
    for (int64_t n = faults; n < faults + remarks;) {
        n = print_kind(report, n, cli_has(call, "--verbose"));
    }
    for (int64_t n = 0; n < faults;) {
        n = print_kind(report, n, cli_has(call, "--verbose"));
    }
    cli_print("%" PRId64 " fault%s, %" PRId64 " remark%s\n", faults, cli_plural(faults), remarks,
              cli_plural(remarks));
}

static int parse_share(const cli_call *call, const char *name, double *share)
{
    CLI_TRY(cli_reals(call, name, 1, share));
    return *share >= 0 && *share <= 0.4
               ? CLI_SUCCESS
               : cli_misuse(call, "%s is a share of the local edge length, from 0 to 0.4", name);
}

static int parse_options(const cli_call *call, bm_check_options *options)
{
    bm_check_options_init(options, sizeof *options);
    CLI_TRY(parse_share(call, "--tolerance", &options->tolerance));
    CLI_TRY(parse_share(call, "--gap-tolerance", &options->gap_tolerance));
    CLI_TRY(cli_reals(call, "--min-jacobian", 1, &options->min_jacobian));
    CLI_TRY(cli_reals(call, "--max-skew", 1, &options->max_skew));
    CLI_TRY(cli_reals(call, "--max-aspect", 1, &options->max_aspect));
    CLI_TRY(cli_reals(call, "--max-growth", 1, &options->max_growth));
    CLI_TRY(cli_reals(call, "--max-stretching", 1, &options->max_stretching));
    CLI_TRY(cli_reals(call, "--max-non-orthogonality", 1, &options->max_non_orthogonality));
    return cli_reals(call, "--max-first-cell-height", 1, &options->max_first_cell_height);
}

static int run(const cli_call *call)
{
    bm_check_options options;
    bm_model *model;
    bm_report *report;
    CLI_TRY(parse_options(call, &options));
    CLI_TRY(cli_read(call, &model));
    int code = cli_check(bm_check(model, &options, call->context, &report));
    if (code == CLI_SUCCESS) {
        if (cli_has(call, "--json")) {
            print_json(model, report);
        } else {
            print_text(call, model, report);
        }
        int64_t failures = cli_has(call, "--strict") ? bm_report_finding_count(report)
                                                     : bm_report_fault_count(report);
        code = failures > 0 ? CLI_FAILURE : CLI_SUCCESS;
    }
    bm_report_free(report);
    bm_model_free(model);
    return code;
}

const cli_command cli_check_command = {
    .name = "check",
    .operands = "IN",
    .summary = "Look for faults in a grid, and measure its cells",
    .details = "Exits with 1 for a fault: a wrong join, a gap, an inverted cell. A face without a\n"
               "condition, a left-handed block or a pole gets only a remark.",
    .shared = CLI_READS,
    .options =
        (const cli_option[]){
            {"--json", NULL, "print one JSON object"},
            {"--strict", NULL, "exit with 1 for a remark too"},
            {"--tolerance", "SHARE",
             "the largest gap in a join, as a share of the local edge; 0.01"},
            {"--gap-tolerance", "SHARE", "boundaries closer than this nearly touch; 0.2"},
            {"--min-jacobian", "VALUE", "a lower scaled Jacobian is a fault"},
            {"--max-skew", "VALUE", "a higher skew is a fault"},
            {"--max-aspect", "VALUE", "a higher aspect ratio is a fault"},
            {"--max-growth", "VALUE", "a higher growth across a join is a fault"},
            {"--max-stretching", "VALUE", "likewise between any two neighbours, in blocks too"},
            {"--max-non-orthogonality", "DEGREES", "a larger angle at a face is a fault"},
            {"--max-first-cell-height", "LENGTH", "a higher cell on a wall is a fault"},
            {0},
        },
    .run = run,
};
