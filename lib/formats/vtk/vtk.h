/* VTK's XML multi-block file, for ParaView and VisIt. Written only. */
#ifndef BMI_VTK_H
#define BMI_VTK_H

#include <blockmesh/plugin.h>

extern const bm_format bmi_vtk_format;

#endif
