#include "commands.h"
#include "json.h"

#include <stdlib.h>
#include <string.h>

typedef struct balance {
    int32_t ranks;
    int64_t *rank_cells;
    int64_t least;
    int64_t most;
    double imbalance;
    int64_t cut_face_cells; /* between different ranks, each counted once */
    int64_t new_face_cells; /* made by cuts, each counted once */
} balance;

static int parse_uncut(const cli_call *call, uint32_t *uncut)
{
    static const char axes[] = "ijk";
    const char *text = cli_text(call, "--uncut");
    if (text && (!strpbrk(text, axes) || text[strspn(text, "ijk,")])) {
        return cli_misuse(call, "--uncut takes letters from i, j and k, not '%s'", text);
    }
    for (int a = 0; text && a < 3; a++) {
        *uncut |= strchr(text, axes[a]) ? 1U << a : 0;
    }
    return CLI_SUCCESS;
}

static int parse_options(const cli_call *call, int64_t *ranks, bm_split_options *options)
{
    CLI_TRY(cli_check(bm_split_options_init(options, sizeof *options)));
    if (!cli_has(call, "--ranks")) {
        return cli_misuse(call, "--ranks is required");
    }
    int64_t levels = options->multigrid_levels;
    int64_t thickness = options->min_thickness;
    CLI_TRY(cli_integer(call, "--ranks", 1, INT32_MAX, ranks));
    CLI_TRY(cli_integer(call, "--multigrid", 1, 31, &levels));
    CLI_TRY(cli_integer(call, "--min-thickness", 1, INT32_MAX, &thickness));
    CLI_TRY(cli_reals(call, "--imbalance", 1, &options->imbalance));
    if (!(options->imbalance >= 1)) {
        return cli_misuse(call, "--imbalance must be at least 1");
    }
    options->multigrid_levels = (int32_t)levels;
    options->min_thickness = (int32_t)thickness;
    options->use_metis = !cli_has(call, "--no-metis");
    return parse_uncut(call, &options->uncut);
}

static int64_t joined_face_cells(const bm_model *model, bool between_ranks_only)
{
    int64_t cells = 0;
    for (int64_t n = 0; n < bm_model_connection_count(model); n++) {
        const bm_connection *join = bm_model_connection(model, n);
        if (!between_ranks_only ||
            bm_block_rank(bm_connection_block(join)) != bm_block_rank(bm_connection_donor(join))) {
            cells += bm_connection_cell_count(join);
        }
    }
    return cells / 2;
}

/* Adds the cells of the blocks that have the model's dimension, or of the others, to their ranks.
 */
static int64_t add_cells(const bm_model *pieces, bool lower, int64_t *rank_cells)
{
    int64_t sum = 0;
    for (int64_t n = 0; n < bm_model_block_count(pieces); n++) {
        const bm_block *block = bm_model_block(pieces, n);
        if ((bm_block_dimension(block) < bm_model_dimension(pieces)) == lower) {
            rank_cells[bm_block_rank(block)] += bm_block_cell_count(block);
            sum += bm_block_cell_count(block);
        }
    }
    return sum;
}

static void measure(const bm_model *input, const bm_model *pieces, balance *result)
{
    int64_t load = add_cells(pieces, false, result->rank_cells);
    result->least = result->most = result->rank_cells[0];
    for (int32_t rank = 1; rank < result->ranks; rank++) {
        int64_t cells = result->rank_cells[rank];
        result->least = cells < result->least ? cells : result->least;
        result->most = cells > result->most ? cells : result->most;
    }
    result->imbalance = (double)result->most * result->ranks / (double)load;
    add_cells(pieces, true, result->rank_cells);
    result->cut_face_cells = joined_face_cells(pieces, true);
    result->new_face_cells = joined_face_cells(pieces, false) - joined_face_cells(input, false);
}

static void print_corner(json *out, const char *key, const int64_t index[3])
{
    json_begin_list(out, key);
    for (int a = 0; a < 3; a++) {
        json_integer(out, NULL, index[a]);
    }
    json_end_list(out);
}

static void print_piece(json *out, const bm_block *piece)
{
    int64_t source;
    bm_range range;
    json_begin_object(out, NULL);
    json_text(out, "name", bm_block_name(piece));
    json_integer(out, "rank", bm_block_rank(piece));
    if (bm_block_source(piece, &source, &range) == BM_OK) {
        json_integer(out, "source", source);
        print_corner(out, "lo", range.lo);
        print_corner(out, "hi", range.hi);
    }
    json_end_object(out);
}

static void print_json(const bm_model *pieces, const balance *result)
{
    json out = {0};
    json_begin_object(&out, NULL);
    json_integer(&out, "blocks", bm_model_block_count(pieces));
    json_integer(&out, "ranks", result->ranks);
    json_begin_list(&out, "rank_cells");
    for (int32_t rank = 0; rank < result->ranks; rank++) {
        json_integer(&out, NULL, result->rank_cells[rank]);
    }
    json_end_list(&out);
    json_real(&out, "imbalance", result->imbalance);
    json_integer(&out, "cut_face_cells", result->cut_face_cells);
    json_integer(&out, "new_face_cells", result->new_face_cells);
    json_begin_list(&out, "pieces");
    for (int64_t n = 0; n < bm_model_block_count(pieces); n++) {
        print_piece(&out, bm_model_block(pieces, n));
    }
    json_end_list(&out);
    json_end_object(&out);
}

static void print_text(const bm_model *input, const bm_model *pieces, const balance *result)
{
    int64_t before = bm_model_block_count(input);
    int64_t after = bm_model_block_count(pieces);
    cli_print("%" PRId64 " block%s -> %" PRId64 " block%s on %d rank%s\n", before,
              cli_plural(before), after, cli_plural(after), result->ranks,
              cli_plural(result->ranks));
    cli_print("cells on a rank  %" PRId64 " to %" PRId64 "\n", result->least, result->most);
    cli_print("imbalance        %.4f (largest over mean)\n", result->imbalance);
    cli_print("face cells       %" PRId64 " between ranks, %" PRId64 " made by cuts\n",
              result->cut_face_cells, result->new_face_cells);
}

static int report(const cli_call *call, const bm_model *input, const bm_model *pieces)
{
    balance result = {.ranks = bm_model_rank_count(pieces)};
    result.rank_cells = calloc((size_t)result.ranks, sizeof *result.rank_cells);
    if (!result.rank_cells) {
        return cli_fail("out of memory");
    }
    measure(input, pieces, &result);
    if (cli_has(call, "--json")) {
        print_json(pieces, &result);
    } else {
        print_text(input, pieces, &result);
    }
    free(result.rank_cells);
    return CLI_SUCCESS;
}

static int run(const cli_call *call)
{
    int64_t ranks = 0;
    bm_split_options options;
    CLI_TRY(parse_options(call, &ranks, &options));
    bm_model *input;
    CLI_TRY(cli_read(call, &input));
    bm_model *pieces;
    int code = cli_check(bm_split(input, (int32_t)ranks, &options, call->context, &pieces));
    if (code == CLI_SUCCESS) {
        code = cli_write(call, pieces);
    }
    if (code == CLI_SUCCESS) {
        code = report(call, input, pieces);
    }
    bm_model_free(pieces);
    bm_model_free(input);
    return code;
}

static const cli_option OPTIONS[] = {
    {"--ranks", "N", "the number of ranks; required"},
    {"--multigrid", "LEVELS", "keep this many levels, the grid itself among them"},
    {"--min-thickness", "CELLS", "leave at least this beside a cut (default 2 where possible)"},
    {"--uncut", "AXES", "never cut these index directions: k, ij, ...", "i|j|k|ij|ik|jk"},
    {"--imbalance", "RATIO", "the largest load over the mean to aim for (default 1.01)"},
    {"--no-metis", NULL, "do without METIS, as a build that lacks it would"},
    {"--json", NULL, "print the balance and the pieces as JSON"},
    {NULL, NULL, NULL},
};

const cli_command cli_split_command = {
    .name = "split",
    .operands = "IN OUT",
    .summary = "Cut blocks and deal them to ranks",
    .details = "Balance comes first, then few faces between ranks. CGNS, YAML and Plot3D's .nmf\n"
               "keep the ranks.",
    .shared = CLI_READS | CLI_WRITES,
    .options = OPTIONS,
    .run = run,
};
