/* Finds a solver's blocks, variables and constants in the model of a restart file. */
#ifndef BMI_MPI_MATCH_H
#define BMI_MPI_MATCH_H

#include "arrays.h"

/* Gives the file's block for each of the grid's. Fails if their numbers or sizes differ. */
bm_status bmi_mpi_match_blocks(const bmi_mpi_arrays *arrays, const bm_model *file,
                               const bm_block **blocks);

/* Blocks of the right sizes may still be in another order, or of another shape. Fails if the
 * corners of a piece lie elsewhere in the file's block. */
bm_status bmi_mpi_check_corners(const char *path, const bmi_mpi_piece *piece,
                                const bm_block *theirs);

/* The number of the file's variable of that name and sites, in the spec's solution or else in the
 * last that has it; -1, which is no failure, if there is none. */
int64_t bmi_mpi_find_variable(const bmi_mpi_arrays *arrays, const bm_model *file,
                              const bmi_mpi_variable *wanted);

/* Records why there is none. */
bm_status bmi_mpi_miss_variable(const bmi_mpi_arrays *arrays, const bm_model *file,
                                const bmi_mpi_variable *wanted);

/* Leaves `value` alone, and gives false, if the block has no such constant for that solution. */
bool bmi_mpi_find_constant(const bm_block *block, int64_t solution, const char *name,
                           double *value);

#endif
