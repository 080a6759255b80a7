#include "match.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Of the largest coordinate: enough for a file in single precision, or with six digits. */
static const double SAME_PLACE = 2e-5;

static int by_name(const void *a, const void *b)
{
    return strcmp(bm_block_name(*(const bm_block *const *)a),
                  bm_block_name(*(const bm_block *const *)b));
}

static const bm_block **sorted_blocks(const bm_model *model)
{
    size_t count = (size_t)bm_model_block_count(model);
    const bm_block **blocks = calloc(count + 1, sizeof(bm_block *));
    for (size_t n = 0; blocks && n < count; n++) {
        blocks[n] = bm_model_block(model, (int64_t)n);
    }
    if (blocks) {
        qsort((void *)blocks, count, sizeof(bm_block *), by_name);
    }
    return blocks;
}

/* Other programs sort their zones, or add surfaces. False unless each name is there just once. */
static bool pair_names(const bm_block **ours, int64_t our_count, const bm_block **theirs,
                       int64_t their_count, const bm_block **blocks)
{
    for (int64_t n = 0, m = 0; n < our_count; n++, m++) {
        while (m < their_count && by_name(&theirs[m], &ours[n]) < 0) {
            m++;
        }
        if (m == their_count || by_name(&theirs[m], &ours[n]) != 0 ||
            (m + 1 < their_count && by_name(&theirs[m + 1], &ours[n]) == 0)) {
            return false;
        }
        blocks[bm_block_index(ours[n])] = theirs[m];
    }
    return true;
}

static bm_status pair_blocks(const bmi_mpi_arrays *arrays, const bm_model *file,
                             const bm_block **blocks)
{
    int64_t count = bm_model_block_count(arrays->grid);
    const bm_block **ours = sorted_blocks(arrays->grid);
    const bm_block **theirs = sorted_blocks(file);
    bm_status status = ours && theirs ? BM_OK : BMI_MPI_FAIL(BM_ERROR_MEMORY, "out of memory");
    bool is_paired =
        status == BM_OK && pair_names(ours, count, theirs, bm_model_block_count(file), blocks);
    free((void *)ours);
    free((void *)theirs);
    if (status != BM_OK || is_paired) {
        return status;
    }
    if (bm_model_block_count(file) != count) {
        return BMI_MPI_FAIL_IN(BM_ERROR_DATA, arrays->path,
                               "this is of another grid: it has %" PRId64
                               " blocks, and the grid had %" PRId64 " before the split",
                               bm_model_block_count(file), count);
    }
    for (int64_t n = 0; n < count; n++) {
        blocks[n] = bm_model_block(file, n);
    }
    return BM_OK;
}

static bm_status check_size(const char *path, const bm_block *ours, const bm_block *theirs)
{
    int64_t a[3];
    int64_t b[3];
    BMI_MPI_TRY(bm_block_size(theirs, a));
    BMI_MPI_TRY(bm_block_size(ours, b));
    if (memcmp(a, b, sizeof a) == 0) {
        return BM_OK;
    }
    return BMI_MPI_FAIL_IN(BM_ERROR_DATA, path,
                           "this is of another grid: block '%s' has %" PRId64 " x %" PRId64
                           " x %" PRId64 " points here, but %" PRId64 " x %" PRId64 " x %" PRId64
                           " in the grid",
                           bm_block_name(ours), a[0], a[1], a[2], b[0], b[1], b[2]);
}

static bm_status read_corner(const bm_block *block, const bm_range *range, const int64_t *origin,
                             int corner, double point[3])
{
    bm_range at;
    for (int a = 0; a < 3; a++) {
        at.lo[a] = at.hi[a] = (corner >> a & 1 ? range->hi[a] : range->lo[a]) - origin[a];
    }
    return bm_block_copy_points(block, &at, &(bm_points){point, point + 1, point + 2, {0}});
}

bm_status bmi_mpi_check_corners(const char *path, const bmi_mpi_piece *piece,
                                const bm_block *theirs)
{
    double largest = 0;
    double apart = 0;
    for (int corner = 0; corner < 8; corner++) {
        double own[3];
        double other[3];
        BMI_MPI_TRY(read_corner(piece->block, &piece->points, piece->points.lo, corner, own));
        BMI_MPI_TRY(read_corner(theirs, &piece->points, (int64_t[3]){0}, corner, other));
        for (int a = 0; a < 3; a++) {
            largest = fabs(own[a]) > largest ? fabs(own[a]) : largest;
            apart = fabs(own[a] - other[a]) > apart ? fabs(own[a] - other[a]) : apart;
        }
    }
    if (apart > SAME_PLACE * largest) {
        return BMI_MPI_FAIL_IN(BM_ERROR_DATA, path,
                               "this is of another grid: the points of block '%s' lie elsewhere; "
                               "set `moved` if the grid has been deformed",
                               bm_block_name(theirs));
    }
    return BM_OK;
}

bm_status bmi_mpi_match_blocks(const bmi_mpi_arrays *arrays, const bm_model *file,
                               const bm_block **blocks)
{
    BMI_MPI_TRY(pair_blocks(arrays, file, blocks));
    for (int64_t n = 0; n < bm_model_block_count(arrays->grid); n++) {
        BMI_MPI_TRY(check_size(arrays->path, bm_model_block(arrays->grid, n), blocks[n]));
    }
    return BM_OK;
}

/* A q file has no names. Its writer takes them in any case, and the energy by VTK's name too. */
static int likeness(const char *stored, const char *wanted)
{
    bool is_energy = strcasecmp(wanted, "StagnationEnergy") == 0;
    return strcmp(stored, wanted) == 0 ? 2
           : strcasecmp(stored, wanted) == 0 ||
                   (is_energy && strcmp(stored, "EnergyStagnationDensity") == 0)
               ? 1
               : 0;
}

int64_t bmi_mpi_find_variable(const bmi_mpi_arrays *arrays, const bm_model *file,
                              const bmi_mpi_variable *wanted)
{
    const char *solution = arrays->spec.name;
    int64_t found = -1;
    int best = 1;
    for (int64_t n = 0; n < bm_model_variable_count(file); n++) {
        const bm_variable *stored = bm_model_variable(file, n);
        int score = likeness(stored->name, wanted->name);
        if (score >= best && stored->sites == wanted->sites &&
            (!solution || strcmp(bm_model_solution(file, stored->solution)->name, solution) == 0)) {
            best = score;
            found = n;
        }
    }
    return found;
}

static const char *place_of(bm_sites sites)
{
    return sites == BM_SITES_CELLS ? "in cells" : "at points";
}

bm_status bmi_mpi_miss_variable(const bmi_mpi_arrays *arrays, const bm_model *file,
                                const bmi_mpi_variable *wanted)
{
    char list[600] = " none";
    size_t used = 0;
    for (int64_t s = bm_model_solution_count(file) - 1; s >= 0 && used < sizeof list; s--) {
        const bm_solution *solution = bm_model_solution(file, s);
        used += (size_t)snprintf(list + used, sizeof list - used, "%s '%s' %s:", used ? ";" : "",
                                 solution->name, place_of(solution->sites));
        for (int64_t n = 0; n < solution->variable_count && used < sizeof list; n++) {
            used += (size_t)snprintf(list + used, sizeof list - used, "%s %s", n ? "," : "",
                                     bm_model_variable(file, solution->first_variable + n)->name);
        }
    }
    const char *solution = arrays->spec.name;
    return BMI_MPI_FAIL_IN(
        BM_ERROR_DATA, arrays->path, "there is no variable '%.100s' %s%s%.100s%s; the file has%s%s",
        wanted->name, place_of(wanted->sites), solution ? " of '" : "", solution ? solution : "",
        solution ? "'" : "", list, used < sizeof list ? "" : "...");
}

bool bmi_mpi_find_constant(const bm_block *block, int64_t solution, const char *name, double *value)
{
    for (int64_t n = 0; n < bm_block_constant_count(block, solution); n++) {
        if (strcmp(bm_block_constant(block, solution, n, NULL), name) == 0) {
            return bm_block_constant(block, solution, n, value) != NULL;
        }
    }
    return false;
}
