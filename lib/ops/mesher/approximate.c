/* Restates what only blockMesh has in ICEM's terms. Plane arcs, polylines and gradings by one ratio
 * come out the same. Other curves become splines through points on them, and sections a hyperbolic
 * law with the same first and last cell. */
#include "model/geometry/motion.h"
#include "ops/mesher/mesh.h"
#include "ops/mesher/spacing/grading.h"

enum { SPLINE_POINTS = 15 };

static bmi_vec finished(const bm_blocking *blocking, bmi_vec point)
{
    return blocking->has_transform ? bmi_motion_apply(&blocking->transform, point) : point;
}

static bool is_plane_arc(const bmi_parametric *curve)
{
    bmi_vec chord = bmi_vec_unit(bmi_vec_sub(curve->ends[1], curve->ends[0]));
    return curve->shape->kind == BMI_SHAPE_TURN &&
           fabs(bmi_vec_dot(chord, bmi_vec_unit(curve->shape->axis))) < 1e-9;
}

static bm_status restate_shape(const bmi_mesh *mesh, bm_blocking *copy, bmi_shape *shape)
{
    int64_t end = bmi_mesh_line_end(mesh, shape->edge);
    const bmi_parametric *curve = NULL;
    if (bmi_shape_is_parametric(shape)) {
        const bmi_line *line = end >= 0 ? &mesh->lines.items[end / 2] : NULL;
        curve = line && line->curve.shape ? &line->curve : NULL;
        shape->kind = curve ? BMI_SHAPE_THROUGH : BMI_SHAPE_POLYLINE;
        shape->point_count = !curve ? 0 : is_plane_arc(curve) ? 1 : SPLINE_POINTS;
    }
    const bmi_vec *stated = shape->points;
    BMI_TRY(BMI_BLOCKING_NEW(copy, shape->points, shape->point_count));
    for (int64_t n = 0; n < shape->point_count; n++) {
        double t = (double)(n + 1) / (double)(shape->point_count + 1);
        shape->points[n] = finished(copy, curve ? bmi_parametric_at(curve, t) : stated[n]);
    }
    return BM_OK;
}

static double cell_length(const bmi_mesh *mesh, const bmi_line *line,
                          const bmi_graded_edge *division, int64_t cell)
{
    bmi_vec ends[2];
    for (int n = 0; n < 2; n++) {
        double t = bmi_divide_at(division, cell + n);
        ends[n] =
            finished(mesh->blocking, bmi_line_at(mesh, line, line->grading_against ? 1 - t : t));
    }
    return bmi_vec_distance(ends[0], ends[1]);
}

static bm_status restate_grading(const bmi_mesh *mesh, bm_blocking *copy, const bmi_line *line)
{
    const bmi_grading *grading = line->grading;
    if (!grading || grading->count == 0 || line->intervals < 2 ||
        (grading->count == 1 && grading->sections[0].ratio == 1)) {
        return BM_OK;
    }
    bmi_bunching bunching = {.edge = bmi_line_edge(mesh, line, line->grading_against),
                             .law = grading->count == 1 ? BMI_LAW_GEOMETRIC1 : BMI_LAW_HYPERBOLIC};
    bmi_graded_edge division = {*grading, line->intervals, false};
    if (grading->count == 1) {
        bunching.ends[0].ratio = pow(grading->sections[0].ratio, 1 / (double)(line->intervals - 1));
    } else {
        bunching.ends[0].spacing = cell_length(mesh, line, &division, 0);
        bunching.ends[1].spacing = cell_length(mesh, line, &division, line->intervals - 1);
    }
    return BMI_PUSH(&copy->bunchings, bunching);
}

/* Keeps the bunchings that are no gradings, with their lengths to the transform's mean scale. */
static void keep_laws(bm_blocking *copy)
{
    bmi_vec axes[3];
    for (int a = 0; a < 3; a++) {
        axes[a] = bmi_motion_turn(&copy->transform, (bmi_vec){a == 0, a == 1, a == 2});
    }
    double scale =
        copy->has_transform ? cbrt(bmi_vec_dot(axes[0], bmi_vec_cross(axes[1], axes[2]))) : 1;
    int64_t kept = 0;
    for (int64_t n = 0; n < copy->bunchings.count; n++) {
        bmi_bunching bunching = copy->bunchings.items[n];
        bunching.cap *= scale;
        bunching.ends[0].spacing *= scale;
        bunching.ends[1].spacing *= scale;
        copy->bunchings.items[kept] = bunching;
        kept += bunching.grading.count == 0;
    }
    copy->bunchings.count = kept;
}

bm_status bmi_approximate(bmi_mesh *mesh, bm_blocking *copy)
{
    BMI_TRY(bmi_find_segments(mesh));
    BMI_TRY(bmi_find_lines(mesh));
    BMI_TRY(bmi_trace_lines(mesh));
    keep_laws(copy);
    for (int64_t n = 0; n < mesh->lines.count; n++) {
        BMI_TRY(restate_grading(mesh, copy, &mesh->lines.items[n]));
    }
    for (int64_t n = 0; n < copy->shapes.count; n++) {
        BMI_TRY(restate_shape(mesh, copy, &copy->shapes.items[n]));
    }
    for (int64_t n = 0; n < copy->vertices.count; n++) {
        copy->vertices.items[n].position = finished(copy, copy->vertices.items[n].position);
    }
    for (int64_t n = 0; n < copy->points.count; n++) {
        copy->points.items[n].position = finished(copy, copy->points.items[n].position);
    }
    for (int64_t n = 0; n < copy->superblocks.count; n++) {
        bmi_superblock *block = &copy->superblocks.items[n];
        block->gradings = NULL;
        memset(block->analytics, 0, sizeof block->analytics);
    }
    copy->from_edges = copy->has_transform = false;
    copy->analytics.count = 0;
    return bmi_blocking_seal(copy);
}
