#include "support/sized.h"

#include <string.h>

enum { LARGEST_STRUCT = 4096 };

static bm_status check_size(uint64_t size)
{
    if (size <= sizeof size || size > LARGEST_STRUCT) {
        return BMI_FAIL(
            BM_ERROR_ARGUMENT,
            "struct_size is %" PRIu64 "; call the struct's init function with its sizeof", size);
    }
    return BM_OK;
}

bm_status bmi_sized_init(void *theirs, uint64_t their_size, const void *defaults, size_t our_size)
{
    if (!theirs) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the struct to initialise is null");
    }
    BMI_TRY(check_size(their_size));
    memset(theirs, 0, their_size);
    memcpy(theirs, defaults, their_size < our_size ? their_size : our_size);
    memcpy(theirs, &their_size, sizeof their_size);
    return BM_OK;
}

bm_status bmi_sized_accept(void *ours, size_t our_size, const void *theirs)
{
    if (!theirs) {
        return BM_OK;
    }
    uint64_t size;
    memcpy(&size, theirs, sizeof size);
    BMI_TRY(check_size(size));
    for (size_t n = our_size; n < size; n++) {
        if (((const char *)theirs)[n] != 0) {
            return BMI_FAIL(BM_ERROR_UNSUPPORTED,
                            "a struct sets a field that libblockmesh %s does not have yet",
                            BM_VERSION_STRING);
        }
    }
    memcpy(ours, theirs, size < our_size ? size : our_size);
    size = our_size;
    memcpy(ours, &size, sizeof size);
    return BM_OK;
}
