/* A condition's kind, from the words of a text that is no standard type. */
#ifndef BMI_KIND_GUESS_H
#define BMI_KIND_GUESS_H

#include "model/conditions/kind.h"

typedef struct bmi_guess {
    bm_kind kind;  /* none if the text is doubtful or negated */
    bool has_clue; /* some word of the text speaks of a kind */
} bmi_guess;

/* A name says what its last telling word says: "upper_wall" is a wall, and "inlet_lip" is no inlet.
 * In a type, such as "OUTFLOW_FIXED_P", any words may follow. */
bmi_guess bmi_guess_kind(const char *text, bool is_name);

#endif
