/* The ids that rules gave to conditions. They are the user's choice, so a writer keeps them, while
 * other ids may be a mere count of a blocking's families. They ride along with the model. */
#ifndef BMI_STATED_IDS_H
#define BMI_STATED_IDS_H

#include "model/model.h"

bool bmi_is_stated_id(const bm_model *model, int32_t id);

/* Adds one, to a finished model that no one else has seen yet. */
bm_status bmi_state_id(bm_model *model, int32_t id);

#endif
