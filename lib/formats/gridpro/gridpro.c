#include "formats/gridpro/gridpro.h"

#include "formats/common/orders.h"
#include "formats/gridpro/jobs.h"

enum {
    HOLDS = BM_HOLDS_CONNECTIONS | BM_HOLDS_PERIODIC | BM_HOLDS_CONDITIONS |
            BM_HOLDS_VOLUME_CONDITIONS | BM_HOLDS_LABELS | BM_HOLDS_SURFACES |
            BM_HOLDS_CONNECTION_CONDITIONS
};

static const bm_setting grid_settings[] = {
    {"companions", "auto|conn|conn_n|none",
     "reading and writing: the .conn and .pty, the .conn_n, or neither; by default all that fit"},
    {"encoding", "text|binary",
     "how coordinates are stored; detected when reading, text when writing"},
    {"order", BMI_ORDER_CHOICES,
     "reading: the order of the values, as for plot3d; gridpro unless its cells are scrambled"},
    {"verify", "yes|no", "reading: whether the points of stored joins must meet; by default yes"},
    {0},
};

const bm_format bmi_gridpro_format = {
    .struct_size = sizeof(bm_format),
    .version = BM_PLUGIN_VERSION,
    .holds = HOLDS,
    .name = "gridpro",
    .description = "GridPro grid, text or binary, with its .conn, .pty and .conn_n",
    .suffixes = ".grd .grd.gz",
    .settings = grid_settings,
    .probe = bmi_gp_probe_grid,
    .read = bmi_gp_open_grid,
    .write = bmi_gp_save_grid,
};

const bm_format bmi_gridpro_conn_n_format = {
    .struct_size = sizeof(bm_format),
    .version = BM_PLUGIN_VERSION,
    .holds = HOLDS,
    .name = "conn_n",
    .description = "GridPro superblock connectivity, without coordinates",
    .suffixes = ".conn_n .conn_n.gz",
    .probe = bmi_gp_probe_conn_n,
    .read = bmi_gp_open_conn_n,
    .write = bmi_gp_save_conn_n,
};

const bm_format bmi_gridpro_conn_m_format = {
    .struct_size = sizeof(bm_format),
    .version = BM_PLUGIN_VERSION,
    .holds = HOLDS,
    .name = "conn_m",
    .description = "GridPro merge schedule",
    .suffixes = ".conn_m .conn_m.gz",
    .probe = bmi_gp_probe_conn_m,
    .read = bmi_gp_open_conn_m,
    .write = bmi_gp_save_conn_m,
};
