/* ICEM CFD Hexa blockings (.blk) and their geometry (.tin). */
#ifndef BMI_ICEM_H
#define BMI_ICEM_H

#include "ops/mesher/geometry/geometry.h"

#include <blockmesh/plugin.h>

extern const bm_format bmi_icem_format;

/* Reads a geometry, which the caller releases. */
bm_status bmi_tin_read(const char *path, const bm_context *context, bmi_geometry **geometry);

#endif
