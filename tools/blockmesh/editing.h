/* What the commands that edit a grid share. All of these give an exit code. */
#ifndef CLI_EDITING_H
#define CLI_EDITING_H

#include "cli.h"

/* A turn by the right-hand rule. */
typedef struct cli_turn {
    double axis[3];
    double degrees;
    double centre[3];
} cli_turn;

/* "x", "y" or "z" as 0, 1 or 2. An absent option leaves `axis` as it is. */
int cli_axis(const cli_call *call, const char *name, int32_t *axis);

/* AXIS,DEGREES, as the value `text` of the option `name`. The axis may be a direction X,Y,Z, and a
 * point on it may follow. A NULL text leaves `turn` as it is. */
int cli_parse_turn(const cli_call *call, const char *name, const char *text, cli_turn *turn);

/* Refuses the call unless exactly one of two options is given. */
int cli_one_of(const cli_call *call, const char *first, const char *second);

typedef bm_status (*cli_edit_fn)(const bm_model *input, const void *options,
                                 const bm_context *context, bm_model **result);

/* Reads the input, edits it, writes the result, and prints its size. */
int cli_edit(const cli_call *call, cli_edit_fn edit, const void *options);

/* Whether an edit turns or mirrors the vectors of this input. */
typedef bool (*cli_turns_fn)(const bm_model *input, const void *options);

/* The same. If vectors turn, it also names the variables that were not taken for their components.
 */
int cli_edit_with_vectors(const cli_call *call, cli_edit_fn edit, cli_turns_fn turns,
                          const void *options);

/* The last two steps of an edit. It frees `result`. */
int cli_finish_edit(const cli_call *call, bm_model *result, bool has_turned);

#endif
