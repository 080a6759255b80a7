/* Brings a range of one of the grid's arrays together from the pieces that hold it. */
#include "writer.h"

#include <string.h>

static const int64_t EXACT_AS_DOUBLE = INT64_C(1) << 53;

/* Of the points on a cut, a piece gives those on its low side. So a point always comes with the
 * cell that has it as its low corner, wherever the cuts lie. */
static bool find_part(const bmi_mpi_arrays *arrays, const bmi_mpi_piece *piece,
                      const bm_file_slot *wanted, bool is_slot, bm_range *part)
{
    bool at_points = is_slot || arrays->variables[wanted->array].sites == BM_SITES_POINTS;
    int64_t size[3] = {0};
    bm_block_size(bm_model_block(arrays->grid, piece->source), size);
    bm_range own = bmi_mpi_piece_sites(piece, BM_SITES_CELLS);
    for (int a = 0; a < 3; a++) {
        own.hi[a] = at_points && piece->points.hi[a] == size[a] - 1 ? size[a] - 1 : own.hi[a];
    }
    return bm_range_intersect(&own, &wanted->range, part) == 1;
}

static bm_status pack_coordinate(const bmi_mpi_piece *piece, int64_t array, bm_range range,
                                 double *values)
{
    for (int a = 0; a < 3; a++) {
        range.lo[a] -= piece->points.lo[a];
        range.hi[a] -= piece->points.lo[a];
    }
    bm_points points = {0};
    *(array == -1 ? &points.x : array == -2 ? &points.y : &points.z) = values;
    return bm_block_copy_points(piece->block, &range, &points);
}

static bm_status check_exact(const bmi_mpi_arrays *arrays, const char *name, int64_t count)
{
    for (int64_t n = 0; n < count; n++) {
        int64_t value;
        memcpy(&value, &arrays->buffer[n], sizeof value);
        if (value > EXACT_AS_DOUBLE || value < -EXACT_AS_DOUBLE) {
            return BMI_MPI_FAIL_IN(BM_ERROR_UNSUPPORTED, arrays->path,
                                   "Plot3D stores reals, which would round %" PRId64
                                   " in '%s'; write CGNS (.cgns)",
                                   value, name);
        }
    }
    return BM_OK;
}

/* In place, and so from the end. */
static void widen(double *values, bm_value_type type, int64_t count)
{
    int64_t size = bmi_mpi_value_size(type);
    for (int64_t n = count - 1; type != BM_VALUE_FLOAT64 && n >= 0; n--) {
        union {
            float real;
            int32_t narrow;
            int64_t wide;
        } value = {.wide = 0};
        memcpy(&value, (char *)values + n * size, (size_t)size);
        values[n] = type == BM_VALUE_FLOAT32 ? (double)value.real
                    : type == BM_VALUE_INT32 ? (double)value.narrow
                                             : (double)value.wide;
    }
}

/* Puts a chunk of one of this rank's pieces into the buffer. */
static bm_status pack(bmi_mpi_writer *self, const bm_file_slot *order, bool as_doubles)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    const bmi_mpi_piece *piece = &arrays->pieces[order->block];
    const bm_range *range = &order->range;
    int64_t count = bm_range_count(range);
    if (arrays->rank != 0) { /* rank 0 hears from the format's writer */
        self->values_sent += order->array < 0 ? 0 : count;
        BMI_MPI_TRY(bm_context_report_progress(
            arrays->context, "writing", (double)self->values_sent / (double)arrays->own_values));
    }
    if (order->array < 0) {
        return pack_coordinate(piece, order->array, *range, arrays->buffer);
    }
    const bmi_mpi_variable *variable = &arrays->variables[order->array];
    int64_t size = bmi_mpi_value_size(variable->type);
    bmi_mpi_copy_box(range, size, bmi_mpi_packed_box(arrays->buffer, size, range, range),
                     bmi_mpi_bound_box(piece, variable, range));
    if (self->stores_reals && variable->type == BM_VALUE_INT64) {
        BMI_MPI_TRY(check_exact(arrays, variable->name, count));
    }
    widen(arrays->buffer, as_doubles ? variable->type : BM_VALUE_FLOAT64, count);
    return BM_OK;
}

static int64_t size_of(const bmi_mpi_writer *self, const bm_file_slot *order, bool as_doubles)
{
    return as_doubles ? 8 : bmi_mpi_value_size(self->arrays.variables[order->array].type);
}

static void send_chunk(bmi_mpi_writer *self, const bm_file_slot *order, bool as_doubles, int root)
{
    bool is_well = self->status == BM_OK && bmi_mpi_keep(self, pack(self, order, as_doubles));
    int64_t bytes = is_well ? bm_range_count(&order->range) * size_of(self, order, as_doubles) : 0;
    bmi_mpi_keep(self, bmi_mpi_check(MPI_Send(self->arrays.buffer, (int)bytes, MPI_BYTE, root,
                                              is_well ? BMI_MPI_VALUES : BMI_MPI_FAILED,
                                              self->arrays.comm)));
}

void bmi_mpi_answer(bmi_mpi_writer *self, const bm_file_slot *order)
{
    send_chunk(self, order, false, 0);
}

/* Gets a chunk into the buffer. False if a failure here or there has kept it away. */
static bool take_chunk(bmi_mpi_writer *self, const bm_file_slot *order, bool is_slot)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    int owner = arrays->pieces[order->block].rank;
    if (owner == arrays->rank) {
        return self->status == BM_OK && bmi_mpi_keep(self, pack(self, order, is_slot));
    }
    MPI_Status answer = {0};
    int code = is_slot
                   ? MPI_SUCCESS
                   : MPI_Send(order, sizeof *order, MPI_BYTE, owner, BMI_MPI_SEND, arrays->comm);
    if (code == MPI_SUCCESS) {
        code = MPI_Recv(arrays->buffer, BMI_MPI_CHUNK * sizeof(double), MPI_BYTE, owner,
                        MPI_ANY_TAG, arrays->comm, &answer);
    }
    self->failed_elsewhere |= answer.MPI_TAG == BMI_MPI_FAILED;
    return bmi_mpi_keep(self, bmi_mpi_check(code)) && !self->failed_elsewhere;
}

void bmi_mpi_gather(bmi_mpi_writer *self, const bm_file_slot *wanted, bool is_slot, int root,
                    void *values)
{
    const bmi_mpi_arrays *arrays = &self->arrays;
    int64_t size = size_of(self, wanted, is_slot);
    const int64_t *pieces = &arrays->first_piece[wanted->block];
    for (bm_file_slot order = {.block = pieces[0], .array = wanted->array}; order.block < pieces[1];
         order.block++) {
        const bmi_mpi_piece *piece = &arrays->pieces[order.block];
        bm_range part;
        bool takes_part = (arrays->rank == root || arrays->rank == piece->rank) &&
                          find_part(arrays, piece, wanted, is_slot, &part);
        const bm_range *chunk = &order.range;
        for (int64_t n = 0; takes_part && bmi_mpi_chunk(&part, n, &order.range); n++) {
            if (arrays->rank != root) {
                send_chunk(self, &order, is_slot, root);
            } else if (take_chunk(self, &order, is_slot)) {
                bmi_mpi_copy_box(chunk, size,
                                 bmi_mpi_packed_box(values, size, &wanted->range, chunk),
                                 bmi_mpi_packed_box(arrays->buffer, size, chunk, chunk));
            }
        }
    }
}
