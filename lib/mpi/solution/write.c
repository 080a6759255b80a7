/* Rank 0's model and its orders. writer.h has the whole picture. */
#include "writer.h"

#include <stdlib.h>
#include <string.h>

/* The payload of a variable's fetch. */
typedef struct supply {
    bmi_mpi_writer *writer;
    int64_t variable;
} supply;

static bm_status outcome(const bmi_mpi_writer *self)
{
    return self->status == BM_OK && self->failed_elsewhere
               ? BMI_MPI_FAIL(BM_ERROR_IO, "another rank has failed")
               : self->status;
}

static bm_status fetch(int64_t block, const bm_range *range, void *values, void *payload)
{
    const supply *from = payload;
    bmi_mpi_writer *self = from->writer;
    if (!pthread_equal(pthread_self(), self->thread)) {
        return BMI_MPI_FAIL(BM_ERROR_UNSUPPORTED, "this format asks for values on several threads, "
                                                  "which MPI may not allow; give it one");
    }
    bm_file_slot wanted = {.block = block, .array = from->variable, .range = *range};
    bmi_mpi_gather(self, &wanted, false, 0, values);
    return outcome(self);
}

static bm_status order_all(const bmi_mpi_writer *self, int tag)
{
    for (int rank = 1; rank < self->arrays.ranks; rank++) {
        BMI_MPI_TRY(bmi_mpi_check(MPI_Send(NULL, 0, MPI_BYTE, rank, tag, self->arrays.comm)));
    }
    return BM_OK;
}

static bm_status fill(const char *path, const char *staged, const bm_file_slot *slots,
                      int64_t count, void *payload)
{
    bmi_mpi_writer *self = payload;
    BMI_MPI_TRY(order_all(self, BMI_MPI_FILL));
    bmi_mpi_fill_slots(self, path, staged, slots, count);
    return outcome(self);
}

/* Variables at the same sites keep their order, so a slot's number is ours too. */
static bm_status add_solution(bmi_mpi_writer *self, supply *supplies, bm_builder *builder)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    bm_variable_spec spec;
    BMI_MPI_TRY(bm_variable_spec_init(&spec, sizeof spec));
    spec.solution = arrays->spec.name;
    spec.fetch = fetch;
    for (spec.block = 0; spec.block < bm_model_block_count(arrays->grid); spec.block++) {
        for (int64_t n = 0; n < arrays->variable_count; n++) {
            supplies[n] = (supply){self, n};
            spec.name = arrays->variables[n].name;
            spec.sites = arrays->variables[n].sites;
            spec.type = arrays->variables[n].type;
            spec.payload = &supplies[n];
            BMI_MPI_TRY(bm_builder_add_variable(builder, &spec));
        }
    }
    for (int32_t n = 0; n < arrays->spec.constant_count; n++) {
        BMI_MPI_TRY(bm_builder_set_constant(builder, -1, spec.solution, arrays->spec.constants[n],
                                            arrays->spec.values[n]));
    }
    return BM_OK;
}

static bm_status lead(bmi_mpi_writer *self, const bm_write_options *options)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    bm_builder *builder = NULL;
    bm_model *solved = NULL;
    supply *supplies = calloc((size_t)arrays->variable_count, sizeof *supplies);
    bm_status status = supplies ? bm_builder_from_model(arrays->grid, 0, NULL, &builder)
                                : BMI_MPI_FAIL(BM_ERROR_MEMORY, "out of memory");
    status = status == BM_OK ? add_solution(self, supplies, builder) : status;
    status = status == BM_OK ? bm_builder_finish(builder, &solved) : status;
    bm_builder_free(builder);
    if (status == BM_OK) {
        status =
            bm_model_write_with_slots(solved, arrays->path, options, arrays->context, fill, self);
    }
    bm_model_free(solved);
    free(supplies);
    BMI_MPI_TRY(order_all(self, BMI_MPI_STOP));
    return self->status == BM_OK && self->failed_elsewhere ? BM_OK : status;
}

static bm_status follow(bmi_mpi_writer *self)
{
    for (MPI_Status heard = {0}; heard.MPI_TAG != BMI_MPI_STOP;) {
        bm_file_slot order;
        BMI_MPI_TRY(bmi_mpi_check(
            MPI_Recv(&order, sizeof order, MPI_BYTE, 0, MPI_ANY_TAG, self->arrays.comm, &heard)));
        if (heard.MPI_TAG == BMI_MPI_SEND) {
            bmi_mpi_answer(self, &order);
        } else if (heard.MPI_TAG == BMI_MPI_FILL) {
            bmi_mpi_fill_slots(self, NULL, NULL, NULL, 0);
        }
    }
    return self->status;
}

static bm_status choose_format(bmi_mpi_writer *self, const bm_write_options *options)
{
    const char *path = self->arrays.path;
    const char *dot = strrchr(path, '.');
    if (dot && (strcmp(dot, ".q") == 0 || strcmp(dot, ".f") == 0)) {
        return BMI_MPI_FAIL_IN(BM_ERROR_ARGUMENT, path,
                               "name the grid, with the suffix .x; the solution goes beside it");
    }
    const bm_format *format;
    BMI_MPI_TRY(bm_format_for_output(path, options, NULL, &format));
    self->stores_reals = strcmp(bm_format_name(format), "plot3d") == 0;
    return BM_OK;
}

static bm_status prepare(bmi_mpi_writer *self, const bm_write_options *options)
{
    self->slots = malloc(BMI_MPI_MOST_SLOTS * sizeof *self->slots);
    self->slot_values = malloc(BMI_MPI_CHUNK * sizeof *self->slot_values);
    if (!self->slots || !self->slot_values) {
        return BMI_MPI_FAIL(BM_ERROR_MEMORY, "out of memory");
    }
    BMI_MPI_TRY(self->arrays.rank == 0 ? choose_format(self, options) : BM_OK);
    return bm_context_report_progress(self->arrays.context, "writing", 0);
}

static bm_status write_together(bmi_mpi_writer *self, const bm_write_options *options)
{
    MPI_Comm comm = self->arrays.comm;
    BMI_MPI_TRY(bmi_mpi_agree(comm, prepare(self, options)));
    BMI_MPI_TRY(bmi_mpi_check(MPI_Bcast(&self->stores_reals, 1, MPI_INT, 0, comm)));
    return bmi_mpi_agree(comm, self->arrays.rank == 0 ? lead(self, options) : follow(self));
}

bm_status bm_mpi_write_solution(MPI_Comm comm, const bm_model *model, const char *path,
                                const bm_mpi_solution_spec *spec, const bm_write_options *options,
                                const bm_context *context)
{
    bmi_mpi_writer self = {.arrays = {.model = model, .path = path, .context = context},
                           .thread = pthread_self()};
    BMI_MPI_TRY(bmi_mpi_arrays_open(&self.arrays, comm, spec));
    bm_status status = write_together(&self, options);
    free(self.slots);
    free(self.slot_values);
    bmi_mpi_arrays_close(&self.arrays);
    return status;
}

bm_status bm_mpi_write_solution_f(int32_t comm, const bm_model *model, const char *path,
                                  const bm_mpi_solution_spec *spec, const bm_write_options *options,
                                  const bm_context *context)
{
    return bm_mpi_write_solution(bmi_mpi_from_fortran(comm), model, path, spec, options, context);
}
