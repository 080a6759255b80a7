/* A q or function file that is being read.
 *
 * Each has a grid's header: perhaps a block count, and the sizes. A function file gives each block
 * one size more, the number of its arrays. A q file has density, momentum and energy, after a few
 * constants for each block. OVERFLOW's has two counts after the last size, and more of both. */
#ifndef BMI_PLOT3D_SOLUTION_INPUT_H
#define BMI_PLOT3D_SOLUTION_INPUT_H

#include "formats/plot3d/layout.h"
#include "formats/plot3d/records.h"
#include "support/io/scratch.h"
#include "support/text/values.h"

typedef enum bmi_q_kind { BMI_Q_PLAIN, BMI_Q_OVERFLOW, BMI_Q_FUNCTION, BMI_Q_KINDS } bmi_q_kind;

enum { BMI_Q_FRAMES = 6, BMI_Q_WINDOW = 4096, BMI_Q_MOST_ARRAYS = 1 << 16 };

/* The file under one guess at its markers and byte order. Places count the bytes of `content`, or
 * the numbers of a text, where that is NULL. */
typedef struct bmi_q_frame {
    bmi_plot3d_layout requested;
    bmi_records records;
    bmi_file *content;
    int64_t size;
} bmi_q_frame;

/* Words in a text that are no numbers, and hide the rest of their line. */
typedef struct bmi_q_remark {
    int64_t index; /* of the number after it */
    bmi_text_place place;
} bmi_q_remark;

typedef struct bmi_q_input {
    bmi_file *file;
    bmi_q_frame frames[BMI_Q_FRAMES];
    int frame_count;
    /* Of a text. */
    bmi_text *text;
    bmi_value_store *store;
    const double *numbers;
    bmi_scratch scratch; /* open if the context had them spilled; `numbers` is then its map */
    BMI_LIST(bmi_q_remark) remarks;
    /* The bytes that were last read. */
    const bmi_file *window_file;
    bmi_extent window;
    char bytes[BMI_Q_WINDOW];
} bmi_q_input;

typedef struct bmi_q_block {
    bmi_stored_block stored;
    int64_t arrays;
    int64_t constants; /* their place */
} bmi_q_block;

/* How far a file agrees with a layout. Later ones are better. */
typedef enum bmi_q_grade {
    BMI_Q_UNSOUND,
    BMI_Q_WRONG_LENGTH,
    BMI_Q_PADDED,
    BMI_Q_EXACT
} bmi_q_grade;

/* One way to take the file. It starts zeroed, and ends with free(blocks.items). */
typedef struct bmi_q_fit {
    const bmi_q_frame *frame;
    bmi_plot3d_layout layout;
    bmi_q_kind kind;
    int64_t species; /* OVERFLOW's nqc */
    BMI_LIST(bmi_q_block) blocks;
    int64_t end; /* the place after the last value */
    bmi_q_grade grade;
} bmi_q_fit;

/* `self` starts zeroed, and is closed even if this fails. Closing gives the first failure. */
bm_status bmi_q_open(bmi_q_input *self, const char *path, bmi_plot3d_layout requested,
                     const bm_context *context);
bm_status bmi_q_close(bmi_q_input *self, bm_status status);

/* Gives the number of `size` bytes at a place, and moves that past it. Beyond the end it is 0. */
bm_status bmi_q_take(bmi_q_input *self, const bmi_q_frame *frame, int size, bool is_real,
                     int64_t *place, double *value);

/* Finds the best fit whose blocks have the sizes of `grid`'s; any sizes if that is NULL. */
bm_status bmi_q_search(bmi_q_input *self, const bm_model *grid, bmi_q_fit *best);

/* Whether a block of the file has the points of one of the grid, in the same order. */
bool bmi_q_has_size(const bmi_q_fit *fit, const int64_t stored[3], const int64_t size[3]);

/* Fails, and says why the file does not fit. `best` is what the search found for the grid. */
bm_status bmi_q_explain(bmi_q_input *self, const bm_model *grid, const bmi_q_fit *best);

/* Fails at a remark among the values, and warns of any others. */
bm_status bmi_q_check_remarks(bmi_q_input *self, const bmi_q_fit *fit, const bm_job *job);

/* The most arrays that a block has, if a file is a sound function file or, unless `is_function`, a
 * sound q file. Otherwise 0. */
int64_t bmi_q_count_arrays(const char *path, bool is_function);

#endif
