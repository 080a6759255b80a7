/* Chooses the sides of hexas that lie on a plane. No node exists yet, so their corners and the
 * points of their edges' shapes decide. */
#include "formats/yaml/recipe.h"

#include "model/geometry/motion.h"
#include "ops/conditions/rule.h"
#include "ops/mesher/edges/parametric.h"

/* Without a stated tolerance, a point may be off by this share of the side's shortest edge. */
static const double DEFAULT_SHARE = 1e-3;

bm_status bmi_recipe_plane(const bmi_yaml *yaml, const bmi_yaml_node *where, bmi_rule_space *space)
{
    const bmi_yaml_node *plane = bmi_yaml_find(where, "plane");
    const bmi_yaml_node *tolerance = bmi_yaml_find(where, "tolerance");
    *space = (bmi_rule_space){.has_plane = plane != NULL, .tolerance = -1};
    BMI_TRY(plane ? bmi_rule_parse_plane(yaml, plane, space) : BM_OK);
    BMI_TRY(bmi_yaml_real(yaml, tolerance, "a distance", &space->tolerance));
    return tolerance && (space->tolerance < 0 || !plane)
               ? BMI_YAML_FAIL(yaml, tolerance,
                               "a tolerance is a distance of 0 or more from a plane")
               : BM_OK;
}

static bmi_vec finished(const bm_blocking *blocking, bmi_vec point)
{
    return blocking->has_transform ? bmi_motion_apply(&blocking->transform, point) : point;
}

static double height_of(const bm_blocking *blocking, const bmi_rule_space *space, bmi_vec point)
{
    return fabs(bmi_vec_dot(bmi_vec_sub(finished(blocking, point), space->point), space->normal));
}

/* How far the shape of an edge, if it has one, strays from the plane. */
static double stray_of(const bm_blocking *blocking, const bmi_rule_space *space,
                       const bmi_vertex *from, const bmi_vertex *to)
{
    double most = 0;
    for (int64_t n = 0; n < blocking->shapes.count; n++) {
        const bmi_shape *shape = &blocking->shapes.items[n];
        if (!bmi_edge_same(shape->edge, (bmi_edge){from->number, to->number})) {
            continue;
        }
        for (int64_t p = 0; p < shape->point_count; p++) {
            most = fmax(most, height_of(blocking, space, shape->points[p]));
        }
        bool against = shape->edge.from != from->number;
        bmi_parametric curve = {
            .shape = shape,
            .ends = {(against ? to : from)->position, (against ? from : to)->position},
            .onto = {blocking->analytics.items, shape->analytics, shape->analytic_count}};
        if (shape->kind > BMI_SHAPE_BEZIER) {
            most = fmax(most, height_of(blocking, space, bmi_parametric_at(&curve, 0.4)));
        }
    }
    return most;
}

bool bmi_recipe_is_on_plane(const bmi_recipe_reader *self, const bmi_rule_space *space,
                            const bmi_recipe_side *side)
{
    const bm_blocking *blocking = self->blocking;
    const bmi_vertex *ring[4];
    for (int n = 0; n < 4; n++) {
        ring[n] = bmi_recipe_find_vertex(self, side->corners[bmi_yaml_corner(n)]);
        const bmi_named_point *point = ring[n] ? bmi_bound_point(blocking, ring[n]->binding) : NULL;
        if (!ring[n] || (point && point->unplaced)) {
            return false;
        }
    }
    double shortest = INFINITY;
    double highest = 0;
    for (int n = 0; n < 4; n++) {
        double length = bmi_vec_distance(finished(blocking, ring[n]->position),
                                         finished(blocking, ring[(n + 1) % 4]->position));
        shortest = length > 0 ? fmin(shortest, length) : shortest;
        highest = fmax(highest, height_of(blocking, space, ring[n]->position));
    }
    double tolerance = space->tolerance >= 0 ? space->tolerance : DEFAULT_SHARE * shortest;
    for (int n = 0; n < 4 && highest <= tolerance; n++) {
        highest = fmax(highest, stray_of(blocking, space, ring[n], ring[(n + 1) % 4]));
    }
    return highest <= tolerance;
}
