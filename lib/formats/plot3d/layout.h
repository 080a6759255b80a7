/* The ways that a Plot3D file can be laid out. Nothing in a file names its own. */
#ifndef BMI_PLOT3D_LAYOUT_H
#define BMI_PLOT3D_LAYOUT_H

#include "formats/common/orders.h"
#include "formats/job.h"

enum { BMI_PLOT3D_ANY = -1, BMI_PLOT3D_SNIFFED_BYTES = 64 };

/* Each field has a setting. In a requested layout, those that the user left open are
 * BMI_PLOT3D_ANY. */
typedef struct bmi_plot3d_layout {
    int text;
    int marker_size; /* of Fortran's records: 4, 8, or 0 for none */
    int big_endian;
    int counted; /* the file starts with the number of blocks */
    int dimensions;
    int real_size;
    int iblank;
    int order;        /* a bmi_order */
    int sizes_apart;  /* each block's sizes come just before its values, not in one header */
    int integer_size; /* of the count, the sizes and iblank */
} bmi_plot3d_layout;

extern const bm_setting bmi_plot3d_settings[];

/* What the job's settings ask for. Markers or a byte order imply a binary file. */
bm_status bmi_plot3d_requested_layout(const bm_job *job, bmi_plot3d_layout *requested);

/* Whether the request rules out any layout. */
bool bmi_plot3d_is_restricted(const bmi_plot3d_layout *requested);

static inline bool bmi_plot3d_allows(int requested, int value)
{
    return requested == BMI_PLOT3D_ANY || requested == value;
}

/* Gives, one by one, the layouts that meet a request. Start with *cursor = 0. */
bool bmi_plot3d_next_layout(const bmi_plot3d_layout *requested, int *cursor,
                            bmi_plot3d_layout *layout);

/* Bytes for a point in a binary file, and numbers in a text. */
int64_t bmi_plot3d_point_size(const bmi_plot3d_layout *layout);

/* Bytes for a count or a size in a binary file; 1 in a text. */
int bmi_plot3d_word_size(const bmi_plot3d_layout *layout);

/* How the values of a grid lie. The caller fills in the blocks, and the file or its numbers. */
bmi_stored_grid bmi_plot3d_storage(const bmi_plot3d_layout *layout);

/* Whether the file's byte order is not ours. */
bool bmi_plot3d_swaps(const bmi_plot3d_layout *layout);

/* Whether a file that starts with these bytes is text. */
bool bmi_plot3d_is_text(const char *head, int64_t size);

/* "dimensions=2 iblank=no": the first `most` settings that tell `layout` from `other`. */
typedef struct bmi_plot3d_settings_words {
    char text[160];
} bmi_plot3d_settings_words;
bmi_plot3d_settings_words bmi_plot3d_difference(const bmi_plot3d_layout *layout,
                                                const bmi_plot3d_layout *other, int most);

#endif
