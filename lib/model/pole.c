/* Tells a collapsed boundary from its points. */
#include "model/model.h"
#include "model/source.h"

#include <blockmesh/boundary.h>

/* An edge counts as collapsed below this share of the edge that leads from it into the block. Real
 * cells reach aspect ratios of 10^7, at the far end of a wake. */
static const double COLLAPSED_SHARE = 1e-9;

/* Rounding in sin and cos leaves an edge of about this share of the coordinates. */
static const double ROUNDING_SHARE = 1e-14;

static bool edge_is_collapsed(bmi_vec from, bmi_vec to, bmi_vec inside)
{
    double allowed = fmax(COLLAPSED_SHARE * bmi_vec_distance(from, inside),
                          ROUNDING_SHARE * bmi_vec_length(from));
    return bmi_vec_distance(from, to) <= allowed;
}

static bool collapses_along(int axis, bm_range range, const bmi_vec *face, const bmi_vec *inner)
{
    int64_t length = bmi_range_length(range, axis);
    int64_t step = 1;
    for (int a = 0; a < axis; a++) {
        step *= bmi_range_length(range, a);
    }
    for (int64_t n = 0; n < bmi_range_points(range); n++) {
        if (n / step % length < length - 1 &&
            !edge_is_collapsed(face[n], face[n + step], inner[n])) {
            return false;
        }
    }
    return length > 1;
}

int32_t bm_boundary_is_pole(const bm_boundary *boundary)
{
    BMI_REQUIRE_OR(boundary, -1);
    const bm_source *source = boundary->patch.block->source;
    if (boundary->patch.tags->pole || !source) {
        return boundary->patch.tags->pole;
    }
    bm_range range = bmi_patch_range(&boundary->patch);
    bm_range layer = range;
    int normal = bmi_face_axis(boundary->face);
    layer.lo[normal] = layer.hi[normal] += bmi_face_is_high(boundary->face) ? -1 : 1;
    bmi_vec *face = NULL;
    bmi_vec *inner = NULL;
    int32_t pole = -1;
    if (bmi_source_load(source, range, &face) == BM_OK &&
        bmi_source_load(source, layer, &inner) == BM_OK) {
        pole = collapses_along(0, range, face, inner) || collapses_along(1, range, face, inner) ||
               collapses_along(2, range, face, inner);
    }
    free(face);
    free(inner);
    return pole;
}
