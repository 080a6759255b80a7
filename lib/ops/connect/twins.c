/* The two tests of a join: the points coincide, and the blocks lie on opposite sides. */
#include "ops/connect/twins.h"

#include "model/geometry/motion.h"

/* A spot reaches over this fraction of its cell, which allows for the chords of a curved face. */
static const double REACH = 0.2;

/* The cosine of 25 degrees, by which the normals of two faces that lie on each other may differ. */
static const double ALIKE = 0.9;

bm_status bmi_twins_load(bmi_twins *twins, bmi_point_cache caches[2],
                         const bm_source *const sources[2], bm_range range, bm_face face,
                         bm_transform across)
{
    bmi_layer *far = &twins->far;
    BMI_TRY(bmi_layer_load(&caches[0], sources[0], range, face, &twins->own));
    BMI_TRY(bmi_layer_load(&caches[1], sources[1], bmi_map_range(across, range),
                           bmi_map_face(across, face) ^ 1, far));
    const int64_t *stride = caches[1].view.stride;
    int64_t start[3] = {0};
    bmi_map_point(across, range.lo, start);
    far->origin = bmi_offset_in(caches[1].range, start, stride);
    for (int d = 0; d < far->dimension; d++) {
        int axis = bmi_layer_axis(range, face, d);
        far->step[d] = across.sign[axis] * stride[across.axis[axis]];
    }
    return BM_OK;
}

bool bmi_twins_are_exact(const bmi_twins *twins, bmi_rect rect)
{
    double sum = 0;
    for (int32_t v = rect.lo[1]; sum == 0 && v <= rect.hi[1]; v++) {
        for (int32_t u = rect.lo[0]; u <= rect.hi[0]; u++) {
            bmi_vec step = bmi_vec_sub(bmi_layer_point(&twins->own, u, v, 0),
                                       bmi_layer_point(&twins->far, u, v, 0));
            sum += fabs(step.x) + fabs(step.y) + fabs(step.z);
        }
    }
    return sum == 0;
}

/* Lowers each of `shortest` to the squared length of the shortest edge at that corner of a face
 * cell. Where the edge into the block has collapsed, the longest such edge stands in for it. */
static void shorten(const bmi_layer *layer, int64_t u, int64_t v, double shortest[4])
{
    bmi_face_cell face = bmi_layer_face_cell(layer, u, v, 0);
    bmi_face_cell behind = bmi_layer_face_cell(layer, u, v, 1);
    double width = bmi_face_cell_width_squared(&face, layer->dimension);
    double depths[4];
    double deepest = 0;
    for (int c = 0; c < 4; c++) {
        depths[c] = bmi_distance_squared(face.corner[c], behind.corner[c]);
        deepest = bmi_larger(depths[c], deepest);
    }
    for (int c = 0; c < 4; c++) {
        bool counts = depths[c] > BMI_COLLAPSED_FRACTION * BMI_COLLAPSED_FRACTION * deepest;
        shortest[c] = bmi_smaller(bmi_smaller(width, counts ? depths[c] : deepest), shortest[c]);
    }
}

double bmi_twins_gap(const bmi_twins *twins, int64_t u, int64_t v)
{
    bmi_face_cell own = bmi_layer_face_cell(&twins->own, u, v, 0);
    bmi_face_cell far = bmi_layer_face_cell(&twins->far, u, v, 0);
    double gaps[4];
    double sum = 0;
    for (int c = 0; c < 4; c++) {
        bmi_vec from = own.corner[c];
        bmi_vec to = far.corner[c];
        double gap =
            bmi_distance_squared(twins->motion ? bmi_motion_apply(twins->motion, from) : from, to);
        double size = bmi_larger(bmi_vec_dot(from, from), bmi_vec_dot(to, to));
        if (!isfinite(gap + size)) {
            return INFINITY;
        }
        gaps[c] = gap > twins->rounding * twins->rounding * size ? gap : 0;
        sum += gaps[c];
    }
    if (sum == 0) {
        return 0;
    }
    double shortest[4] = {INFINITY, INFINITY, INFINITY, INFINITY};
    shorten(&twins->own, u, v, shortest);
    shorten(&twins->far, u, v, shortest);
    double largest = 0;
    for (int c = 0; c < 4; c++) {
        largest = gaps[c] > 0 ? bmi_larger(gaps[c] / shortest[c], largest) : largest;
    }
    return sqrt(largest);
}

/* The direction from a face cell into its block, at right angles to the cell. */
static bmi_vec inward_normal(const bmi_layer *layer, int64_t u, int64_t v)
{
    bmi_face_cell face = bmi_layer_face_cell(layer, u, v, 0);
    bmi_face_cell behind = bmi_layer_face_cell(layer, u, v, 1);
    const bmi_vec *p = face.corner;
    bmi_vec way = {0, 0, 0};
    for (int c = 0; c < 4; c++) {
        way = bmi_vec_add(way, bmi_vec_sub(behind.corner[c], p[c]));
    }
    if (layer->dimension == 2) {
        bmi_vec normal =
            bmi_vec_unit(bmi_vec_cross(bmi_vec_sub(p[3], p[0]), bmi_vec_sub(p[2], p[1])));
        way = bmi_vec_scale(normal, bmi_vec_dot(way, normal));
    } else if (layer->dimension == 1) {
        bmi_vec along = bmi_vec_unit(bmi_vec_sub(p[1], p[0]));
        way = bmi_vec_sub(way, bmi_vec_scale(along, bmi_vec_dot(way, along)));
    }
    return bmi_vec_unit(way);
}

double bmi_twins_straightness(const bmi_twins *twins, int64_t u, int64_t v)
{
    bmi_vec own = inward_normal(&twins->own, u, v);
    bmi_vec far = inward_normal(&twins->far, u, v);
    /* A cell without depth, or one that is not finite, does not show where its block lies. */
    if (!(bmi_vec_dot(own, own) > 0 && bmi_vec_dot(far, far) > 0)) {
        return -1;
    }
    double cosine = -bmi_vec_dot(twins->motion ? bmi_motion_turn(twins->motion, own) : own, far);
    return twins->own.dimension < 2 ? bmi_smaller(cosine, 1) : cosine > 0 ? 1 : -1;
}

/* `steps` lead from the corners of a face cell to those of its twin. */
static bool reaches_into(const bmi_layer *layer, int64_t u, int64_t v, const bmi_vec steps[4])
{
    bmi_face_cell face = bmi_layer_face_cell(layer, u, v, 0);
    bmi_face_cell behind = bmi_layer_face_cell(layer, u, v, 1);
    bmi_vec inward = inward_normal(layer, u, v);
    double height = 0;
    double deepest = 0;
    for (int c = 0; c < 4; c++) {
        height += bmi_vec_dot(bmi_vec_sub(behind.corner[c], face.corner[c]), inward) / 4;
        deepest = bmi_larger(deepest, bmi_vec_dot(steps[c], inward));
    }
    return deepest > height / 2;
}

bool bmi_twins_cross(const bmi_twins *twins, int64_t u, int64_t v)
{
    bmi_face_cell own = bmi_layer_face_cell(&twins->own, u, v, 0);
    bmi_face_cell far = bmi_layer_face_cell(&twins->far, u, v, 0);
    bmi_vec forth[4];
    bmi_vec back[4];
    for (int c = 0; c < 4; c++) {
        forth[c] = bmi_vec_sub(far.corner[c], own.corner[c]);
        back[c] = bmi_vec_scale(forth[c], -1);
    }
    return !twins->motion && reaches_into(&twins->own, u, v, forth) &&
           reaches_into(&twins->far, u, v, back);
}

bmi_spot bmi_spot_at(const bmi_layer *layer, int64_t u, int64_t v)
{
    bmi_face_cell face = bmi_layer_face_cell(layer, u, v, 0);
    double depth = bmi_layer_depth(layer, u, v);
    double width = sqrt(bmi_face_cell_width_squared(&face, layer->dimension));
    return (bmi_spot){bmi_face_cell_centre(&face), inward_normal(layer, u, v), depth,
                      REACH * bmi_smaller(depth, width)};
}

/* How far a point lies above a face cell; infinite if it lies beside it. The rim counts. */
static double height_above(const bmi_face_cell *cell, int dimension, bmi_vec point)
{
    static const int ring[5] = {0, 1, 3, 2, 0};
    const double slack = 1e-6;
    const bmi_vec *p = cell->corner;
    bmi_vec offset = bmi_vec_sub(point, bmi_face_cell_centre(cell));
    if (dimension == 1) {
        bmi_vec edge = bmi_vec_sub(p[1], p[0]);
        double along = bmi_vec_dot(offset, edge) / bmi_vec_dot(edge, edge);
        return fabs(along) <= 0.5 + slack ? bmi_vec_distance(offset, bmi_vec_scale(edge, along))
                                          : INFINITY;
    }
    bmi_vec normal = bmi_vec_unit(bmi_vec_cross(bmi_vec_sub(p[3], p[0]), bmi_vec_sub(p[2], p[1])));
    for (int n = 0; n < 4; n++) {
        bmi_vec edge = bmi_vec_sub(p[ring[n + 1]], p[ring[n]]);
        double inside = bmi_vec_dot(bmi_vec_cross(edge, bmi_vec_sub(point, p[ring[n]])), normal);
        if (!(inside >= -slack * bmi_vec_dot(edge, edge))) {
            return INFINITY;
        }
    }
    return fabs(bmi_vec_dot(offset, normal));
}

bool bmi_spot_lies_on(const bmi_spot *spot, const bmi_layer *layer, int64_t u, int64_t v)
{
    bmi_face_cell face = bmi_layer_face_cell(layer, u, v, 0);
    if (bmi_layer_collapse(layer, u, v)) {
        return false;
    }
    double height = height_above(&face, layer->dimension, spot->centre);
    if (!(height <= spot->reach && height <= REACH * bmi_layer_depth(layer, u, v))) {
        return false;
    }
    /* Surfaces may meet at an angle. */
    double cosine = bmi_vec_dot(spot->inward, inward_normal(layer, u, v));
    return cosine < (layer->dimension == 2 ? -ALIKE : ALIKE);
}
