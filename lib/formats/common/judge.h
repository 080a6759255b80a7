/* Tells by their cells which of several ways to take a file gives a grid, and which scramble it. */
#ifndef BMI_JUDGE_H
#define BMI_JUDGE_H

#include "formats/common/orders.h"
#include "formats/job.h"

enum { BMI_MOST_GUESSES = 32 };

typedef struct bmi_verdict {
    int chosen; /* the first guess, unless its cells are scrambled and another's are sound */
    bool sound; /* false if all are scrambled; they are then all tied */
    bool tied[BMI_MOST_GUESSES]; /* the guesses that are not clearly worse than the chosen one */
} bmi_verdict;

/* `guesses` differ, and come with the most usual first. Reads a few rows of cells of a few blocks.
 * Without `find_ties`, a first guess that is beyond doubt spares the others even that. */
bm_status bmi_judge_guesses(const bmi_stored_grid *guesses, int count, bool find_ties,
                            bmi_verdict *verdict);

/* Tells the user of two values of a setting, such as "order=whole", of which the first was taken.
 */
void bmi_warn_of_tie(const bm_job *job, const char *taken, const char *other);

#endif
