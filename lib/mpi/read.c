/* The core does the work of a collective read. This gives it MPI as its transport. */
#include "collective.h"

#include <blockmesh/transport.h>

enum { TAG = 0 };

static MPI_Comm comm_of(void *payload)
{
    return *(MPI_Comm *)payload;
}

static bm_status broadcast(void *bytes, int64_t size, void *payload)
{
    return bmi_mpi_check(MPI_Bcast(bytes, (int)size, MPI_BYTE, 0, comm_of(payload)));
}

static bm_status deliver(int32_t rank, void *bytes, int64_t size, void *payload)
{
    MPI_Comm comm = comm_of(payload);
    int own = 0;
    MPI_Comm_rank(comm, &own);
    return bmi_mpi_check(own == rank
                             ? MPI_Recv(bytes, (int)size, MPI_BYTE, 0, TAG, comm, MPI_STATUS_IGNORE)
                             : MPI_Send(bytes, (int)size, MPI_BYTE, rank, TAG, comm));
}

static bm_status maximum(int32_t *value, void *payload)
{
    return bmi_mpi_check(
        MPI_Allreduce(MPI_IN_PLACE, value, 1, MPI_INT32_T, MPI_MAX, comm_of(payload)));
}

static bm_status agree(bm_status status, void *payload)
{
    return bmi_mpi_agree(comm_of(payload), status);
}

bm_status bm_mpi_read(MPI_Comm comm, const char *path, const bm_read_options *read_options,
                      const bm_split_options *split_options, const bm_context *context,
                      bm_model **model)
{
    if (model) {
        *model = NULL;
    }
    MPI_Comm own;
    BMI_MPI_TRY(bmi_mpi_open(comm, &own));
    int rank = 0;
    int ranks = 0;
    MPI_Comm_rank(own, &rank);
    MPI_Comm_size(own, &ranks);
    bm_transport mpi = {sizeof mpi, rank, ranks, broadcast, deliver, maximum, agree, &own};
    bm_status status = bm_transport_read(&mpi, path, read_options, split_options, context, model);
    MPI_Comm_free(&own);
    return status;
}

bm_status bm_mpi_read_f(int32_t comm, const char *path, const bm_read_options *read_options,
                        const bm_split_options *split_options, const bm_context *context,
                        bm_model **model)
{
    return bm_mpi_read(bmi_mpi_from_fortran(comm), path, read_options, split_options, context,
                       model);
}
