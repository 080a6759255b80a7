/* Fills the slots of a staged file by MPI-IO. They are dealt out in turn. In a round each rank
 * gathers one from the pieces that hold its values, and then all write at once, each one long run.
 * Every rank goes through the slots in the same order, so no send can wait in a circle.
 *
 * The files are opened and written independently. MPI's collective writes would gather likewise,
 * but need not return on all ranks if the disk fails for one. */
#include "writer.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Open MPI 4 adds to a file's name in a buffer of 256 bytes. */
enum { LONGEST_NAME = 200 };

typedef struct target {
    char path[PATH_MAX];
    char staged[PATH_MAX];
    int64_t slot_count;
    int replaces; /* an old file */
} target;

typedef struct output {
    const target *target;
    int writers;    /* the ranks that write */
    MPI_File file;  /* if they are all, */
    int descriptor; /* or else rank 0's */
} output;

static bool on_all_ranks(bmi_mpi_writer *self, bool holds)
{
    int all = holds;
    bmi_mpi_keep(self, bmi_mpi_check(MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_LAND,
                                                   self->arrays.comm)));
    return all;
}

static bm_status check_written(const output *out, int code)
{
    char text[MPI_MAX_ERROR_STRING] = "";
    int length;
    if (code == MPI_SUCCESS) {
        return BM_OK;
    }
    MPI_Error_string(code, text, &length);
    return BMI_MPI_FAIL_IN(BM_ERROR_IO, out->target->path, "cannot write: %s", text);
}

static bm_status fail_by_errno(const output *out)
{
    return BMI_MPI_FAIL_IN(BM_ERROR_IO, out->target->path, "cannot write: %s",
                           errno ? strerror(errno) : "the disk may be full");
}

/* Rank 0 writes alone if another cannot open the file, as when it lies on a disk of rank 0's own,
 * or if MPI would take what stands before a colon for the name of a file system. */
static void open_output(bmi_mpi_writer *self, output *out)
{
    const char *name = out->target->staged;
    bool is_open = strlen(name) <= LONGEST_NAME && !strchr(name, ':') && access(name, W_OK) == 0 &&
                   MPI_File_open(MPI_COMM_SELF, name, MPI_MODE_WRONLY, MPI_INFO_NULL, &out->file) ==
                       MPI_SUCCESS;
    if (is_open) {
        MPI_File_set_errhandler(out->file, MPI_ERRORS_RETURN);
    }
    if (on_all_ranks(self, is_open)) {
        out->writers = self->arrays.ranks;
        return;
    }
    if (is_open) {
        MPI_File_close(&out->file);
    }
    out->file = MPI_FILE_NULL;
    if (self->arrays.rank == 0 && (out->descriptor = open(name, O_WRONLY | O_CLOEXEC)) < 0) {
        bmi_mpi_keep(self, fail_by_errno(out));
    }
}

static bm_status write_slot(const output *out, const bm_file_slot *slot, const double *values)
{
    int size = (int)(bm_range_count(&slot->range) * (int64_t)sizeof *values);
    int written = 0;
    errno = 0;
    if (out->file == MPI_FILE_NULL) {
        written = (int)pwrite(out->descriptor, values, (size_t)size, slot->offset);
    } else {
        MPI_Status result;
        BMI_MPI_TRY(check_written(
            out, MPI_File_write_at(out->file, slot->offset, values, size, MPI_BYTE, &result)));
        MPI_Get_count(&result, MPI_BYTE, &written);
    }
    return written == size ? BM_OK : fail_by_errno(out);
}

/* Where an old file is at stake rank 0 syncs the new one, which does not reach other machines. */
static void close_output(bmi_mpi_writer *self, output *out)
{
    if (out->file != MPI_FILE_NULL) {
        int synced = out->target->replaces ? MPI_File_sync(out->file) : MPI_SUCCESS;
        int closed = MPI_File_close(&out->file);
        if (self->status == BM_OK) {
            self->status = check_written(out, synced != MPI_SUCCESS ? synced : closed);
        }
    }
    if (out->descriptor >= 0 && close(out->descriptor) != 0 && self->status == BM_OK) {
        self->status = fail_by_errno(out);
    }
}

static void write_rounds(bmi_mpi_writer *self, const output *out)
{
    int rank = self->arrays.rank;
    int64_t count = out->target->slot_count;
    for (int64_t first = 0; first < count; first += out->writers) {
        const bm_file_slot *round = &self->slots[first];
        int size = count - first < out->writers ? (int)(count - first) : out->writers;
        for (int root = 0; root < size; root++) {
            bmi_mpi_gather(self, &round[root], true, root, self->slot_values);
        }
        if (rank < size && self->status == BM_OK && !self->failed_elsewhere) {
            self->status = write_slot(out, &round[rank], self->slot_values);
        }
    }
}

void bmi_mpi_fill_slots(bmi_mpi_writer *self, const char *path, const char *staged,
                        const bm_file_slot *slots, int64_t count)
{
    MPI_Comm comm = self->arrays.comm;
    target file = {.slot_count = count};
    if (slots) {
        snprintf(file.path, sizeof file.path, "%s", path);
        snprintf(file.staged, sizeof file.staged, "%s", staged);
        file.replaces = access(path, F_OK) == 0;
        memcpy(self->slots, slots, (size_t)count * sizeof *slots);
    }
    int code = MPI_Bcast(&file, sizeof file, MPI_BYTE, 0, comm);
    if (code == MPI_SUCCESS) {
        code = MPI_Bcast(self->slots, (int)(file.slot_count * (int64_t)sizeof *slots), MPI_BYTE, 0,
                         comm);
    }
    if (on_all_ranks(self, bmi_mpi_keep(self, bmi_mpi_check(code)))) {
        output out = {&file, 1, MPI_FILE_NULL, -1};
        open_output(self, &out);
        write_rounds(self, &out);
        close_output(self, &out);
    }
    self->failed_elsewhere = !on_all_ranks(self, self->status == BM_OK) && self->status == BM_OK;
}
