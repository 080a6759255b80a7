/* Values that are taken in the wrong order still make cells, but of three bad kinds:
 *
 * - Folded: their corners differ in handedness. Where the rows are only shifted against each other,
 *   just one cell in a row is, the one that leaps back to the other side of the block. It is as
 *   large as all others together, so corners are counted by volume as well as by number.
 * - Flat: their edges lie in one plane or line, because all of them step along the same true axis.
 * - Twisted: neighbouring edges along the same axis point different ways.
 *
 * Whole rows of cells along each axis are sampled, and the three are summed to a block's
 * *disorder*: 0 for a box, about 0.1 for a coarse or kinked grid, and about 1 for scrambled values.
 * A real grid has a pole or a few tangled cells, so one guess beats another only if it has far
 * less. */
#include "formats/common/judge.h"

#include "support/traps.h"

enum { LONGEST_ROW = 1 << 14, ROWS_PER_AXIS = 2, SAMPLED_BLOCKS = 4, FEW_CELLS = 3 };

static const double FLAT_SINE = 1e-4;    /* above what rounding to six digits makes of 0 */
static const double TWIST_WEIGHT = 0.25; /* what a right angle at every cell counts */
static const double MOST_SOUND = 0.5;    /* the disorder of a block that still passes for a grid */
static const double STRAIGHT = 1e-4;     /* a twist that is only rounding */
static const double MARGIN = 0.1;
static const double NO_GRID = 3; /* the disorder of values that are not finite */

typedef struct rating {
    double disorder; /* summed over the sampled blocks */
    double twist;    /* the largest among them */
    bool sound;
} rating;

/* What the corners of a row of cells add up to. */
typedef struct row_tally {
    bmi_vec last;     /* the direction of the last corner that had one */
    bool turned;      /* whether that is opposed to the first */
    double volume[2]; /* by handedness */
    double corners[2];
    double flat;
} row_tally;

typedef struct block_tally {
    int axes[3]; /* those with more than one point */
    int dimension;
    double folded[3]; /* for the rows along each axis */
    double flat;
    bool repeats; /* an edge has no length */
    /* Over pairs of edges along one axis, a step apart along another or the same: the sums of
     * |a||b| - a.b and of |a||b|. */
    double turn[3][3];
    double weight[3][3];
} block_tally;

/* Volume, normal or direction. Only a change of its sense from one corner to the next matters. */
static bmi_vec orientation_of(const bmi_vec edges[3], int dimension)
{
    if (dimension == 1) {
        return edges[0];
    }
    bmi_vec normal = bmi_vec_cross(edges[0], edges[1]);
    return dimension == 2 ? normal : (bmi_vec){bmi_vec_dot(normal, edges[2]), 0, 0};
}

static void tally_corner(row_tally *row, const bmi_vec edges[3], int dimension)
{
    bmi_vec orientation = orientation_of(edges, dimension);
    double volume = bmi_vec_length(orientation);
    double least = FLAT_SINE;
    for (int a = 0; a < dimension; a++) {
        least *= bmi_vec_length(edges[a]);
    }
    if (volume <= least) {
        row->flat++;
        return;
    }
    bmi_vec direction = bmi_vec_scale(orientation, 1 / volume);
    row->turned ^= bmi_vec_dot(direction, row->last) < -0.6; /* more than a surface's crease */
    row->last = direction;
    row->volume[row->turned] += volume;
    row->corners[row->turned]++;
}

static void tally_turn(block_tally *block, int axis, int apart, bmi_vec edge, const bmi_vec *next,
                       int64_t step)
{
    bmi_vec other = bmi_vec_sub(next[step], next[0]);
    double weight = bmi_vec_length(edge) * bmi_vec_length(other);
    block->repeats |= weight == 0;
    block->turn[axis][apart] += weight - bmi_vec_dot(edge, other);
    block->weight[axis][apart] += weight;
}

/* `step` leads to the next point along each of the block's axes. Another cell follows this one
 * along the axis `onward`, unless that is -1. */
static void tally_cell(block_tally *block, row_tally *row, const bmi_vec *cell,
                       const int64_t step[3], int onward)
{
    for (int corner = 0; corner < 1 << block->dimension; corner++) {
        const bmi_vec *at = cell;
        for (int a = 0; a < block->dimension; a++) {
            at += (corner >> a & 1) * step[a];
        }
        bmi_vec edges[3] = {{0}};
        for (int a = 0; a < block->dimension; a++) {
            bool high = corner >> a & 1;
            edges[a] = high ? bmi_vec_sub(*at, at[-step[a]]) : bmi_vec_sub(at[step[a]], *at);
            for (int b = 0; !high && b < block->dimension; b++) {
                if (a == b ? a == onward : !(corner >> b & 1)) {
                    tally_turn(block, a, b, edges[a], at + step[b], step[a]);
                }
            }
        }
        tally_corner(row, edges, block->dimension);
    }
}

/* From 0 if all of an amount is of one kind, to 1 if half is. */
static double mixture_of(const double kinds[2])
{
    double sum = kinds[0] + kinds[1];
    return sum == 0 ? 0 : 2 * bmi_smaller(kinds[0], kinds[1]) / sum;
}

/* Rows lie inside the block where they can, away from poles and walls. */
static bm_range row_range(const int64_t size[3], int axis, int number)
{
    bm_range range;
    for (int a = 0; a < 3; a++) {
        range.lo[a] = a == axis ? 0 : (size[a] - 1) * (3 + 4 * number) / 10;
        range.hi[a] = bmi_min(range.lo[a] + (a == axis ? LONGEST_ROW : 1), size[a] - 1);
    }
    return range;
}

static bm_status tally_row(block_tally *block, const bm_source *source, int along, int number)
{
    bm_range range = row_range(source->size, block->axes[along], number);
    bmi_vec *points;
    BMI_TRY(bmi_source_load(source, range, &points));
    int64_t step[3] = {1, 1, 1};
    for (int a = 1; a < block->dimension; a++) {
        step[a] = step[a - 1] * bmi_range_length(range, block->axes[a - 1]);
    }
    row_tally row = {0};
    int64_t cells = bmi_range_length(range, block->axes[along]) - 1;
    for (int64_t n = 0; n < cells; n++) {
        tally_cell(block, &row, points + n * step[along], step, n + 1 < cells ? along : -1);
    }
    free(points);
    block->folded[along] +=
        bmi_larger(mixture_of(row.corners), mixture_of(row.volume)) / ROWS_PER_AXIS;
    block->flat +=
        row.flat / (double)(cells << block->dimension) / ROWS_PER_AXIS / block->dimension;
    return BM_OK;
}

static bm_status measure_source(const bm_source *source, rating *sum)
{
    block_tally block = {0};
    for (int a = 0; a < 3; a++) {
        if (source->size[a] > 1) {
            block.axes[block.dimension++] = a;
        }
    }
    for (int n = 0; n < block.dimension * ROWS_PER_AXIS; n++) {
        BMI_TRY(tally_row(&block, source, n / ROWS_PER_AXIS, n % ROWS_PER_AXIS));
    }
    double folded = 0;
    double twisted = 0;
    double total = 0;
    for (int n = 0; n < 9; n++) {
        double weight = block.weight[n / 3][n % 3];
        folded = bmi_larger(folded, block.folded[n % 3]);
        twisted = bmi_larger(twisted, weight > 0 ? block.turn[n / 3][n % 3] / weight : 0);
        total += weight + block.folded[n % 3];
    }
    /* Squared, because a thin block on a pole has flat corners too, but half at the most. */
    sum->disorder +=
        isfinite(total) ? folded + block.flat * block.flat + TWIST_WEIGHT * twisted : NO_GRID;
    sum->twist = bmi_larger(sum->twist, isfinite(total) && !block.repeats ? twisted : 1);
    return BM_OK;
}

static bm_status measure_block(const bmi_stored_grid *guess, int64_t block, rating *sum)
{
    bm_source *source;
    BMI_TRY(bmi_stored_source(guess, block, false, &source));
    bm_status status;
    BMI_UNTRAPPED(status, measure_source(source, sum));
    bm_source_release(source);
    return status;
}

/* Whether a block has as many points from either end, so that k fastest only swaps its axes. */
static bool is_symmetric(const int64_t size[3])
{
    return size[size[0] > 1   ? 0
                : size[1] > 1 ? 1
                              : 2] == size[size[2] > 1   ? 2
                                           : size[1] > 1 ? 1
                                                         : 0];
}

/* The largest block, the largest that shows k fastest, the largest that shows planes, and the last.
 * Gives how many different ones these are. */
static int sample_blocks(const bmi_stored_blocks *blocks, int64_t sampled[SAMPLED_BLOCKS])
{
    int64_t best[SAMPLED_BLOCKS] = {0};
    int64_t most[SAMPLED_BLOCKS] = {0};
    for (int64_t n = 0; n < blocks->count; n++) {
        const int64_t *size = blocks->items[n].size;
        int64_t points = size[0] * size[1] * size[2];
        const int64_t merits[SAMPLED_BLOCKS] = {points, is_symmetric(size) ? 0 : points,
                                                size[2] > 1 ? points : 0, n + 1};
        for (int role = 0; role < SAMPLED_BLOCKS; role++) {
            best[role] = merits[role] > most[role] ? n : best[role];
            most[role] = bmi_max(most[role], merits[role]);
        }
    }
    int count = 0;
    for (int role = 0; role < SAMPLED_BLOCKS; role++) {
        bool is_new = most[role] > 0;
        for (int n = 0; n < count; n++) {
            is_new &= sampled[n] != best[role];
        }
        sampled[count] = best[role];
        count += is_new;
    }
    return count;
}

/* The most disorder that is not clearly worse. */
static double tolerated_beside(double disorder)
{
    return 2 * disorder + MARGIN;
}

/* Any values can make one or two sound cells by chance, so that few must be nearly perfect. */
static double most_sound_of(const int64_t size[3])
{
    double cells = (double)bmi_range_cells(bmi_whole_range(size));
    double share = cells / (cells + FEW_CELLS);
    return MOST_SOUND * share * share;
}

/* Gives up once the disorder is above `limit`. */
static bm_status rate(const bmi_stored_grid *guess, double limit, rating *result)
{
    int64_t sampled[SAMPLED_BLOCKS];
    int count = sample_blocks(guess->blocks, sampled);
    *result = (rating){0};
    double most_sound = 0;
    for (int n = 0; n < count && result->disorder <= limit; n++) {
        BMI_TRY(measure_block(guess, sampled[n], result));
        most_sound += most_sound_of(guess->blocks->items[sampled[n]].size);
    }
    result->sound = result->disorder <= bmi_smaller(limit, most_sound);
    return BM_OK;
}

bm_status bmi_judge_guesses(const bmi_stored_grid *guesses, int count, bool find_ties,
                            bmi_verdict *verdict)
{
    *verdict = (bmi_verdict){0};
    rating ratings[BMI_MOST_GUESSES] = {{0}};
    double limit = INFINITY;
    int rated = 0;
    while (rated < count && (rated != 1 || find_ties || ratings[0].disorder > MARGIN)) {
        rating *next = &ratings[rated];
        BMI_TRY(rate(&guesses[rated++], limit, next));
        limit = next->sound ? bmi_smaller(limit, tolerated_beside(next->disorder)) : limit;
    }
    /* Straight rows of distinct points are no accident, even if they enclose nothing. */
    limit = !ratings[0].sound && ratings[0].twist < STRAIGHT ? INFINITY : limit;
    /* If none is sound there is no limit, and so the first stays. */
    while (ratings[verdict->chosen].disorder > limit ||
           (verdict->chosen > 0 && !ratings[verdict->chosen].sound)) {
        verdict->chosen++;
    }
    verdict->sound = isfinite(limit);
    for (int n = 0; n < rated; n++) {
        verdict->tied[n] = n != verdict->chosen && ratings[n].disorder <= limit;
    }
    return BM_OK;
}

void bmi_warn_of_tie(const bm_job *job, const char *taken, const char *other)
{
    bmi_job_remark(job,
                   "read with %s, but the cells are no worse with %s; decide with the read setting "
                   "%s or %s",
                   taken, other, taken, other + strcspn(other, "=") + 1);
}
