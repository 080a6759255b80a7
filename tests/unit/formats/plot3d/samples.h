/* Plot3D files made without the library's writer, and short ways to read and write with settings.
 */
#ifndef SAMPLES_H
#define SAMPLES_H

#include "testing.h"

typedef enum sample_records { PER_BLOCK, PER_ARRAY, IBLANK_APART, PER_PLANE } sample_records;

typedef struct sample {
    int block_count;
    int32_t sizes[4][3];
    int dimensions;
    bool counted;
    bool iblank;
    bool single;
    bool big_endian;
    int marker_size;
    sample_records records;
    bool sizes_apart; /* a record for each block's sizes */
    int piece_size;   /* 0 for records in one piece */
} sample;

/* A float holds it exactly. Blocks lie apart. */
double sample_coordinate(int block, int axis, int64_t point);
int32_t sample_iblank(int64_t point);

/* Gives the size of the file. */
size_t write_sample(const char *path, const sample *file);
void assert_is_sample(const bm_model *model, const sample *file);

/* `settings` has blanks between them. Neither looks for joins. */
bm_status read_with(const char *path, const char *settings, const bm_context *context,
                    bm_model **model);
bm_status write_with(const bm_model *model, const char *path, const char *settings,
                     const bm_context *context);

/* Asserts success without a warning. */
bm_model *read_quietly(const char *path, const char *settings);

void assert_refused(const char *path, const char *settings, bm_status status, const char *words);

#endif
