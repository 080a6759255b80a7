/* A counting sort of the builder's claims by face, which keeps their order within a face. */
#include "model/builder.h"

bm_status bmi_face_claims_gather(const bm_builder *builder, bmi_face_claims *claims)
{
    int64_t faces = builder->model->blocks.count * BMI_FACE_COUNT;
    int64_t count = 2 * builder->joins.count + builder->boundaries.count;
    if (count > INT32_MAX / 2) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED, "a model cannot have %" PRId64 " patches", count);
    }
    BMI_TRY(BMI_NEW_ZEROED(claims->first, faces + 1));
    BMI_TRY(BMI_NEW(claims->numbers, count));
    for (int64_t n = 0; n < count; n++) {
        const bmi_claim *claim = bmi_claim_at(builder, n);
        claims->first[bmi_claim_face_number(claim)] += !claim->dropped;
    }
    for (int64_t face = 0; face < faces; face++) {
        claims->first[face + 1] += claims->first[face];
    }
    claims->count = claims->first[faces];
    for (int64_t n = count - 1; n >= 0; n--) {
        const bmi_claim *claim = bmi_claim_at(builder, n);
        if (!claim->dropped) {
            claims->numbers[--claims->first[bmi_claim_face_number(claim)]] = (int32_t)n;
        }
    }
    return BM_OK;
}

void bmi_face_claims_free(bmi_face_claims *claims)
{
    free(claims->first);
    free(claims->numbers);
    *claims = (bmi_face_claims){0};
}
