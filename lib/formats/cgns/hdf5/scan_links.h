/* Reads the links from a group to its children, in each of the three forms that they take. */
#ifndef BMI_HDF5_SCAN_LINKS_H
#define BMI_HDF5_SCAN_LINKS_H

#include "formats/cgns/hdf5/input.h"

typedef struct bmi_hdf5_link {
    uint64_t address;
    uint64_t order; /* in which it was made; 0 if that is not kept */
    char name[BMI_CGNS_NAME_ROOM];
} bmi_hdf5_link;

typedef BMI_LIST(bmi_hdf5_link) bmi_hdf5_links;

/* Each adds to `links`: from a link message; from a fractal heap and its B-tree of names; and from
 * the local heap and the B-tree that groups had before HDF5 1.8. */
bm_status bmi_hdf5_scan_link(const bmi_hdf5_input *input, bmi_hdf5_cursor message,
                             bmi_hdf5_links *links);
bm_status bmi_hdf5_scan_index(bmi_hdf5_input *input, uint64_t heap, uint64_t tree,
                              bmi_hdf5_links *links);
bm_status bmi_hdf5_scan_symbols(bmi_hdf5_input *input, uint64_t heap, uint64_t tree,
                                bmi_hdf5_links *links);

#endif
