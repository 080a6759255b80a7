/* Periodic joins. A boundary side whose vertices all have twins, which make another boundary side,
 * is joined to that. Such sides that touch form a region, and one motion is fitted to each pair of
 * regions. The nodes of the second region are then the images of the first one's, so they match to
 * the last digit; but blocks that are blended from their edges keep their own. */
#include "model/geometry/motion.h"
#include "ops/mesher/mesh.h"
#include "support/number/number.h"
#include "support/sets.h"

/* Twins that the fitted motion misses by this fraction of their region's size get a warning. */
static const double MISFIT_FRACTION = 1e-4;

typedef struct matcher {
    bmi_mesh *mesh;
    int64_t periodicity;
    int64_t *twins;   /* of each vertex, or -1 */
    int64_t *regions; /* disjoint sets of vertices */
    int64_t *motions; /* for the vertex that stands for a region; -1 if it has none yet */
    BMI_LIST(int64_t) members;
} matcher;

static bmi_corners outer_corners(const bmi_superface *face)
{
    int64_t p = face->size[0] - 1;
    int64_t q = face->size[1] - 1;
    return (bmi_corners){{bmi_superface_vertex(face, 0, 0), bmi_superface_vertex(face, p, 0),
                          bmi_superface_vertex(face, 0, q), bmi_superface_vertex(face, p, q)}};
}

/* False unless all corners have twins, and those lie elsewhere unless they are on the axis. */
static bool map_corners(const matcher *self, bmi_corners corners, bmi_corners *image)
{
    bool moves = false;
    for (int c = 0; c < 4; c++) {
        image->at[c] = self->twins[corners.at[c]];
        moves = moves || image->at[c] != corners.at[c];
        for (int other = 0; other < 4; other++) {
            if (image->at[c] < 0 ||
                (image->at[c] == corners.at[other] && image->at[c] != corners.at[c])) {
                return false;
            }
        }
    }
    return moves;
}

/* Hidden vertices state no twins. They get them from block faces whose corners are twins. */
static void match_hidden(matcher *self, const bmi_superface *own, bmi_corners image)
{
    const bmi_mesh *mesh = self->mesh;
    int64_t faces = 2 * (int64_t)mesh->blocking->dimension;
    int64_t last[2] = {own->size[0] - 1, own->size[1] - 1};
    for (int64_t n = 0; n < faces * mesh->blocks.count; n++) {
        bmi_superface far = bmi_superface_of(&mesh->blocks.items[n / faces], (bm_face)(n % faces));
        bmi_quad_orientation orientation = bmi_corners_match(image, outer_corners(&far), -1);
        if (orientation < 0 || far.size[orientation >> 2] != own->size[0] ||
            far.size[!(orientation >> 2)] != own->size[1]) {
            continue;
        }
        for (int64_t v = 0; v < own->size[0] * own->size[1]; v++) {
            int64_t vertex = bmi_superface_vertex(own, v % own->size[0], v / own->size[0]);
            int64_t there =
                bmi_oriented_node(orientation, last, v % own->size[0], v / own->size[0]);
            if (self->twins[vertex] < 0) {
                self->twins[vertex] =
                    bmi_superface_vertex(&far, there % far.size[0], there / far.size[0]);
            }
        }
    }
}

static void list_twins(matcher *self)
{
    const bmi_mesh *mesh = self->mesh;
    const bmi_periodicity *stated = &mesh->blocking->periodicities.items[self->periodicity];
    for (int64_t n = 0; n < mesh->vertices.count; n++) {
        self->twins[n] = self->motions[n] = -1;
    }
    for (int64_t n = 0; n < stated->twin_count; n++) {
        int64_t from = bmi_mesh_vertex_numbered(mesh, stated->twins[n].from);
        int64_t to = bmi_mesh_vertex_numbered(mesh, stated->twins[n].to);
        if (from >= 0 && to >= 0 && self->twins[from] < 0 && self->twins[to] < 0) {
            self->twins[from] = to;
            self->twins[to] = from;
        }
    }
    int64_t faces = 2 * (int64_t)mesh->blocking->dimension;
    for (int64_t n = 0; n < faces * mesh->blocks.count; n++) {
        bmi_superface own = bmi_superface_of(&mesh->blocks.items[n / faces], (bm_face)(n % faces));
        bmi_corners image;
        if ((own.size[0] > 2 || own.size[1] > 2) &&
            map_corners(self, outer_corners(&own), &image)) {
            match_hidden(self, &own, image);
        }
    }
}

/* The side's twin, if both are free to be joined. */
static bmi_side *find_twin(const matcher *self, const bmi_side *side,
                           bmi_quad_orientation *orientation)
{
    bmi_corners image;
    if (side->use_count != 1 || side->pole || side->twin >= 0 ||
        !map_corners(self, side->uses[0].corners, &image)) {
        return NULL;
    }
    bmi_side *twin = bmi_mesh_side(self->mesh, image);
    if (!twin || twin == side || twin->use_count != 1 || twin->twin >= 0) {
        return NULL;
    }
    *orientation = bmi_corners_match(image, twin->uses[0].corners, -1);
    return twin;
}

/* Unites the side's vertices that are off the axis, and gives the one that stands for them. */
static int64_t region_of(matcher *self, const bmi_side *side)
{
    int64_t first = -1;
    for (int c = 0; c < 4; c++) {
        int64_t vertex = side->uses[0].corners.at[c];
        if (self->twins[vertex] != vertex) {
            first = first < 0 ? vertex : first;
            bmi_sets_unite(self->regions, first, vertex);
        }
    }
    return first < 0 ? side->uses[0].corners.at[0] : bmi_sets_find(self->regions, first);
}

static bmi_vec place_of(const matcher *self, int64_t member, bool of_twin)
{
    int64_t vertex = self->members.items[member];
    return self->mesh->vertices.items[of_twin ? self->twins[vertex] : vertex].at;
}

/* The member that lies furthest from the line through the first one along `direction`. */
static int64_t furthest(const matcher *self, bmi_vec direction, double *distance)
{
    int64_t best = 0;
    *distance = 0;
    for (int64_t n = 1; n < self->members.count; n++) {
        bmi_vec reach = bmi_vec_sub(place_of(self, n, false), place_of(self, 0, false));
        double off =
            bmi_vec_distance(reach, bmi_vec_scale(direction, bmi_vec_dot(reach, direction)));
        best = off > *distance ? n : best;
        *distance = fmax(off, *distance);
    }
    return best;
}

/* Lays three well spread vertices on their twins. If all are in one row, the least rotation does.
 */
static bm_motion fit_motion(const matcher *self, double *size)
{
    double width;
    int64_t second = furthest(self, (bmi_vec){0, 0, 0}, size);
    bmi_vec frames[2][3];
    for (int f = 0; f < 2; f++) {
        frames[f][0] = bmi_vec_unit(bmi_vec_sub(place_of(self, second, f), place_of(self, 0, f)));
    }
    int64_t third = furthest(self, frames[0][0], &width);
    for (int f = 0; f < 2; f++) {
        bmi_vec reach = bmi_vec_sub(place_of(self, third, f), place_of(self, 0, f));
        frames[f][1] = bmi_vec_unit(bmi_vec_cross(frames[f][0], reach));
        frames[f][2] = bmi_vec_cross(frames[f][0], frames[f][1]);
    }
    bm_motion motion;
    for (int row = 0; row < 3; row++) {
        bmi_vec sum = {0, 0, 0};
        for (int a = 0; a < 3; a++) {
            double parts[3] = {frames[1][a].x, frames[1][a].y, frames[1][a].z};
            sum = bmi_vec_add(sum, bmi_vec_scale(frames[0][a], parts[row]));
        }
        memcpy(motion.rotation[row], (double[3]){sum.x, sum.y, sum.z}, sizeof motion.rotation[row]);
        motion.shift[row] = 0;
    }
    if (self->mesh->blocking->planar || width <= 1e-7 * *size || !bmi_motion_is_rigid(&motion)) {
        bmi_vec axis = bmi_vec_cross(frames[0][0], frames[1][0]);
        double sine = bmi_vec_length(axis);
        motion = bmi_motion_about(sine > 1e-12 ? axis : (bmi_vec){0, 0, 1},
                                  atan2(sine, bmi_vec_dot(frames[0][0], frames[1][0])));
    }
    /* 3 less the trace is about the square of the angle, so below 1e-6 radians this is a pure
     * shift. */
    const double(*r)[3] = (const double(*)[3])motion.rotation;
    return 3 - (r[0][0] + r[1][1] + r[2][2]) < 1e-12 ? bmi_motion_identity() : motion;
}

/* Fits the motion of a region, and moves the twins to where it puts them. */
static bm_status add_motion(matcher *self, int64_t region)
{
    bmi_mesh *mesh = self->mesh;
    self->members.count = 0;
    for (int64_t n = 0; n < mesh->vertices.count; n++) {
        int64_t twin = self->twins[n];
        if (twin >= 0 && mesh->vertices.items[n].stated && mesh->vertices.items[twin].stated &&
            (twin == n || bmi_sets_find(self->regions, n) == region)) {
            BMI_TRY(BMI_PUSH(&self->members, n));
        }
    }
    self->motions[region] = mesh->motions.count;
    bm_motion motion = bmi_motion_identity();
    double size = 0;
    if (self->members.count > 0) {
        motion = fit_motion(self, &size);
        bmi_vec shift = bmi_vec_sub(place_of(self, 0, true),
                                    bmi_motion_turn(&motion, place_of(self, 0, false)));
        memcpy(motion.shift, (double[3]){shift.x, shift.y, shift.z}, sizeof motion.shift);
    }
    for (int64_t n = 0; n < self->members.count && !mesh->blocking->from_edges; n++) {
        const bmi_mesh_vertex *own = &mesh->vertices.items[self->members.items[n]];
        bmi_mesh_vertex *twin = &mesh->vertices.items[self->twins[self->members.items[n]]];
        bmi_vec image = bmi_motion_apply(&motion, own->at);
        double misfit = bmi_vec_distance(image, twin->at);
        if (misfit > MISFIT_FRACTION * size && bmi_mesh_may_warn(mesh, BMI_MESH_WARNING_SIDE)) {
            bmi_mesh_warn(mesh,
                          "vertex %" PRId64 " lies %s from the periodic image of its twin %" PRId64
                          "%s",
                          twin->number, bmi_show_real(misfit).text, own->number,
                          twin == own ? "" : ", and is moved there");
        }
        twin->at = twin == own ? own->at : image;
    }
    return BMI_PUSH(&mesh->motions, (bmi_mesh_motion){motion, self->periodicity});
}

bool bmi_transform_motion(const bm_blocking *blocking, bm_motion *motion)
{
    if (!blocking->has_transform) {
        return true;
    }
    /* The columns of a matrix's inverse are the cross products of its rows, over its determinant.
     */
    const bm_motion *forth = &blocking->transform;
    bmi_vec rows[3];
    for (int n = 0; n < 3; n++) {
        rows[n] = (bmi_vec){forth->rotation[n][0], forth->rotation[n][1], forth->rotation[n][2]};
    }
    double determinant = bmi_vec_dot(rows[0], bmi_vec_cross(rows[1], rows[2]));
    bm_motion back = {0};
    for (int n = 0; n < 3; n++) {
        bmi_vec column = bmi_vec_cross(rows[(n + 1) % 3], rows[(n + 2) % 3]);
        const double parts[3] = {column.x, column.y, column.z};
        for (int row = 0; row < 3; row++) {
            back.rotation[row][n] = parts[row] / determinant;
            back.shift[row] -= back.rotation[row][n] * forth->shift[n];
        }
    }
    bm_motion plain = bmi_motion_compose(&back, motion);
    bool turns = motion->rotation[0][0] + motion->rotation[1][1] + motion->rotation[2][2] != 3;
    plain = bmi_motion_compose(&plain, forth);
    memcpy(motion->shift, plain.shift, sizeof plain.shift);
    *motion = turns ? plain : *motion;
    return bmi_motion_is_rigid(motion);
}

typedef enum likeness { EQUAL_COUNTS, OTHER_REFINEMENT, OTHER_CLASSES } likeness;

static likeness compare_counts(const bmi_mesh *mesh, const bmi_side *const pair[2],
                               bmi_quad_orientation orientation)
{
    int64_t intervals[2][2];
    int64_t refinements[2][2];
    for (int s = 0; s < 2; s++) {
        bmi_superface face = bmi_side_intervals(mesh, pair[s], intervals[s]);
        for (int d = 0; d < 2; d++) {
            int64_t stated = face.block->stated->refinement[face.axes[d]];
            refinements[s][d] = stated < -1 || stated > 1 ? stated : 1;
        }
    }
    likeness found = EQUAL_COUNTS;
    for (int d = 0; d < 2 && found != OTHER_CLASSES; d++) {
        int far = d ^ (orientation >> 2);
        if (intervals[0][d] != intervals[1][far]) {
            found = refinements[0][d] != refinements[1][far] ? OTHER_REFINEMENT : OTHER_CLASSES;
        }
    }
    return found;
}

static bm_status join(matcher *self, bmi_side *side, bmi_side *twin,
                      bmi_quad_orientation orientation)
{
    bmi_mesh *mesh = self->mesh;
    likeness counts = compare_counts(mesh, (const bmi_side *[]){side, twin}, orientation);
    if (counts == OTHER_CLASSES) {
        const bmi_superblock *block = mesh->blocks.items[side->uses[0].block].stated;
        return BMI_BLOCKING_FAIL(mesh->blocking, block->line,
                                 "mismatched classes: the %s face of block %" PRId64
                                 " has other counts than its periodic twin, the %s face of block "
                                 "%" PRId64,
                                 bm_face_name(side->uses[0].face), block->id,
                                 bm_face_name(twin->uses[0].face),
                                 mesh->blocks.items[twin->uses[0].block].stated->id);
    }
    int64_t region = region_of(self, side);
    BMI_TRY(self->motions[region] < 0 ? add_motion(self, region) : BM_OK);
    side->twin = twin - mesh->sides.items;
    twin->twin = side - mesh->sides.items;
    side->motion = self->motions[region];
    side->to_twin = orientation;
    twin->to_twin =
        orientation == 5 || orientation == 6 ? orientation ^ 3 : orientation; /* the inverse */
    side->unequal = counts == OTHER_REFINEMENT;
    /* The join has one family, which either side may state, or as in OpenFOAM one for each. The
     * first side is the one that is projected, so it takes a surface only from a family of its own.
     */
    side->target = twin->target = side->family ? side->target : NULL;
    side->family = side->family ? side->family : twin->family;
    twin->family = mesh->blocking->from_edges && twin->family ? twin->family : side->family;
    return BM_OK;
}

static bm_status match(matcher *self)
{
    bmi_mesh *mesh = self->mesh;
    list_twins(self);
    bmi_sets_init(self->regions, mesh->vertices.count);
    bmi_quad_orientation orientation;
    for (int64_t n = 0; n < mesh->sides.count; n++) {
        if (find_twin(self, &mesh->sides.items[n], &orientation)) {
            region_of(self, &mesh->sides.items[n]);
        }
    }
    int64_t motions_before = mesh->motions.count;
    for (int64_t n = 0; n < mesh->sides.count; n++) {
        bmi_side *side = &mesh->sides.items[n];
        bmi_side *twin = find_twin(self, side, &orientation);
        if (twin && region_of(self, side) < region_of(self, twin)) {
            BMI_TRY(join(self, side, twin, orientation));
        }
    }
    if (mesh->motions.count == motions_before) {
        bmi_mesh_warn(mesh, "a set of periodic twins joins no two boundary faces");
    }
    return BM_OK;
}

bm_status bmi_find_twins(bmi_mesh *mesh)
{
    int64_t count = mesh->blocking->periodicities.count ? mesh->vertices.count : 0;
    matcher self = {.mesh = mesh};
    BMI_TRY(BMI_NEW(self.twins, 3 * count));
    self.regions = self.twins + count;
    self.motions = self.regions + count;
    bm_status status = BM_OK;
    for (; status == BM_OK && self.periodicity < mesh->blocking->periodicities.count;
         self.periodicity++) {
        status = match(&self);
    }
    free(self.twins);
    free(self.members.items);
    return status;
}
