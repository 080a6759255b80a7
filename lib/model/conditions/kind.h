/* Kinds, for the readers and the rules that state one. */
#ifndef BMI_KIND_H
#define BMI_KIND_H

#include <blockmesh/kind.h>

#include <stdbool.h>

enum { BMI_KIND_COUNT = BM_KIND_INTERFACE + 1 };

/* The type that states a kind, whatever the condition's name: CGNS's, where that has one. */
const char *bmi_kind_type(bm_kind kind);

/* Whether a condition has this kind, and not by a guess. */
static inline bool bmi_states_kind(const bm_condition *condition, bm_kind kind)
{
    return bm_condition_kind(condition) == kind && !bm_condition_is_guessed(condition);
}

static inline bool bmi_is_wall(bm_kind kind)
{
    return kind == BM_KIND_WALL || kind == BM_KIND_VISCOUS_WALL || kind == BM_KIND_SLIP_WALL;
}

#endif
