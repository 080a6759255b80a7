/* Blockings made the way a person writes them: no classes and no lattice. */
#ifndef DRAFTS_H
#define DRAFTS_H

#include "ops/mesher/mesher.h"
#include "testing.h"

bm_blocking *draft_new(int32_t dimension);
void draft_vertex(bm_blocking *draft, int64_t number, bmi_vec position);

/* The pointers that these give last until the next record of the kind is added. */
bmi_superblock *draft_block(bm_blocking *draft, const int64_t size[3], const int64_t *vertices);
bmi_superblock *draft_hexa(bm_blocking *draft, const int64_t *vertices);
bmi_shape *draft_shape(bm_blocking *draft, bmi_edge edge, bmi_shape_kind kind, int64_t count,
                       const bmi_vec *points);
bmi_bunching *draft_spacing(bm_blocking *draft, bmi_edge edge, double spacing);
void draft_face(bm_blocking *draft, const char *family, const int64_t *vertices);
void draft_twins(bm_blocking *draft, int64_t count, const bmi_edge *twins);

/* Unit cubes or squares, each turned at random unless `seed` is 0. Vertex (i, j, k) has the number
 * 100 k + 10 j + i. */
bm_blocking *draft_box(int nx, int ny, int nz, uint64_t seed);

/* Gives every class these intervals, and releases the draft. The first asserts a valid model. */
bm_model *draft_mesh(bm_blocking *draft, int64_t intervals, const bm_context *context);
bm_status draft_try(bm_blocking *draft, int64_t intervals, const bm_context *context,
                    bm_model **model);

bmi_vec point_at(const bm_model *model, int64_t block, int64_t i, int64_t j, int64_t k);

#define assert_at(found, x_, y_, z_, tolerance)                                                    \
    assert_that(bmi_vec_distance(found, (bmi_vec){x_, y_, z_}) <= (tolerance),                     \
                "the point is (%.12g %.12g %.12g)", (found).x, (found).y, (found).z)

#endif
