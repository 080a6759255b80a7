/* A solver's arrays, seen as the variables of a grid. The *grid* is the model as it was before the
 * split, and a *piece* is one of the model's blocks: a box of a block of the grid, on one rank.
 * Ranges count in the grid's block. Writing and reading both start from this. */
#ifndef BMI_MPI_ARRAYS_H
#define BMI_MPI_ARRAYS_H

#include "../collective.h"

#include <blockmesh/block.h>
#include <blockmesh/plugin.h>
#include <blockmesh/transport.h>

#include <inttypes.h>
#include <stdbool.h>

enum { BMI_MPI_CHUNK = 1 << 16 }; /* the values in a buffer, which takes any bm_file_slot */

typedef struct bmi_mpi_variable {
    const char *name;
    const bm_field *field;
    int32_t component;
    bm_sites sites;
    bm_value_type type;
} bmi_mpi_variable;

typedef struct bmi_mpi_piece {
    const bm_block *block; /* of the model */
    int64_t source;        /* the index of the grid's block */
    bm_range points;
    int rank;
} bmi_mpi_piece;

/* Set the first three fields, and zero the rest. */
typedef struct bmi_mpi_arrays {
    const bm_model *model;
    const char *path;
    const bm_context *context;

    MPI_Comm comm;
    int rank;
    int ranks;
    bm_mpi_solution_spec spec;
    const bm_model *grid;
    bm_model *unsplit; /* the grid, unless that is the model */
    bmi_mpi_variable *variables;
    int64_t variable_count; /* may be 0 on a rank without pieces, unless it is rank 0 */
    bmi_mpi_piece *pieces;  /* in the order of their sources */
    int64_t piece_count;
    int64_t *first_piece; /* for each block of the grid, and one more */
    int64_t own_values;   /* on this rank */
    int64_t all_values;
    double *buffer;
} bmi_mpi_arrays;

/* Collective: checks the arguments, and that the ranks' are alike. Close it if this succeeds. */
bm_status bmi_mpi_arrays_open(bmi_mpi_arrays *self, MPI_Comm comm,
                              const bm_mpi_solution_spec *spec);
void bmi_mpi_arrays_close(bmi_mpi_arrays *self);

/* The points or cells of a piece. */
bm_range bmi_mpi_piece_sites(const bmi_mpi_piece *piece, bm_sites sites);

/* Where the values of a range lie. Steps count values. */
typedef struct bmi_mpi_box {
    char *first;
    int64_t step[3];
} bmi_mpi_box;

static inline int64_t bmi_mpi_value_size(bm_value_type type)
{
    return type == BM_VALUE_FLOAT64 || type == BM_VALUE_INT64 ? 8 : 4;
}

/* A range in the solver's array for one of this rank's pieces, and one within a packed array. */
bmi_mpi_box bmi_mpi_bound_box(const bmi_mpi_piece *piece, const bmi_mpi_variable *variable,
                              const bm_range *range);
bmi_mpi_box bmi_mpi_packed_box(void *values, int64_t size, const bm_range *whole,
                               const bm_range *range);
void bmi_mpi_copy_box(const bm_range *range, int64_t size, bmi_mpi_box to, bmi_mpi_box from);

/* Cuts a range into chunks that fit the buffer. Gives chunk `n`; false after the last. */
bool bmi_mpi_chunk(const bm_range *range, int64_t n, bm_range *chunk);

/* Records a failure that is about a file, and has its status as value. */
#define BMI_MPI_FAIL_IN(status, path, ...) (bmi_mpi_record_in(status, path, __VA_ARGS__), (status))
void bmi_mpi_record_in(bm_status status, const char *path, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
