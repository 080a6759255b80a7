/* A model's solutions, in three parts that never change and that models share:
 *
 * - The catalogue names the solutions and the variables.
 * - A block's contents say which of them it has, with what rind, and hold its constants.
 * - A block's source (source/values.h) gives the values.
 *
 * The last two know a variable only by its key, which is a hash of its names and sites. So they can
 * move to a model with another catalogue as they are. */
#ifndef BMI_SOLUTION_H
#define BMI_SOLUTION_H

#include "model/model.h"
#include "model/source/values.h"
#include "support/hash.h"

#define BMI_DEFAULT_SOLUTION "FlowSolution"
#define BMI_MEASURES_SOLUTION "Measures" /* derive/measures.c tells how long they stay true */

/* A solution's key is that of its name alone. */
uint64_t bmi_solution_key(const char *solution);
uint64_t bmi_variable_key(const char *solution, const char *name, bm_sites sites);

/* The type that holds the values of both. */
bm_value_type bmi_common_type(bm_value_type a, bm_value_type b);

/* A variable that a block has. */
typedef struct bmi_held_variable {
    uint64_t key;
    uint64_t solution;
    int32_t rind[BMI_FACE_COUNT];
    bm_sites sites;
    bm_value_type type;
} bmi_held_variable;

enum { BMI_LONGEST_CONSTANT_NAME = 32 };

typedef struct bmi_constant {
    uint64_t solution;
    double value;
    char name[BMI_LONGEST_CONSTANT_NAME + 8]; /* filled with zeros */
} bmi_constant;

typedef struct bmi_contents {
    atomic_long references;
    BMI_LIST(bmi_held_variable) variables; /* sorted by solution and key */
    BMI_LIST(bmi_constant) constants;      /* sorted by solution */
    bool has_rind;
} bmi_contents;

/* Contents in the making. Starts zeroed. */
typedef struct bmi_contents_draft {
    bmi_contents contents;
    bmi_table variable_places;
    bmi_table constant_places;
} bmi_contents_draft;

/* Each adds a copy, unless the draft has one of that key or name. `*kept` is the draft's own. */
bm_status bmi_draft_add_variable(bmi_contents_draft *draft, const bmi_held_variable *variable,
                                 bmi_held_variable **kept);
bm_status bmi_draft_add_constant(bmi_contents_draft *draft, const bmi_constant *constant,
                                 bmi_constant **kept);

/* Empties the draft into `*contents`, which is NULL if it had no variable. If `like`, which may be
 * NULL, says the same, that is shared. */
bm_status bmi_draft_finish(bmi_contents_draft *draft, bmi_contents *like, bmi_contents **contents);
void bmi_draft_free(bmi_contents_draft *draft);

/* All of these take NULL, for a block without variables. */
bmi_contents *bmi_contents_retain(bmi_contents *contents);
void bmi_contents_release(bmi_contents *contents);
bool bmi_contents_equal(const bmi_contents *a, const bmi_contents *b);
const bmi_held_variable *bmi_contents_find(const bmi_contents *contents, uint64_t solution,
                                           uint64_t key);
const bmi_constant *bmi_contents_constants(const bmi_contents *contents, uint64_t solution,
                                           int64_t *count);

/* The sites of a block of `size` points, with the rind. */
bm_range bmi_held_range(const bmi_held_variable *variable, const int64_t size[3]);

typedef struct bmi_variable {
    bm_variable shown;
    uint64_t key;
    uint64_t solution_key;
    bool has_gaps; /* some block lacks it, or has parts that did */
} bmi_variable;

typedef struct bmi_catalogue {
    atomic_long references;
    BMI_LIST(bm_solution) solutions;
    BMI_LIST(bmi_variable) variables;
    bmi_table solution_numbers; /* by key */
    bmi_table variable_numbers;
    bmi_arena texts;
} bmi_catalogue;

/* Both are NULL for a block without variables. */
typedef struct bmi_block_values {
    bmi_contents *contents;
    bm_source *source;
} bmi_block_values;

typedef struct bmi_solutions {
    bmi_catalogue *catalogue;
    bmi_block_values blocks[];
} bmi_solutions;

/* A new catalogue takes names, until bmi_model_list_variables() completes it. */
bm_status bmi_catalogue_new(bmi_catalogue **catalogue);
void bmi_catalogue_release(bmi_catalogue *catalogue);
bm_status bmi_catalogue_add(bmi_catalogue *catalogue, const char *solution, const char *name,
                            bm_sites sites);
bm_status bmi_catalogue_add_model(bmi_catalogue *catalogue, const bm_model *model);

/* NULL if there is none. */
const bmi_variable *bmi_catalogue_find(const bmi_catalogue *catalogue, uint64_t key);
bool bmi_catalogue_has_solution(const bmi_catalogue *catalogue, const char *solution);

/* Longer names are those of scalars. */
enum { BMI_LONGEST_COMPONENT_NAME = 255 };

/* Sets `vector` and `components` of all variables. This alone decides what a vector is. */
bm_status bmi_find_vectors(bmi_catalogue *catalogue);

/* Gives a model that no one else has seen yet a reference to a catalogue, and no block any values.
 * Those are then put into `model->solutions->blocks`, which owns them. */
bm_status bmi_model_begin_solutions(bm_model *model, bmi_catalogue *catalogue);

/* Completes a new catalogue from what the model's blocks have: leaves out the rest, sorts it, and
 * finds types, gaps and vectors. A model that has nothing is left without solutions. */
bm_status bmi_model_list_variables(bm_model *model);

void bmi_model_free_solutions(bm_model *model);

/* Takes variables from a model that no one else has seen yet. */
typedef bool (*bmi_variable_test)(const bmi_variable *variable, const void *payload);
bm_status bmi_model_drop_variables(bm_model *model, bmi_variable_test is_dropped,
                                   const void *payload);

static inline bmi_block_values bmi_values_of(const bm_block *block)
{
    const bmi_solutions *solutions = block->model->solutions;
    return solutions ? solutions->blocks[bmi_block_index(block)] : (bmi_block_values){0};
}

static inline const bmi_variable *bmi_variable_at(const bm_model *model, int64_t n)
{
    return &model->solutions->catalogue->variables.items[n];
}

static inline const bmi_held_variable *bmi_block_holds(const bm_block *block,
                                                       const bmi_variable *variable)
{
    return bmi_contents_find(bmi_values_of(block).contents, variable->solution_key, variable->key);
}

/* The type in which to keep a copy of a block's array. The padding of a real variable is NaN, even
 * where this block has integers. */
static inline bm_value_type bmi_loaded_type(const bmi_held_variable *held,
                                            const bmi_variable *variable)
{
    bool is_mixed = bmi_is_real(held->type) != bmi_is_real(variable->shown.type);
    return is_mixed ? variable->shown.type : held->type;
}

/* A request for `range`, packed with i fastest. */
bmi_value_request bmi_request_for(const bmi_variable *variable, bm_range range, bm_value_type type,
                                  void *values);

/* Like bmi_source_values(), but pads what the source lacks. */
bm_status bmi_read_values(const bm_source *source, const bmi_variable *variable,
                          const bmi_value_request *request);

/* "Density" if the model has one solution, and else "Step2/Density", for messages. */
typedef struct bmi_variable_words {
    char text[128];
} bmi_variable_words;
bmi_variable_words bmi_variable_text(const bm_model *model, const bmi_variable *variable);

#endif
