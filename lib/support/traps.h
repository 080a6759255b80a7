/* Solvers are often built to trap floating-point exceptions. Code that lets a division by zero or
 * an overflow happen, and looks at the result afterwards, must run with the traps masked. */
#ifndef BMI_TRAPS_H
#define BMI_TRAPS_H

#include <fenv.h>

/* Sets `status` to the value of `call`. Threads that it starts inherit the mask, and the caller's
 * flags come back as they were. */
#define BMI_UNTRAPPED(status, call)                                                                \
    do {                                                                                           \
        fenv_t bmi_environment;                                                                    \
        feholdexcept(&bmi_environment);                                                            \
        (status) = (call);                                                                         \
        fesetenv(&bmi_environment);                                                                \
    } while (0)

#endif
