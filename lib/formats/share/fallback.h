/* What a rank other than 0 keeps so that it can fetch from the file whatever it was not sent. */
#ifndef BMI_FALLBACK_H
#define BMI_FALLBACK_H

#include "formats/share/pack.h"
#include "model/source/source.h"

#include <blockmesh/io.h>

/* It counts its references, and any number of threads may use it. */
typedef struct bmi_fallback bmi_fallback;

/* `stored` is the file at `path`, not yet unzipped, or NULL for a folder. `is_visible` is false if
 * this rank cannot read the path. It copies or retains its arguments, but takes over `topology`,
 * which it leaves empty. */
bm_status bmi_fallback_new(const char *path, bmi_file *stored, bool is_visible,
                           const bm_read_options *options, const bm_context *context,
                           bmi_packet *topology, bmi_fallback **fallback);
bmi_fallback *bmi_fallback_retain(bmi_fallback *fallback);
void bmi_fallback_release(void *fallback);

/* Makes the complete model: the topology that was sent, with the points, values and attachments of
 * the file. That is read, but neither connected nor split. */
bm_status bmi_fallback_read(const bmi_fallback *fallback, bm_model **model);

/* The same, made when it is first asked for and then kept by the fallback. */
bm_status bmi_fallback_model(bmi_fallback *fallback, const bm_model **model);

/* Makes the model without a read. Its attachments load by the fallback when they are used.
 * `places` has a bmi_file_layout for each block of the file, and then the bmi_extents of the view
 * that those refer to. If it is NULL, no block has a source yet. */
bm_status bmi_fallback_unpack(bmi_fallback *fallback, const bmi_packet *places, bm_model **model);

#endif
