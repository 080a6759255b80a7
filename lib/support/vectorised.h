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

/* What GCC needs to make vector code of a long formula. BMI_FLATTENED inlines all that a function
 * calls; Clang does not take it beside BMI_VECTORISED. BMI_INDEPENDENT_STEPS promises that no step
 * of the next loop touches what another writes, since GCC forgets `restrict` when it inlines. Under
 * AddressSanitizer they would only slow the compiler down. */
#if defined(__clang__) || defined(__SANITIZE_ADDRESS__)
#define BMI_FLATTENED
#define BMI_INDEPENDENT_STEPS
#else
#define BMI_FLATTENED __attribute__((flatten))
#define BMI_INDEPENDENT_STEPS _Pragma("GCC ivdep")
#endif

#endif
