/* A collective read. Rank 0 opens the file (open.c). The values of a binary one are read only when
 * they are asked for, so the other ranks then open it too, and each reads the ranges of its own
 * pieces. A text or a zipped file is read whole on opening; so there, and wherever a rank cannot
 * reach the file, rank 0 alone reads, and hands the values out a chunk at a time (read.c). */
#ifndef BMI_MPI_READER_H
#define BMI_MPI_READER_H

#include "arrays.h"

typedef struct bmi_mpi_reader {
    bmi_mpi_arrays arrays;
    bm_read_options options;
    bm_context *context; /* this rank's copy of the caller's */
    bm_model *file;
    const bm_block **blocks; /* the file's, for each of the grid's */
    int64_t *numbers;        /* of the file's variables, for each of ours */
    int by_rank_0;           /* no other rank is to open the file */
} bmi_mpi_reader;

/* Opens the file on this rank, and finds each block and variable in it. Sets `by_rank_0` if it, or
 * a companion, is of a kind that only one rank should open. */
bm_status bmi_mpi_open_restart(bmi_mpi_reader *self, const bm_read_options *options);

/* Also for a rank that has not opened it. */
void bmi_mpi_close_restart(bmi_mpi_reader *self);

#endif
