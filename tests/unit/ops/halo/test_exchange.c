/* Exchanges fields on random lattices, and compares every ghost with its true value. */
#include "lattice.h"
#include "model/geometry/motion.h"
#include "support/random.h"

#include <stdlib.h>

/* A position, a scalar that is periodic, and a direction. */
enum { COMPONENTS = 7, MOST_RANKS = 5, MOST_BLOCKS = 64 };

static const double UNSET = -1000;

typedef struct array {
    bm_range sites;
    int64_t stride[4];
    double *memory;
    double *first;
} array;

typedef struct trial {
    lattice shape;
    bm_halo_options options;
    bm_field_options layout;
    bm_model *model;
    array arrays[MOST_BLOCKS];
    bmi_random random;
} trial;

static bool true_values(const trial *self, int64_t block, const int64_t site[3], double *values)
{
    bmi_vec p;
    bool inside = lattice_place(&self->shape, bm_model_block(self->model, block), site,
                                self->options.sites == BM_SITES_CELLS, &p);
    double truth[COMPONENTS] = {p.x, p.y, p.z, hypot(p.x, p.y), p.x - p.y, p.x + p.y, 3};
    memcpy(values, truth, sizeof truth);
    return inside;
}

static double *values_at(const array *self, const int64_t site[3])
{
    return self->first + bmi_offset_in(self->sites, site, self->stride);
}

/* The number of axes on which a site lies outside its block. */
static int outside_count(const trial *self, const array *data, const int64_t site[3])
{
    int count = 0;
    for (int a = 0; a < 3; a++) {
        count += data->sites.lo[a] < 0 &&
                 (site[a] < 0 || site[a] > data->sites.hi[a] - self->options.depth);
    }
    return count;
}

/* The axes come in any order and direction, with padding between them. */
static void lay_out(array *data, bmi_random *random)
{
    int64_t size = 1;
    int64_t start = 0;
    int64_t turn = bmi_random_below(random, 4);
    for (int n = 0; n < 4; n++) {
        int a = (int)((n + turn) % 4);
        int64_t count = a < 3 ? bmi_range_length(data->sites, a) : COMPONENTS;
        bool backwards = bmi_random_below(random, 4) == 0;
        data->stride[a] = backwards ? -size : size;
        start += backwards ? (count - 1) * size : 0;
        size = size * count + (bmi_random_below(random, 3) == 0);
    }
    data->memory = malloc((size_t)size * sizeof(double));
    data->first = data->memory + start;
}

static bm_field *make_field(trial *self, int32_t rank)
{
    self->options.rank = rank;
    bm_halo *halo;
    bm_field *field;
    assert_ok(bm_halo_new(self->model, &self->options, NULL, &halo));
    assert_ok(bm_field_new(halo, &self->layout, &field));
    assert_ok(bm_field_add_vector(field, 0, 3, BM_VECTOR_POSITION));
    assert_ok(bm_field_add_vector(field, 4, 2 + self->shape.seed % 2, BM_VECTOR_DIRECTION));
    for (int64_t n = 0; n < bm_halo_block_count(halo); n++) {
        int64_t block = bm_halo_block_index(halo, n, NULL);
        array *data = &self->arrays[block];
        bm_halo_block_index(halo, n, &data->sites);
        lay_out(data, &self->random);
        for (int64_t s = 0; s < bmi_range_points(data->sites); s++) {
            int64_t site[3];
            double truth[COMPONENTS];
            bmi_range_index(data->sites, s, site);
            true_values(self, block, site, truth);
            for (int c = 0; c < COMPONENTS; c++) {
                values_at(data, site)[c * data->stride[3]] =
                    outside_count(self, data, site) ? UNSET : truth[c];
            }
        }
        assert_ok(bm_field_bind(field, block, data->first, data->stride));
    }
    bm_halo_free(halo);
    return field;
}

static void assert_true_ghosts(const trial *self, int64_t block)
{
    const array *data = &self->arrays[block];
    for (int64_t s = 0; s < bmi_range_points(data->sites); s++) {
        int64_t site[3];
        double truth[COMPONENTS];
        bmi_range_index(data->sites, s, site);
        bool filled = true_values(self, block, site, truth) &&
                      (self->options.corners || outside_count(self, data, site) < 2);
        for (int c = 0; c < COMPONENTS; c++) {
            double found = values_at(data, site)[c * data->stride[3]];
            assert_that(fabs(found - (filled ? truth[c] : UNSET)) < 1e-11,
                        "block %d, site %s, component %d: %g, not %g", (int)block,
                        bmi_range_text(bmi_range_between(site, site)).text, c, found,
                        filled ? truth[c] : UNSET);
        }
    }
}

/* A gap's ghosts must be just those that the exchange left alone. */
static int64_t count_gap_sites(const trial *self, const bm_halo *halo)
{
    int64_t count = 0;
    for (int64_t n = 0; n < bm_halo_gap_count(halo); n++) {
        int64_t block;
        bm_range range;
        assert_ok(bm_halo_gap(halo, n, &block, &range, NULL));
        for (int64_t s = 0; s < bmi_range_points(range); s++, count++) {
            int64_t site[3];
            bmi_range_index(range, s, site);
            double *value = values_at(&self->arrays[block], site);
            assert_that(*value == UNSET, "a gap was filled, or is listed twice");
            *value = 0;
        }
    }
    return count;
}

static int64_t count_transfer_sites(const trial *self, const bm_halo *halo)
{
    int64_t count = 0;
    bool cells = self->options.sites == BM_SITES_CELLS;
    for (int64_t n = 0; n < bm_halo_transfer_count(halo); n++) {
        bm_transfer transfer;
        assert_ok(bm_halo_transfer(halo, n, &transfer));
        bm_transform map = cells ? bmi_for_cells(transfer.transform) : transfer.transform;
        assert_equal_ranges(bmi_map_range(map, transfer.range), transfer.donor_range);
        bmi_vec ghost;
        bmi_vec donor;
        int64_t site[3] = {0};
        bmi_map_point(map, transfer.range.lo, site);
        lattice_place(&self->shape, bm_model_block(self->model, transfer.block), transfer.range.lo,
                      cells, &ghost);
        lattice_place(&self->shape, bm_model_block(self->model, transfer.donor), site, cells,
                      &donor);
        assert_that(bmi_vec_distance(bmi_motion_apply(&transfer.motion, donor), ghost) < 1e-11,
                    "transfer %d leads astray", (int)n);
        bool received = bm_halo_rank(halo) < 0 || transfer.rank == bm_halo_rank(halo);
        count += received ? bmi_range_points(transfer.range) : 0;
    }
    return count;
}

static void assert_exchanged(const trial *self, const bm_field *field)
{
    const bm_halo *halo = bm_field_halo(field);
    int64_t ghosts = 0;
    for (int64_t n = 0; n < bm_halo_block_count(halo); n++) {
        bm_range sites;
        const bm_block *block = bm_model_block(self->model, bm_halo_block_index(halo, n, &sites));
        assert_true_ghosts(self, bm_block_index(block));
        bool cells = self->options.sites == BM_SITES_CELLS;
        ghosts += bmi_range_points(sites) -
                  (cells ? bm_block_cell_count(block) : bm_block_point_count(block));
    }
    ck_assert_int_eq(count_gap_sites(self, halo) + count_transfer_sites(self, halo), ghosts);
}

static void deliver(const bm_field *from, int64_t peer, const bm_field *to)
{
    int64_t back = 0;
    while (bm_halo_peer(bm_field_halo(to), back) != bm_halo_rank(bm_field_halo(from))) {
        assert_that(++back < bm_halo_peer_count(bm_field_halo(to)), "a peer expects no message");
    }
    int64_t bytes;
    assert_ok(bm_field_message_size(from, peer, &bytes, NULL));
    char *message = malloc((size_t)bytes + 1);
    assert_ok(bm_field_pack(from, peer, message + 1, bytes));
    assert_ok(bm_field_unpack(to, back, message + 1, bytes));
    free(message);
}

static void run(trial *self)
{
    self->model = make_lattice(&self->shape);
    int32_t ranks = bm_model_rank_count(self->model);
    bm_field *fields[MOST_RANKS];
    for (int32_t rank = 0; rank < bmi_max(ranks, 1); rank++) {
        fields[rank] = make_field(self, ranks ? rank : -1);
        assert_ok(bm_field_exchange(fields[rank]));
    }
    for (int32_t rank = 0; rank < ranks; rank++) {
        const bm_halo *halo = bm_field_halo(fields[rank]);
        for (int64_t peer = 0; peer < bm_halo_peer_count(halo); peer++) {
            deliver(fields[rank], peer, fields[bm_halo_peer(halo, peer)]);
        }
    }
    for (int32_t rank = 0; rank < bmi_max(ranks, 1); rank++) {
        assert_exchanged(self, fields[rank]);
        bm_field_free(fields[rank]);
    }
    for (int n = 0; n < MOST_BLOCKS; n++) {
        free(self->arrays[n].memory);
    }
    bm_model_free(self->model);
}

static trial plain_trial(uint64_t seed)
{
    trial self = {.shape = {.seed = seed}, .random = {seed}};
    assert_ok(bm_halo_options_init(&self.options, sizeof self.options));
    assert_ok(bm_field_options_init(&self.layout, sizeof self.layout));
    self.layout.components = COMPONENTS;
    return self;
}

START_TEST(two_blocks_in_every_orientation)
{
    for (uint64_t orientation = 0; orientation < BM_ORIENTATION_COUNT; orientation++) {
        trial self = plain_trial(orientation);
        self.shape = (lattice){{4, 5, 6}, .cuts = 1, .ranks = _i / 2 * 2, .seed = orientation};
        self.options.sites = _i % 2;
        self.options.depth = 2;
        run(&self);
    }
}
END_TEST

static trial random_trial(uint64_t seed)
{
    trial self = plain_trial(seed);
    bmi_random *random = &self.random;
    int64_t thick_axis = bmi_random_below(random, 3);
    for (int a = 0; a < 3; a++) {
        bool flat = a != thick_axis && bmi_random_below(random, 4) == 0;
        self.shape.cells[a] = flat ? 0 : 1 + bmi_random_below(random, 6);
    }
    self.shape.sectors = (int[]){0, 1, 2, 7}[bmi_random_below(random, 4)];
    self.shape.stacked = bmi_random_below(random, 2);
    self.shape.cuts = (int)bmi_random_below(random, 20);
    self.shape.ranks = (int32_t)bmi_random_below(random, MOST_RANKS + 1);
    self.options.depth = 1 + (int32_t)bmi_random_below(random, 4);
    self.options.sites = (int32_t)bmi_random_below(random, 2);
    self.options.corners = bmi_random_below(random, 5) > 0;
    self.layout.interleaved = (int32_t)bmi_random_below(random, 2);
    return self;
}

START_TEST(random_lattices_get_their_true_ghosts)
{
    for (uint64_t n = 0; n < 20; n++) {
        trial self = random_trial(20 * (uint64_t)_i + n);
        run(&self);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, two_blocks_in_every_orientation, 0, 4);
    tcase_add_loop_test(tests, random_lattices_get_their_true_ghosts, 0, 20);
}
