/* Plot3D grid files, with NASA's neutral map file for their joins and conditions. */
#ifndef BMI_PLOT3D_H
#define BMI_PLOT3D_H

#include <blockmesh/plugin.h>

extern const bm_format bmi_plot3d_format;

#endif
