/* Picks one of the layouts that fit a file. */
#ifndef BMI_PLOT3D_CHOICE_H
#define BMI_PLOT3D_CHOICE_H

#include "formats/plot3d/header.h"

typedef struct bmi_plot3d_fit {
    bmi_plot3d_layout layout;
    bmi_plot3d_header header;
    bool padded;  /* zeros follow the last block */
    bool suspect; /* its size fits, but its content speaks against it */
} bmi_plot3d_fit;

/* The best fit so far, and another that is just as good. Starts zeroed. */
typedef struct bmi_plot3d_choice {
    int count; /* of fits with the best rank */
    bmi_plot3d_fit best;
    bmi_plot3d_fit rival;
} bmi_plot3d_choice;

void bmi_plot3d_offer(bmi_plot3d_choice *choice, const bmi_plot3d_fit *fit);

/* Fails, naming both layouts and the setting that decides, if the best fit has a rival. */
bm_status bmi_plot3d_check_choice(const bmi_plot3d_choice *choice, const char *path);

#endif
