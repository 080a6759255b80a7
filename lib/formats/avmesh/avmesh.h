/* AVMesh: its Cartesian (`cart`) and curvilinear (`bfstruc`) meshes. */
#ifndef BMI_AVMESH_H
#define BMI_AVMESH_H

#include <blockmesh/plugin.h>

extern const bm_format bmi_avmesh_format;

bm_status bmi_avm_read(bm_job *job, bm_builder *builder);
bm_status bmi_avm_write(bm_job *job, const bm_model *model);

#endif
