/* The names of length units. A unit itself is a number: the metres in one unit of length. */
#ifndef BMI_UNIT_H
#define BMI_UNIT_H

#include <blockmesh/error.h>

/* The unit that a text names, in any case: "mm", "Millimetres", "2.5 cm". 0 if it names none. */
double bmi_unit_named(const char *name);

/* The same, but the text may be a positive number of metres too. Fails with BM_ERROR_ARGUMENT, and
 * a list of the names. */
bm_status bmi_unit_parse(const char *text, double *metres);

/* What converts a length from one unit to another; 1 if either is not known. */
double bmi_unit_ratio(double from, double to);

/* The unit's symbol, such as "mm", as static text; NULL if it has none. */
const char *bmi_unit_symbol(double metres);

#endif
