/* The metrics against a quadrature of the test's own, and the laws that a solver relies on. */
#include "measured.h"
#include "support/random.h"

typedef long double wide;

static double noise(double i, double j, double k, double salt)
{
    bmi_random random = {(uint64_t)(i + 100 * (j + 100 * (k + 100 * salt)))};
    return (double)bmi_random_below(&random, 1 << 20) / (1 << 20) - 0.5;
}

static bmi_vec twisted(double i, double j, double k, double seed)
{
    return (bmi_vec){i + 0.45 * noise(i, j, k, 3 * seed), j + 0.45 * noise(i, j, k, 3 * seed + 1),
                     k + 0.45 * noise(i, j, k, 3 * seed + 2)};
}

static bmi_vec far_away(double i, double j, double k, double seed)
{
    return bmi_vec_add(twisted(i, j, k, seed), (bmi_vec){3e7, -1e8, 2e6});
}

static bmi_vec tilt(bmi_vec p)
{
    return (bmi_vec){(2 * p.x - p.y + 2 * p.z) / 3, (2 * p.x + 2 * p.y - p.z) / 3,
                     (2 * p.y + 2 * p.z - p.x) / 3};
}

/* A boundary layer on a rough wall that lies askew. */
static bmi_vec thin(double i, double j, double k, double seed)
{
    bmi_vec wall = twisted(i, 0, k, seed);
    return tilt(bmi_vec_add(wall, bmi_vec_scale(twisted(0, j + 1, 0, seed + i + k), 1e-6)));
}

/* The position from the first corner on, and its derivatives along the three axes. */
static void interpolate(const bmi_vec p[8], const wide t[3], wide found[4][3])
{
    memset(found, 0, 4 * sizeof *found);
    for (int d = 0; d < 4; d++) {
        for (int c = 0; c < 8; c++) {
            bmi_vec from = p[d ? c & ~(1 << (d - 1)) : 0];
            wide weight = 1;
            for (int a = 0; a < 3; a++) {
                weight *= a == d - 1 ? 1 : c >> a & 1 ? t[a] : 1 - t[a];
            }
            found[d][0] += weight * ((wide)p[c].x - from.x);
            found[d][1] += weight * ((wide)p[c].y - from.y);
            found[d][2] += weight * ((wide)p[c].z - from.z);
        }
    }
}

typedef struct integrals {
    double size; /* the volume, or the length of `area` */
    bmi_vec area;
    bmi_vec centroid;
} integrals;

/* Boole's rule on 5 x 5 x 5 points over a cell, or over its low face across `axis`. */
static integrals integrate(const bmi_vec p[8], int axis)
{
    static const wide weights[5] = {7, 32, 12, 32, 7};
    wide area[3] = {0};
    wide moments[3][3] = {{0}};
    for (int n = 0; n < 125; n++) {
        int at[3] = {n % 5, n / 5 % 5, n / 25};
        wide t[3] = {at[0] / 4.0L, at[1] / 4.0L, at[2] / 4.0L};
        int across = axis == CELLS ? 0 : axis;
        t[across] = axis == CELLS ? t[across] : 0;
        wide f[4][3];
        interpolate(p, t, f);
        const wide *u = f[1 + (across + 1) % 3];
        const wide *v = f[1 + (across + 2) % 3];
        for (int a = 0; a < 3; a++) {
            wide part = u[(a + 1) % 3] * v[(a + 2) % 3] - u[(a + 2) % 3] * v[(a + 1) % 3];
            part *= weights[at[0]] * weights[at[1]] * weights[at[2]] / 729000;
            part *= axis == CELLS ? f[1][a] : 1;
            area[a] += part;
            for (int c = 0; c < 3; c++) {
                moments[a][c] += part * f[0][c];
            }
        }
    }
    wide total = 0;
    wide moment[3] = {0};
    for (int a = 0; a < 3; a++) {
        wide share = axis == CELLS ? 1 : area[a];
        total += share * area[a];
        for (int c = 0; c < 3; c++) {
            moment[c] += share * moments[a][c];
        }
    }
    return (integrals){(double)(axis == CELLS ? total : sqrtl(total)),
                       {(double)area[0], (double)area[1], (double)area[2]},
                       {(double)(p[0].x + moment[0] / total), (double)(p[0].y + moment[1] / total),
                        (double)(p[0].z + moment[2] / total)}};
}

static void assert_exact(const bm_block *block, int axis, double handedness)
{
    measured found = measure(block, axis);
    for (int64_t n = 0; n < found.count; n++) {
        bm_range cell;
        bmi_range_index(found.range, n, cell.lo);
        bmi_vec p[8];
        for (int c = 0; c < 8; c++) {
            int64_t at[3];
            for (int a = 0; a < 3; a++) {
                at[a] = cell.lo[a] + (a != axis && c >> a & 1);
            }
            assert_ok(bm_block_point(block, at, (double *)&p[c]));
        }
        integrals exact = integrate(p, axis);
        bmi_vec size = axis == CELLS ? (bmi_vec){exact.size, 0, 0} : exact.area;
        assert_near(found.sizes[n], bmi_vec_scale(size, handedness), 1e-13 * fabs(exact.size));
        assert_near(found.centres[n], exact.centroid, 1e-13 + 4e-16 * bmi_vec_length(p[0]));
    }
    measured_free(&found);
}

START_TEST(twisted_cells_equal_a_quadrature)
{
    const shape_fn places[] = {twisted, far_away, thin};
    int orientation = 7 * _i % BM_ORIENTATION_COUNT;
    bm_transform turn;
    assert_ok(bm_transform_init(&turn, orientation));
    bm_model *model = make_shapes(
        &(shape){{10, 3, 3}, .place = places[_i % 3], .parameter = _i, .orientation = orientation},
        1);
    for (int axis = CELLS; axis < 3; axis++) {
        assert_exact(bm_model_block(model, 0), axis, bm_transform_is_mirror(&turn) ? -1 : 1);
    }
    bm_model_free(model);
}
END_TEST

START_TEST(check_gives_the_same_volumes)
{
    bm_model *model = make_shapes(&(shape){{20, 4, _i ? 3 : 1}, .place = thin}, 1);
    measured cells = measure(bm_model_block(model, 0), CELLS);
    bm_report *report;
    assert_ok(bm_check(model, NULL, NULL, &report));
    const bm_quality *volume = bm_report_quality(report, BM_MEASURE_VOLUME);
    ck_assert_double_eq(cells.sizes[place_in(&cells, volume->worst_cell)].x, volume->min);
    bm_report_free(report);
    measured_free(&cells);
    bm_model_free(model);
}
END_TEST

/* A quarter of a ball's shell, from pole to pole along i and periodic along k. Only the first pole
 * is exact. */
static bmi_vec ball(double i, double j, double k, double twist)
{
    double polar = M_PI * i / 8;
    double round = M_PI / 2 * k / 6 + twist * (i + j) + 0.03 * noise(i, j, fmod(k, 6), 0);
    double radius = 2 + 0.3 * j + 0.05 * sin(polar) * noise(i, j, fmod(k, 6), 1);
    return (bmi_vec){radius * sin(polar) * cos(round), radius * sin(polar) * sin(round),
                     radius * cos(polar)};
}

START_TEST(a_uniform_flow_leaves_no_residual)
{
    shape halves[2] = {{{9, 4, 4}, {0, 0, 0}, ball, 0.05, .orientation = 5 * _i},
                       {{9, 4, 4}, {0, 0, 3}, ball, 0.05, .orientation = 47 - 3 * _i}};
    bm_motion quarter;
    assert_ok(bm_motion_init(&quarter, (double[]){0, 0, 1}, 90, NULL, NULL));
    bm_connect_options options = connect_defaults();
    options.motions = &quarter;
    options.motion_count = 1;
    bm_model *model = connected(make_shapes(halves, 2), &options);
    ck_assert_int_eq(bm_model_connection_count(model), 4);
    assert_joins_agree(model, 1e-14);
    assert_closed(bm_model_block(model, 0), 1e-14);
    assert_closed(bm_model_block(model, 1), 1e-14);
    int poles = 0;
    for (int64_t b = 0; b < bm_model_boundary_count(model); b++) {
        const bm_boundary *boundary = bm_model_boundary(model, b);
        bm_boundary_layer layer;
        bmi_vec normals[24];
        assert_ok(bm_boundary_cells(boundary, 1, &layer));
        bm_points room = bmi_points_interleaved((double *)normals, layer.faces);
        assert_ok(bm_boundary_normals(boundary, &room));
        measured faces = measure(bm_boundary_block(boundary), layer.axis);
        bool is_pole = bm_boundary_is_pole(boundary);
        poles += is_pole;
        for (int64_t n = 0; n < bmi_range_points(layer.faces); n++) {
            int64_t at[3];
            bmi_range_index(layer.faces, n, at);
            bmi_vec centre = faces.centres[place_in(&faces, at)];
            bmi_vec outward =
                bmi_vec_scale(bmi_vec_unit(centre), bmi_vec_length(centre) > 2.4 ? 1 : -1);
            ck_assert_int_eq(bmi_vec_length(faces.sizes[place_in(&faces, at)]) == 0, is_pole);
            assert_near(normals[n], bmi_vec_scale(outward, !is_pole), is_pole ? 0 : 0.2);
        }
        measured_free(&faces);
    }
    ck_assert_int_eq(poles, 4);
    bm_model_free(model);
}
END_TEST

static bmi_vec fan(double i, double j, double k, double hole)
{
    return (bmi_vec){(hole + j) * cos(i / 4), (hole + j) * sin(i / 4), k};
}

START_TEST(a_narrow_hole_keeps_its_area)
{
    bm_model *model = make_shapes(&(shape){{13, 3, 1 + _i}, .place = fan, .parameter = 1e-9}, 1);
    assert_closed(bm_model_block(model, 0), 1e-15);
    bm_model_free(model);
}
END_TEST

START_TEST(the_sides_of_a_join_agree_to_the_last_bit)
{
    sample_box box = {.blocks = {3, 2, 2}, .cells = 3, .seed = 1 + _i, .mirrored = true};
    if (_i % 4 < 3) {
        box.blocks[_i % 4] = 0;
    }
    box.bricks = _i >= 6;
    bm_model *model = make_box(box);
    assert_joins_agree(model, 0);
    for (int64_t b = 0; b < bm_model_block_count(model); b++) {
        assert_closed(bm_model_block(model, b), 1e-15);
    }
    bm_model_free(model);
}
END_TEST

static bmi_vec tilted_plane(double i, double j, double k, double depth)
{
    bmi_vec p = twisted(i, 0, k, 0);
    return tilt((bmi_vec){p.x + 100, p.z + j * depth * (1 + i), 7});
}

START_TEST(a_tilted_plane_closes)
{
    shape plane = {{6, 5, 1}, .place = tilted_plane, .parameter = 1e-4, .orientation = _i};
    bm_model *model = make_shapes(&plane, 1);
    assert_closed(bm_model_block(model, 0), 1e-15);
    bm_model_free(model);
}
END_TEST

/* Level up to i = 0, and then bent ever further up. */
static bmi_vec ramp(double i, double j, double k, double bend)
{
    return (bmi_vec){i, j, i > 0 ? bend * i * (1 + (bend < 1) * (i + 0.2 * j)) : k};
}

/* Level but for a bump that leaves the block's corners alone. */
static bmi_vec bump(double i, double j, double k, double height)
{
    return (bmi_vec){i, j, i > 0 && i < 4 ? height * i * i : k};
}

START_TEST(surfaces_and_lines_agree_where_they_bend)
{
    shape_fn place = _i % 4 == 3 ? bump : ramp;
    double bend = _i % 4 == 2 ? 1 : 0.1;
    int64_t width = _i % 4 == 1 ? 1 : 4;
    shape parts[3] = {{{4, width, 1}, {-3, 0, 0}, place, bend, .orientation = _i},
                      {{5, width, 1}, {0, 0, 0}, place, bend, .orientation = 47 - _i},
                      {{3, width, 1}, {4, 0, 0}, place, bend, .orientation = 2 * _i}};
    bm_model *model = connected(make_shapes(parts, 3), NULL);
    ck_assert_int_eq(bm_model_connection_count(model), 4);
    assert_joins_agree(model, 0);
    bm_model_free(model);
}
END_TEST

/* A plate with two blisters near i = 0. They reach no corner of a block, and no sampled cell. */
static bmi_vec blister(double i, double j, double k, double centre)
{
    return (bmi_vec){i, j, k + (i == centre && j == 3) + (i == -centre && j == 6)};
}

START_TEST(the_sides_of_a_join_agree_on_a_blister)
{
    double centre = _i % 3 - 1;
    shape parts[2] = {{{19, 9, 1}, {-18, 0, 0}, blister, centre, .orientation = _i},
                      {{19, 9, 1}, {0, 0, 0}, blister, centre, .orientation = 47 - 3 * _i}};
    bm_model *model = connected(make_shapes(parts, 2), NULL);
    ck_assert_int_eq(bm_model_connection_count(model), 2);
    assert_joins_agree(model, 0);
    bm_model_free(model);
}
END_TEST

/* A sheet of unit squares that is flat at the sampled cells. From i = 22 on it rises, and then runs
 * back over itself. */
static bmi_vec curl(double i, double j, double k, double start)
{
    double past = fmax(i - start, 0);
    return (bmi_vec){i - past - fmax(past - 1, 0), j, k + fmin(past, 1)};
}

START_TEST(a_surface_that_curls_over_is_not_inverted)
{
    shape sheet = {{26, 3, 1}, .place = curl, .parameter = 22, .orientation = _i};
    bm_model *model = make_shapes(&sheet, 1);
    const bm_block *block = bm_model_block(model, 0);
    measured cells = measure(block, CELLS);
    for (int64_t n = 0; n < cells.count; n++) {
        ck_assert_double_eq(cells.sizes[n].x, 1);
    }
    for (int axis = 0; axis < 3; axis++) {
        int64_t last = cells.range.hi[axis];
        for (int64_t n = 0; last > 0 && n < cells.count; n++) {
            for (int side = 0; side < 2; side++) {
                bm_range face;
                bmi_range_index(cells.range, n, face.lo);
                face.lo[axis] += side;
                memcpy(face.hi, face.lo, sizeof face.hi);
                bmi_vec area, centre;
                bm_points areas = {&area.x, &area.y, &area.z, {0}};
                bm_points centres = {&centre.x, &centre.y, &centre.z, {0}};
                assert_ok(bm_block_face_metrics(block, axis, &face, NULL, &areas, &centres));
                double outwards = bmi_vec_dot(area, bmi_vec_sub(centre, cells.centres[n]));
                assert_that((side ? outwards : -outwards) > 0.3, "an area vector points back");
            }
        }
    }
    measured_free(&cells);
    bm_model_free(model);
}
END_TEST

static bmi_vec tube(double i, double j, double k, double radius)
{
    return (bmi_vec){radius * cos(M_PI * i / 6), radius * sin(M_PI * i / 6), 3 * j + k};
}

START_TEST(a_curved_surface_or_line_has_tangent_area_vectors)
{
    bm_motion third;
    assert_ok(bm_motion_init(&third, (double[]){0, 0, 1}, 120, NULL, NULL));
    bm_connect_options options = connect_defaults();
    options.motions = &third;
    options.motion_count = 1;
    bm_model *model = connected(
        make_shapes(&(shape){{5, 1 + _i, 1}, .place = tube, .parameter = 2}, 1), &options);
    measured cells = measure(bm_model_block(model, 0), CELLS);
    measured faces = measure(bm_model_block(model, 0), 0);
    double depth = _i ? 3 : 1;
    for (int i = 0; i < 5; i++) {
        bmi_vec tangent = {-sin(M_PI * i / 6), cos(M_PI * i / 6), 0};
        assert_near(faces.sizes[i], bmi_vec_scale(tangent, depth), 1e-14);
        assert_near(faces.centres[i], tube(i, 0.5 * _i, 0, 2), 1e-15);
        ck_assert_double_eq_tol(cells.sizes[i % 4].x, depth * 4 * sin(M_PI / 12), 1e-14);
    }
    measured_free(&cells);
    measured_free(&faces);
    bm_model_free(model);
}
END_TEST

/* One side of a square tube. */
static bmi_vec panel(double i, double j, double k, double half_width)
{
    return (bmi_vec){half_width + k, i - half_width, j};
}

START_TEST(a_plane_bends_at_a_periodic_join)
{
    bm_motion quarter;
    assert_ok(bm_motion_init(&quarter, (double[]){0, 0, 1}, 90, NULL, NULL));
    bm_connect_options options = connect_defaults();
    options.motions = &quarter;
    options.motion_count = 1;
    shape side = {{5, 3, 1}, .place = panel, .parameter = 2};
    bm_model *model = connected(make_shapes(&side, 1), &options);
    assert_joins_agree(model, 1e-15);
    bm_model_free(model);
}
END_TEST

/* The layer of cells from i = `fold` on is inside out. */
static bmi_vec folded(double i, double j, double k, double fold)
{
    bool is_sampled = fold < 0 && (i == 2 || i == 5);
    return (bmi_vec){i == fold + 1 || is_sampled ? i - 1.5 : i, j, k};
}

START_TEST(inverted_cells_stay_negative)
{
    /* The second case folds two of the three layers that are looked at first. */
    shape box = {{10, 3, _i % 4 < 2 ? 3 : 1}, .place = folded, .orientation = _i};
    box.parameter = _i % 2 ? -5 : 4;
    bm_model *model = make_shapes(&box, 1);
    const bm_block *block = bm_model_block(model, 0);
    measured cells = measure(block, CELLS);
    double sum = 0;
    int64_t negative = 0;
    for (int64_t n = 0; n < cells.count; n++) {
        bm_range one;
        double volume;
        bmi_range_index(cells.range, n, one.lo);
        memcpy(one.hi, one.lo, sizeof one.hi);
        assert_ok(bm_block_cell_metrics(block, &one, NULL, &volume, NULL, NULL));
        assert_that(volume == cells.sizes[n].x, "the range changes a volume");
        sum += volume;
        negative += volume < 0;
    }
    ck_assert_double_eq(sum, (double)cells.count);
    ck_assert_int_eq(negative, cells.count / 9 * (1 + _i % 2));
    assert_closed(block, 0);
    measured_free(&cells);
    bm_model_free(model);
}
END_TEST

static bmi_vec rough_fold(double i, double j, double k, double roughness)
{
    return folded(i, j, k + roughness * noise(i, j, 0, 0), 4);
}

START_TEST(a_fold_in_a_rough_plane_turns_no_area_vector)
{
    bm_model *model = make_shapes(&(shape){{10, 3, 1}, .place = rough_fold, .parameter = 1e-4}, 1);
    measured faces = measure(bm_model_block(model, 0), 0);
    bmi_vec along_x = {1, 0, 0};
    for (int64_t n = 0; n < faces.count; n++) {
        assert_near(faces.sizes[n], along_x, 1e-3);
    }
    measured_free(&faces);
    bm_model_free(model);
}
END_TEST

/* A point, a line, a sheet, and cells that cross themselves and all but cancel. */
static bmi_vec degenerate(double i, double j, double k, double kind)
{
    const bmi_vec points[] = {{0, 0, 0},
                              {i, i, 0},
                              tilt((bmi_vec){i + 0.3 * k, j, 0}),
                              {i, (j - 0.5) * (2 * i - 1 + 1e-9), k}};
    return points[(int)kind];
}

START_TEST(cells_without_volume_keep_their_centres_near)
{
    bm_model *model =
        make_shapes(&(shape){{2, 2, 1 + _i / 4}, .place = degenerate, .parameter = _i % 4}, 1);
    const bm_block *block = bm_model_block(model, 0);
    for (int axis = CELLS; axis < bm_block_dimension(block); axis++) {
        measured found = measure(block, axis);
        assert_near(found.centres[0], degenerate(0.5, 0.5, 0.5, _i % 4), 1);
        assert_that(bmi_vec_length(found.sizes[0]) < 2, "a size is not finite");
        measured_free(&found);
    }
    bm_model_free(model);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, twisted_cells_equal_a_quadrature, 0, 6);
    tcase_add_loop_test(tests, check_gives_the_same_volumes, 0, 2);
    tcase_add_loop_test(tests, a_uniform_flow_leaves_no_residual, 0, 10);
    tcase_add_loop_test(tests, a_narrow_hole_keeps_its_area, 0, 2);
    tcase_add_loop_test(tests, the_sides_of_a_join_agree_to_the_last_bit, 0, 8);
    tcase_add_loop_test(tests, a_tilted_plane_closes, 0, BM_ORIENTATION_COUNT);
    tcase_add_loop_test(tests, surfaces_and_lines_agree_where_they_bend, 0, 24);
    tcase_add_loop_test(tests, a_curved_surface_or_line_has_tangent_area_vectors, 0, 2);
    tcase_add_loop_test(tests, the_sides_of_a_join_agree_on_a_blister, 0, 12);
    tcase_add_loop_test(tests, a_surface_that_curls_over_is_not_inverted, 0, BM_ORIENTATION_COUNT);
    tcase_add_test(tests, a_plane_bends_at_a_periodic_join);
    tcase_add_test(tests, a_fold_in_a_rough_plane_turns_no_area_vector);
    tcase_add_loop_test(tests, inverted_cells_stay_negative, 0, BM_ORIENTATION_COUNT);
    tcase_add_loop_test(tests, cells_without_volume_keep_their_centres_near, 0, 8);
}
