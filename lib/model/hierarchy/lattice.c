#include "model/hierarchy/lattice.h"

#include "index/transform.h"
#include "support/error.h"

bm_range bmi_lattice_range(const bmi_lattice *lattice)
{
    bm_range whole = {{0, 0, 0}, {0, 0, 0}};
    for (int a = 0; a < 3; a++) {
        whole.hi[a] = bmi_lattice_last(lattice, a);
    }
    return whole;
}

bool bmi_lattice_on_side(const bmi_lattice *lattice, bm_range box, bm_face face)
{
    int axis = bmi_face_axis(face);
    return lattice->cells[axis] > 0 &&
           (bmi_face_is_high(face) ? box.hi[axis] == bmi_lattice_last(lattice, axis)
                                   : box.lo[axis] == 0);
}

bm_status bmi_lattice_check_range(const bmi_lattice *lattice, const bm_range *range)
{
    BMI_TRY(bmi_check_range(range));
    for (int a = 0; a < 3; a++) {
        int64_t reach = lattice->cells[a] > 0 ? lattice->ratio << 32 : 1;
        if (range->lo[a] <= -reach || range->hi[a] >= reach) {
            return BMI_FAIL(BM_ERROR_ARGUMENT, "the indices %s %s", bmi_range_text(*range).text,
                            reach == 1 ? "are not 0 along a flat axis"
                                       : "lie too far outside the domain");
        }
    }
    return BM_OK;
}

/* A division is rounded correctly, so indices of any two levels that name the same place give the
 * same quotient, and from there the same bits. Multiplying before the second division keeps round
 * coordinates round. */
double bmi_lattice_coordinate(const bmi_lattice *lattice, int axis, int64_t index)
{
    double low = lattice->bounds[axis];
    double high = lattice->bounds[axis + 3];
    if (index == 0 || index == bmi_lattice_last(lattice, axis)) {
        return index == 0 ? low : high;
    }
    double unrefined = (double)index / (double)lattice->ratio;
    return low + unrefined * (high - low) / (double)lattice->cells[axis];
}

bmi_rescaled bmi_rescale(int64_t index, int64_t from_ratio, int64_t to_ratio)
{
    if (from_ratio == to_ratio) {
        return (bmi_rescaled){index, 0};
    }
    int64_t whole = index / from_ratio - (index % from_ratio < 0);
    int64_t part = (index - whole * from_ratio) * to_ratio;
    return (bmi_rescaled){whole * to_ratio + part / from_ratio, part % from_ratio};
}

bm_range bmi_rescale_range(bm_range range, int64_t from_ratio, int64_t to_ratio,
                           bmi_rounding rounding)
{
    for (int a = 0; a < 3; a++) {
        bmi_rescaled lo = bmi_rescale(range.lo[a], from_ratio, to_ratio);
        bmi_rescaled hi = bmi_rescale(range.hi[a], from_ratio, to_ratio);
        range.lo[a] = lo.below + (rounding == BMI_ROUND_IN && lo.rest > 0);
        range.hi[a] = hi.below + (rounding == BMI_ROUND_OUT && hi.rest > 0);
    }
    return range;
}
