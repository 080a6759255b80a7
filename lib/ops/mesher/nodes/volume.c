/* The points of a block. Its boundary is put together from the quads once; what lies inside is
 * the linear transfinite interpolation of the six faces, computed anew for each request, a row
 * along i at a time. If the blocking asks for it, the block's frame gives those rows instead.
 *
 * The row loops are compiled for several instruction sets. They only add, subtract and multiply,
 * each lane by itself, so all give the same bits. */
#include "model/geometry/motion.h"
#include "ops/mesher/nodes/coons.h"
#include "ops/mesher/nodes/frame.h"
#include "support/traps.h"

enum { RUN = BMI_NODE_RUN };

/* One allocation. A face holds all x, all y and all z, with its lower axis fastest. */
typedef struct bmi_block_boundary {
    double *faces[BMI_FACE_COUNT];
    double *fractions[3][4]; /* along each axis, on its four edges */
    const bmi_frame *frame;  /* NULL unless the block is blended from its edges */
    double bounds[6];
    double values[];
} block_boundary;

typedef struct block_part {
    bmi_mesh *mesh;
    bmi_mesh_block *block;
    bm_range range;
} block_part;

static int64_t face_nodes(const bmi_mesh_block *block, bm_face face)
{
    int normal = bmi_face_axis(face);
    return block->size[(normal + 1) % 3] * block->size[(normal + 2) % 3];
}

static bm_status gather_face(bmi_mesh *mesh, const bmi_mesh_block *block, bm_face face,
                             block_boundary *self)
{
    bmi_superface superface = bmi_superface_of(block, face);
    int64_t row = block->size[superface.axes[0]];
    int64_t plane = face_nodes(block, face);
    for (int64_t n = 0; n < (superface.size[0] - 1) * (superface.size[1] - 1); n++) {
        int64_t p = n % (superface.size[0] - 1);
        int64_t q = n / (superface.size[0] - 1);
        int64_t last[2];
        bmi_quad_orientation orientation;
        bmi_quad *quad =
            bmi_mesh_quad(mesh, bmi_superface_corners(&superface, p, q, last), last, &orientation);
        BMI_TRY(bmi_need_quad(mesh, quad));
        const bmi_vec *nodes = atomic_load(&quad->nodes);
        int64_t step =
            bmi_oriented_node(orientation, last, 1, 0) - bmi_oriented_node(orientation, last, 0, 0);
        for (int64_t j = 0; j <= last[1]; j++) {
            const bmi_vec *from = &nodes[bmi_oriented_node(orientation, last, 0, j)];
            double *to = self->faces[face] + block->planes[superface.axes[0]][p] +
                         row * (block->planes[superface.axes[1]][q] + j);
            for (int64_t i = 0; i <= last[0]; i++) {
                bmi_vec node = from[i * step];
                to[i] = node.x;
                to[i + plane] = node.y;
                to[i + 2 * plane] = node.z;
                bmi_bounds_widen(self->bounds,
                                 (double[6]){node.x, node.y, node.z, node.x, node.y, node.z});
            }
        }
    }
    return BM_OK;
}

/* Edge e along an axis lies at the high end of the lower other axis if e & 1, and of the higher one
 * if e & 2. Gives its first x; `step` leads to the next, and `plane` to y. */
static const double *edge_of(const bmi_mesh_block *block, const block_boundary *self, int axis,
                             int e, int64_t *step, int64_t *plane)
{
    int lower = axis == 0;
    int higher = axis == 2 ? 1 : 2;
    bm_face face = 2 * higher + (e >> 1);
    int64_t across = (e & 1) * (block->size[lower] - 1);
    *step = axis < lower ? 1 : block->size[lower];
    *plane = face_nodes(block, face);
    return self->faces[face] + across * (axis < lower ? block->size[axis] : 1);
}

/* A collapsed edge takes after the first that is not. */
static bm_status measure_edges(const bmi_mesh_block *block, block_boundary *self, int axis)
{
    int64_t count = block->size[axis];
    bmi_vec *nodes;
    BMI_TRY(BMI_NEW(nodes, count));
    bool has_length[4];
    int stand_in = 0;
    for (int e = 3; e >= 0; e--) {
        int64_t step;
        int64_t plane;
        const double *x = edge_of(block, self, axis, e, &step, &plane);
        for (int64_t n = 0; n < count; n++) {
            nodes[n] = (bmi_vec){x[n * step], x[n * step + plane], x[n * step + 2 * plane]};
        }
        has_length[e] = bmi_measure_row(nodes, count - 1, self->fractions[axis][e]);
        stand_in = has_length[e] ? e : stand_in;
    }
    free(nodes);
    for (int e = 0; e < 4; e++) {
        self->fractions[axis][e] = self->fractions[axis][has_length[e] ? e : stand_in];
    }
    return BM_OK;
}

static bm_status make_boundary(bmi_mesh *mesh, bmi_mesh_block *block, block_boundary **made)
{
    BMI_TRY(bmi_need_node_rows(mesh, NULL));
    bool flat = block->size[2] == 1;
    bm_face first = flat ? BM_FACE_KMIN : 0;
    bm_face last = flat ? BM_FACE_KMIN : BM_FACE_KMAX;
    int64_t count = 4 * (block->size[0] + block->size[1] + block->size[2]);
    for (bm_face face = first; face <= last; face++) {
        count += 3 * face_nodes(block, face);
    }
    block_boundary *self = *made =
        bmi_alloc(count + (int64_t)(sizeof(block_boundary) / sizeof(double)), sizeof(double));
    if (!self) {
        return BM_ERROR_MEMORY;
    }
    self->frame = NULL;
    BMI_TRY(mesh->blocking->from_edges ? bmi_need_frame(mesh, block, &self->frame) : BM_OK);
    bmi_bounds_clear(self->bounds);
    double *next = self->values;
    for (bm_face face = first; face <= last; face++) {
        self->faces[face] = next;
        next += 3 * face_nodes(block, face);
        BMI_TRY(gather_face(mesh, block, face, self));
    }
    for (int axis = 0; axis < 3 && !flat; axis++) {
        for (int e = 0; e < 4; e++, next += block->size[axis]) {
            self->fractions[axis][e] = next;
        }
        BMI_TRY(measure_edges(block, self, axis));
    }
    return BM_OK;
}

static bm_status need_boundary(const block_part *self, const block_boundary **result)
{
    block_boundary *kept = atomic_load(&self->block->boundary);
    if (!kept) {
        block_boundary *made = NULL;
        bm_status status;
        BMI_UNTRAPPED(status, make_boundary(self->mesh, self->block, &made));
        if (status == BM_OK &&
            atomic_compare_exchange_strong(&self->block->boundary, &kept, made)) {
            kept = made;
        } else {
            free(made);
        }
        BMI_TRY(status);
    }
    *result = kept;
    return BM_OK;
}

static inline double mix(double a, double b, double fraction)
{
    return a + fraction * (b - a);
}

static inline double mix_four(double a, double b, double c, double d, double first, double second)
{
    return mix(mix(a, b, first), mix(c, d, first), second);
}

typedef struct blends {
    double u[RUN];
    double v[RUN];
    double w[RUN];
} blends;

/* The blending parameters of `count` nodes from `at` along i.
 *
 * They go by arc length, so that the edges' spacing carries into the block: u is the fraction of
 * length on the four i edges, mixed bilinearly by v and w, and likewise for those two. In 2-D
 * such equations have a closed form (coons.c); here they are solved by fixed-point iteration
 * from the means of the edges. Any u, v and w give a grid that meets the faces, so a fixed count
 * of steps will do, and it lets the loop be vectorised. */
BMI_VECTORISED static void find_blends(const block_boundary *self, const int64_t at[3],
                                       int64_t count, blends *restrict out)
{
    const double *on_i[4];
    double on_j[4];
    double on_k[4];
    for (int e = 0; e < 4; e++) {
        on_i[e] = self->fractions[0][e] + at[0];
        on_j[e] = self->fractions[1][e][at[1]];
        on_k[e] = self->fractions[2][e][at[2]];
    }
    double v_guess = mix_four(on_j[0], on_j[1], on_j[2], on_j[3], 0.5, 0.5);
    double w_guess = mix_four(on_k[0], on_k[1], on_k[2], on_k[3], 0.5, 0.5);
    for (int64_t n = 0; n < count; n++) {
        double u = mix_four(on_i[0][n], on_i[1][n], on_i[2][n], on_i[3][n], v_guess, w_guess);
        double v = mix_four(on_j[0], on_j[1], on_j[2], on_j[3], u, w_guess);
        double w = mix_four(on_k[0], on_k[1], on_k[2], on_k[3], u, v);
        v = mix_four(on_j[0], on_j[1], on_j[2], on_j[3], u, w);
        u = mix_four(on_i[0][n], on_i[1][n], on_i[2][n], on_i[3][n], v, w);
        w = mix_four(on_k[0], on_k[1], on_k[2], on_k[3], u, v);
        out->u[n] = u;
        out->v[n] = mix_four(on_j[0], on_j[1], on_j[2], on_j[3], u, w);
        out->w[n] = w;
    }
}

/* One coordinate along a row: its values on the j and k faces and on the four i edges. */
typedef struct row_terms {
    const double *faces[4];
    const double *edges[4];
    /* What each i face has beyond its own Coons patch, at the four extremes of v and w. */
    double residual[2][4];
    double least;
    double most;
} row_terms;

/* Interpolates between the j faces, then adds what the k faces differ from that, then what the i
 * faces differ from both. Only a folded grid could leave the box round its boundary; clamping to
 * it makes that box the block's bounds. */
BMI_VECTORISED static void blend_row(row_terms terms, const blends *restrict in, int64_t count,
                                     double *restrict out)
{
    for (int64_t n = 0; n < count; n++) {
        double v = in->v[n];
        double w = in->w[n];
        double low = terms.faces[2][n] - mix(terms.edges[0][n], terms.edges[1][n], v);
        double high = terms.faces[3][n] - mix(terms.edges[2][n], terms.edges[3][n], v);
        const double *first = terms.residual[0];
        const double *last = terms.residual[1];
        double rest = mix(mix_four(first[0], first[1], first[2], first[3], v, w),
                          mix_four(last[0], last[1], last[2], last[3], v, w), in->u[n]);
        double value = mix(terms.faces[0][n], terms.faces[1][n], v) + (mix(low, high, w) + rest);
        value = value > terms.least ? value : terms.least;
        out[n] = value < terms.most ? value : terms.most;
    }
}

static const double *face_of(const bmi_mesh_block *block, const block_boundary *self, bm_face face,
                             int c)
{
    return self->faces[face] + c * face_nodes(block, face);
}

static row_terms terms_at(const bmi_mesh_block *block, const block_boundary *self,
                          const int64_t at[3], int c)
{
    const int64_t *size = block->size;
    row_terms terms = {.least = self->bounds[c], .most = self->bounds[c + 3]};
    for (int e = 0; e < 4; e++) {
        int64_t j = (e & 1) * (size[1] - 1);
        int64_t k = (e >> 1) * (size[2] - 1);
        terms.faces[e] =
            face_of(block, self, BM_FACE_JMIN + e, c) + at[0] + size[0] * at[2 - e / 2];
        terms.edges[e] = face_of(block, self, BM_FACE_KMIN + (e >> 1), c) + at[0] + size[0] * j;
        for (int end = 0; end < 2; end++) {
            const double *face = face_of(block, self, BM_FACE_IMIN + end, c);
            terms.residual[end][e] = (face[at[1] + size[1] * at[2]] - face[j + size[1] * at[2]]) -
                                     (face[at[1] + size[1] * k] - face[j + size[1] * k]);
        }
    }
    return terms;
}

/* The row's values if it lies on a j or k face; else NULL. */
static const double *row_on_boundary(const bmi_mesh_block *block, const block_boundary *self,
                                     const int64_t at[3], int c)
{
    for (int axis = 2; axis >= 1; axis--) {
        if (at[axis] == 0 || at[axis] == block->size[axis] - 1) {
            return face_of(block, self, 2 * axis + (at[axis] > 0), c) + at[0] +
                   block->size[0] * at[3 - axis];
        }
    }
    return NULL;
}

/* At most RUN points from `at` along i. */
static void fill_run(const bmi_mesh_block *block, const block_boundary *self, const int64_t at[3],
                     int64_t count, const bm_points *points)
{
    double *const targets[3] = {points->x, points->y, points->z};
    bool inside = !row_on_boundary(block, self, at, 0);
    blends weights;
    double framed[3][RUN];
    if (inside && self->frame) {
        bmi_frame_row(self->frame, at, count, framed);
    } else if (inside) {
        find_blends(self, at, count, &weights);
    }
    for (int c = 0; c < 3; c++) {
        if (!targets[c]) {
            continue;
        }
        double buffer[RUN];
        const double *values = row_on_boundary(block, self, at, c);
        if (inside) {
            double *row = self->frame ? framed[c] : points->stride[0] == 1 ? targets[c] : buffer;
            int64_t across = at[1] + block->size[1] * at[2];
            if (!self->frame) {
                blend_row(terms_at(block, self, at, c), &weights, count, row);
            }
            if (at[0] == 0) {
                row[0] = face_of(block, self, BM_FACE_IMIN, c)[across];
            }
            if (at[0] + count == block->size[0]) {
                row[count - 1] = face_of(block, self, BM_FACE_IMAX, c)[across];
            }
            values = row;
        }
        for (int64_t n = 0; values != targets[c] && n < count; n++) {
            targets[c][n * points->stride[0]] = values[n];
        }
    }
}

static void fill_transformed_run(const block_part *self, const block_boundary *boundary,
                                 const int64_t at[3], int64_t count, const bm_points *points)
{
    const bm_motion *transform = &self->mesh->blocking->transform;
    double *const targets[3] = {points->x, points->y, points->z};
    double plain[3][RUN];
    fill_run(self->block, boundary, at, count,
             &(bm_points){.x = plain[0], .y = plain[1], .z = plain[2], .stride = {1}});
    for (int c = 0; c < 3; c++) {
        const double *row = transform->rotation[c];
        for (int64_t n = 0; targets[c] && n < count; n++) {
            targets[c][n * points->stride[0]] = row[0] * plain[0][n] + row[1] * plain[1][n] +
                                                row[2] * plain[2][n] + transform->shift[c];
        }
    }
}

static bm_status read_points(const bm_range *range, const bm_points *points, void *payload)
{
    const block_part *self = payload;
    const block_boundary *boundary;
    BMI_TRY(need_boundary(self, &boundary));
    const int64_t *origin = self->range.lo;
    for (int64_t k = range->lo[2]; k <= range->hi[2]; k++) {
        for (int64_t j = range->lo[1]; j <= range->hi[1]; j++) {
            for (int64_t i = range->lo[0]; i <= range->hi[0]; i += RUN) {
                int64_t offset = bmi_offset_in(*range, (int64_t[]){i, j, k}, points->stride);
                bm_points run = bmi_points_advance(*points, offset);
                const int64_t at[3] = {origin[0] + i, origin[1] + j, origin[2] + k};
                int64_t count = bmi_min(RUN, range->hi[0] - i + 1);
                if (self->mesh->blocking->has_transform) {
                    fill_transformed_run(self, boundary, at, count, &run);
                } else {
                    fill_run(self->block, boundary, at, count, &run);
                }
            }
        }
    }
    return BM_OK;
}

static bm_status read_bounds(const bm_range *range, double bounds[6], void *payload)
{
    const block_part *self = payload;
    const bm_blocking *blocking = self->mesh->blocking;
    if (blocking->from_edges || blocking->has_transform ||
        bmi_range_points(*range) < bmi_range_points(bmi_whole_range(self->block->size))) {
        bm_source plain = {.callbacks = {.points = read_points}, .payload = payload};
        return bmi_source_bounds(&plain, *range, bounds);
    }
    const block_boundary *boundary;
    BMI_TRY(need_boundary(self, &boundary));
    memcpy(bounds, boundary->bounds, sizeof boundary->bounds);
    return BM_OK;
}

static void release_part(void *payload)
{
    block_part *self = payload;
    bmi_mesh_release(self->mesh);
    free(self);
}

bm_status bmi_block_source(bmi_mesh *mesh, bmi_mesh_block *block, bm_range range,
                           bm_source **source)
{
    block_part *self;
    *source = NULL;
    BMI_TRY(BMI_NEW(self, 1));
    *self = (block_part){mesh, block, range};
    atomic_fetch_add(&mesh->references, 1);
    int64_t size[3] = {bmi_range_length(range, 0), bmi_range_length(range, 1),
                       bmi_range_length(range, 2)};
    bm_source_callbacks callbacks = {.points = read_points, .bounds = read_bounds};
    return bmi_source_new(size, callbacks, release_part, self, source);
}
