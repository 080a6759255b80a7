/* GridPro: a grid with its companions, a .conn_n by itself, and a merge schedule. */
#ifndef BMI_GRIDPRO_H
#define BMI_GRIDPRO_H

#include <blockmesh/plugin.h>

extern const bm_format bmi_gridpro_format;
extern const bm_format bmi_gridpro_conn_n_format;
extern const bm_format bmi_gridpro_conn_m_format;

#endif
