/* Walks over cells and faces, and applies the formulas of shape.c to them. */
#include "model/geometry/motion.h"
#include "ops/check/cell_reader.h"

enum { SHAPE_MEASURES = 1 << BM_MEASURE_JACOBIAN | 1 << BM_MEASURE_SKEW | 1 << BM_MEASURE_ASPECT };

void bmi_measurer_free(bmi_measurer *measurer)
{
    bmi_cell_room_free(&measurer->rooms[0]);
    bmi_cell_room_free(&measurer->rooms[1]);
    free(measurer->extents.items);
}

static bool wants(const bmi_measurer *self, bm_measure measure)
{
    return self->wanted >> measure & 1;
}

static bmi_vec reference_of(const bmi_measurer *self, int64_t block)
{
    return self->references ? self->references[block] : (bmi_vec){0, 0, 0};
}

static bmi_cell_place first_place(const bm_block *block, bm_range cells)
{
    return (bmi_cell_place){bmi_block_index(block), {cells.lo[0], cells.lo[1], cells.lo[2]}};
}

/* The deeper of two cells over the other; not a number if one has no depth. */
static double depth_ratio(double a, double b)
{
    double ratio = a > b ? a / b : b / a;
    return ratio < INFINITY ? ratio : NAN;
}

static bm_status open_reader(bmi_measurer *self, int room, const bm_block *block, bm_range cells,
                             bmi_cell_reader *reader)
{
    return wants(self, BM_MEASURE_NON_ORTHOGONALITY)
               ? bmi_cell_reader_open_with_centroids(&self->rooms[room], block, cells, reader)
               : bmi_cell_reader_open(&self->rooms[room], block, cells, reader);
}

/* Where no measure needs the extents, they are 0. */
static void measure_cell(const bmi_measurer *self, const bmi_cell *cell,
                         const bmi_cell_place *place, double extents[3])
{
    bmi_vec reference = reference_of(self, place->block);
    bmi_cell_shape shape = {0};
    if (self->wanted & (SHAPE_MEASURES | 1 << BM_MEASURE_STRETCHING)) {
        shape = bmi_measure_cell(cell, reference);
    } else {
        shape.volume = bmi_cell_signed_size(cell, reference);
    }
    memcpy(extents, shape.extent, sizeof shape.extent);
    self->take_cell(&shape, place, self->payload);
}

static double extent_outside(const bmi_cell_reader *reader, const int64_t index[3], int axis)
{
    bmi_cell cell;
    return bmi_read_cell(reader, index, &cell) ? bmi_cell_extent(&cell, axis) : NAN;
}

/* `extents` is the cell's place among those of `cells`, which are filled in up to it. Those of a
 * cell that is left out are NaN. */
static void measure_low_faces(const bmi_measurer *self, const bmi_cell_reader *reader,
                              const bm_range *cells, const bmi_cell *cell, const double *extents,
                              const bmi_cell_place *place)
{
    double ratios[3] = {NAN, NAN, NAN};
    double angles[3] = {NAN, NAN, NAN};
    bmi_cell_place before[3];
    int64_t stride = 3;
#pragma GCC unroll 3
    for (int a = 0; a < 3; stride *= cells->hi[a] - cells->lo[a] + 1, a++) {
        const int64_t *at = place->cell;
        before[a] =
            (bmi_cell_place){place->block, {at[0] - (a == 0), at[1] - (a == 1), at[2] - (a == 2)}};
        if (at[a] == 0) {
            continue;
        }
        int d = reader->place_of[a];
        double depth =
            at[a] > cells->lo[a] ? extents[d - stride] : extent_outside(reader, before[a].cell, d);
        ratios[a] = depth_ratio(extents[d], depth);
        if (reader->centroids && !isnan(depth)) {
            bmi_vec way = bmi_vec_sub(bmi_read_centroid(reader, before[a].cell),
                                      bmi_read_centroid(reader, at));
            angles[a] = bmi_non_orthogonality(cell, 2 * d, way, reference_of(self, place->block));
        }
    }
    /* Handing them over afterwards lets the processor work on the three faces at once. */
    for (int a = 0; a < 3; a++) {
        self->take_face(BM_MEASURE_STRETCHING, ratios[a], place, &before[a], self->payload);
        self->take_face(BM_MEASURE_NON_ORTHOGONALITY, angles[a], place, &before[a], self->payload);
    }
}

bm_status bmi_measure_cells(bmi_measurer *measurer, const bm_block *block, bm_range cells)
{
    static const bmi_cell_shape not_finite = {NAN, NAN, NAN, NAN, {NAN, NAN, NAN}};
    bool has_faces = measurer->wanted & BMI_INNER_FACE_MEASURES;
    bm_range loaded = cells;
    for (int a = 0; has_faces && a < 3; a++) {
        loaded.lo[a] -= loaded.lo[a] > 0;
    }
    bmi_cell_reader reader;
    BMI_TRY(open_reader(measurer, 0, block, loaded, &reader));
    BMI_TRY(BMI_RESERVE(&measurer->extents, 3 * (has_faces ? bmi_range_points(cells) : 1)));
    double *extents = measurer->extents.items;
    bmi_cell_place place = first_place(block, cells);
    do {
        bmi_cell cell;
        if (bmi_read_cell(&reader, place.cell, &cell)) {
            measure_cell(measurer, &cell, &place, extents);
            if (has_faces) {
                measure_low_faces(measurer, &reader, &cells, &cell, extents, &place);
            }
        } else {
            extents[0] = extents[1] = extents[2] = NAN;
            if (!bmi_cell_is_blanked(&reader, place.cell)) {
                measurer->take_cell(&not_finite, &place, measurer->payload);
            }
        }
        extents += has_faces ? 3 : 0;
    } while (bmi_next_cell(&cells, place.cell));
    return BM_OK;
}

/* The two sides of a join, the own one first. */
typedef struct join_sides {
    bmi_cell_reader readers[2];
    int faces[2]; /* as shape.h numbers them */
    bmi_cell_place places[2];
    const bm_motion *back; /* takes the far side to the own; NULL if it is there */
} join_sides;

static void measure_across(const bmi_measurer *self, const join_sides *sides)
{
    const bmi_cell_place *places = sides->places;
    bmi_cell cells[2];
    double depths[2];
    for (int side = 0; side < 2; side++) {
        if (!bmi_read_cell(&sides->readers[side], places[side].cell, &cells[side])) {
            return;
        }
        depths[side] = bmi_cell_extent(&cells[side], sides->faces[side] / 2);
    }
    double ratio = depth_ratio(depths[0], depths[1]);
    self->take_face(BM_MEASURE_GROWTH, ratio, &places[0], &places[1], self->payload);
    self->take_face(BM_MEASURE_STRETCHING, ratio, &places[0], &places[1], self->payload);
    if (wants(self, BM_MEASURE_NON_ORTHOGONALITY)) {
        bmi_vec own = bmi_read_centroid(&sides->readers[0], places[0].cell);
        bmi_vec far = bmi_read_centroid(&sides->readers[1], places[1].cell);
        bmi_vec way = bmi_vec_sub(sides->back ? bmi_motion_apply(sides->back, far) : far, own);
        double angle = bmi_non_orthogonality(&cells[0], sides->faces[0], way,
                                             reference_of(self, places->block));
        self->take_face(BM_MEASURE_NON_ORTHOGONALITY, angle, &places[0], &places[1], self->payload);
    }
}

static int face_of_cell(const bmi_cell_reader *reader, bm_face face)
{
    return 2 * reader->place_of[bmi_face_axis(face)] + bmi_face_is_high(face);
}

bm_transform bmi_to_cell_across(const bm_connection *join)
{
    bm_transform across = bmi_for_cells(bmi_connection_transform(join));
    int axis = bmi_face_axis(join->face);
    across.offset[across.axis[axis]] +=
        bmi_face_is_high(join->face) ? across.sign[axis] : -across.sign[axis];
    return across;
}

bm_status bmi_measure_join(bmi_measurer *measurer, const bm_connection *join, bm_range cells)
{
    const bm_connection *const joins[2] = {join, bmi_reverse(join)};
    bm_transform across = bmi_to_cell_across(join);
    join_sides sides = {.back = joins[1]->patch.info->motion};
    for (int side = 0; side < 2; side++) {
        const bm_block *block = joins[side]->patch.block;
        bm_range range = side ? bmi_map_range(across, cells) : cells;
        BMI_TRY(open_reader(measurer, side, block, range, &sides.readers[side]));
        sides.faces[side] = face_of_cell(&sides.readers[side], joins[side]->face);
        sides.places[side] = first_place(block, range);
    }
    do {
        bmi_map_point(across, sides.places[0].cell, sides.places[1].cell);
        measure_across(measurer, &sides);
    } while (bmi_next_cell(&cells, sides.places[0].cell));
    return BM_OK;
}

bm_status bmi_measure_wall(bmi_measurer *measurer, const bm_block *block, bm_face face,
                           bm_range cells)
{
    bmi_cell_reader reader;
    BMI_TRY(bmi_cell_reader_open(measurer->rooms, block, cells, &reader));
    bmi_cell_place place = first_place(block, cells);
    do {
        bmi_cell cell;
        if (bmi_read_cell(&reader, place.cell, &cell)) {
            double height = bmi_cell_height(&cell, face_of_cell(&reader, face));
            measurer->take_face(BM_MEASURE_FIRST_CELL_HEIGHT, height, &place, &place,
                                measurer->payload);
        }
    } while (bmi_next_cell(&cells, place.cell));
    return BM_OK;
}
