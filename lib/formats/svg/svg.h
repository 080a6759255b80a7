/* A picture of a grid. Written only. */
#ifndef BMI_SVG_H
#define BMI_SVG_H

#include <blockmesh/plugin.h>

extern const bm_format bmi_svg_format;

#endif
