#include "measured.h"

#include "model/geometry/motion.h"

#include <fenv.h>

measured measure(const bm_block *block, int axis)
{
    measured self = {.range = bmi_block_range(block)};
    for (int a = 0; a < 3; a++) {
        self.range.hi[a] -= a != axis && self.range.hi[a] > 0;
    }
    self.count = bmi_range_points(self.range);
    self.sizes = calloc((size_t)self.count, sizeof *self.sizes);
    self.centres = calloc((size_t)self.count, sizeof *self.centres);
    bm_points sizes = bmi_points_interleaved((double *)self.sizes, self.range);
    bm_points centres = bmi_points_interleaved((double *)self.centres, self.range);
    feclearexcept(FE_ALL_EXCEPT);
    assert_ok(axis == CELLS
                  ? bm_block_cell_metrics(block, NULL, NULL, sizes.x, sizes.stride, &centres)
                  : bm_block_face_metrics(block, axis, NULL, NULL, &sizes, &centres));
    assert_that(!fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), "this would have trapped");
    return self;
}

void measured_free(measured *self)
{
    free(self->sizes);
    free(self->centres);
}

int64_t place_in(const measured *self, const int64_t index[3])
{
    int64_t stride[3];
    bmi_packed_strides(self->range, stride);
    return bmi_offset_in(self->range, index, stride);
}

static void assert_join_agrees(const bm_connection *join, double tolerance)
{
    const bm_connection *reverse = bm_connection_reverse(join);
    measured own = measure(join->patch.block, join->face / 2);
    measured far = measure(reverse->patch.block, reverse->face / 2);
    bm_motion motion;
    assert_ok(bm_connection_motion(join, &motion));
    bm_range faces = bmi_patch_range(&join->patch);
    int64_t extent[3];
    for (int a = 0; a < 3; a++) {
        extent[a] = faces.hi[a] > faces.lo[a];
        faces.hi[a] -= extent[a];
    }
    for (int64_t n = 0; n < bmi_range_points(faces); n++) {
        bm_range face;
        bmi_range_index(faces, n, face.lo);
        for (int a = 0; a < 3; a++) {
            face.hi[a] = face.lo[a] + extent[a];
        }
        int64_t here = place_in(&own, face.lo);
        bm_range image = bmi_map_range(bmi_connection_transform(join), face);
        int64_t there = place_in(&far, image.lo);
        double sign = join->face % 2 == reverse->face % 2 ? -1 : 1;
        assert_near(bmi_motion_turn(&motion, own.sizes[here]),
                    bmi_vec_scale(far.sizes[there], sign), tolerance);
        assert_near(bmi_motion_apply(&motion, own.centres[here]), far.centres[there], tolerance);
    }
    measured_free(&own);
    measured_free(&far);
}

void assert_joins_agree(const bm_model *model, double tolerance)
{
    assert_that(bm_model_connection_count(model) > 0, "there are no joins");
    for (int64_t n = 0; n < bm_model_connection_count(model); n++) {
        assert_join_agrees(bm_model_connection(model, n), tolerance);
    }
}

void assert_closed(const bm_block *block, double tolerance)
{
    measured cells = measure(block, CELLS);
    measured faces[3] = {0};
    for (int a = 0; a < 3; a++) {
        faces[a] = block->size[a] > 1 ? measure(block, a) : faces[a];
    }
    for (int64_t n = 0; n < cells.count; n++) {
        bmi_vec sum = {0, 0, 0};
        double total = 0;
        double divergence = 0;
        for (int side = 0; side < 6; side++) {
            const measured *across = &faces[side / 2];
            int64_t at[3];
            bmi_range_index(cells.range, n, at);
            at[side / 2] += side % 2;
            if (across->count) {
                int64_t f = place_in(across, at);
                bmi_vec outward = bmi_vec_scale(across->sizes[f], side % 2 ? 1 : -1);
                sum = bmi_vec_add(sum, outward);
                total += bmi_vec_length(outward);
                divergence +=
                    bmi_vec_dot(outward, bmi_vec_sub(across->centres[f], cells.centres[n]));
            }
        }
        assert_that(bmi_vec_length(sum) <= tolerance * total, "cell %d is open by %g", (int)n,
                    bmi_vec_length(sum) / total);
        /* Gauss's theorem, which face centres meet but for the warp of the faces. */
        double ratio = divergence / cells.sizes[n].x / bm_block_dimension(block);
        assert_that(fabs(ratio - 1) < 0.05, "cell %d has %g of its volume", (int)n, ratio);
    }
    measured_free(&cells);
    for (int a = 0; a < 3; a++) {
        measured_free(&faces[a]);
    }
}
