#include <blockmesh/version.h>

int32_t bm_version(void)
{
    return BM_VERSION;
}

const char *bm_version_string(void)
{
    return BM_VERSION_STRING;
}
