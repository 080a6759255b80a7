/* BMI_VECTORISED compiles a function for several kinds of processor, of which the loader picks one.
 * All give the same bits, since nothing is fused or reordered. */
#ifndef BMI_VECTORISED_H
#define BMI_VECTORISED_H

#include <stdlib.h> /* for __GLIBC__ */

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__)
#define BMI_VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define BMI_VECTORISED
#endif

/* Inlines all that a function calls, without which GCC makes no vector code of a long formula.
 * Clang does not take the two attributes together. */
#ifdef __clang__
#define BMI_FLATTENED
#else
#define BMI_FLATTENED __attribute__((flatten))
#endif

#endif
