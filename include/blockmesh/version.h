/** @file
 * The version of the headers and of the library, and the markers that every header uses.
 *
 * A struct that starts with `struct_size` may grow at its end: pass its `sizeof` to its `init`
 * call, then set fields by name. A call that is given a field which the running library lacks fails
 * with #BM_ERROR_UNSUPPORTED. Every other struct is fixed for ever, but for the two that check.h
 * names. Enumerations may gain values.
 *
 * The two calls here never fail, and any thread may make them.
 */
#ifndef BM_VERSION_H
#define BM_VERSION_H

#include <stddef.h>
#include <stdint.h>

#define BM_VERSION_MAJOR 1        /**< First part of the version. */
#define BM_VERSION_MINOR 1        /**< Rises when the API grows. */
#define BM_VERSION_PATCH 0        /**< Rises with corrections alone. */
#define BM_VERSION_STRING "1.1.0" /**< The three parts as text. */

/** The three parts as one number that compares in release order. */
#define BM_VERSION (BM_VERSION_MAJOR * 1000000 + BM_VERSION_MINOR * 1000 + BM_VERSION_PATCH)

/** @cond */
#if defined(__GNUC__)
#define BM_API __attribute__((visibility("default")))
#else
#define BM_API
#endif

#ifdef __cplusplus
#define BM_BEGIN_DECLS extern "C" {
#define BM_END_DECLS }
#else
#define BM_BEGIN_DECLS
#define BM_END_DECLS
#endif
/** @endcond */

BM_BEGIN_DECLS

/** The #BM_VERSION of the library that is running, which may be newer than the headers. */
BM_API int32_t bm_version(void);

/** The #BM_VERSION_STRING of the library that is running. Static text. */
BM_API const char *bm_version_string(void);

BM_END_DECLS

#endif
