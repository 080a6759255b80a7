/* Gives each line its path: the stated shape, laid onto the curve or the surfaces it is tied to. */
#include "model/motion.h"
#include "ops/mesher/mesh.h"
#include "support/parallel.h"

enum { LINK_SAMPLES = 64, DRAPE_DEPTH = 14, MOST_DRAPES = 8 };

static const double LEAP_SHARE = 0.002;

/* What a stretch of a line lies on; neither if it is free. */
typedef struct bed {
    const bmi_track *track;
    const bmi_target *target;
} bed;

typedef struct draped {
    const bmi_path *guide;
    const bmi_target *target;
} draped;

static bmi_vec on_surface(double share, const void *payload)
{
    const draped *self = payload;
    return bmi_project(self->target, bmi_path_at(self->guide, share * bmi_path_length(self->guide)),
                       NULL);
}

/* Whether the nearest point leaps somewhere, as it does from side to side of a trailing edge. */
static bool leaps(const bmi_trace *trace, double length)
{
    for (int64_t n = 1; n < trace->count; n++) {
        const bmi_trace_point *point = &trace->items[n];
        if (point->t - point[-1].t <= ldexp(1, -DRAPE_DEPTH) &&
            bmi_vec_distance(point->at, point[-1].at) > LEAP_SHARE * length) {
            return true;
        }
    }
    return false;
}

/* Drops the points at which a trace turns back on itself. */
static void cut_spurs(bmi_trace *trace)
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

/* A leap is mended by draping the result again, which starts nearer to the surface. */
static bm_status drape(const bmi_target *target, const bmi_path *guide, bmi_trace *trace,
                       bmi_path *again)
{
    for (int round = 1;; round++) {
        draped payload = {guide, target};
        bmi_tracer tracer = {on_surface, &payload, 2 * BMI_CURVE_SAG,
                             guide->steps.count > 2 ? 6 : 4, DRAPE_DEPTH};
        trace->count = 0;
        BMI_TRY(bmi_trace_between(&tracer, 0, 1, trace));
        if (round == MOST_DRAPES || !leaps(trace, bmi_path_length(guide))) {
            return BM_OK;
        }
        cut_spurs(trace);
        again->steps.count = 0;
        BMI_TRY(bmi_path_add_trace(again, trace, false, (bmi_step){.family = -1}));
        guide = again;
    }
}

static bm_status lay(bed under, const bmi_path *guide, bmi_path *path)
{
    if (under.track) {
        return bmi_track_follow(under.track, guide, path);
    }
    if (!under.target) {
        return bmi_path_add_part(path, guide, 0, bmi_path_length(guide));
    }
    bmi_trace trace = {0};
    bmi_path again = {0};
    bm_status status = drape(under.target, guide, &trace, &again);
    if (status == BM_OK) {
        bmi_step model = {.target = under.target, .family = -1};
        status = bmi_path_add_trace(path, &trace, false, model);
    }
    free(trace.items);
    free(again.steps.items);
    return status;
}

static bm_status lay_and_measure(bmi_line *line, bed under, const bmi_path *guide, bmi_path *path)
{
    double before = bmi_path_length(path);
    BMI_TRY(lay(under, guide, path));
    line->undraped_length += under.target ? bmi_path_length(guide) : bmi_path_length(path) - before;
    return BM_OK;
}

static bed bed_of(const bmi_mesh *mesh, const bmi_line *line, int64_t piece)
{
    const bmi_shape *shape = line->shape;
    if (!shape) {
        const bmi_segment *first =
            bmi_mesh_segment(mesh, bmi_line_vertex(mesh, line, 0), bmi_line_vertex(mesh, line, 1));
        return (bed){.target = first->target};
    }
    bmi_binding binding = shape->bindings ? shape->bindings[piece] : (bmi_binding){0};
    return (bed){bmi_mesh_track(mesh, binding),
                 binding.kind == BM_ON_SURFACE ? bmi_mesh_target(mesh, binding.target) : NULL};
}

static bool same_bed(bed a, bed b)
{
    return a.track == b.track && a.target == b.target;
}

/* The pieces of a polyline may lie on different things. */
static bm_status lay_polyline(const bmi_mesh *mesh, bmi_line *line, const bmi_vec tips[2],
                              bmi_path *guide, bmi_path *path)
{
    int64_t count = line->shape ? line->shape->point_count : 0;
    BMI_TRY(bmi_path_line_to(guide, tips[0]));
    for (int64_t piece = 0; piece <= count; piece++) {
        bmi_vec end = piece < count ? line->shape->points[piece] : tips[1];
        bed under = bed_of(mesh, line, piece);
        bed next = piece < count ? bed_of(mesh, line, piece + 1) : under;
        bool changes = !same_bed(under, next);
        const bmi_track *track = under.track ? under.track : next.track;
        const bmi_target *target = under.target ? under.target : next.target;
        if (changes) {
            end = track ? bmi_track_nearest(track, end) : bmi_project(target, end, NULL);
        }
        BMI_TRY(bmi_path_line_to(guide, end));
        if (changes || piece == count) {
            BMI_TRY(lay_and_measure(line, under, guide, path));
            guide->steps.count = 0;
            BMI_TRY(bmi_path_line_to(guide, end));
        }
    }
    return BM_OK;
}

bm_status bmi_trace_shape(bmi_line *line, const bmi_shape *shape, const bmi_vec tips[2],
                          bmi_path *path)
{
    BMI_TRY(bmi_shape_spline(shape, tips[0], tips[1], &line->spline));
    const bmi_spline *spline = line->spline;
    bmi_trace trace = {0};
    bm_status status = bmi_trace_curve(spline, BMI_CURVE_SAG, &trace);
    if (status == BM_OK) {
        status =
            bmi_path_add_trace(path, &trace, false, (bmi_step){.spline = spline, .family = -1});
    }
    free(trace.items);
    return status;
}

bmi_vec bmi_line_bulge(const bmi_mesh *mesh, const bmi_line *line, double share)
{
    bmi_vec on_chord =
        bmi_vec_mix(bmi_line_tip(mesh, line, 0)->at, bmi_line_tip(mesh, line, 1)->at, share);
    return bmi_vec_sub(bmi_line_at(mesh, line, share), on_chord);
}

bmi_vec bmi_line_at(const bmi_mesh *mesh, const bmi_line *line, double share)
{
    const bmi_path *path = &line->path;
    bmi_vec first = bmi_vec_sub(bmi_line_tip(mesh, line, 0)->at, path->steps.items[0].at);
    bmi_vec last =
        bmi_vec_sub(bmi_line_tip(mesh, line, 1)->at, path->steps.items[path->steps.count - 1].at);
    return bmi_vec_add(bmi_path_at(path, share * bmi_path_length(path)),
                       bmi_vec_mix(first, last, share));
}

/* The other line's shape, turned the least and scaled so that its chord becomes this one's. */
static bm_status trace_link(const bmi_mesh *mesh, bmi_line *line, int64_t source_end,
                            const bmi_vec tips[2], bmi_path *guide)
{
    const bmi_line *source = &mesh->lines.items[source_end / 2];
    int start = (int)(source_end % 2);
    bmi_vec origin = bmi_line_tip(mesh, source, start)->at;
    bmi_vec theirs = bmi_vec_sub(bmi_line_tip(mesh, source, !start)->at, origin);
    bmi_vec ours = bmi_vec_sub(tips[1], tips[0]);
    bmi_vec axis = bmi_vec_cross(theirs, ours);
    double sine = bmi_vec_length(axis);
    bm_motion turn = sine > 1e-12 * bmi_vec_length(theirs) * bmi_vec_length(ours)
                         ? bmi_motion_about(axis, atan2(sine, bmi_vec_dot(theirs, ours)))
                         : bmi_motion_identity();
    double scale = bmi_clamp(bmi_vec_length(ours) / bmi_vec_length(theirs), 0, 1e12);
    bmi_vec points[LINK_SAMPLES - 1];
    for (int n = 1; n < LINK_SAMPLES; n++) {
        double share = (double)n / LINK_SAMPLES;
        bmi_vec reach = bmi_vec_sub(bmi_line_at(mesh, source, start ? 1 - share : share), origin);
        double along =
            bmi_clamp(bmi_vec_dot(reach, theirs) / bmi_vec_dot(theirs, theirs), -1e6, 1e6);
        bmi_vec bulge = bmi_motion_turn(&turn, bmi_vec_sub(reach, bmi_vec_scale(theirs, along)));
        bulge = bmi_vec_scale(bulge, scale * line->shape->factor);
        points[n - 1] = bmi_vec_add(bmi_vec_mix(tips[0], tips[1], along),
                                    bmi_vec_length(bulge) < 1e60 ? bulge : (bmi_vec){0, 0, 0});
    }
    bmi_shape shape = {
        .kind = BMI_SHAPE_THROUGH, .points = points, .point_count = LINK_SAMPLES - 1};
    return bmi_trace_shape(line, &shape, tips, guide);
}

static int64_t link_of(const bmi_mesh *mesh, const bmi_line *line)
{
    return line->shape && line->shape->linked ? bmi_mesh_line_end(mesh, line->shape->link) : -1;
}

/* Makes the path the way that the shape is stated, from `tips[0]`. */
static bm_status trace_as_stated(const bmi_mesh *mesh, bmi_line *line, int64_t link,
                                 bmi_path *guide, bmi_path *path)
{
    const bmi_shape *shape = line->shape;
    bmi_vec tips[2] = {bmi_line_tip(mesh, line, line->shape_against)->at,
                       bmi_line_tip(mesh, line, !line->shape_against)->at};
    if (link < 0 && (!shape || shape->kind == BMI_SHAPE_POLYLINE)) {
        return lay_polyline(mesh, line, tips, guide, path);
    }
    BMI_TRY(link >= 0 ? trace_link(mesh, line, link, tips, guide)
                      : bmi_trace_shape(line, shape, tips, guide));
    return lay_and_measure(line, bed_of(mesh, line, 0), guide, path);
}

static bm_status trace_line(const bmi_mesh *mesh, bmi_line *line, int64_t link)
{
    bmi_path guide = {0};
    bmi_path path = {0};
    bm_status status = trace_as_stated(mesh, line, link, &guide, &path);
    free(guide.steps.items);
    if (status == BM_OK && !line->shape_against) {
        line->path = path;
        return BM_OK;
    }
    if (status == BM_OK) {
        status = bmi_path_add_part(&line->path, &path, bmi_path_length(&path), 0);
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

static void warn_of_link(bmi_mesh *mesh, const bmi_shape *shape, const char *cause)
{
    if (bmi_mesh_tells_of(mesh, BMI_TROUBLE_LINK)) {
        bmi_mesh_warn(mesh,
                      "edge %" PRId64 "-%" PRId64 " cannot take its shape from edge %" PRId64
                      "-%" PRId64 ": %s",
                      shape->edge.from, shape->edge.to, shape->link.from, shape->link.to, cause);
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
            warn_of_link(mesh, line->shape, "the links form a ring");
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
            warn_of_link(mesh, line->shape, "no live block has that edge");
        }
        status = trace_chain(mesh, n, chain, seen);
    }
    free(chain);
    free(seen);
    return status;
}
