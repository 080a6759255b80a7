/* Makes periodic twins of cyclic patches that match. Each way to lay a face of one patch on a face
 * of the other gives a motion. Of those that carry all the faces over, with their counts, gradings
 * and curves, the one that turns least is taken. */
#include "formats/blockmeshdict/reader.h"

#include "model/geometry/motion.h"
#include "support/integer.h"

/* Nodes match within this share of the cell beside them. */
static const double TOLERANCE = 0.01;

/* A motion is a shift below this angle, and a rotation may shift by this share of a face's size. */
static const double NO_ANGLE = 1e-5;
static const double NO_PITCH = 1e-4;

/* With more faces than this, the two patches must list them in the same order, as for blockMesh. */
enum { MOST_SEARCHED = 256, SAMPLES = 8 };

typedef struct pairing {
    const dict_reader *reader;
    const dict_patch *sides[2];
    bmi_edge *twins; /* four for each face, by the blocking's numbers */
} pairing;

/* A face with an order of its corners. */
typedef struct laid_face {
    const dict_block *block;
    int corners[4];
} laid_face;

/* `turn` is -1 for the outward order, or 0 to 3 for an inward one from that corner. */
static laid_face lay(const dict_reader *reader, int64_t face, int turn)
{
    int ring[4];
    bmi_dict_ring((int)(face % 6), ring);
    laid_face laid = {.block = &reader->blocks.items[face / 6]};
    for (int n = 0; n < 4; n++) {
        laid.corners[n] = ring[turn < 0 ? n : (turn + 4 - n) % 4];
    }
    return laid;
}

static bmi_vec corner_at(const dict_reader *reader, const laid_face *face, int n)
{
    return bmi_dict_position(reader, face->block->corners[face->corners[n % 4]]);
}

/* A node of the edge from corner n of a face to the next. */
static bmi_vec node_at(const dict_reader *reader, const laid_face *face, int n, int64_t node)
{
    int from = face->corners[n];
    int to = face->corners[(n + 1) % 4];
    int edge = bmi_dict_edge_between(from, to);
    bmi_graded_edge division = bmi_dict_division(reader, face->block, edge);
    const dict_edge *item = bmi_dict_curve(reader, face->block, edge);
    double t = bmi_divide_at(&division, from < to ? node : division.intervals - node);
    return item ? bmi_parametric_at(&item->curve, division.from_end ? 1 - t : t)
                : bmi_vec_mix(corner_at(reader, face, n), corner_at(reader, face, n + 1),
                              from < to ? t : 1 - t);
}

static int64_t cells_along(const laid_face *face, int n)
{
    return face->block->cells[(face->corners[n] ^ face->corners[(n + 1) % 4]) >> 1];
}

static bool has_collapsed(const laid_face *face, int n)
{
    return face->block->numbers[face->corners[n]] ==
           face->block->numbers[face->corners[(n + 1) % 4]];
}

static bool faces_match(const dict_reader *reader, const laid_face pair[2], const bm_motion *motion)
{
    for (int n = 0; n < 4; n++) {
        int64_t last = cells_along(&pair[0], n);
        if (last != cells_along(&pair[1], n) ||
            has_collapsed(&pair[0], n) != has_collapsed(&pair[1], n)) {
            return false;
        }
        for (int64_t node = 0; node < last && !has_collapsed(&pair[0], n);
             node += bmi_max(last / SAMPLES, 1)) {
            bmi_vec own = node_at(reader, &pair[0], n, node);
            double cell = bmi_vec_distance(own, node_at(reader, &pair[0], n, node + 1));
            if (!(bmi_vec_distance(bmi_motion_apply(motion, own),
                                   node_at(reader, &pair[1], n, node)) <= TOLERANCE * cell)) {
                return false;
            }
        }
    }
    return true;
}

/* The motion that lays the diagonals of one face on the other's. */
static bm_motion fit(const dict_reader *reader, const laid_face pair[2])
{
    bm_motion frames[2];
    for (int s = 0; s < 2; s++) {
        bmi_vec origin = corner_at(reader, &pair[s], 0);
        bmi_vec axes[3] = {bmi_vec_unit(bmi_vec_sub(corner_at(reader, &pair[s], 2), origin))};
        axes[1] = bmi_vec_unit(bmi_vec_cross(
            axes[0], bmi_vec_sub(corner_at(reader, &pair[s], 3), corner_at(reader, &pair[s], 1))));
        axes[2] = bmi_vec_cross(axes[0], axes[1]);
        frames[s] = (bm_motion){.rotation = {{axes[0].x, axes[1].x, axes[2].x},
                                             {axes[0].y, axes[1].y, axes[2].y},
                                             {axes[0].z, axes[1].z, axes[2].z}},
                                .shift = {origin.x, origin.y, origin.z}};
    }
    bm_motion back = bmi_motion_invert(&frames[0]);
    return bmi_motion_compose(&back, &frames[1]);
}

/* Infinite for a motion that a cyclic pair cannot have: one that shifts along its own axis. */
static double angle_of(const dict_reader *reader, const laid_face *face, bm_motion motion)
{
    double(*r)[3] = motion.rotation;
    bmi_vec twist = {r[2][1] - r[1][2], r[0][2] - r[2][0], r[1][0] - r[0][1]};
    double angle = atan2(bmi_vec_length(twist), r[0][0] + r[1][1] + r[2][2] - 1);
    if (angle < NO_ANGLE) {
        return bmi_motion_is_rigid(&motion) ? 0 : INFINITY;
    }
    bmi_vec axis = {0, 0, 0}; /* at right angles to the rows of R - I, even for half a turn */
    bmi_vec rows[3] = {{r[0][0] - 1, r[0][1], r[0][2]},
                       {r[1][0], r[1][1] - 1, r[1][2]},
                       {r[2][0], r[2][1], r[2][2] - 1}};
    for (int n = 0; n < 3; n++) {
        bmi_vec across = bmi_vec_cross(rows[n], rows[(n + 1) % 3]);
        axis = bmi_vec_length(across) > bmi_vec_length(axis) ? across : axis;
    }
    bmi_vec corner = corner_at(reader, face, 0);
    bmi_vec step = bmi_vec_sub(bmi_motion_apply(&motion, corner), corner);
    double size = bmi_vec_distance(corner, corner_at(reader, face, 2));
    bool has_pitch = fabs(bmi_vec_dot(step, bmi_vec_unit(axis))) > NO_PITCH * size;
    return has_pitch || !bmi_transform_motion(reader->blocking, &motion) ? INFINITY : angle;
}

/* Lays the first side's face n on a face of the second, and notes the twins. */
static bool find_image(const pairing *self, int64_t n, const bm_motion *motion)
{
    int64_t count = self->sides[1]->faces.count;
    laid_face own = lay(self->reader, self->sides[0]->faces.items[n], -1);
    for (int64_t way = 0; way < 4 * (count > MOST_SEARCHED ? 1 : count); way++) {
        const laid_face pair[2] = {
            own,
            lay(self->reader, self->sides[1]->faces.items[(n + way / 4) % count], (int)(way % 4))};
        if (faces_match(self->reader, pair, motion)) {
            for (int c = 0; c < 4; c++) {
                self->twins[4 * n + c] = (bmi_edge){pair[0].block->numbers[pair[0].corners[c]],
                                                    pair[1].block->numbers[pair[1].corners[c]]};
            }
            return true;
        }
    }
    return false;
}

static bool carries_all(const pairing *self, const bm_motion *motion)
{
    bool carries = true;
    for (int64_t n = 0; carries && n < self->sides[0]->faces.count; n++) {
        carries = find_image(self, n, motion);
    }
    return carries;
}

static bool find_twins(const pairing *self)
{
    int64_t count = self->sides[1]->faces.count;
    laid_face own = lay(self->reader, self->sides[0]->faces.items[0], -1);
    bm_motion best = {0};
    double least = INFINITY;
    for (int64_t way = 0; way < 4 * (count > MOST_SEARCHED ? 1 : count) && least > 0; way++) {
        const laid_face pair[2] = {
            own, lay(self->reader, self->sides[1]->faces.items[way / 4], (int)(way % 4))};
        bm_motion motion = fit(self->reader, pair);
        double angle = angle_of(self->reader, &pair[0], motion);
        if (angle < least && faces_match(self->reader, pair, &motion) &&
            carries_all(self, &motion)) {
            best = motion;
            least = angle;
        }
    }
    return least < INFINITY && carries_all(self, &best);
}

/* Drops repeated pairs. None is left if a vertex would need two twins. */
static bm_status keep_distinct(const pairing *self, bmi_periodicity *set)
{
    bmi_table known = {0};
    bm_status status = BM_OK;
    for (int64_t n = 0; status == BM_OK && n < 4 * self->sides[0]->faces.count; n++) {
        bmi_edge pair = self->twins[n];
        int64_t first = bmi_id_find(&known, pair.from);
        if (first != bmi_id_find(&known, pair.to) ||
            (first >= 0 && self->twins[first].from != pair.from)) {
            set->twin_count = 0;
            break;
        }
        if (first < 0) {
            self->twins[set->twin_count] = pair;
            status = bmi_id_add(&known, pair.from, set->twin_count);
            status = status == BM_OK ? bmi_id_add(&known, pair.to, set->twin_count++) : status;
        }
    }
    bmi_table_free(&known);
    return status;
}

static bm_status join_pair(dict_reader *reader, int64_t own, int64_t far)
{
    bm_blocking *blocking = reader->blocking;
    pairing self = {reader, {&reader->patches.items[own], &reader->patches.items[far]}, NULL};
    int64_t count = self.sides[0]->faces.count;
    BMI_TRY(BMI_BLOCKING_NEW(blocking, self.twins, 4 * count));
    bmi_periodicity set = {.twins = self.twins};
    bool is_even = count == self.sides[1]->faces.count;
    BMI_TRY(is_even && count > 0 && find_twins(&self) ? keep_distinct(&self, &set) : BM_OK);
    if (set.twin_count > 0) {
        return BMI_PUSH(&blocking->periodicities, set);
    }
    if (count > 0 || !is_even) {
        bmi_dict_remark(
            reader, self.sides[0]->place,
            "the cyclic patches '%.64s' and '%.64s' stay boundaries, since no shift or rotation "
            "lays the nodes of one on the other's",
            blocking->families.items[own].name, blocking->families.items[far].name);
    }
    return BM_OK;
}

bm_status bmi_dict_join_cyclics(dict_reader *self)
{
    const bmi_family *families = self->blocking->families.items;
    for (int64_t n = 0; n < self->patches.count; n++) {
        const char *neighbour = self->patches.items[n].neighbour;
        int64_t far = neighbour ? bmi_names_find(&self->patch_names, neighbour) - 1 : -1;
        if (far > n && strcmp(families[n].type, "cyclic") == 0 &&
            strcmp(families[far].type, "cyclic") == 0) {
            BMI_TRY(join_pair(self, n, far));
        }
    }
    return BM_OK;
}
