/* Collects the layouts that fit a file, and picks one.
 *
 *     for (int cursor = 0; (blocks = bmi_plot3d_next_fit(choice, requested, &cursor, &fit));) {
 *         ... list the blocks, if the layout has the file's size ...
 *         for (int order = 0; bmi_plot3d_next_order(choice, &order, &fit);) {
 *             bmi_plot3d_offer(choice, &fit);
 *         }
 *     }
 */
#ifndef BMI_PLOT3D_CHOICE_H
#define BMI_PLOT3D_CHOICE_H

#include "formats/common/judge.h"
#include "formats/plot3d/grid.h"
#include "formats/plot3d/header.h"

typedef struct bmi_plot3d_fit {
    bmi_plot3d_layout layout;
    bmi_plot3d_header header; /* all that precedes the first value */
    bmi_stored_grid grid;
    bool padded;  /* zeros follow the last block */
    bool suspect; /* its size fits, but its content speaks against it */
} bmi_plot3d_fit;

/* Starts zeroed. */
typedef struct bmi_plot3d_choice {
    bmi_plot3d_layout requested;
    bool split_records; /* a block takes several records, which may be its arrays or its planes */
    int count;
    bmi_plot3d_fit fits[BMI_MOST_GUESSES];
    bmi_stored_blocks lists[BMI_MOST_GUESSES]; /* each of the first fit that has it */
} bmi_plot3d_choice;

void bmi_plot3d_choice_free(bmi_plot3d_choice *choice);

/* Sets the layout of `fit` to the next that meets a request, its order aside, and gives an empty
 * list for its blocks; NULL after the last. Start with *cursor = 0. */
bmi_stored_blocks *bmi_plot3d_next_fit(bmi_plot3d_choice *choice,
                                       const bmi_plot3d_layout *requested, int *cursor,
                                       bmi_plot3d_fit *fit);

/* Likewise sets its order. There is none if no blocks were listed. */
bool bmi_plot3d_next_order(const bmi_plot3d_choice *choice, int *cursor, bmi_plot3d_fit *fit);

void bmi_plot3d_offer(bmi_plot3d_choice *choice, const bmi_plot3d_fit *fit);

/* Picks one of the fits, of which there are some, and notes it and any rival in `content`. Fails,
 * naming the setting that decides, if two differ in more than their order and neither is better. */
bm_status bmi_plot3d_decide(const bmi_plot3d_choice *choice, const bm_job *job,
                            const bmi_plot3d_fit **chosen, bmi_plot3d_content *content);

/* Names the setting that decides, if the content is in doubt. */
void bmi_plot3d_warn_of_rival(const bm_job *job, const bmi_plot3d_content *content);

#endif
