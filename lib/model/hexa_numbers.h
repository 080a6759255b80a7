/* The vertices and edge classes of hexas: stated by a blocking, or worked out at first use. */
#ifndef BMI_HEXA_NUMBERS_H
#define BMI_HEXA_NUMBERS_H

#include "model/model.h"

typedef struct bmi_hexa_ids {
    int64_t vertices[8];
    int64_t classes[3];
} bmi_hexa_ids;

typedef struct bmi_hexa_numbers bmi_hexa_numbers;

/* Takes over `stated`, even on failure: an entry for each hexa, or NULL to work them out. */
bm_status bmi_hexa_numbers_new(bmi_hexa_ids *stated, bmi_hexa_numbers **numbers);
void bmi_hexa_numbers_free(bmi_hexa_numbers *numbers);

/* An entry for each hexa if they were stated, else NULL. */
const bmi_hexa_ids *bmi_stated_hexa_ids(const bm_model *model);

bm_status bmi_hexa_ids_of(const bm_hexa *hexa, const bmi_hexa_ids **ids);

/* A block's hexas lie between planes 0 to superblock.size[axis] across each axis. These give a
 * plane's point index, and the last plane at or before a point index. */
int64_t bmi_hexa_plane(const bm_block *block, int axis, int64_t plane);
int64_t bmi_hexa_plane_before(const bm_block *block, int axis, int64_t index);

/* The hexa that holds the cell with this low corner. */
const bm_hexa *bmi_hexa_at(const bm_block *block, const int64_t cell[3]);

#endif
