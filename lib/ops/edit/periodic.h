/* A model's periodic motions, for the edits that apply them or must hand them on. */
#ifndef BMI_EDIT_PERIODIC_H
#define BMI_EDIT_PERIODIC_H

#include "model/geometry/screw.h"
#include "model/model.h"

typedef BMI_LIST(bm_motion) bmi_motions;

/* 1 if two motions are the same but for the error of a fit, -1 if one undoes the other, else 0.
 * `reach` is how far from the origin the points lie that they move. */
int bmi_compare_motions(const bm_motion *a, const bm_motion *b, double reach);

/* Adds a motion, unless the list has it in either direction. */
bm_status bmi_motions_add(bmi_motions *list, const bm_motion *motion, double reach);

/* How far the corners of a join lie from the origin. */
bm_status bmi_join_reach(const bm_connection *join, double *reach);

/* The motion of a join in full precision, though a file may have kept it in single precision: the
 * one that fits the points if that is better, and with an angle that divides a full turn exactly
 * if it nearly does. */
bm_status bmi_exact_screw(const bm_connection *join, bmi_screw *screw);

/* A side of a periodic join that was cut keeps its motion in a label, which most formats can hold:
 * "periodic" and the ten numbers of the screw. */
typedef struct bmi_periodic_label {
    char text[320];
} bmi_periodic_label;
bmi_periodic_label bmi_label_of_screw(const bmi_screw *screw);
bool bmi_motion_of_label(const char *label, bm_motion *motion);

#endif
