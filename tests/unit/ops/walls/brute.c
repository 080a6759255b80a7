#include "brute.h"

#include "model/geometry/motion.h"
#include "support/memory.h"

typedef struct quad {
    bmi_vec corners[4]; /* in order round it */
} quad;

struct brute {
    const bm_model *model;
    BMI_LIST(quad) quads;
    BMI_LIST(bm_motion) images;
};

static bmi_vec point_of(const bm_block *block, const int64_t at[3])
{
    double xyz[3];
    assert_ok(bm_block_point(block, at, xyz));
    return (bmi_vec){xyz[0], xyz[1], xyz[2]};
}

/* The corners of a side of a cell; false if one is blanked. */
static bool read_quad(const bm_block *block, const int64_t cell[3], bm_face face, quad *found)
{
    int64_t size[3];
    bm_block_size(block, size);
    int a = (face / 2 + 1) % 3;
    int b = (face / 2 + 2) % 3;
    bool is_live = true;
    for (int n = 0; n < 4; n++) {
        int64_t at[3] = {cell[0], cell[1], cell[2]};
        at[face / 2] += face % 2;
        at[a] += (n == 1 || n == 2) && size[a] > 1;
        at[b] += n >= 2 && size[b] > 1;
        int32_t iblank;
        found->corners[n] = point_of(block, at);
        assert_ok(bm_block_iblank(block, at, &iblank));
        is_live &= iblank != 0;
    }
    return is_live;
}

static bm_range cells_on(const bm_boundary *boundary)
{
    bm_range cells;
    bm_boundary_range(boundary, &cells);
    for (int a = 0; a < 3; a++) {
        cells.hi[a] -= cells.hi[a] > 0;
        cells.lo[a] = bmi_min(cells.lo[a], cells.hi[a]);
    }
    return cells;
}

brute *brute_new(const bm_model *model, const char *name)
{
    brute *judge = calloc(1, sizeof *judge);
    judge->model = model;
    assert_ok(BMI_PUSH(&judge->images, bmi_motion_identity()));
    for (int64_t b = 0; b < bm_model_boundary_count(model); b++) {
        const bm_boundary *boundary = bm_model_boundary(model, b);
        bool is_wall = strcmp(bm_boundary_condition(boundary)->name, name) == 0;
        for (int64_t n = 0; is_wall && n < bm_boundary_cell_count(boundary); n++) {
            int64_t cell[3];
            quad one;
            bmi_range_index(cells_on(boundary), n, cell);
            if (read_quad(bm_boundary_block(boundary), cell, bm_boundary_face(boundary), &one)) {
                assert_ok(BMI_PUSH(&judge->quads, one));
            }
        }
    }
    return judge;
}

void brute_free(brute *judge)
{
    free(judge->quads.items);
    free(judge->images.items);
    free(judge);
}

void brute_repeat(brute *judge, const bm_motion *motion, int times)
{
    const bm_motion senses[2] = {*motion, bmi_motion_invert(motion)};
    for (int64_t n = 2 * judge->images.count - 1; n >= 0; n--) {
        bm_motion image = judge->images.items[n / 2];
        for (int step = 0; step < times; step++) {
            image = bmi_motion_compose(&image, &senses[n % 2]);
            assert_ok(BMI_PUSH(&judge->images, image));
        }
    }
}

static double to_segment(bmi_vec p, bmi_vec a, bmi_vec b)
{
    bmi_vec along = bmi_vec_sub(b, a);
    double ahead = bmi_vec_dot(bmi_vec_sub(p, a), along);
    double whole = bmi_vec_dot(along, along);
    return bmi_vec_distance(p, ahead <= 0       ? a
                               : ahead >= whole ? b
                                                : bmi_vec_mix(a, b, ahead / whole));
}

static bool is_left_of(bmi_vec p, bmi_vec a, bmi_vec b, bmi_vec normal)
{
    return bmi_vec_dot(bmi_vec_cross(bmi_vec_sub(b, a), bmi_vec_sub(p, a)), normal) > 0;
}

static double to_quad(bmi_vec p, const quad *face)
{
    const bmi_vec *c = face->corners;
    bmi_vec m = bmi_vec_scale(bmi_vec_add(bmi_vec_add(c[0], c[1]), bmi_vec_add(c[2], c[3])), 0.25);
    double least = INFINITY;
    for (int n = 0; n < 4; n++) {
        bmi_vec a = c[n];
        bmi_vec b = c[(n + 1) % 4];
        least = fmin(least, fmin(to_segment(p, a, b), to_segment(p, m, a)));
        bmi_vec normal = bmi_vec_cross(bmi_vec_sub(a, m), bmi_vec_sub(b, m));
        if (bmi_vec_length(normal) > 1e-14 && is_left_of(p, m, a, normal) &&
            is_left_of(p, a, b, normal) && is_left_of(p, b, m, normal)) {
            least = fmin(least, fabs(bmi_vec_dot(bmi_vec_sub(p, m), bmi_vec_unit(normal))));
        }
    }
    return least;
}

static quad moved(quad face, const bm_motion *motion)
{
    for (int n = 0; n < 4; n++) {
        face.corners[n] = bmi_motion_apply(motion, face.corners[n]);
    }
    return face;
}

double brute_distance(const brute *judge, bmi_vec position)
{
    double least = INFINITY;
    for (int64_t n = 0; n < judge->quads.count; n++) {
        const bmi_vec *c = judge->quads.items[n].corners;
        double size = bmi_vec_distance(c[0], c[1]) + bmi_vec_distance(c[0], c[2]) +
                      bmi_vec_distance(c[0], c[3]);
        for (int64_t m = 0; m < judge->images.count; m++) {
            const bm_motion *image = &judge->images.items[m];
            if (bmi_vec_distance(position, bmi_motion_apply(image, c[0])) < least + size) {
                quad face = moved(judge->quads.items[n], image);
                least = fmin(least, to_quad(position, &face));
            }
        }
    }
    return least;
}

static void assert_near(const char *what, bmi_vec p, double found, double expected)
{
    assert_that(fabs(found - expected) <= 1e-12, "at (%g, %g, %g) %s is %.17g, not %.17g", p.x, p.y,
                p.z, what, found, expected);
}

void brute_assert(const brute *judge, bmi_vec position, double distance,
                  const bm_nearest_wall *nearest)
{
    assert_near("the distance", position, distance, brute_distance(judge, position));
    const bm_boundary *boundary = bm_model_boundary(judge->model, nearest->boundary);
    bm_range cells = cells_on(boundary);
    assert_that(bm_range_contains(&cells, nearest->cell) == 1 && nearest->connection == -1 &&
                    bm_boundary_face(boundary) == nearest->face &&
                    bm_block_index(bm_boundary_block(boundary)) == nearest->block,
                "the nearest face is not in its boundary");
    quad face;
    assert_that(read_quad(bm_boundary_block(boundary), nearest->cell, nearest->face, &face),
                "the nearest face is blanked");
    quad image = moved(face, &nearest->motion);
    assert_that(nearest->is_image || bmi_vec_distance(face.corners[0], image.corners[0]) == 0,
                "a face that is no image has a motion");
    bmi_vec point = {nearest->point[0], nearest->point[1], nearest->point[2]};
    assert_near("the distance of the face", position, to_quad(position, &image), distance);
    assert_near("that of the point", position, bmi_vec_distance(position, point), distance);
    assert_near("the gap from point to face", position, to_quad(point, &image), 0);
}

void brute_assert_block(const brute *judge, const bm_walls *walls, const bm_block *block,
                        bm_sites sites)
{
    int64_t size[3];
    bm_block_size(block, size);
    bm_range range = bmi_whole_range(size);
    for (int a = 0; a < 3; a++) {
        range.hi[a] -= sites == BM_SITES_CELLS && size[a] > 1;
    }
    int64_t count = bmi_range_points(range);
    double *distances = calloc(count, sizeof *distances);
    bm_nearest_wall *nearest = calloc(count, sizeof *nearest);
    assert_ok(bm_walls_distance(walls, block, sites, NULL, NULL, NULL, distances, nearest));
    for (int64_t n = 0; n < count; n++) {
        bmi_vec position = {0, 0, 0};
        for (int corner = 0; corner < 8; corner++) {
            int64_t at[3];
            bmi_range_index(range, n, at);
            for (int a = 0; a < 3; a++) {
                at[a] += corner >> a & 1 && range.hi[a] + 1 < size[a];
            }
            position = bmi_vec_add(position, bmi_vec_scale(point_of(block, at), 0.125));
        }
        brute_assert(judge, position, distances[n], &nearest[n]);
    }
    free(distances);
    free(nearest);
}

double random_between(bmi_random *random, double lo, double hi)
{
    return lo + (hi - lo) * (double)(bmi_random_bits(random) >> 11) * 0x1p-53;
}

void add_block(bm_builder *builder, const int64_t size[3], place_fn place, const void *payload)
{
    int64_t count = size[0] * size[1] * size[2];
    bmi_vec *points = calloc(count, sizeof *points);
    for (int64_t n = 0; n < count; n++) {
        points[n] = place(n % size[0], n / size[0] % size[1], n / size[0] / size[1], payload);
    }
    bm_arrays arrays = {.struct_size = sizeof arrays,
                        .x = &points->x,
                        .y = &points->y,
                        .z = &points->z,
                        .stride = {3, 3 * size[0], 3 * size[0] * size[1]}};
    bm_block_spec spec;
    bm_block_spec_init(&spec, sizeof spec);
    memcpy(spec.size, size, sizeof spec.size);
    assert_ok(bm_source_copy(size, &arrays, &spec.source));
    assert_ok(bm_builder_add_block(builder, &spec));
    bm_source_release(spec.source);
    free(points);
}

void add_condition(bm_builder *builder, int64_t block, const int64_t size[3], bm_face face,
                   const char *name, const char *type)
{
    bm_boundary_spec spec;
    bm_boundary_spec_init(&spec, sizeof spec);
    spec.block = block;
    spec.range = bmi_range_side(bmi_whole_range(size), face);
    spec.condition = (bm_condition){.name = name, .type = type};
    assert_ok(bm_builder_add_boundary(builder, &spec));
}

void add_periodic(bm_builder *builder, int64_t block, const int64_t size[3], int64_t k,
                  const bm_motion *motion)
{
    bm_connection_spec spec;
    bm_connection_spec_init(&spec, sizeof spec);
    spec.block = spec.donor = block;
    spec.range = (bm_range){{0, 0, k}, {0, size[1] - 1, bmi_min(k + 1, size[2] - 1)}};
    spec.transform.offset[0] = size[0] - 1;
    spec.flags = BM_CONNECTION_PERIODIC;
    spec.motion = motion;
    assert_ok(bm_builder_add_connection(builder, &spec));
}

bm_model *finish(bm_builder *builder)
{
    bm_model *model;
    assert_ok(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}
