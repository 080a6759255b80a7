/* The outline of a CGNS file in HDF5: all its nodes, and where their data lies. */
#ifndef BMI_HDF5_SCAN_H
#define BMI_HDF5_SCAN_H

#include "formats/cgns/hdf5/input.h"
#include "formats/cgns/layout.h"

#include <blockmesh/plugin.h>

typedef struct bmi_hdf5_node {
    char name[BMI_CGNS_NAME_ROOM];
    char label[BMI_CGNS_NAME_ROOM];
    int32_t child_count;
    int64_t first_child;
    bmi_cgns_layout layout;
    int64_t data; /* the address of its values, all of which the file has; or -1 */
} bmi_hdf5_node;

typedef struct bmi_hdf5_outline {
    bmi_hdf5_input input;
    BMI_LIST(bmi_hdf5_node) nodes; /* the root first */
} bmi_hdf5_outline;

/* `outline` starts zeroed, and is freed whatever this gives. It stays without nodes if the file
 * needs the HDF5 library. Progress is reported from 0 to `share`. */
bm_status bmi_hdf5_scan(const bmi_cgns_file *file, const bm_job *job, double share,
                        bmi_hdf5_outline *outline);
void bmi_hdf5_outline_free(bmi_hdf5_outline *outline);

#endif
