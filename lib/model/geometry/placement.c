#include "model/geometry/placement.h"

#include "support/memory.h"

/* Three arrays of this many points stay in the second-level cache. */
enum { CHUNK_POINTS = 1 << 14 };

/* A smaller entry of a fitted rotation mixes no two axes. */
static const double SINGLE_PRECISION = 1e-5;

bmi_placement bmi_in_place(void)
{
    return (bmi_placement){{1, 1, 1}, bmi_motion_identity()};
}

bool bmi_placement_scales(const bmi_placement *placement)
{
    return placement->scale[0] != 1 || placement->scale[1] != 1 || placement->scale[2] != 1;
}

bool bmi_placement_turns(const bmi_placement *placement)
{
    bool turns = false;
    for (int n = 0; n < 9; n++) {
        turns = turns || placement->motion.rotation[n / 3][n % 3] != (n / 3 == n % 3);
    }
    return turns;
}

bool bmi_placement_moves(const bmi_placement *placement)
{
    const double *shift = placement->motion.shift;
    return bmi_placement_turns(placement) || shift[0] != 0 || shift[1] != 0 || shift[2] != 0;
}

bool bmi_placement_mirrors(const bmi_placement *placement)
{
    const bm_motion *motion = &placement->motion;
    bmi_vec z = bmi_vec_cross(bmi_motion_turn(motion, (bmi_vec){1, 0, 0}),
                              bmi_motion_turn(motion, (bmi_vec){0, 1, 0}));
    return bmi_vec_dot(z, bmi_motion_turn(motion, (bmi_vec){0, 0, 1})) < 0;
}

bmi_vec bmi_placement_apply(const bmi_placement *placement, bmi_vec point)
{
    const double *scale = placement->scale;
    return bmi_motion_apply(&placement->motion,
                            (bmi_vec){point.x * scale[0], point.y * scale[1], point.z * scale[2]});
}

/* A turn outlasts a stretch if it mixes only axes that are stretched alike. */
bool bmi_placement_keeps(const bmi_placement *placement, const bm_motion *periodic)
{
    bool keeps = true;
    for (int n = 0; n < 9; n++) {
        keeps = keeps && (placement->scale[n / 3] == placement->scale[n % 3] ||
                          fabs(periodic->rotation[n / 3][n % 3]) <= SINGLE_PRECISION);
    }
    return keeps;
}

bm_motion bmi_placed_motion(const bmi_placement *placement, const bm_motion *periodic)
{
    bm_motion stretched = *periodic;
    for (int c = 0; c < 3; c++) {
        stretched.shift[c] *= placement->scale[c];
    }
    /* Back and forth would leave rounding in a plain shift, and a trace of a turn. */
    if (!bmi_placement_turns(&(bmi_placement){.motion = stretched})) {
        bm_motion turn = placement->motion;
        memset(turn.shift, 0, sizeof turn.shift);
        memcpy(stretched.shift, bmi_motion_compose(&stretched, &turn).shift, sizeof turn.shift);
        return stretched;
    }
    bm_motion back = bmi_motion_invert(&placement->motion);
    bm_motion halfway = bmi_motion_compose(&back, &stretched);
    return bmi_motion_compose(&halfway, &placement->motion);
}

/* These two are inlined, so that each count of terms and each usual step gets its own vector code.
 */
static inline __attribute__((always_inline)) void mix_row(int count, const double *const terms[3],
                                                          const double factors[3], double constant,
                                                          int64_t length, double *to, int64_t step)
{
    const double *restrict a = terms[0];
    const double *restrict b = terms[1];
    const double *restrict c = terms[2];
    const double of_a = factors[0];
    const double of_b = factors[1];
    const double of_c = factors[2];
    for (int64_t i = 0; i < length; i++) {
        double sum = count > 0 ? a[i] * of_a : 0;
        sum = count > 1 ? sum + b[i] * of_b : sum;
        sum = count > 2 ? sum + c[i] * of_c : sum;
        to[i * step] = sum + constant;
    }
}

static inline __attribute__((always_inline)) void
mix_any_row(int count, const double *const terms[3], const double factors[3], double constant,
            int64_t length, double *to, int64_t step)
{
    if (count == 1) {
        mix_row(1, terms, factors, constant, length, to, step);
    } else if (count == 2) {
        mix_row(2, terms, factors, constant, length, to, step);
    } else if (count == 3) {
        mix_row(3, terms, factors, constant, length, to, step);
    } else {
        mix_row(0, terms, factors, constant, length, to, step);
    }
}

void bmi_mix_reals(bm_range range, double *const terms[3], const double factors[3], double constant,
                   double *to, const int64_t stride[3])
{
    const double *used[3] = {0};
    double weights[3] = {0};
    int count = 0;
    for (int c = 0; c < 3; c++) {
        if (factors[c] != 0) {
            used[count] = terms[c];
            weights[count++] = factors[c];
        }
    }
    int64_t length = bmi_range_length(range, 0);
    for (int64_t k = 0; k < bmi_range_length(range, 2); k++) {
        for (int64_t j = 0; j < bmi_range_length(range, 1); j++) {
            double *row = to + j * stride[1] + k * stride[2];
            if (stride[0] == 1) {
                mix_any_row(count, used, weights, constant, length, row, 1);
            } else if (stride[0] == -1) {
                mix_any_row(count, used, weights, constant, length, row, -1);
            } else {
                mix_any_row(count, used, weights, constant, length, row, stride[0]);
            }
            for (int n = 0; n < count; n++) {
                used[n] += length;
            }
        }
    }
}

typedef struct placed {
    bm_source *points;
    double matrix[3][3];
    double shift[3];
} placed;

/* Reads only those coordinates that the wanted ones depend on. */
static bm_status place_chunk(const placed *self, bm_range chunk, double *buffer, bm_points to)
{
    double *wanted[3] = {to.x, to.y, to.z};
    double *needed[3] = {0};
    for (int n = 0; n < 9; n++) {
        if (wanted[n / 3] && self->matrix[n / 3][n % 3] != 0) {
            needed[n % 3] = buffer + n % 3 * bmi_range_points(chunk);
        }
    }
    bm_points from = {needed[0], needed[1], needed[2], {0}};
    bmi_packed_strides(chunk, from.stride);
    BMI_TRY(bmi_source_points(self->points, chunk, &from));
    for (int c = 0; c < 3; c++) {
        if (wanted[c]) {
            bmi_mix_reals(chunk, needed, self->matrix[c], self->shift[c], wanted[c], to.stride);
        }
    }
    return BM_OK;
}

static bm_status placed_points(const bm_range *range, const bm_points *points, void *payload)
{
    double *buffer;
    BMI_TRY(BMI_NEW(buffer, 3 * bmi_min(CHUNK_POINTS, bmi_range_points(*range))));
    bm_status status = BM_OK;
    bm_range chunk;
    for (int64_t n = 0; status == BM_OK && bmi_range_chunk(*range, CHUNK_POINTS, n, &chunk); n++) {
        int64_t offset = bmi_offset_in(*range, chunk.lo, points->stride);
        status = place_chunk(payload, chunk, buffer, bmi_points_advance(*points, offset));
    }
    free(buffer);
    return status;
}

static bm_status placed_iblank(const bm_range *range, int32_t *iblank, const int64_t stride[3],
                               void *payload)
{
    return bmi_source_iblank(((const placed *)payload)->points, *range, iblank, stride);
}

static void release_placed(void *payload)
{
    bm_source_release(((placed *)payload)->points);
    free(payload);
}

bm_status bmi_source_placed(bm_source *points, const bmi_placement *placement, bm_source **source)
{
    if (!bmi_placement_scales(placement) && !bmi_placement_moves(placement)) {
        *source = bmi_source_retain(points);
        return BM_OK;
    }
    placed *self;
    BMI_TRY(BMI_NEW(self, 1));
    self->points = bmi_source_retain(points);
    memcpy(self->shift, placement->motion.shift, sizeof self->shift);
    for (int n = 0; n < 9; n++) {
        self->matrix[n / 3][n % 3] =
            placement->motion.rotation[n / 3][n % 3] * placement->scale[n % 3];
    }
    bm_source_callbacks callbacks = {.struct_size = sizeof callbacks,
                                     .points = placed_points,
                                     .iblank = points->callbacks.iblank ? placed_iblank : NULL};
    return bmi_source_new(points->size, callbacks, release_placed, self, source);
}
