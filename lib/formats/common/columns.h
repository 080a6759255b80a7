/* For formats that have one plain list of variables, with no solutions to group them. */
#ifndef BMI_COLUMNS_H
#define BMI_COLUMNS_H

#include "support/io/sink.h"
#include "support/names.h"
#include "support/text/listing.h"

#include <blockmesh/types.h>

/* Appends a name to `names`, with a number after it if they have it already. */
bm_status bmi_add_column(bmi_names *names, const char *name);

/* The same for a variable. Its name is "SOLUTION/NAME" if another solution has one like it, or if
 * `is_reserved`. Control codes become `?`. */
bm_status bmi_add_column_for(bmi_names *names, const bm_model *model, int64_t variable,
                             bool is_reserved);

/* Lists a name that has control codes, any of the `forbidden` characters, or too many bytes. */
void bmi_list_unfit_name(bmi_listing *unfit, const char *name, const char *forbidden,
                         size_t longest);

/* For a restart file: fails unless the variable that was added last will be read back under its own
 * name. The last two arguments are as above. */
bm_status bmi_require_own_name(const bmi_names *names, const char *name, const char *forbidden,
                               size_t longest);

/* As bmi_sink_reals() and bmi_sink_reals_as_floats(), but it also writes NaN and infinity. */
void bmi_sink_values(bmi_sink *sink, const double *values, int64_t count, int per_line,
                     bool single);

#endif
