/* Reads the header of one HDF5 object: a group or a dataset. */
#ifndef BMI_HDF5_SCAN_OBJECT_H
#define BMI_HDF5_SCAN_OBJECT_H

#include "formats/cgns/hdf5/scan_links.h"
#include "formats/cgns/layout.h"

typedef struct bmi_hdf5_facts {
    bool is_group;
    bool is_foreign; /* its data is in chunks, in another file, or in the other byte order */
    bool is_shared;  /* several links lead to it */
    char label[BMI_CGNS_NAME_ROOM];
    bmi_cgns_layout layout;
    uint64_t data; /* the address of its values, and the bytes there */
    uint64_t data_size;
} bmi_hdf5_facts;

/* Starts zeroed but for `input`, and serves for one object after another. */
typedef struct bmi_hdf5_object {
    bmi_hdf5_input *input;
    bmi_hdf5_facts facts;
    bmi_hdf5_links links; /* in the order in which they were made, or else by name */
    bmi_hdf5_buffer buffer;
    BMI_LIST(struct bmi_hdf5_extent) continuations;
} bmi_hdf5_object;

bm_status bmi_hdf5_scan_object(bmi_hdf5_object *object, uint64_t address);
void bmi_hdf5_object_free(bmi_hdf5_object *object);

#endif
