/* Structured CGNS, in HDF5 and ADF files. */
#ifndef BMI_CGNS_H
#define BMI_CGNS_H

#include <blockmesh/plugin.h>

extern const bm_format bmi_cgns_format;

bm_status bmi_cgns_read(bm_job *job, bm_builder *builder);
bm_status bmi_cgns_write(bm_job *job, const bm_model *model);

#endif
