/* Gives each line its path. The stated shape, or a straight line, is only a guide: the path
 * follows the curve that the edge is tied to, or is the guide's projection onto its surfaces. A
 * line whose shape is linked to another's is traced after that one. */
#include "model/geometry/motion.h"
#include "ops/mesher/mesh.h"
#include "support/parallel.h"

enum { CURVE_SAMPLES = 128, LINK_SAMPLES = 64, PROJECTION_DEPTH = 14, MOST_PROJECTIONS = 8 };

/* A step that is still this fraction of the edge after all halvings is a jump: it is over 30
 * times as long as an even step at that depth. */
static const double JUMP_FRACTION = 0.002;

/* What a stretch of a line lies on; neither if it is free. */
typedef struct association {
    const bmi_joined_curve *joined;
    const bmi_target *target;
} association;

typedef struct projection {
    const bmi_edge_path *guide;
    const bmi_target *target;
} projection;

static bmi_vec on_surface(double fraction, const void *payload)
{
    const projection *self = payload;
    return bmi_project(self->target,
                       bmi_edge_path_at(self->guide, fraction * bmi_edge_path_length(self->guide)),
                       NULL);
}

/* Whether the nearest point jumps somewhere, as it does from side to side of a trailing edge. */
static bool jumps(const bmi_trace *trace, double length)
{
    for (int64_t n = 1; n < trace->count; n++) {
        const bmi_trace_point *point = &trace->items[n];
        if (point->t - point[-1].t <= ldexp(1, -PROJECTION_DEPTH) &&
            bmi_vec_distance(point->at, point[-1].at) > JUMP_FRACTION * length) {
            return true;
        }
    }
    return false;
}

/* Drops the points at which a trace turns back on itself. */
static void drop_reversals(bmi_trace *trace)
{
    bmi_trace_point *points = trace->items;
    int64_t kept = 0;
    for (int64_t n = 0; n < trace->count; n++) {
        while (kept > 1 && bmi_vec_dot(bmi_vec_sub(points[kept - 1].at, points[kept - 2].at),
                                       bmi_vec_sub(points[n].at, points[kept - 1].at)) <= 0) {
            kept--;
        }
        points[kept++] = points[n];
    }
    trace->count = kept;
}

/* A jump is mended by projecting the result again, which starts nearer to the surface. */
static bm_status project_path(const bmi_target *target, const bmi_edge_path *guide,
                              bmi_trace *trace, bmi_edge_path *again)
{
    for (int round = 1;; round++) {
        projection payload = {guide, target};
        bmi_tracer tracer = {on_surface, &payload, 2 * BMI_CURVE_SAG,
                             guide->steps.count > 2 ? 6 : 4, PROJECTION_DEPTH};
        trace->count = 0;
        BMI_TRY(bmi_trace_between(&tracer, 0, 1, trace));
        if (round == MOST_PROJECTIONS || !jumps(trace, bmi_edge_path_length(guide))) {
            return BM_OK;
        }
        drop_reversals(trace);
        again->steps.count = 0;
        BMI_TRY(bmi_edge_path_add_trace(again, trace, false, (bmi_edge_step){.family = -1}));
        guide = again;
    }
}

static bm_status follow(association under, const bmi_edge_path *guide, bmi_edge_path *path)
{
    if (under.joined) {
        return bmi_joined_curve_follow(under.joined, guide, path);
    }
    if (!under.target) {
        return bmi_edge_path_add_part(path, guide, 0, bmi_edge_path_length(guide));
    }
    bmi_trace trace = {0};
    bmi_edge_path again = {0};
    bm_status status = project_path(under.target, guide, &trace, &again);
    if (status == BM_OK) {
        bmi_edge_step pattern = {.target = under.target, .family = -1};
        status = bmi_edge_path_add_trace(path, &trace, false, pattern);
    }
    free(trace.items);
    free(again.steps.items);
    return status;
}

static bm_status follow_and_measure(bmi_line *line, association under, const bmi_edge_path *guide,
                                    bmi_edge_path *path)
{
    double before = bmi_edge_path_length(path);
    BMI_TRY(follow(under, guide, path));
    line->unprojected_length +=
        under.target ? bmi_edge_path_length(guide) : bmi_edge_path_length(path) - before;
    return BM_OK;
}

static association association_of(const bmi_mesh *mesh, const bmi_line *line, int64_t piece)
{
    const bmi_shape *shape = line->shape;
    if (!shape) {
        const bmi_segment *first =
            bmi_mesh_segment(mesh, bmi_line_vertex(mesh, line, 0), bmi_line_vertex(mesh, line, 1));
        return (association){.target = first->target};
    }
    bmi_binding binding = shape->bindings ? shape->bindings[piece] : (bmi_binding){0};
    return (association){bmi_mesh_joined_curve(mesh, binding),
                         binding.kind == BM_ON_SURFACE ? bmi_mesh_target(mesh, binding.target)
                                                       : NULL};
}

static bool same_association(association a, association b)
{
    return a.joined == b.joined && a.target == b.target;
}

/* The pieces of a polyline may lie on different things. */
static bm_status follow_polyline(const bmi_mesh *mesh, bmi_line *line, const bmi_vec endpoints[2],
                                 bmi_edge_path *guide, bmi_edge_path *path)
{
    int64_t count = line->shape ? line->shape->point_count : 0;
    BMI_TRY(bmi_edge_path_line_to(guide, endpoints[0]));
    for (int64_t piece = 0; piece <= count; piece++) {
        bmi_vec end = piece < count ? line->shape->points[piece] : endpoints[1];
        association under = association_of(mesh, line, piece);
        association next = piece < count ? association_of(mesh, line, piece + 1) : under;
        bool changes = !same_association(under, next);
        const bmi_joined_curve *joined = under.joined ? under.joined : next.joined;
        const bmi_target *target = under.target ? under.target : next.target;
        if (changes) {
            end = joined ? bmi_joined_curve_nearest(joined, end) : bmi_project(target, end, NULL);
        }
        BMI_TRY(bmi_edge_path_line_to(guide, end));
        if (changes || piece == count) {
            BMI_TRY(follow_and_measure(line, under, guide, path));
            guide->steps.count = 0;
            BMI_TRY(bmi_edge_path_line_to(guide, end));
        }
    }
    return BM_OK;
}

bm_status bmi_trace_shape(bmi_line *line, const bmi_shape *shape, const bmi_vec endpoints[2],
                          bmi_edge_path *path)
{
    BMI_TRY(bmi_shape_spline(shape, endpoints[0], endpoints[1], &line->spline));
    const bmi_spline *spline = line->spline;
    bmi_trace trace = {0};
    bm_status status = bmi_trace_curve(spline, BMI_CURVE_SAG, &trace);
    if (status == BM_OK) {
        status = bmi_edge_path_add_trace(path, &trace, false,
                                         (bmi_edge_step){.spline = spline, .family = -1});
    }
    free(trace.items);
    return status;
}

bmi_vec bmi_line_bulge(const bmi_mesh *mesh, const bmi_line *line, double fraction)
{
    bmi_vec on_chord = bmi_vec_mix(bmi_line_endpoint(mesh, line, 0)->at,
                                   bmi_line_endpoint(mesh, line, 1)->at, fraction);
    return bmi_vec_sub(bmi_line_at(mesh, line, fraction), on_chord);
}

/* The parameter at a fraction of the length, for a law that is about lengths. */
static double parameter_at(const bmi_edge_path *path, double fraction)
{
    double length = fraction * bmi_edge_path_length(path);
    const bmi_edge_step *step = bmi_edge_path_step_at(path, length);
    if (path->steps.count < 2 || fraction >= 1) {
        return fraction;
    }
    double share = (length - step[-1].length) / (step->length - step[-1].length);
    return step[-1].t[1] + share * (step->t[1] - step[-1].t[1]);
}

/* The path only measures such a line; its points come from the formula. */
static bm_status trace_parametric(const bmi_mesh *mesh, bmi_line *line)
{
    BMI_TRY(bmi_parametric_open(&line->curve, line->shape, mesh->blocking->analytics.items,
                                bmi_line_endpoint(mesh, line, line->shape_against)->at,
                                bmi_line_endpoint(mesh, line, !line->shape_against)->at));
    for (int n = 0; n <= CURVE_SAMPLES; n++) {
        double t = (double)n / CURVE_SAMPLES;
        bmi_vec at = bmi_parametric_at(&line->curve, line->shape_against ? 1 - t : t);
        BMI_TRY(bmi_edge_path_add(&line->path, (bmi_edge_step){at, .t = {t, t}, .family = -1}));
    }
    line->unprojected_length = bmi_edge_path_length(&line->path);
    return BM_OK;
}

bmi_vec bmi_line_at(const bmi_mesh *mesh, const bmi_line *line, double fraction)
{
    const bmi_edge_path *path = &line->path;
    if (bmi_shape_is_parametric(line->shape)) {
        double t = line->bunched && !line->grading ? parameter_at(path, fraction) : fraction;
        return bmi_parametric_at(&line->curve, line->shape_against ? 1 - t : t);
    }
    bmi_vec first = bmi_vec_sub(bmi_line_endpoint(mesh, line, 0)->at, path->steps.items[0].at);
    bmi_vec last = bmi_vec_sub(bmi_line_endpoint(mesh, line, 1)->at,
                               path->steps.items[path->steps.count - 1].at);
    return bmi_vec_add(bmi_edge_path_at(path, fraction * bmi_edge_path_length(path)),
                       bmi_vec_mix(first, last, fraction));
}

/* The other line's shape, rotated by the least angle and scaled so that its chord becomes this
 * one's. */
static bm_status trace_link(const bmi_mesh *mesh, bmi_line *line, int64_t source_end,
                            const bmi_vec endpoints[2], bmi_edge_path *guide)
{
    const bmi_line *source = &mesh->lines.items[source_end / 2];
    int start = (int)(source_end % 2);
    bmi_vec origin = bmi_line_endpoint(mesh, source, start)->at;
    bmi_vec theirs = bmi_vec_sub(bmi_line_endpoint(mesh, source, !start)->at, origin);
    bmi_vec ours = bmi_vec_sub(endpoints[1], endpoints[0]);
    bmi_vec axis = bmi_vec_cross(theirs, ours);
    double sine = bmi_vec_length(axis);
    bm_motion rotation = sine > 1e-12 * bmi_vec_length(theirs) * bmi_vec_length(ours)
                             ? bmi_motion_about(axis, atan2(sine, bmi_vec_dot(theirs, ours)))
                             : bmi_motion_identity();
    double scale = bmi_clamp(bmi_vec_length(ours) / bmi_vec_length(theirs), 0, 1e12);
    bmi_vec points[LINK_SAMPLES - 1];
    for (int n = 1; n < LINK_SAMPLES; n++) {
        double fraction = (double)n / LINK_SAMPLES;
        bmi_vec reach =
            bmi_vec_sub(bmi_line_at(mesh, source, start ? 1 - fraction : fraction), origin);
        double along =
            bmi_clamp(bmi_vec_dot(reach, theirs) / bmi_vec_dot(theirs, theirs), -1e6, 1e6);
        bmi_vec bulge =
            bmi_motion_turn(&rotation, bmi_vec_sub(reach, bmi_vec_scale(theirs, along)));
        bulge = bmi_vec_scale(bulge, scale * line->shape->factor);
        points[n - 1] = bmi_vec_add(bmi_vec_mix(endpoints[0], endpoints[1], along),
                                    bmi_vec_length(bulge) < 1e60 ? bulge : (bmi_vec){0, 0, 0});
    }
    bmi_shape shape = {
        .kind = BMI_SHAPE_THROUGH, .points = points, .point_count = LINK_SAMPLES - 1};
    return bmi_trace_shape(line, &shape, endpoints, guide);
}

static int64_t link_of(const bmi_mesh *mesh, const bmi_line *line)
{
    return line->shape && line->shape->linked ? bmi_mesh_line_end(mesh, line->shape->link) : -1;
}

/* Makes the path the way that the shape is stated, from `endpoints[0]`. */
static bm_status trace_as_stated(const bmi_mesh *mesh, bmi_line *line, int64_t link,
                                 bmi_edge_path *guide, bmi_edge_path *path)
{
    const bmi_shape *shape = line->shape;
    bmi_vec endpoints[2] = {bmi_line_endpoint(mesh, line, line->shape_against)->at,
                            bmi_line_endpoint(mesh, line, !line->shape_against)->at};
    if (link < 0 && (!shape || shape->kind == BMI_SHAPE_POLYLINE)) {
        return follow_polyline(mesh, line, endpoints, guide, path);
    }
    BMI_TRY(link >= 0 ? trace_link(mesh, line, link, endpoints, guide)
                      : bmi_trace_shape(line, shape, endpoints, guide));
    return follow_and_measure(line, association_of(mesh, line, 0), guide, path);
}

static bm_status trace_line(const bmi_mesh *mesh, bmi_line *line, int64_t link)
{
    if (bmi_shape_is_parametric(line->shape)) {
        return trace_parametric(mesh, line);
    }
    bmi_edge_path guide = {0};
    bmi_edge_path path = {0};
    bm_status status = trace_as_stated(mesh, line, link, &guide, &path);
    free(guide.steps.items);
    if (status == BM_OK && !line->shape_against) {
        line->path = path;
        return BM_OK;
    }
    if (status == BM_OK) {
        status = bmi_edge_path_add_part(&line->path, &path, bmi_edge_path_length(&path), 0);
    }
    free(path.steps.items);
    return status;
}

static bm_status trace_unlinked(int64_t n, int32_t worker, void *payload)
{
    (void)worker;
    const bmi_mesh *mesh = payload;
    bmi_line *line = &mesh->lines.items[n];
    return link_of(mesh, line) < 0 ? trace_line(mesh, line, -1) : BM_OK;
}

static bool is_traced(const bmi_mesh *mesh, int64_t line)
{
    return mesh->lines.items[line].path.steps.count > 0;
}

void bmi_warn_of_link(bmi_mesh *mesh, bmi_edge edge, const char *what, bmi_edge link,
                      const char *cause)
{
    if (bmi_mesh_may_warn(mesh, BMI_MESH_WARNING_LINK)) {
        bmi_mesh_warn(mesh,
                      "edge %" PRId64 "-%" PRId64 " cannot take its %s from edge %" PRId64
                      "-%" PRId64 ": %s",
                      edge.from, edge.to, what, link.from, link.to, cause);
    }
}

/* Follows the links from a line to one that is traced, and traces those on the way, last first. */
static bm_status trace_chain(bmi_mesh *mesh, int64_t first, int64_t *chain, bool *seen)
{
    int64_t count = 0;
    for (int64_t n = first; !is_traced(mesh, n) && !seen[n];
         n = link_of(mesh, &mesh->lines.items[n]) / 2) {
        seen[n] = true;
        chain[count++] = n;
    }
    while (count > 0) {
        bmi_line *line = &mesh->lines.items[chain[--count]];
        int64_t link = link_of(mesh, line);
        if (line->shape && !is_traced(mesh, link / 2)) {
            bmi_warn_of_link(mesh, line->shape->edge, "shape", line->shape->link,
                             "the links form a ring");
            link = -1;
        }
        BMI_TRY(trace_line(mesh, line, link));
    }
    return BM_OK;
}

bm_status bmi_trace_lines(bmi_mesh *mesh)
{
    int64_t count = mesh->lines.count;
    BMI_TRY(bmi_parallel_for(mesh->context, "tracing edges", count, trace_unlinked, mesh));
    int64_t *chain = NULL;
    bool *seen = NULL;
    bm_status status = BMI_NEW(chain, count);
    status = status == BM_OK ? BMI_NEW_ZEROED(seen, count) : status;
    for (int64_t n = 0; status == BM_OK && n < count; n++) {
        const bmi_line *line = &mesh->lines.items[n];
        if (line->shape && line->shape->linked && link_of(mesh, line) < 0) {
            bmi_warn_of_link(mesh, line->shape->edge, "shape", line->shape->link,
                             "no live block has that edge");
        }
        status = trace_chain(mesh, n, chain, seen);
    }
    free(chain);
    free(seen);
    return status;
}
