/* What bm_transport_read() shares with bm_model_read(). */
#ifndef BMI_READ_H
#define BMI_READ_H

#include "support/io/file.h"

#include <blockmesh/io.h>

/* Gives the caller's options, which may be NULL, with the defaults for what they lack. */
bm_status bmi_accept_read_options(const bm_read_options *given, bm_read_options *options);

/* Reads a model whose joins are known by other means, so it looks for none, nor for periodic ones
 * among those that are stored. `stored`, unless NULL, is the file that lay at `path`, from
 * bmi_file_open_stored(). */
bm_status bmi_read_blocks(const char *path, bmi_file *stored, const bm_read_options *options,
                          const bm_context *context, bm_model **model);

#endif
