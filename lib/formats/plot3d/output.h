/* Writes the numbers of any Plot3D file, a grid or a solution, in the layout that the user chose.
 */
#ifndef BMI_PLOT3D_OUTPUT_H
#define BMI_PLOT3D_OUTPUT_H

#include "formats/common/chunks.h"
#include "formats/plot3d/layout.h"
#include "formats/plot3d/records.h"

/* Set the first three fields, and zero the rest. It ends with free(chunks.values.items). */
typedef struct bmi_plot3d_output {
    bm_job *job;
    const bm_model *model;
    bmi_chunks chunks;
    bmi_plot3d_layout layout;
    bmi_record_writer records;
    bool has_solution;            /* whose values need not be finite */
    BMI_LIST(bm_file_slot) slots; /* in the open file, and not yet filled */
} bmi_plot3d_output;

enum { BMI_PLOT3D_CHUNK_POINTS = 1 << 16 };

/* Sets the layout from the job's settings, and fails if it cannot hold the model. */
bm_status bmi_plot3d_choose_layout(bmi_plot3d_output *self);

bool bmi_plot3d_has_iblank(const bm_model *model);

/* Stages a file and opens `records.sink` on it. Closing gives `status` if that is a failure. */
bm_status bmi_plot3d_open_output(bmi_plot3d_output *self, const char *path);
bm_status bmi_plot3d_close_output(bmi_plot3d_output *self, bm_status status);

/* slots.c. Whether other processes can put arrays into the open file; see
 * bm_model_write_with_slots(). If so, the second call takes the place of writing one, numbered as
 * in bm_file_slot. */
bool bmi_plot3d_leaves_slots(const bmi_plot3d_output *self);
bm_status bmi_plot3d_leave_array(bmi_plot3d_output *self, const bm_block *block, int64_t array);
bm_status bmi_plot3d_fill_slots(bmi_plot3d_output *self);

/* The block count and the sizes. Each block's are followed by `variables`, unless that is 0. The
 * record stays open for `more` integers. */
void bmi_plot3d_put_header(bmi_plot3d_output *self, int32_t variables, int more);

/* A record ends by itself once it has its `size` bytes. A text has none. */
void bmi_plot3d_begin_record(bmi_plot3d_output *self, int64_t size);

/* These overwrite `values`. */
void bmi_plot3d_put_integers(bmi_plot3d_output *self, int32_t *values, int64_t count);
bm_status bmi_plot3d_put_reals(bmi_plot3d_output *self, double *values, int64_t count);

/* The same, but in a binary file the values go `ahead` bytes beyond the present place, unless 0. */
bm_status bmi_plot3d_put_reals_ahead(bmi_plot3d_output *self, double *values, int64_t count,
                                     int64_t ahead);

/* Gives the points of each record of a block in turn: all, or a k-plane. Start with `n` = 0. */
bool bmi_plot3d_record_range(const bmi_plot3d_output *self, const bm_block *block, int64_t n,
                             bm_range *range);

#endif
