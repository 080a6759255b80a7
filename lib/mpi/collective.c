/* Errors and communicators. A collective call must fail on all ranks or on none, or the others
 * would wait for ever, so the ranks agree on one error before they go on. */
#include "collective.h"

#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { TEXT_ROOM = 1024, EAGER_POLLS = 1000, NAP_NANOSECONDS = 500000 };

typedef struct failure {
    int64_t status;
    int64_t line;
    int64_t offset;
    char file[TEXT_ROOM];
    char cause[TEXT_ROOM];
} failure;

void bmi_mpi_record(bm_status status, const char *format, ...)
{
    char cause[TEXT_ROOM];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    bm_error_set(status, NULL, -1, -1, cause);
}

bm_status bmi_mpi_check(int code)
{
    if (code == MPI_SUCCESS) {
        return BM_OK;
    }
    char text[MPI_MAX_ERROR_STRING] = "";
    int length;
    MPI_Error_string(code, text, &length);
    return BMI_MPI_FAIL(BM_ERROR_IO, "MPI failed: %s", text);
}

bm_status bmi_mpi_check_running(void)
{
    int initialised = 0;
    int finalised = 0;
    MPI_Initialized(&initialised);
    MPI_Finalized(&finalised);
    if (!initialised || finalised) {
        return BMI_MPI_FAIL(BM_ERROR_ARGUMENT,
                            "this call belongs between MPI_Init and MPI_Finalize");
    }
    return BM_OK;
}

/* Open MPI looks a Fortran handle up. MPICH and its offspring take any, and abort on its first use;
 * but there bits 26 to 29 tell what a handle stands for, and bits 30 and 31 are 0 only for none. */
static bool may_be_communicator(int32_t handle)
{
#ifdef MPICH_VERSION
    uint32_t bits = (uint32_t)handle;
    return ((bits ^ (uint32_t)MPI_Comm_c2f(MPI_COMM_WORLD)) >> 26 & 15) == 0 && bits >> 30 != 0;
#else
    return handle >= 0;
#endif
}

MPI_Comm bmi_mpi_from_fortran(int32_t handle)
{
    if (bmi_mpi_check_running() != BM_OK || !may_be_communicator(handle)) {
        return MPI_COMM_NULL;
    }
    MPI_Comm comm = MPI_Comm_f2c((MPI_Fint)handle);
    return comm ? comm : MPI_COMM_NULL;
}

bm_status bmi_mpi_open(MPI_Comm comm, MPI_Comm *own)
{
    BMI_MPI_TRY(bmi_mpi_check_running());
    if (!comm || comm == MPI_COMM_NULL) {
        return BMI_MPI_FAIL(BM_ERROR_ARGUMENT, "the communicator is null");
    }
    int spans_groups = 0;
    BMI_MPI_TRY(bmi_mpi_check(MPI_Comm_test_inter(comm, &spans_groups)));
    if (spans_groups) {
        return BMI_MPI_FAIL(BM_ERROR_ARGUMENT, "an intercommunicator cannot share a grid");
    }
    BMI_MPI_TRY(bmi_mpi_check(MPI_Comm_dup(comm, own)));
    MPI_Comm_set_errhandler(*own, MPI_ERRORS_RETURN);
    return BM_OK;
}

/* The message begins with the file and the place, which bm_error_set() will put there again. */
static void describe(bm_status status, int rank, failure *record)
{
    char message[2 * TEXT_ROOM];
    snprintf(message, sizeof message, "%s", bm_error_message());
    *record = (failure){.status = status, .line = bm_error_line(), .offset = bm_error_offset()};
    snprintf(record->file, sizeof record->file, "%s", bm_error_file());
    bm_error_set(status, *record->file ? record->file : NULL, record->line, record->offset, "");
    size_t place = strlen(bm_error_message());
    const char *cause = strncmp(message, bm_error_message(), place) ? message : message + place;
    snprintf(record->cause, sizeof record->cause, "%.1000s (on rank %d)", cause, rank);
}

/* MPI waits in a busy loop, which would take the cores from the threads of the rank that reads. */
static bm_status wait_for_all(MPI_Comm comm)
{
    MPI_Request barrier;
    BMI_MPI_TRY(bmi_mpi_check(MPI_Ibarrier(comm, &barrier)));
    for (int polls = 0, is_done = 0; !is_done; polls += polls < EAGER_POLLS) {
        if (polls == EAGER_POLLS) {
            nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
        }
        BMI_MPI_TRY(bmi_mpi_check(MPI_Test(&barrier, &is_done, MPI_STATUS_IGNORE)));
    }
    return BM_OK;
}

bm_status bmi_mpi_agree(MPI_Comm comm, bm_status status)
{
    BMI_MPI_TRY(wait_for_all(comm));
    int rank = 0;
    MPI_Comm_rank(comm, &rank);
    int first = status == BM_OK ? INT_MAX : rank;
    BMI_MPI_TRY(bmi_mpi_check(MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm)));
    if (first == INT_MAX) {
        return status;
    }
    failure record = {0};
    if (rank == first) {
        describe(status, rank, &record);
    }
    BMI_MPI_TRY(bmi_mpi_check(MPI_Bcast(&record, sizeof record, MPI_BYTE, first, comm)));
    return bm_error_set((bm_status)record.status, *record.file ? record.file : NULL, record.line,
                        record.offset, record.cause);
}
