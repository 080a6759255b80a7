/* The one list of built-in formats. It is compiled once for each kind of library. */
#include "formats/registry.h"

#if __has_include("formats/gridpro/gridpro.h")
#include "formats/gridpro/gridpro.h"
#define HAS_gridpro
#endif
#if __has_include("formats/plot3d/plot3d.h")
#include "formats/plot3d/plot3d.h"
#define HAS_plot3d
#endif
#if __has_include("formats/icem/icem.h")
#include "formats/icem/icem.h"
#define HAS_icem
#endif
#if __has_include("formats/avmesh/avmesh.h")
#include "formats/avmesh/avmesh.h"
#define HAS_avmesh
#endif
#if __has_include("formats/vtk/vtk.h")
#include "formats/vtk/vtk.h"
#define HAS_vtk
#endif
#if __has_include("formats/yaml/yaml.h")
#include "formats/yaml/yaml.h"
#define HAS_yaml
#endif

#ifdef BMI_STATIC_CGNS
#include "formats/cgns/cgns.h"
#endif

const bm_format *const bmi_builtin_formats[] = {
#ifdef HAS_gridpro
    &bmi_gridpro_format,
    &bmi_gridpro_conn_n_format,
    &bmi_gridpro_conn_m_format,
#endif
#ifdef HAS_plot3d
    &bmi_plot3d_format,
#endif
#ifdef HAS_icem
    &bmi_icem_format,
#endif
#ifdef HAS_avmesh
    &bmi_avmesh_format,
#endif
#ifdef HAS_vtk
    &bmi_vtk_format,
#endif
#ifdef HAS_yaml
    &bmi_yaml_format,
#endif
#ifdef BMI_STATIC_CGNS
    &bmi_cgns_format,
#endif
    NULL,
};

#ifdef BMI_STATIC
const bool bmi_has_plugin_folder = false;
#else
const bool bmi_has_plugin_folder = true;
#endif
