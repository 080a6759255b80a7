#include "model/geometry/motion.h"
#include "testing.h"

enum { RADII = 9, ANGLES = 5 };
static const double STEP = 0.1;

/* Fits the motion from jmin to jmax of a flat sector, whose points are multiples of `grain`. */
static void assert_sector_turns(double inner, double outer, double start, double grain)
{
    double x[ANGLES][RADII];
    double y[ANGLES][RADII];
    double z[ANGLES][RADII] = {{0}};
    for (int j = 0; j < ANGLES; j++) {
        for (int i = 0; i < RADII; i++) {
            double radius = inner + (outer - inner) * i / (RADII - 1);
            x[j][i] = grain * round(radius * cos(start + j * STEP) / grain);
            y[j][i] = grain * round(radius * sin(start + j * STEP) / grain);
        }
    }
    bm_arrays arrays = {
        .struct_size = sizeof arrays, .x = *x, .y = *y, .z = *z, .stride = {1, RADII, 0}};
    bm_source *source;
    assert_ok(bm_source_wrap((int64_t[3]){RADII, ANGLES, 1}, &arrays, NULL, NULL, &source));
    bm_transform across = bmi_identity();
    across.offset[1] = ANGLES - 1;
    bm_motion found;
    assert_ok(bmi_motion_fit(source, (bm_range){{0}, {RADII - 1, 0, 0}}, source, across, &found));
    bm_motion turn = bmi_motion_about((bmi_vec){0, 0, 1}, (ANGLES - 1) * STEP);
    for (int n = 0; n < 9; n++) {
        assert_that(fabs(found.rotation[n / 3][n % 3] - turn.rotation[n / 3][n % 3]) < 10 * grain,
                    "entry %d is %g for the sector from %g", n, found.rotation[n / 3][n % 3],
                    start);
    }
    bm_source_release(source);
}

START_TEST(a_sector_may_have_its_tip_at_either_end)
{
    assert_sector_turns(0, 2, 0.3, 1e-14);
    assert_sector_turns(2, 0, 0.3, 1e-14);
}
END_TEST

START_TEST(rounding_does_not_turn_a_flat_grid_over)
{
    for (int n = 0; n < 60; n++) {
        assert_sector_turns(10, 11, 0.11 * n, 1e-4);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_sector_may_have_its_tip_at_either_end);
    tcase_add_test(tests, rounding_does_not_turn_a_flat_grid_over);
}
