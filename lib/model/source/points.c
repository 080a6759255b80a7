#include "model/model.h"
#include "model/source/source.h"

static bm_status check_request(const bm_block *block, const bm_range *asked, bm_range *range)
{
    BMI_TRY(bmi_require_points(block->model, "reading points"));
    *range = asked ? *asked : bmi_block_range(block);
    if (!bmi_range_within(*range, bmi_block_range(block))) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the range %s is not within block '%s', which spans %s",
                        bmi_range_text(*range).text, block->name,
                        bmi_range_text(bmi_block_range(block)).text);
    }
    return BM_OK;
}

bm_status bm_block_point(const bm_block *block, const int64_t index[3], double xyz[3])
{
    BMI_REQUIRE(block);
    BMI_REQUIRE(index);
    BMI_REQUIRE(xyz);
    bm_range range = bmi_range_between(index, index);
    return bm_block_copy_points(block, &range, &(bm_points){xyz, xyz + 1, xyz + 2, {0}});
}

bm_status bm_block_iblank(const bm_block *block, const int64_t index[3], int32_t *iblank)
{
    BMI_REQUIRE(index);
    bm_range point = bmi_range_between(index, index);
    return bm_block_copy_iblank(block, &point, iblank, NULL);
}

bm_status bm_block_copy_points(const bm_block *block, const bm_range *range,
                               const bm_points *points)
{
    BMI_REQUIRE(block);
    BMI_REQUIRE(points);
    bm_range wanted;
    BMI_TRY(check_request(block, range, &wanted));
    bm_points layout = *points;
    if (!layout.stride[0] && !layout.stride[1] && !layout.stride[2]) {
        bmi_packed_strides(wanted, layout.stride);
    }
    return bmi_source_points(block->source, wanted, &layout);
}

bm_status bm_block_copy_iblank(const bm_block *block, const bm_range *range, int32_t *iblank,
                               const int64_t stride[3])
{
    BMI_REQUIRE(block);
    BMI_REQUIRE(iblank);
    bm_range wanted;
    BMI_TRY(check_request(block, range, &wanted));
    int64_t packed[3];
    bmi_packed_strides(wanted, packed);
    return bmi_source_iblank(block->source, wanted, iblank, stride ? stride : packed);
}

bm_status bm_block_bounds(const bm_block *block, const bm_range *range, double bounds[6])
{
    BMI_REQUIRE(block);
    BMI_REQUIRE(bounds);
    bm_range wanted;
    BMI_TRY(check_request(block, range, &wanted));
    return bmi_source_bounds(block->source, wanted, bounds);
}

bm_status bm_block_borrow_points(const bm_block *block, bm_view *view)
{
    BMI_REQUIRE(view);
    *view = (bm_view){0};
    BMI_REQUIRE(block);
    BMI_TRY(bmi_require_points(block->model, "reading points"));
    bm_source *lender;
    BMI_TRY(bmi_source_in_memory(block->source, false, &lender));
    const bm_arrays *arrays = lender->arrays;
    *view = (bm_view){arrays->x, arrays->y, arrays->z, {0}, lender};
    memcpy(view->stride, arrays->stride, sizeof view->stride);
    return BM_OK;
}

void bm_view_release(bm_view *view)
{
    if (view) {
        bm_source_release(view->owner);
        *view = (bm_view){0};
    }
}
