/* Adds the meshes of an archive to a builder. */
#ifndef BMI_AVM_READ_H
#define BMI_AVM_READ_H

#include "formats/avmesh/archive.h"

/* Settles the mesh's convention, and adds it as a hierarchy. */
bm_status bmi_avm_read_cart(const bm_job *job, const bmi_avm_archive *archive, bmi_avm_mesh *mesh,
                            bm_builder *builder);

#endif
