/* The promises of libblockmesh-mpi's calls, on three ranks.
 *
 *     calls GRID OTHER_GRID MALFORMED_GRID
 */
#include "expect.h"

#include <stdlib.h>

enum { RANKS = 3 };

static int sent_to[RANKS];

/* MPI's profiling interface lets this stand in for the real one. */
int MPI_Isend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
              MPI_Request *request)
{
    sent_to[dest]++;
    return PMPI_Isend(buf, count, datatype, dest, tag, comm, request);
}

/* A field whose sites hold their block's index plus a base, ghosts included. */
typedef struct marks {
    bm_field *field;
    int32_t *values;
    int64_t room; /* for each block */
    int32_t base;
} marks;

static marks make_field(const bm_model *model, int32_t rank, int32_t depth, int32_t base, bool bind,
                        bm_field_options layout)
{
    bm_halo_options options;
    expect_ok(bm_halo_options_init(&options, sizeof options));
    options.rank = rank;
    options.depth = depth;
    bm_halo *halo;
    expect_ok(bm_halo_new(model, &options, NULL, &halo));
    marks self = {.room = 1 << 14, .base = base};
    layout.struct_size = sizeof layout;
    expect_ok(bm_field_new(halo, &layout, &self.field));
    self.values = calloc((size_t)(bm_model_block_count(model) * self.room), sizeof *self.values);
    expect(self.values);
    for (int64_t n = 0; bind && n < bm_halo_block_count(halo); n++) {
        bm_range sites;
        int64_t block = bm_halo_block_index(halo, n, &sites);
        expect(bm_range_count(&sites) * layout.components <= self.room);
        for (int64_t s = 0; s < self.room; s++) {
            self.values[block * self.room + s] = base + (int32_t)block;
        }
        expect_ok(bm_field_bind(self.field, block, &self.values[block * self.room], NULL));
    }
    bm_halo_free(halo);
    return self;
}

static marks make_marks(const bm_model *model, int32_t rank, int32_t depth, int32_t base, bool bind)
{
    return make_field(model, rank, depth, base, bind,
                      (bm_field_options){.components = 1, .type = BM_VALUE_INT32});
}

static void free_marks(marks self)
{
    bm_field_free(self.field);
    free(self.values);
}

static void expect_donors_marks(marks self, const bm_model *model, int64_t depth)
{
    const bm_halo *halo = bm_field_halo(self.field);
    for (int64_t n = 0; n < bm_halo_transfer_count(halo); n++) {
        bm_transfer transfer;
        int64_t size[3];
        expect_ok(bm_halo_transfer(halo, n, &transfer));
        expect_ok(bm_block_size(bm_model_block(model, transfer.block), size));
        int64_t at = 0;
        for (int a = 2; a >= 0; a--) {
            at = at * (size[a] - 1 + 2 * depth) + transfer.range.hi[a] + depth;
        }
        expect(transfer.rank != bm_halo_rank(halo) ||
               self.values[transfer.block * self.room + at] == self.base + transfer.donor);
    }
}

static void exchanges_overlap_with_one_message_to_a_neighbour(const bm_model *model, int rank)
{
    marks fields[2] = {make_marks(model, rank, 1, 100, true),
                       make_marks(model, rank, 2, 200, true)};
    bm_mpi_exchange *exchanges[2];
    expect_ok(bm_mpi_exchange_new(MPI_COMM_WORLD, fields[0].field, &exchanges[0]));
    expect_ok(bm_mpi_exchange_new_f(MPI_Comm_c2f(MPI_COMM_WORLD), fields[1].field, &exchanges[1]));
    expect_fails(bm_mpi_exchange_end(exchanges[0]), BM_ERROR_ARGUMENT, "not begun");
    /* The ranks begin in turn, which works only if beginning never waits, and in any order. */
    for (int turn = 0; turn < RANKS; turn++) {
        for (int n = 0; n < 2 && turn == rank; n++) {
            expect_ok(bm_mpi_exchange_begin(exchanges[(n + rank) % 2]));
        }
        MPI_Barrier(MPI_COMM_WORLD);
    }
    expect_fails(bm_mpi_exchange_begin(exchanges[0]), BM_ERROR_ARGUMENT, "begun already");
    for (int other = 0; other < RANKS; other++) {
        expect(sent_to[other] == (other == rank ? 0 : 2));
    }
    for (int n = 0; n < 2; n++) {
        expect_ok(bm_mpi_exchange_end(exchanges[n]));
        expect_donors_marks(fields[n], model, n + 1);
        expect_ok(bm_mpi_exchange_begin(exchanges[n]));
        bm_mpi_exchange_free(exchanges[n]);
        free_marks(fields[n]);
    }
}

static void expect_refusal(marks field, const char *words)
{
    bm_mpi_exchange *exchange;
    expect_fails(bm_mpi_exchange_new(MPI_COMM_WORLD, field.field, &exchange), BM_ERROR_ARGUMENT,
                 words);
    expect(!exchange);
    free_marks(field);
}

static void one_ranks_mistake_fails_on_all(const bm_model *model, int rank)
{
    expect_refusal(make_marks(model, rank, 1 + (rank == 2), 0, true), "do not fit together");
    bm_field_options typed = {.components = 1, .type = rank ? BM_VALUE_INT32 : BM_VALUE_FLOAT32};
    expect_refusal(make_field(model, rank, 1, 0, true, typed), "do not fit together");
    bm_field_options ordered = {.components = 2, .type = BM_VALUE_INT32, .interleaved = rank == 1};
    expect_refusal(make_field(model, rank, 1, 0, true, ordered), "do not fit together");
    expect_refusal(make_marks(model, rank, 1, 0, rank != 1), "(on rank 1)");
    expect_refusal(make_marks(model, rank == 2 ? -1 : rank, 1, 0, true), "rank is 2, found -1");
    expect_refusal(rank ? make_marks(model, rank, 1, 0, true) : (marks){0}, "field is null");
}

static void reading_fails_on_all(char **grids, int rank)
{
    bm_model *model;
    const char *path = rank == 1 ? grids[1] : grids[0];
    expect_fails(bm_mpi_read(MPI_COMM_WORLD, path, NULL, NULL, NULL, &model), BM_ERROR_ARGUMENT,
                 "different blocks");
    expect(bm_model_read(grids[2], NULL, NULL, &model) == BM_ERROR_DATA);
    char *message = strdup(bm_error_message());
    int64_t line = bm_error_line();
    bm_error_set(BM_ERROR_IO, NULL, -1, -1, "forgotten");
    path = rank == 2 ? grids[2] : grids[0];
    expect(bm_mpi_read(MPI_COMM_WORLD, path, NULL, NULL, NULL, &model) == BM_ERROR_DATA && !model);
    expect(message && strncmp(bm_error_message(), message, strlen(message)) == 0);
    expect(strcmp(bm_error_file(), grids[2]) == 0 && bm_error_line() == line);
    free(message);
    expect_fails(bm_mpi_read(MPI_COMM_WORLD, grids[0], NULL, NULL, NULL, rank ? &model : NULL),
                 BM_ERROR_ARGUMENT, "model is null");
    expect_fails(bm_mpi_read(MPI_COMM_NULL, grids[0], NULL, NULL, NULL, &model), BM_ERROR_ARGUMENT,
                 "communicator");
    const int32_t wrong[] = {-5, 100000, MPI_Comm_c2f(MPI_COMM_NULL), MPI_Type_c2f(MPI_DOUBLE)};
    for (size_t n = 0; n < sizeof wrong / sizeof *wrong; n++) {
        expect_fails(bm_mpi_read_f(wrong[n], grids[0], NULL, NULL, NULL, &model), BM_ERROR_ARGUMENT,
                     "communicator");
    }
}

static void any_block_can_be_had_without_mpi(const bm_model *model, const char *text_grid)
{
    bm_model *whole;
    expect_ok(bm_model_read(text_grid, NULL, NULL, &whole));
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        int64_t source;
        bm_range range;
        double xyz[2][3];
        expect_ok(bm_block_source(bm_model_block(model, n), &source, &range));
        expect_ok(bm_block_point(bm_model_block(model, n), (int64_t[]){1, 1, 1}, xyz[0]));
        int64_t index[] = {range.lo[0] + 1, range.lo[1] + 1, range.lo[2] + 1};
        expect_ok(bm_block_point(bm_model_block(whole, source), index, xyz[1]));
        expect(xyz[0][0] == xyz[1][0] && xyz[0][1] == xyz[1][1] && xyz[0][2] == xyz[1][2]);
    }
    bm_model_free(whole);
}

int main(int argc, char **argv)
{
    expect(argc == 4);
    bm_model *model;
    expect_fails(bm_mpi_read_f(0, argv[1], NULL, NULL, NULL, &model), BM_ERROR_ARGUMENT,
                 "MPI_Init");
    int rank = begin_mpi();
    reading_fails_on_all(argv + 1, rank);
    expect_ok(bm_mpi_read_f(MPI_Comm_c2f(MPI_COMM_WORLD), argv[1], NULL, NULL, NULL, &model));
    expect(bm_model_rank_count(model) == RANKS);
    one_ranks_mistake_fails_on_all(model, rank);
    exchanges_overlap_with_one_message_to_a_neighbour(model, rank);
    expect_fails(bm_mpi_exchange_begin(NULL), BM_ERROR_ARGUMENT, "null");
    bm_mpi_exchange_free(NULL);
    bm_model_free(model);
    expect_ok(bm_mpi_read(MPI_COMM_WORLD, argv[2], NULL, NULL, NULL, &model));
    end_mpi();
    any_block_can_be_had_without_mpi(model, argv[2]);
    bm_model_free(model);
    return EXIT_SUCCESS;
}
