/* The same tests on the C library's conversion, whose functions take the place of the built ones.
 */
#include "support/number/convert_libc.c" /* NOLINT(bugprone-suspicious-include) */
#include "test_number.c"                 /* NOLINT(bugprone-suspicious-include) */
