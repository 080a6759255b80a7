/* What the formats that hold a blocking share. */
#ifndef BMI_BLOCKINGS_H
#define BMI_BLOCKINGS_H

#include "formats/job.h"
#include "ops/mesher/mesher.h"

extern const bmi_geometry_format bmi_geometry_formats[]; /* in builtin.c */

/* Such a format lists these among its settings; `blockmesh mesh` passes its options through them.
 */
#define BMI_BLOCKING_SETTINGS                                                                      \
    {"geometry", NULL, "reading: the .tin file to project onto, or 'none'; by default its own"},   \
        {"refine", NULL, "reading: a factor for the intervals of every edge; by default 1"},       \
    {                                                                                              \
        "blocks", "superblocks|output", "reading: what makes a block; by default superblocks"      \
    }

/* Seals a blocking, and fills the builder with its grid, as the job's settings say. The model gets
 * references of its own. `geometry` is the path of the file to use unless the user names
 * another, or NULL. */
bm_status bmi_job_add_blocking(bm_job *job, bm_builder *builder, bm_blocking *blocking,
                               const char *geometry);

/* For a writer: the model's blocking. Fails if there is none, and warns if the model has conditions
 * that the blocking knows nothing of. */
bm_status bmi_job_blocking(const bm_job *job, const bm_model *model, const bm_blocking **blocking);

/* The path that the model's geometry was read from; NULL if it has none. */
const char *bmi_model_geometry_path(const bm_model *model);

/* Whether the model has a length unit that its blocking's geometry does not state. */
bool bmi_blocking_lacks_unit(const bm_model *model);

#endif
