/* Opens a restart file, with the companions that it takes to have all of the solver's variables. */
#include "match.h"
#include "reader.h"

#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Whether it is a pipe, a zipped file or a text. Any binary format has a zero among its first
 * bytes, in a count or a version. */
static bool is_read_whole(const char *path)
{
    struct stat facts;
    FILE *file = stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(path, "rb") : NULL;
    if (!file) {
        return true;
    }
    char head[256] = {0};
    size_t size = fread(head, 1, sizeof head, file);
    fclose(file);
    return memcmp(head, "\x1f\x8b", 2) == 0 || !memchr(head, 0, size);
}

static bm_status take_options(bmi_mpi_reader *self, const bm_read_options *given)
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
static const bmi_mpi_variable *number_variables(bmi_mpi_reader *self)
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

static bm_status add_solution_file(bmi_mpi_reader *self, const char *path)
{
    bm_model *solved;
    BMI_MPI_TRY(bm_model_read_solution(self->file, path, &self->options, self->context, &solved));
    bm_model_free(self->file);
    self->file = solved;
    self->by_rank_0 |= is_read_whole(path);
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
static bm_status add_companions(bmi_mpi_reader *self)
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
static bm_status open_on_own_grid(bmi_mpi_reader *self)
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
static bm_status open_file(bmi_mpi_reader *self)
{
    const char *path = self->arrays.path;
    const char *dot = strrchr(path, '.');
    if (dot && (strcmp(dot, ".q") == 0 || strcmp(dot, ".f") == 0)) {
        return open_on_own_grid(self);
    }
    bm_status status = bm_model_read(path, &self->options, self->context, &self->file);
    if (status == BM_OK) {
        self->by_rank_0 |= is_read_whole(path);
        if (strcmp(bm_model_format(self->file), "tecplot") == 0) {
            self->arrays.spec.name = NULL; /* it keeps none */
        }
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

static bm_status check_presence(const bmi_mpi_reader *self)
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

bm_status bmi_mpi_open_restart(bmi_mpi_reader *self, const bm_read_options *options)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    self->blocks = calloc((size_t)bm_model_block_count(arrays->grid), sizeof(bm_block *));
    self->numbers = malloc((size_t)arrays->variable_count * sizeof *self->numbers);
    if (!self->blocks || !self->numbers) {
        return BMI_MPI_FAIL(BM_ERROR_MEMORY, "out of memory");
    }
    for (int64_t n = 0; n < arrays->variable_count; n++) {
        self->numbers[n] = -1;
    }
    BMI_MPI_TRY(take_options(self, options));
    BMI_MPI_TRY(bm_context_new_for_rank(arrays->context, arrays->rank, &self->context));
    BMI_MPI_TRY(open_file(self));
    BMI_MPI_TRY(bmi_mpi_match_blocks(arrays, self->file, self->blocks));
    const bmi_mpi_variable *missing = number_variables(self);
    BMI_MPI_TRY(missing ? bmi_mpi_miss_variable(arrays, self->file, missing) : BM_OK);
    return check_presence(self);
}

void bmi_mpi_close_restart(bmi_mpi_reader *self)
{
    bm_model_free(self->file);
    bm_context_free(self->context);
    free((void *)self->blocks);
    free(self->numbers);
}
