#include "merge_testing.h"

enum { MOST_PLACES = 5 * 6 * 6 * 6 };

typedef struct place {
    int sector;
    int64_t at[3];
} place;

typedef struct maker {
    maze shape;
    bmi_random random;
    bm_builder *builder;
    bm_range extent;
    int64_t planes[3][8];
    int64_t block_count;
    int64_t blocks[MOST_PLACES];        /* for each place; -1 for a hole */
    bm_transform to_block[MOST_PLACES]; /* from the sector's points */
} maker;

static bool chance(maker *self, int percent)
{
    return bmi_random_below(&self->random, 100) < percent;
}

static int64_t number_of(const maker *self, place p)
{
    const int64_t *last = self->extent.hi;
    return p.at[0] +
           (last[0] + 1) * (p.at[1] + (last[1] + 1) * (p.at[2] + (last[2] + 1) * p.sector));
}

static place place_at(const maker *self, int64_t number)
{
    place p = {(int)(number / bmi_range_points(self->extent)), {0}};
    bmi_range_index(self->extent, number, p.at);
    return p;
}

static bm_range points_of(const maker *self, place p)
{
    bm_range range;
    for (int a = 0; a < 3; a++) {
        range.lo[a] = self->planes[a][p.at[a]];
        range.hi[a] = self->planes[a][p.at[a] + 1];
    }
    return range;
}

/* Returns how many places the block takes. */
static int add_block(maker *self, int64_t number)
{
    place p = place_at(self, number);
    int span = self->shape.partial && p.at[0] < self->extent.hi[0] && chance(self, 40) ? 2 : 1;
    bm_range range = points_of(self, p);
    range.hi[0] = self->planes[0][p.at[0] + span];
    bm_transform turn = bmi_orientation((int)bmi_random_below(&self->random, BM_ORIENTATION_COUNT));
    turn.sign[2] = self->shape.size[2] ? turn.sign[2] : 1;
    turn = bmi_align(turn, range, (int64_t[3]){0});
    bm_block_spec spec = bmi_block_spec();
    for (int a = 0; a < 3; a++) {
        spec.size[turn.axis[a]] = bmi_range_length(range, a);
    }
    spec.label = chance(self, self->shape.tag_percent) ? "core" : NULL;
    spec.condition.name = chance(self, self->shape.tag_percent) ? "solid" : NULL;
    assert_ok(bm_builder_add_block(self->builder, &spec));
    for (int n = 0; n < span; n++) {
        self->blocks[number + n] = self->block_count;
        self->to_block[number + n] = turn;
    }
    self->block_count++;
    return span;
}

/* Moves to the next place, and gives the transform between the points of the two sectors. */
static bool step(const maker *self, place *p, bm_face face, bm_transform *across)
{
    static const bm_transform to_next_sector = {{1, 0, 2}, {-1, 1, 1}, {0, 0, 0}};
    int axis = bmi_face_axis(face);
    int sectors = self->shape.sectors;
    *across = bmi_identity();
    p->at[axis] += bmi_face_is_high(face) ? 1 : -1;
    if (sectors && axis < 2 && p->at[axis] < 0) {
        *across = axis == 0 ? to_next_sector : bmi_invert(to_next_sector);
        *p = (place){(p->sector + (axis == 0 ? 1 : sectors - 1)) % sectors,
                     {axis == 0 ? p->at[1] : 0, axis == 0 ? 0 : p->at[0], p->at[2]}};
    } else if (!sectors && self->shape.ring && (p->at[0] < 0 || p->at[0] > self->extent.hi[0])) {
        across->offset[0] = (p->at[0] < 0 ? 1 : -1) * self->planes[0][self->extent.hi[0] + 1];
        p->at[0] = p->at[0] < 0 ? self->extent.hi[0] : 0;
    }
    return bmi_range_within(bmi_range_between(p->at, p->at), self->extent) &&
           self->blocks[number_of(self, *p)] >= 0;
}

static void add_boundary(maker *self, int64_t block, bm_range range)
{
    bm_boundary_spec spec = bmi_boundary_spec();
    spec.block = block;
    spec.range = range;
    spec.condition.name = chance(self, self->shape.tag_percent) ? "inlet" : "wall";
    spec.label = chance(self, self->shape.tag_percent) ? "nose" : NULL;
    spec.surface = 1 + chance(self, self->shape.tag_percent);
    assert_ok(bm_builder_add_boundary(self->builder, &spec));
}

static void tag_join(maker *self, bm_connection_spec *spec)
{
    static const bm_condition conditions[] = {{"fan", "Fan", 11, 11},
                                              {"cut", BM_INTERBLOCK, 1001, 1}};
    if (chance(self, self->shape.tag_percent)) {
        spec->condition = conditions[bmi_random_below(&self->random, 2)];
    }
    spec->label = chance(self, self->shape.tag_percent) ? "wake" : NULL;
    spec->surface = chance(self, self->shape.tag_percent) ? 7 : 0;
}

static void add_patch(maker *self, int64_t number, bm_face face)
{
    place p = place_at(self, number);
    bm_connection_spec spec = bmi_connection_spec();
    spec.block = self->blocks[number];
    spec.range = bmi_map_range(self->to_block[number], bmi_range_side(points_of(self, p), face));
    bm_transform across;
    if (!step(self, &p, face, &across)) {
        add_boundary(self, spec.block, spec.range);
        return;
    }
    int64_t far = number_of(self, p);
    spec.donor = self->blocks[far];
    bool inside = spec.donor == spec.block && !across.offset[0];
    if (inside || far < number || (far == number && bmi_face_is_high(face))) {
        return;
    }
    spec.transform =
        bmi_compose(bmi_compose(bmi_invert(self->to_block[number]), across), self->to_block[far]);
    spec.flags = self->shape.periodic && across.offset[0] ? BM_CONNECTION_PERIODIC : 0;
    tag_join(self, &spec);
    assert_ok(bm_builder_add_connection(self->builder, &spec));
}

static void lay_planes(maker *self)
{
    for (int a = 0; a < 3; a++) {
        bool like_x = a == 1 && self->shape.sectors;
        int64_t layers = self->shape.size[like_x ? 0 : a];
        self->extent.hi[a] = bmi_max(layers - 1, 0);
        for (int64_t n = 1; n <= layers; n++) {
            int64_t width = 1 + bmi_random_below(&self->random, 3);
            width += (bmi_max(self->shape.density, 1) - 1) * (1 + n % 2);
            self->planes[a][n] = like_x ? self->planes[0][n] : self->planes[a][n - 1] + width;
        }
    }
}

bm_model *make_maze(maze shape)
{
    maker *self = calloc(1, sizeof *self);
    self->shape = shape;
    self->random.state = shape.seed;
    assert_ok(bm_builder_new(NULL, &self->builder));
    lay_planes(self);
    int64_t count = bmi_range_points(self->extent) * bmi_max(shape.sectors, 1);
    for (int64_t n = 0; n < count;) {
        self->blocks[n] = -1;
        n += n > 0 && chance(self, shape.hole_percent) ? 1 : add_block(self, n);
    }
    for (int64_t n = 0; n < count; n++) {
        for (bm_face face = 0; self->blocks[n] >= 0 && face < (shape.size[2] ? 6 : 4); face++) {
            add_patch(self, n, face);
        }
    }
    bm_model *model;
    assert_ok(bm_builder_finish(self->builder, &model));
    assert_that(bm_model_repair_count(model) == 0, "%s", bm_model_repair(model, 0, NULL));
    bm_builder_free(self->builder);
    free(self);
    return model;
}

maze random_maze(bmi_random *random)
{
    static const int sectors[] = {0, 0, 0, 3, 4, 5};
    static const int percents[] = {0, 2, 8, 25};
    maze shape = {.seed = bmi_random_bits(random)};
    shape.sectors = sectors[bmi_random_below(random, 6)];
    for (int a = 0; a < 3; a++) {
        shape.size[a] = (a < 2) + bmi_random_below(random, shape.sectors ? 3 : 5);
    }
    shape.hole_percent = percents[bmi_random_below(random, 4)];
    shape.tag_percent = percents[bmi_random_below(random, 4)];
    shape.ring = bmi_random_below(random, 2);
    shape.periodic = bmi_random_below(random, 3) == 0;
    shape.partial = bmi_random_below(random, 3) == 0;
    return shape;
}
