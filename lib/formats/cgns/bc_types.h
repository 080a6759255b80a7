/* CGNS's boundary condition types, and the words that other formats have for them. */
#ifndef BMI_CGNS_BC_TYPES_H
#define BMI_CGNS_BC_TYPES_H

#include <blockmesh/types.h>

#define BMI_CGNS_USER_DEFINED "UserDefined"
#define BMI_CGNS_FAMILY_SPECIFIED "FamilySpecified"

/* The standard type for a condition, as static text; BMI_CGNS_USER_DEFINED if none is known. */
const char *bmi_cgns_bc_type(const bm_condition *condition);

#endif
