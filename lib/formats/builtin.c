/* The one list of built-in formats. It is compiled once for each kind of library. */
#include "formats/registry.h"

#include "formats/avmesh/avmesh.h"
#include "formats/blockmeshdict/blockmeshdict.h"
#include "formats/common/blockings.h"
#include "formats/fluent/fluent.h"
#include "formats/gmsh/gmsh.h"
#include "formats/gridpro/gridpro.h"
#include "formats/icem/icem.h"
#include "formats/openfoam/openfoam.h"
#include "formats/plot3d/plot3d.h"
#include "formats/su2/su2.h"
#include "formats/svg/svg.h"
#include "formats/tecplot/tecplot.h"
#include "formats/ugrid/ugrid.h"
#include "formats/vtk/vtk.h"
#include "formats/yaml/yaml.h"

#ifdef BMI_STATIC_CGNS
#include "formats/cgns/cgns.h"
#endif

const bm_format *const bmi_builtin_formats[] = {
    &bmi_gridpro_format,
    &bmi_gridpro_conn_n_format,
    &bmi_gridpro_conn_m_format,
    &bmi_plot3d_format,
    &bmi_icem_format,
    &bmi_avmesh_format,
    &bmi_vtk_format,
    &bmi_yaml_format,
    &bmi_openfoam_format,
    &bmi_blockmeshdict_format,
    &bmi_su2_format,
    &bmi_fluent_format,
    &bmi_gmsh_format,
    &bmi_ugrid_format,
    &bmi_vtu_format,
    &bmi_tecplot_format,
    &bmi_svg_format,
#ifdef BMI_STATIC_CGNS
    &bmi_cgns_format,
#endif
    NULL,
};

const char *const bmi_folder_inputs[] = {"system/blockMeshDict", "constant/polyMesh/blockMeshDict",
                                         "blockMeshDict", NULL};

const bmi_geometry_format bmi_geometry_formats[] = {{NULL, bmi_tin_read}};

#ifdef BMI_STATIC
const bool bmi_has_plugin_folder = false;
#else
const bool bmi_has_plugin_folder = true;
#endif
