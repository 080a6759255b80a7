/* A collective write. Rank 0 runs the format's ordinary writer, on a model whose variables are
 * fetched from the other ranks (write.c). Those wait for its orders: to send a chunk (gather.c), to
 * help fill the slots that a Plot3D file was left with (slots.c), or to stop.
 *
 * A rank that fails keeps its status and its error, and goes on answering, so that no other waits
 * for ever. Its answers then say that it has failed, which ends the write before any file is put in
 * place. Last, the ranks agree on the error. */
#ifndef BMI_MPI_WRITER_H
#define BMI_MPI_WRITER_H

#include "arrays.h"

#include <pthread.h>

/* The tags of messages. An order is a bm_file_slot; one to send has the index of a piece in
 * `block`. */
enum bmi_mpi_tag { BMI_MPI_SEND, BMI_MPI_FILL, BMI_MPI_STOP, BMI_MPI_VALUES, BMI_MPI_FAILED };

enum { BMI_MPI_MOST_SLOTS = 1024 };

typedef struct bmi_mpi_writer {
    bmi_mpi_arrays arrays;
    bm_status status;      /* of this rank's share of the work */
    bool failed_elsewhere; /* another rank has the error */
    int stores_reals;      /* the format has no integers */
    pthread_t thread;      /* that may call MPI */
    int64_t values_sent;
    bm_file_slot *slots;
    double *slot_values;
} bmi_mpi_writer;

/* Keeps the first failure. True while all is well on this rank. */
static inline bool bmi_mpi_keep(bmi_mpi_writer *self, bm_status status)
{
    self->status = self->status == BM_OK ? status : self->status;
    return self->status == BM_OK;
}

/* Brings the sites of `wanted` together in `values` on rank `root`, packed. For a slot, all ranks
 * make the call and the values are doubles. Otherwise rank 0 alone does, gives orders, and gets the
 * variable's own type. */
void bmi_mpi_gather(bmi_mpi_writer *self, const bm_file_slot *wanted, bool is_slot, int root,
                    void *values);

/* Carries out an order to send. */
void bmi_mpi_answer(bmi_mpi_writer *self, const bm_file_slot *order);

/* Collective. Only rank 0 has the arguments; the others pass NULL and 0. */
void bmi_mpi_fill_slots(bmi_mpi_writer *self, const char *path, const char *staged,
                        const bm_file_slot *slots, int64_t count);

#endif
