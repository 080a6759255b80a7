#include "arrays.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_SPEC = 4096 };

void bmi_mpi_record_in(bm_status status, const char *path, const char *format, ...)
{
    char cause[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    bm_error_set(status, path, -1, -1, cause);
}

static bm_status check_spec_size(const bm_mpi_solution_spec *spec, uint64_t struct_size)
{
    if (!spec) {
        return BMI_MPI_FAIL(BM_ERROR_ARGUMENT, "the solution spec is null");
    }
    if (struct_size < sizeof *spec || struct_size > LARGEST_SPEC) {
        return BMI_MPI_FAIL(BM_ERROR_ARGUMENT,
                            "struct_size is %" PRIu64
                            "; call the struct's init function with its sizeof",
                            struct_size);
    }
    return BM_OK;
}

bm_status bm_mpi_solution_spec_init(bm_mpi_solution_spec *spec, uint64_t struct_size)
{
    BMI_MPI_TRY(check_spec_size(spec, struct_size));
    memset(spec, 0, struct_size);
    spec->struct_size = struct_size;
    return BM_OK;
}

static bm_status check_spec(const bm_mpi_solution_spec *spec)
{
    BMI_MPI_TRY(check_spec_size(spec, spec ? spec->struct_size : 0));
    for (size_t n = sizeof *spec; n < spec->struct_size; n++) {
        if (((const char *)spec)[n] != 0) {
            return BMI_MPI_FAIL(BM_ERROR_UNSUPPORTED,
                                "the spec sets a field that this release does not have yet");
        }
    }
    if (spec->field_count != 0 && (!spec->fields || !spec->variables)) {
        return BMI_MPI_FAIL(BM_ERROR_ARGUMENT, "the solution needs fields, and names for them");
    }
    int64_t components = 0;
    for (int32_t n = 0; n < spec->field_count; n++) {
        if (!spec->fields[n]) {
            return BMI_MPI_FAIL(BM_ERROR_ARGUMENT, "the field with index %d is null", n);
        }
        components += bm_field_component_count(spec->fields[n]);
    }
    if (components != spec->variable_count) {
        return BMI_MPI_FAIL(BM_ERROR_ARGUMENT,
                            "expected a name for each of %" PRId64 " components, found %d",
                            components, spec->variable_count);
    }
    bool is_sound = spec->constant_count >= 0;
    for (int32_t n = 0; is_sound && n < spec->constant_count; n++) {
        is_sound = spec->constants && spec->values && spec->constants[n];
    }
    return is_sound ? BM_OK
                    : BMI_MPI_FAIL(BM_ERROR_ARGUMENT, "each constant needs a name and a value");
}

static bm_status add_variable(bmi_mpi_arrays *self, bmi_mpi_variable variable)
{
    for (int64_t n = 0; n < self->variable_count; n++) {
        const bmi_mpi_variable *other = &self->variables[n];
        if (other->sites == variable.sites && strcmp(other->name, variable.name) == 0) {
            return BMI_MPI_FAIL(BM_ERROR_ARGUMENT, "two variables are named '%s'", variable.name);
        }
    }
    self->variables[self->variable_count++] = variable;
    return BM_OK;
}

static bm_status list_variables(bmi_mpi_arrays *self)
{
    const char *const *name = self->spec.variables;
    for (int32_t n = 0; n < self->spec.field_count; n++) {
        const bm_field *field = self->spec.fields[n];
        for (int32_t c = 0; c < bm_field_component_count(field); c++, name++) {
            bmi_mpi_variable variable = {*name, field, c, bm_field_sites(field),
                                         bm_field_type(field)};
            BMI_MPI_TRY(*name && **name ? add_variable(self, variable) : BM_OK);
        }
    }
    return BM_OK;
}

bm_range bmi_mpi_piece_sites(const bmi_mpi_piece *piece, bm_sites sites)
{
    bm_range range = piece->points;
    for (int a = 0; a < 3; a++) {
        range.hi[a] -= sites == BM_SITES_CELLS && range.hi[a] > range.lo[a];
    }
    return range;
}

static bm_status check_array(const bmi_mpi_piece *piece, const bmi_mpi_variable *variable)
{
    bm_range padded;
    void *values;
    int64_t stride[4];
    bool fits = bm_field_array(variable->field, bm_block_index(piece->block), &padded, &values,
                               stride) == BM_OK;
    if (!fits) {
        return BMI_MPI_FAIL(
            BM_ERROR_ARGUMENT,
            "the field of '%s' has no array for block '%s'; plan for this rank, and "
            "bind each of its blocks",
            variable->name, bm_block_name(piece->block));
    }
    bm_range sites = bmi_mpi_piece_sites(piece, variable->sites);
    for (int a = 0; a < 3; a++) { /* there are as many ghosts at either end */
        fits = fits && padded.lo[a] + padded.hi[a] == sites.hi[a] - sites.lo[a];
    }
    return fits ? BM_OK
                : BMI_MPI_FAIL(BM_ERROR_ARGUMENT,
                               "the field of '%s' does not fit block '%s'; its plan is of another "
                               "model",
                               variable->name, bm_block_name(piece->block));
}

static bm_status list_piece(bmi_mpi_arrays *self, int64_t index)
{
    bmi_mpi_piece *piece = &self->pieces[index];
    const bm_block *block = bm_model_block(self->model, index);
    int rank = bm_block_rank(block);
    *piece = (bmi_mpi_piece){.block = block, .source = index, .rank = rank < 0 ? 0 : rank};
    if (rank >= self->ranks) {
        return BMI_MPI_FAIL(BM_ERROR_ARGUMENT, "block '%s' is on rank %d, but there are %d ranks",
                            bm_block_name(block), rank, self->ranks);
    }
    BMI_MPI_TRY(bm_block_size(block, piece->points.hi));
    for (int a = 0; a < 3; a++) {
        piece->points.hi[a]--;
    }
    BMI_MPI_TRY(self->unsplit ? bm_block_source(block, &piece->source, &piece->points) : BM_OK);
    self->first_piece[piece->source + 1] = index + 1;
    bool is_own = piece->rank == self->rank;
    for (int64_t n = 0; n < self->variable_count; n++) {
        BMI_MPI_TRY(is_own ? check_array(piece, &self->variables[n]) : BM_OK);
        bm_range sites = bmi_mpi_piece_sites(piece, self->variables[n].sites);
        self->own_values += is_own ? bm_range_count(&sites) : 0;
        self->all_values += bm_range_count(&sites);
    }
    return BM_OK;
}

static bm_status prepare(bmi_mpi_arrays *self, const bm_mpi_solution_spec *spec)
{
    if (!self->model || !self->path) {
        return BMI_MPI_FAIL(BM_ERROR_ARGUMENT, "the %s is null", self->model ? "path" : "model");
    }
    BMI_MPI_TRY(check_spec(spec));
    self->spec = *spec;
    BMI_MPI_TRY(bm_unsplit(self->model, self->rank == 0 ? self->context : NULL, &self->unsplit));
    self->grid = self->unsplit ? self->unsplit : self->model;
    self->piece_count = bm_model_block_count(self->model);
    self->variable_count = 0;
    self->variables = calloc((size_t)spec->variable_count + 1, sizeof *self->variables);
    self->pieces = calloc((size_t)self->piece_count + 1, sizeof *self->pieces);
    self->first_piece = calloc((size_t)bm_model_block_count(self->grid) + 1, sizeof(int64_t));
    self->buffer = malloc(BMI_MPI_CHUNK * sizeof *self->buffer);
    if (!self->variables || !self->pieces || !self->first_piece || !self->buffer) {
        return BMI_MPI_FAIL(BM_ERROR_MEMORY, "out of memory");
    }
    BMI_MPI_TRY(list_variables(self));
    bool is_needed = self->rank == 0;
    for (int64_t n = 0; n < self->piece_count; n++) {
        BMI_MPI_TRY(list_piece(self, n));
        is_needed = is_needed || self->pieces[n].rank == self->rank;
    }
    if (is_needed && self->variable_count == 0) {
        return BMI_MPI_FAIL(BM_ERROR_ARGUMENT, "the solution needs a field with a named component");
    }
    return self->piece_count > 0 ? BM_OK
                                 : BMI_MPI_FAIL(BM_ERROR_ARGUMENT, "the model has no blocks");
}

static uint64_t fold_text(uint64_t sum, const char *text)
{
    for (; text && *text; text++) {
        sum = bmi_mpi_fold(sum, *text);
    }
    return bmi_mpi_fold(sum, 0);
}

enum { PATHS, MODELS, VARIABLES, CONSTANTS, TOPICS };

static void sum_up(const bmi_mpi_arrays *self, uint64_t sums[TOPICS])
{
    sums[PATHS] = fold_text(0, self->path);
    for (const bmi_mpi_piece *piece = self->pieces; piece < self->pieces + self->piece_count;
         piece++) {
        sums[MODELS] = bmi_mpi_fold(bmi_mpi_fold(sums[MODELS], piece->source), piece->rank);
        for (int a = 0; a < 3; a++) {
            sums[MODELS] =
                bmi_mpi_fold(bmi_mpi_fold(sums[MODELS], piece->points.lo[a]), piece->points.hi[a]);
        }
    }
    sums[VARIABLES] = fold_text(0, self->spec.name);
    for (int64_t n = 0; n < self->variable_count; n++) {
        const bmi_mpi_variable *variable = &self->variables[n];
        sums[VARIABLES] = fold_text(sums[VARIABLES], variable->name);
        sums[VARIABLES] = bmi_mpi_fold(sums[VARIABLES], 2 * variable->type + variable->sites);
    }
    for (int32_t n = 0; n < self->spec.constant_count; n++) {
        sums[CONSTANTS] = fold_text(sums[CONSTANTS], self->spec.constants[n]);
    }
}

/* A bit in which two ranks differ is set in the OR of the sums and in that of their complements. */
static bm_status check_alike(const bmi_mpi_arrays *self)
{
    static const char *const topics[TOPICS] = {
        "paths", "models", "names, types or sites of variables", "names of constants"};
    uint64_t bits[2 * TOPICS] = {0};
    sum_up(self, bits);
    for (int n = 0; n < TOPICS; n++) {
        bool abstains = n == VARIABLES && self->variable_count == 0;
        bits[TOPICS + n] = abstains ? 0 : ~bits[n];
        bits[n] = abstains ? 0 : bits[n];
    }
    BMI_MPI_TRY(bmi_mpi_check(
        MPI_Allreduce(MPI_IN_PLACE, bits, 2 * TOPICS, MPI_UINT64_T, MPI_BOR, self->comm)));
    for (int n = 0; n < TOPICS; n++) {
        if (bits[n] & bits[TOPICS + n]) {
            return BMI_MPI_FAIL(BM_ERROR_ARGUMENT, "the ranks give different %s", topics[n]);
        }
    }
    return BM_OK;
}

bm_status bmi_mpi_arrays_open(bmi_mpi_arrays *self, MPI_Comm comm, const bm_mpi_solution_spec *spec)
{
    BMI_MPI_TRY(bmi_mpi_open(comm, &self->comm));
    MPI_Comm_rank(self->comm, &self->rank);
    MPI_Comm_size(self->comm, &self->ranks);
    bm_status status = bmi_mpi_agree(self->comm, prepare(self, spec));
    status = status == BM_OK ? check_alike(self) : status;
    if (status != BM_OK) {
        bmi_mpi_arrays_close(self);
    }
    return status;
}

void bmi_mpi_arrays_close(bmi_mpi_arrays *self)
{
    MPI_Comm_free(&self->comm);
    bm_model_free(self->unsplit);
    free(self->variables);
    free(self->pieces);
    free(self->first_piece);
    free(self->buffer);
}

bmi_mpi_box bmi_mpi_bound_box(const bmi_mpi_piece *piece, const bmi_mpi_variable *variable,
                              const bm_range *range)
{
    bm_range padded = {0};
    void *values = NULL;
    int64_t stride[4] = {0};
    bm_field_array(variable->field, bm_block_index(piece->block), &padded, &values, stride);
    int64_t offset = variable->component * stride[3];
    for (int a = 0; a < 3; a++) {
        offset += (range->lo[a] - piece->points.lo[a] - padded.lo[a]) * stride[a];
    }
    return (bmi_mpi_box){(char *)values + offset * bmi_mpi_value_size(variable->type),
                         {stride[0], stride[1], stride[2]}};
}

static int64_t length_of(const bm_range *range, int axis)
{
    return range->hi[axis] - range->lo[axis] + 1;
}

bmi_mpi_box bmi_mpi_packed_box(void *values, int64_t size, const bm_range *whole,
                               const bm_range *range)
{
    bmi_mpi_box box = {values, {1, length_of(whole, 0), length_of(whole, 0) * length_of(whole, 1)}};
    for (int a = 0; a < 3; a++) {
        box.first += (range->lo[a] - whole->lo[a]) * box.step[a] * size;
    }
    return box;
}

static inline void copy_row(int64_t count, size_t size, char *to, int64_t to_step, const char *from,
                            int64_t from_step)
{
    for (int64_t i = 0; i < count; i++) {
        memcpy(to + i * to_step * (int64_t)size, from + i * from_step * (int64_t)size, size);
    }
}

void bmi_mpi_copy_box(const bm_range *range, int64_t size, bmi_mpi_box to, bmi_mpi_box from)
{
    int64_t count = length_of(range, 0);
    for (int64_t k = 0; k < length_of(range, 2); k++) {
        for (int64_t j = 0; j < length_of(range, 1); j++) {
            char *target = to.first + (j * to.step[1] + k * to.step[2]) * size;
            const char *row = from.first + (j * from.step[1] + k * from.step[2]) * size;
            if (to.step[0] == 1 && from.step[0] == 1) {
                memcpy(target, row, (size_t)(count * size));
            } else if (size == 8) { /* a constant size lets the compiler inline the copy */
                copy_row(count, 8, target, to.step[0], row, from.step[0]);
            } else {
                copy_row(count, 4, target, to.step[0], row, from.step[0]);
            }
        }
    }
}

bool bmi_mpi_chunk(const bm_range *range, int64_t n, bm_range *chunk)
{
    int64_t room = BMI_MPI_CHUNK;
    for (int a = 0; a < 3; a++) {
        int64_t length = length_of(range, a);
        int64_t width = length < room ? length : room;
        int64_t count = (length + width - 1) / width;
        chunk->lo[a] = range->lo[a] + n % count * width;
        chunk->hi[a] = n % count + 1 < count ? chunk->lo[a] + width - 1 : range->hi[a];
        room /= width;
        n /= count;
    }
    return n == 0;
}
