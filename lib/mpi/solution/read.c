/* Each rank opens the file, and copies the ranges of its own pieces straight into the solver's
 * arrays. The values of a binary file are read only when asked for, so it holds nothing else. */
#include "match.h"

#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct reader {
    bmi_mpi_arrays arrays;
    bm_read_options options;
    bm_context *quiet;         /* the caller's context without its warnings */
    const bm_context *context; /* that one, except on rank 0 */
    bm_model *file;
    const bm_block **blocks; /* the file's, for each of the grid's */
    int64_t *numbers;        /* of the file's variables, for each of ours */
} reader;

static int32_t pass_progress(const char *task, double done, void *payload)
{
    return bm_context_progress(payload, task, done) != BM_OK;
}

static bm_status choose_context(reader *self)
{
    const bm_context *given = self->context = self->arrays.context;
    if (!given || self->arrays.rank == 0) {
        return BM_OK;
    }
    BMI_MPI_TRY(bm_context_new(&self->quiet));
    self->context = self->quiet;
    for (bm_limit limit = 0; bm_context_limit(given, limit) >= 0; limit++) {
        BMI_MPI_TRY(bm_context_set_limit(self->quiet, limit, bm_context_limit(given, limit)));
    }
    BMI_MPI_TRY(bm_context_set_threads(self->quiet, bm_context_threads(given)));
    return bm_context_set_progress(self->quiet, pass_progress, (void *)given);
}

static bm_status take_options(reader *self, const bm_read_options *given)
{
    BMI_MPI_TRY(bm_read_options_init(&self->options, sizeof self->options));
    self->options.connect = 0;
    if (given) { /* these fields are in every release */
        if (given->struct_size < offsetof(bm_read_options, connect)) {
            return BMI_MPI_FAIL(BM_ERROR_ARGUMENT, "begin with bm_read_options_init()");
        }
        self->options.format = given->format;
        self->options.settings = given->settings;
        self->options.setting_count = given->setting_count;
    }
    return BM_OK;
}

/* The first of our variables that the file lacks; NULL if it has all. */
static const bmi_mpi_variable *number_variables(reader *self)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    for (int64_t n = 0; n < arrays->variable_count; n++) {
        if (self->numbers[n] < 0) {
            self->numbers[n] = bmi_mpi_find_variable(arrays, self->file, &arrays->variables[n]);
        }
    }
    for (int64_t n = 0; n < arrays->variable_count; n++) {
        if (self->numbers[n] < 0) {
            return &arrays->variables[n];
        }
    }
    return NULL;
}

static bm_status add_solution_file(reader *self, const char *path)
{
    bm_model *solved;
    BMI_MPI_TRY(bm_model_read_solution(self->file, path, &self->options, self->context, &solved));
    bm_model_free(self->file);
    self->file = solved;
    self->arrays.spec.name = NULL; /* Plot3D keeps none */
    return BM_OK;
}

/* Names the file with the suffix `kind` beside a Plot3D grid, and gives its time; -1 for none. */
static double find_companion(const char *grid, char kind, char *path, size_t room)
{
    size_t length = strlen(grid);
    bool is_zipped = length > 3 && strcmp(grid + length - 3, ".gz") == 0;
    length -= is_zipped ? 3 : 0;
    size_t stem = length;
    while (stem > 0 && !strchr("./", grid[stem - 1])) {
        stem--;
    }
    stem = stem > 0 && grid[stem - 1] == '.' ? stem - 1 : length;
    snprintf(path, room, "%.*s.%c%s", (int)stem, grid, kind, is_zipped ? ".gz" : "");
    struct stat facts;
    return stat(path, &facts) == 0 ? (double)facts.st_mtime : -1;
}

/* One of the two may be left over from an earlier run, so the newer has the first word. */
static bm_status add_companions(reader *self)
{
    char paths[2][4200];
    double times[2];
    for (int n = 0; n < 2; n++) {
        times[n] = find_companion(self->arrays.path, "qf"[n], paths[n], sizeof paths[n]);
    }
    int newer = times[1] > times[0];
    for (int n = 0; n < 2 && number_variables(self); n++) {
        if (times[n ^ newer] >= 0) {
            BMI_MPI_TRY(add_solution_file(self, paths[n ^ newer]));
        }
    }
    return BM_OK;
}

/* A q or function file goes with the solver's own grid, less any solutions that this has. */
static bm_status open_on_own_grid(reader *self)
{
    bm_builder *builder;
    BMI_MPI_TRY(bm_builder_from_model(self->arrays.grid, 0, NULL, &builder));
    bm_status status = bm_builder_finish(builder, &self->file);
    bm_builder_free(builder);
    self->arrays.spec.moved = 1; /* the file has no points to compare */
    return status == BM_OK ? add_solution_file(self, self->arrays.path) : status;
}

/* The last failure, without the name of the file before it. */
static const char *last_cause(const char *path)
{
    const char *message = bm_error_message();
    size_t length = strlen(path);
    bool is_named = strncmp(message, path, length) == 0 && message[length] == ':';
    return is_named ? message + length + 1 + strspn(message + length + 1, " ") : message;
}

/* Solvers give q files all kinds of names, so a file that is no grid is tried as one of those. */
static bm_status open_file(reader *self)
{
    const char *path = self->arrays.path;
    const char *dot = strrchr(path, '.');
    if (dot && (strcmp(dot, ".q") == 0 || strcmp(dot, ".f") == 0)) {
        return open_on_own_grid(self);
    }
    bm_status status = bm_model_read(path, &self->options, self->context, &self->file);
    if (status == BM_OK) {
        return strcmp(bm_model_format(self->file), "plot3d") == 0 ? add_companions(self) : BM_OK;
    }
    if (status != BM_ERROR_DATA && status != BM_ERROR_UNSUPPORTED) {
        return status;
    }
    char as_grid[450];
    snprintf(as_grid, sizeof as_grid, "%s", last_cause(path));
    bm_status second = open_on_own_grid(self);
    if (second != BM_ERROR_DATA && second != BM_ERROR_ARGUMENT) {
        return second;
    }
    return BMI_MPI_FAIL_IN(status, path, "as a grid: %s. As a q or function file: %.450s", as_grid,
                           last_cause(path));
}

static bm_status check_presence(const reader *self)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    for (int64_t b = 0; b < bm_model_block_count(arrays->grid); b++) {
        for (int64_t n = 0; n < arrays->variable_count; n++) {
            if (bm_block_has_variable(self->blocks[b], self->numbers[n]) != 1) {
                return BMI_MPI_FAIL_IN(BM_ERROR_DATA, arrays->path,
                                       "block '%s' has no values of '%s'",
                                       bm_block_name(self->blocks[b]), arrays->variables[n].name);
            }
        }
    }
    return BM_OK;
}

static bm_status prepare(reader *self, const bm_read_options *options)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    if (arrays->variable_count == 0) {
        return BM_OK;
    }
    self->blocks = calloc((size_t)bm_model_block_count(arrays->grid), sizeof(bm_block *));
    self->numbers = malloc((size_t)arrays->variable_count * sizeof *self->numbers);
    if (!self->blocks || !self->numbers) {
        return BMI_MPI_FAIL(BM_ERROR_MEMORY, "out of memory");
    }
    for (int64_t n = 0; n < arrays->variable_count; n++) {
        self->numbers[n] = -1;
    }
    BMI_MPI_TRY(take_options(self, options));
    BMI_MPI_TRY(choose_context(self));
    BMI_MPI_TRY(open_file(self));
    BMI_MPI_TRY(bmi_mpi_match_blocks(arrays, self->file, self->blocks));
    const bmi_mpi_variable *missing = number_variables(self);
    BMI_MPI_TRY(missing ? bmi_mpi_miss_variable(arrays, self->file, missing) : BM_OK);
    BMI_MPI_TRY(check_presence(self));
    return bm_context_progress(arrays->context, "reading the solution", 0);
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

static bm_status read_array(const reader *self, const bmi_mpi_piece *piece, int64_t n,
                            const bm_range *range)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    const bmi_mpi_variable *variable = &arrays->variables[n];
    const bm_block *block = self->blocks[piece->source];
    int64_t number = self->numbers[n];
    bm_value_type type = variable->type;
    if (type == BM_VALUE_FLOAT64 || type == BM_VALUE_FLOAT32 ||
        type == bm_model_variable(self->file, number)->type) {
        bmi_mpi_box box = bmi_mpi_bound_box(piece, variable, range);
        return bm_block_copy_values(block, number, range, type, box.first, box.step);
    }
    int64_t size = bmi_mpi_value_size(type);
    bm_range chunk;
    for (int64_t c = 0; bmi_mpi_chunk(range, c, &chunk); c++) {
        BMI_MPI_TRY(
            bm_block_copy_values(block, number, &chunk, BM_VALUE_FLOAT64, arrays->buffer, NULL));
        BMI_MPI_TRY(narrow(arrays, variable, bm_range_count(&chunk)));
        bmi_mpi_copy_box(&chunk, size, bmi_mpi_bound_box(piece, variable, &chunk),
                         bmi_mpi_packed_box(arrays->buffer, size, &chunk, &chunk));
    }
    return BM_OK;
}

static bm_status read_arrays(const reader *self)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    int64_t done = 0;
    for (int64_t p = 0; p < arrays->piece_count; p++) {
        const bmi_mpi_piece *piece = &arrays->pieces[p];
        for (int64_t n = 0; piece->rank == arrays->rank && n < arrays->variable_count; n++) {
            bm_range range = bmi_mpi_piece_sites(piece, arrays->variables[n].sites);
            BMI_MPI_TRY(read_array(self, piece, n, &range));
            done += bm_range_count(&range);
            BMI_MPI_TRY(bm_context_progress(arrays->context, "reading the solution",
                                            (double)done / (double)arrays->own_values));
        }
    }
    return BM_OK;
}

/* They are those of the first block, and of the solutions that the variables came from. */
static bm_status read_constants(const reader *self)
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
    reader self = {.arrays = {.model = model, .path = path, .context = context}};
    BMI_MPI_TRY(bmi_mpi_arrays_open(&self.arrays, comm, spec));
    bm_status status = bmi_mpi_agree(self.arrays.comm, prepare(&self, options));
    status = status == BM_OK ? bmi_mpi_agree(self.arrays.comm, read_arrays(&self)) : status;
    status = status == BM_OK ? read_constants(&self) : status;
    bm_model_free(self.file);
    bm_context_free(self.quiet);
    free((void *)self.blocks);
    free(self.numbers);
    bmi_mpi_arrays_close(&self.arrays);
    return status;
}

bm_status bm_mpi_read_solution_f(int32_t comm, const bm_model *model, const char *path,
                                 const bm_mpi_solution_spec *spec, const bm_read_options *options,
                                 const bm_context *context)
{
    return bm_mpi_read_solution(bmi_mpi_from_fortran(comm), model, path, spec, options, context);
}
