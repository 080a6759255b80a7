/* Moves the values of a restart file into the solver's arrays. reader.h has the whole picture. */
#include "match.h"
#include "reader.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { TAG = 0 };

static const char TASK[] = "reading the solution";

/* Whether this rank reads a piece's values from the file. */
static bool reads(const bmi_mpi_reader *self, const bmi_mpi_piece *piece)
{
    return self->arrays.rank == (self->by_rank_0 ? 0 : piece->rank);
}

static bm_status check_pieces(const bmi_mpi_reader *self)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    bool compares = !arrays->spec.moved && self->file && bm_model_has_points(self->file) &&
                    bm_model_has_points(arrays->model);
    for (int64_t n = 0; compares && n < arrays->piece_count; n++) {
        const bmi_mpi_piece *piece = &arrays->pieces[n];
        if (reads(self, piece)) {
            BMI_MPI_TRY(bmi_mpi_check_corners(arrays->path, piece, self->blocks[piece->source]));
        }
    }
    return bm_context_report_progress(arrays->context, TASK, 0);
}

static bm_status open_together(bmi_mpi_reader *self, const bm_read_options *options)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    bool is_first = arrays->rank == 0;
    bool is_helper = !is_first && arrays->own_values > 0;
    BMI_MPI_TRY(
        bmi_mpi_agree(arrays->comm, is_first ? bmi_mpi_open_restart(self, options) : BM_OK));
    int by_rank_0 = self->by_rank_0 || (is_helper && access(arrays->path, R_OK) != 0);
    BMI_MPI_TRY(
        bmi_mpi_check(MPI_Allreduce(MPI_IN_PLACE, &by_rank_0, 1, MPI_INT, MPI_LOR, arrays->comm)));
    bm_status status = is_helper && !by_rank_0 ? bmi_mpi_open_restart(self, options) : BM_OK;
    self->by_rank_0 = by_rank_0; /* whatever this rank has found in a copy of its own */
    return bmi_mpi_agree(arrays->comm, status == BM_OK ? check_pieces(self) : status);
}

/* Turns the doubles in the buffer into a variable's integers, in place. */
static bm_status narrow(const bmi_mpi_arrays *arrays, const bmi_mpi_variable *variable,
                        int64_t count)
{
    int64_t size = bmi_mpi_value_size(variable->type);
    double limit = size == 8 ? 0x1p63 : 0x1p31;
    for (int64_t n = 0; n < count; n++) {
        double value = arrays->buffer[n];
        if (value != value || value < -limit || value >= limit || (double)(int64_t)value != value) {
            return BMI_MPI_FAIL_IN(BM_ERROR_DATA, arrays->path,
                                   "'%s' has a value that is no integer of %" PRId64 " bits",
                                   variable->name, 8 * size);
        }
        int64_t wide = (int64_t)value;
        int32_t small = (int32_t)wide;
        memcpy((char *)arrays->buffer + n * size, size == 8 ? (void *)&wide : &small, (size_t)size);
    }
    return BM_OK;
}

/* The library converts to reals, but not to integers. */
static bool needs_narrowing(const bmi_mpi_reader *self, int64_t n)
{
    bm_value_type type = self->arrays.variables[n].type;
    return type != BM_VALUE_FLOAT64 && type != BM_VALUE_FLOAT32 &&
           type != bm_model_variable(self->file, self->numbers[n])->type;
}

/* Into the buffer, with the variable's type. */
static bm_status read_chunk(const bmi_mpi_reader *self, const bmi_mpi_piece *piece, int64_t n,
                            const bm_range *chunk)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    bool narrows = needs_narrowing(self, n);
    BMI_MPI_TRY(bm_block_copy_values(self->blocks[piece->source], self->numbers[n], chunk,
                                     narrows ? BM_VALUE_FLOAT64 : arrays->variables[n].type,
                                     arrays->buffer, NULL));
    return narrows ? narrow(arrays, &arrays->variables[n], bm_range_count(chunk)) : BM_OK;
}

/* Takes the buffer from rank 0 to the piece's rank. A size of 0 says that rank 0 has failed. */
static int pass_chunk(const bmi_mpi_arrays *arrays, const bmi_mpi_piece *piece, int *bytes)
{
    if (arrays->rank == 0) {
        return MPI_Send(arrays->buffer, *bytes, MPI_BYTE, piece->rank, TAG, arrays->comm);
    }
    MPI_Status heard;
    int code = MPI_Recv(arrays->buffer, BMI_MPI_CHUNK * sizeof *arrays->buffer, MPI_BYTE, 0, TAG,
                        arrays->comm, &heard);
    return code == MPI_SUCCESS ? MPI_Get_count(&heard, MPI_BYTE, bytes) : code;
}

/* `status` is this rank's so far, and is given back unless it is BM_OK. After a failure the
 * messages go on, so that no other rank is left waiting. */
static bm_status move_array(const bmi_mpi_reader *self, const bmi_mpi_piece *piece, int64_t n,
                            const bm_range *range, bm_status status)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    const bmi_mpi_variable *variable = &arrays->variables[n];
    bool travels = self->by_rank_0 && piece->rank != 0;
    if (!travels && status == BM_OK && !needs_narrowing(self, n)) {
        bmi_mpi_box box = bmi_mpi_bound_box(piece, variable, range);
        return bm_block_copy_values(self->blocks[piece->source], self->numbers[n], range,
                                    variable->type, box.first, box.step);
    }
    int64_t size = bmi_mpi_value_size(variable->type);
    bm_range chunk;
    for (int64_t c = 0; bmi_mpi_chunk(range, c, &chunk); c++) {
        status =
            status == BM_OK && reads(self, piece) ? read_chunk(self, piece, n, &chunk) : status;
        int bytes = status == BM_OK ? (int)(bm_range_count(&chunk) * size) : 0;
        int code = travels ? pass_chunk(arrays, piece, &bytes) : MPI_SUCCESS;
        status = status == BM_OK ? bmi_mpi_check(code) : status;
        if (status == BM_OK && bytes > 0 && piece->rank == arrays->rank) {
            bmi_mpi_copy_box(&chunk, size, bmi_mpi_bound_box(piece, variable, &chunk),
                             bmi_mpi_packed_box(arrays->buffer, size, &chunk, &chunk));
        }
    }
    return status;
}

static bm_status move_arrays(const bmi_mpi_reader *self)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    bool has_all = self->by_rank_0 && arrays->rank == 0;
    double total = (double)(has_all ? arrays->all_values : arrays->own_values);
    double done = 0;
    bm_status status = BM_OK;
    for (int64_t p = 0; p < arrays->piece_count; p++) {
        const bmi_mpi_piece *piece = &arrays->pieces[p];
        for (int64_t n = 0; (has_all || piece->rank == arrays->rank) && n < arrays->variable_count;
             n++) {
            bm_range range = bmi_mpi_piece_sites(piece, arrays->variables[n].sites);
            status = move_array(self, piece, n, &range, status);
            done += (double)bm_range_count(&range);
            if (status == BM_OK) {
                status = bm_context_report_progress(arrays->context, TASK, done / total);
            }
        }
    }
    return status;
}

/* They are those of the first block, and of the solutions that the variables came from. */
static bm_status read_constants(const bmi_mpi_reader *self)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    for (int32_t c = 0; arrays->rank == 0 && c < arrays->spec.constant_count; c++) {
        const char *name = arrays->spec.constants[c];
        bool is_found = false;
        for (int64_t n = 0; n < arrays->variable_count && !is_found; n++) {
            int64_t solution = bm_model_variable(self->file, self->numbers[n])->solution;
            is_found =
                bmi_mpi_find_constant(self->blocks[0], solution, name, &arrays->spec.values[c]);
        }
        if (!is_found) {
            char message[1024];
            snprintf(message, sizeof message,
                     "%.800s: there is no constant '%.100s', so it keeps the value that it had",
                     arrays->path, name);
            bm_context_warn(self->context, message);
        }
    }
    return bmi_mpi_check(
        MPI_Bcast(arrays->spec.values, arrays->spec.constant_count, MPI_DOUBLE, 0, arrays->comm));
}

bm_status bm_mpi_read_solution(MPI_Comm comm, const bm_model *model, const char *path,
                               const bm_mpi_solution_spec *spec, const bm_read_options *options,
                               const bm_context *context)
{
    bmi_mpi_reader self = {.arrays = {.model = model, .path = path, .context = context}};
    BMI_MPI_TRY(bmi_mpi_arrays_open(&self.arrays, comm, spec));
    bm_status status = open_together(&self, options);
    status = status == BM_OK ? bmi_mpi_agree(self.arrays.comm, move_arrays(&self)) : status;
    status = status == BM_OK ? read_constants(&self) : status;
    bmi_mpi_close_restart(&self);
    bmi_mpi_arrays_close(&self.arrays);
    return status;
}

bm_status bm_mpi_read_solution_f(int32_t comm, const bm_model *model, const char *path,
                                 const bm_mpi_solution_spec *spec, const bm_read_options *options,
                                 const bm_context *context)
{
    return bm_mpi_read_solution(bmi_mpi_from_fortran(comm), model, path, spec, options, context);
}
