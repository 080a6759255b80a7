/* Checks a model by brute force, and shares no logic with the builder. */
#include "model/geometry/motion.h"
#include "testing.h"

#include <stdlib.h>

/* Counts the patches over each cell next to a face, or the hexas over each cell of a block. */
typedef struct canvas {
    bm_range area;
    uint8_t *coats;
} canvas;

static canvas new_canvas(bm_range area)
{
    return (canvas){area, calloc((size_t)bmi_range_points(area), 1)};
}

static bm_range low_corners(bm_range range)
{
    for (int a = 0; a < 3; a++) {
        range.hi[a] -= range.hi[a] > range.lo[a];
    }
    return range;
}

static void paint(const canvas *self, bm_range range)
{
    assert_that(bmi_range_within(range, self->area) && bmi_range_overlaps(self->area, range),
                "%s is out of place", bmi_range_text(range).text);
    int64_t stride[3];
    bmi_packed_strides(self->area, stride);
    bm_range cells = low_corners(range);
    for (int64_t n = 0; n < bmi_range_points(cells); n++) {
        int64_t cell[3];
        bmi_range_index(cells, n, cell);
        self->coats[bmi_offset_in(self->area, cell, stride)]++;
    }
}

static void assert_one_coat(canvas self, const bm_block *block)
{
    bm_range cells = low_corners(self.area);
    for (int64_t n = 0; n < bmi_range_points(self.area); n++) {
        int64_t cell[3];
        bmi_range_index(self.area, n, cell);
        assert_that(self.coats[n] == bm_range_contains(&cells, cell),
                    "in %s, %s is covered %d times", bm_block_name(block),
                    bmi_range_text(bmi_range_between(cell, cell)).text, self.coats[n]);
    }
    free(self.coats);
}

static void assert_face_covered(const bm_block *block, bm_face face, bm_range area)
{
    canvas skin = new_canvas(area);
    bm_range range;
    for (int64_t n = 0; n < bm_block_connection_count(block); n++) {
        const bm_connection *connection = bm_block_connection(block, n);
        assert_that(bm_connection_block(connection) == block, "a connection is in the wrong list");
        if (bm_connection_face(connection) == face) {
            assert_ok(bm_connection_range(connection, &range));
            paint(&skin, range);
        }
    }
    for (int64_t n = 0; n < bm_block_boundary_count(block); n++) {
        const bm_boundary *boundary = bm_block_boundary(block, n);
        assert_that(bm_boundary_block(boundary) == block, "a boundary is in the wrong list");
        if (bm_boundary_face(boundary) == face) {
            assert_ok(bm_boundary_range(boundary, &range));
            paint(&skin, range);
        }
    }
    assert_one_coat(skin, block);
}

static bm_range range_of_block(const bm_block *block)
{
    int64_t size[3];
    assert_ok(bm_block_size(block, size));
    return bmi_whole_range(size);
}

static void assert_block_valid(const bm_block *block)
{
    bm_range whole = range_of_block(block);
    for (bm_face face = 0; face < BMI_FACE_COUNT; face++) {
        if (whole.hi[face / 2] > 0) {
            assert_face_covered(block, face, bmi_range_side(whole, face));
        }
    }
    canvas volume = new_canvas(whole);
    for (int64_t n = 0; n < bm_block_hexa_count(block); n++) {
        bm_range range;
        assert_ok(bm_hexa_range(bm_block_hexa(block, n), &range));
        paint(&volume, range);
    }
    assert_one_coat(volume, block);
}

static void assert_connection_valid(const bm_connection *connection)
{
    const bm_connection *reverse = bm_connection_reverse(connection);
    assert_that(reverse != connection && bm_connection_reverse(reverse) == connection &&
                    bm_connection_is_periodic(reverse) == bm_connection_is_periodic(connection),
                "connection %d and its reverse disagree", (int)bm_connection_index(connection));
    bm_range own;
    bm_range far;
    bm_transform there;
    bm_transform back;
    assert_ok(bm_connection_range(connection, &own));
    assert_ok(bm_connection_range(reverse, &far));
    assert_ok(bm_connection_transform(connection, &there));
    assert_ok(bm_connection_transform(reverse, &back));
    bm_transform from_donor;
    assert_ok(bm_connection_donor_transform(connection, &from_donor));
    assert_that(bmi_transform_equal(from_donor, back),
                "the donor's transform is not the reverse's");
    assert_equal_ranges(bmi_map_range(there, own), far);
    assert_that(bmi_transform_equal(bmi_compose(there, back), bmi_identity()), "no inverse");
    bm_face face = bm_connection_face(connection);
    own.lo[face / 2] = own.hi[face / 2] += face % 2 ? 1 : -1;
    assert_that(bmi_range_within(bmi_map_range(there, own),
                                 range_of_block(bm_connection_donor(connection))),
                "connection %d does not step into its donor", (int)bm_connection_index(connection));
}

void assert_valid(const bm_model *model)
{
    ck_assert_ptr_nonnull(model);
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        assert_block_valid(bm_model_block(model, n));
    }
    for (int64_t n = 0; n < bm_model_connection_count(model); n++) {
        assert_connection_valid(bm_model_connection(model, n));
    }
}

static bmi_vec point_of(const bm_block *block, const int64_t index[3])
{
    double xyz[3];
    assert_ok(bm_block_point(block, index, xyz));
    return (bmi_vec){xyz[0], xyz[1], xyz[2]};
}

void assert_joins_match(const bm_model *model, double tolerance)
{
    for (int64_t c = 0; c < bm_model_connection_count(model); c++) {
        const bm_connection *connection = bm_model_connection(model, c);
        bm_range range;
        bm_transform across;
        bm_motion motion;
        assert_ok(bm_connection_range(connection, &range));
        assert_ok(bm_connection_transform(connection, &across));
        assert_ok(bm_connection_motion(connection, &motion));
        for (int64_t n = 0; n < bmi_range_points(range); n++) {
            int64_t index[3];
            bmi_range_index(range, n, index);
            bmi_vec own =
                bmi_motion_apply(&motion, point_of(bm_connection_block(connection), index));
            assert_ok(bm_transform_apply(&across, index, index));
            double gap = bmi_vec_distance(own, point_of(bm_connection_donor(connection), index));
            assert_that(gap <= tolerance, "connection %d has a gap of %g", (int)c, gap);
        }
    }
}

int64_t joined_face_cells(const bm_model *model)
{
    int64_t cells = 0;
    for (int64_t n = 0; n < bm_model_connection_count(model); n++) {
        cells += bm_connection_cell_count(bm_model_connection(model, n));
    }
    return cells;
}
