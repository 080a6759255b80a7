/* Sources from the inside, and the kinds that only the library makes. */
#ifndef BMI_SOURCE_H
#define BMI_SOURCE_H

#include "model/source/strided.h"
#include "support/io/file.h"
#include "support/vector.h"

#include <blockmesh/source.h>

#include <stdatomic.h>

struct bmi_value_request;
typedef bm_status (*bmi_values_fn)(const struct bmi_value_request *request, void *payload);

struct bm_source {
    atomic_long references;
    int64_t size[3];
    bm_source_callbacks callbacks;
    bmi_values_fn values; /* in place of the callbacks, for a source of variables: see values.h */
    bm_release_fn release;
    void *payload;
    const bm_arrays *arrays; /* set, with its strides filled in, if the points lie in memory */
};

bm_source *bmi_source_retain(bm_source *source); /* NULL stays NULL */

/* Fails unless each count of points is from 1 to INT32_MAX, and their product can be indexed. */
bm_status bmi_check_size(const int64_t size[3]);

/* Bounds that hold nothing, and bounds that grow to hold others. */
void bmi_bounds_clear(double bounds[6]);
void bmi_bounds_widen(double bounds[6], const double more[6]);

/* Unchecked: the range lies in the source. A source without iblank gives 1 everywhere. */
bm_status bmi_source_points(const bm_source *source, bm_range range, const bm_points *points);
bm_status bmi_source_iblank(const bm_source *source, bm_range range, int32_t *iblank,
                            const int64_t stride[3]);
bm_status bmi_source_bounds(const bm_source *source, bm_range range, double bounds[6]);

/* Reads the points that `range` goes to under a transform, laid out as for `range` itself: the
 * donor's side of a connection comes in the order of the own side. */
bm_status bmi_source_points_through(const bm_source *source, bm_transform to_source, bm_range range,
                                    const bm_points *points);

/* Gives the points of a range, i fastest, in memory that the caller frees. */
bm_status bmi_source_load(const bm_source *source, bm_range range, bmi_vec **points);

static inline bmi_vec bmi_view_at(const bm_view *view, int64_t i, int64_t j, int64_t k)
{
    int64_t n = i * view->stride[0] + j * view->stride[1] + k * view->stride[2];
    return (bmi_vec){view->x[n], view->y[n], view->z[n]};
}

/* Like bm_source_from_callbacks(), for callbacks that are known to be sound. */
bm_status bmi_source_new(const int64_t size[3], bm_source_callbacks callbacks,
                         bm_release_fn release, void *payload, bm_source **source);

/* Gives a reference to a source with the same points and all three of `arrays`' coordinates. */
bm_status bmi_source_in_memory(bm_source *source, bool with_iblank, bm_source **loaded);

/* Ends a failed attempt to make a source: releases the payload, and returns `status`. */
bm_status bmi_source_abandon(bm_status status, bm_release_fn release, void *payload,
                             bm_source **source);

/* Where a block lies in a binary file. Offsets and strides count bytes. */
typedef struct bmi_file_layout {
    int64_t offset[3]; /* of x, y and z of point (0, 0, 0); -1 for a coordinate that is 0 */
    int64_t stride[3]; /* positive steps along i, j and k */
    int32_t real_size; /* 4 or 8 */
    bool swap;
    int64_t iblank_offset;       /* of 32-bit values with i fastest; -1 for none */
    int64_t iblank_plane_stride; /* the step of iblank along k; 0 if it is packed */
    int64_t iblank_step;         /* and along i, likewise */
} bmi_file_layout;

/* Reads on demand. It keeps a reference to the file, and fails if the layout leaves the file. */
bm_status bmi_source_from_file(const int64_t size[3], bmi_file *file, const bmi_file_layout *layout,
                               bm_source **source);

/* The file and the layout that such a source was made with; NULL for any other source. */
const bmi_file *bmi_source_file(const bm_source *source, bmi_file_layout *layout);

/* A range of a new block that shows part of another source. */
typedef struct bmi_source_part {
    bm_source *source;
    bm_range range;
    bm_transform to_source;
} bmi_source_part;

/* A view of other sources, which it keeps references to. The parts fill it, unless they are
 * sources of values. A point that several parts share comes from the last of them that has a value,
 * whatever range is asked for. */
bm_status bmi_source_from_parts(const int64_t size[3], const bmi_source_part *parts, int64_t count,
                                bm_source **source);

#endif
