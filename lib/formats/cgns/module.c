/* What only the loadable module needs: its entry point, and a way for the helpers that it shares
 * with the library to record their failures in the library's record. */
#include "formats/cgns/cgns.h"
#include "support/error.h"

#include <stdio.h>

const bm_format *bm_plugin_format(int32_t n)
{
    return n == 0 ? &bmi_cgns_format : NULL;
}

void bmi_error_record(bm_status status, const char *file, int64_t line, int64_t offset,
                      const char *format, ...)
{
    char cause[BMI_CAUSE_ROOM];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    bm_error_set(status, file, line, offset, cause);
}

bool bmi_exists(const char *what, int64_t n, int64_t count)
{
    if (n >= 0 && n < count) {
        return true;
    }
    bmi_error_record(BM_ERROR_ARGUMENT, NULL, -1, -1, "there is no %s %" PRId64, what, n);
    return false;
}
