/* Streams the arrays of blocks through one small buffer, and reports a writer's progress.
 *
 *     bmi_chunks *chunks = &self->chunks;
 *     bmi_chunks_start(chunks, block, range, &bmi_coordinates, BMI_BY_COMPONENT);
 *     while (bmi_chunks_next(chunks)) {
 *         BMI_TRY(put(self, chunks->values.items, chunks->count));
 *     }
 *     return chunks->status;
 *
 * It sees jobs and blocks through the public API alone and has no state of its own, so a loadable
 * module can take a copy. bytes.h turns the values into those of a binary file. */
#ifndef BMI_CHUNKS_H
#define BMI_CHUNKS_H

#include "support/memory.h"

#include <blockmesh/plugin.h>
#include <blockmesh/points.h>

/* Something that a block has for each index, with up to three components. */
typedef struct bmi_block_array {
    int components;
    /* Puts the first component into `to->x`, and so on. Steps count values of the array's type. */
    bm_status (*copy)(const struct bmi_block_array *array, const bm_block *block,
                      const bm_range *range, const bm_points *to);
    bm_value_type type;
    int64_t variables[3]; /* for those that the next two make */
} bmi_block_array;

/* A variable, read as `type`; and the three components of a vector, of which a missing one is 0. */
bmi_block_array bmi_array_of_variable(int64_t variable, bm_value_type type);
bmi_block_array bmi_array_of_vector(const bm_variable *component, bm_value_type type);

/* The values of all variables that the blocks have, for bmi_chunks.total_values. */
int64_t bmi_count_values(const bm_model *model, bool with_rind);

extern const bmi_block_array bmi_coordinates;
extern const bmi_block_array bmi_iblank; /* its values are int32_t */

/* The order of the values. The index i runs fastest, but in the last. */
typedef enum bmi_chunk_order {
    BMI_BY_COMPONENT, /* all x of the range, all y, all z; in one chunk if its points fit */
    BMI_BY_CHUNK,     /* all x of a chunk, all y, all z */
    BMI_BY_POINT,     /* x, y and z of each point */
    BMI_BY_POINT_K_FASTEST
} bmi_chunk_order;

/* Set the first three or four fields and zero the rest. It ends with free(values.items). */
typedef struct bmi_chunks {
    const bm_job *job;
    int64_t most_points;  /* in a chunk */
    int64_t total;        /* the points whose coordinates the job streams; with 0, it stays at 0% */
    int64_t total_values; /* and the values of variables, if it streams any */
    int64_t done;         /* counts x, y and z apart */
    bm_status status;     /* after a failure, there are no more chunks */

    /* The current chunk, whose values the caller may overwrite. */
    bm_range range;
    int first_component;
    int components;
    int64_t points;
    int64_t count;           /* of values */
    BMI_LIST(double) values; /* or packed values of the array's type */

    /* What is being streamed. */
    const bm_block *block;
    const bmi_block_array *array;
    bmi_chunk_order order;
    bm_range whole;
    int64_t next;
} bmi_chunks;

void bmi_chunks_start(bmi_chunks *chunks, const bm_block *block, bm_range range,
                      const bmi_block_array *array, bmi_chunk_order order);

/* Fetches the next chunk. False at the end, and if that fails or the job is cancelled. */
bool bmi_chunks_next(bmi_chunks *chunks);

#endif
