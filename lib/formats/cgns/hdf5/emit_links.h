/* Writes the links from a group to its children. */
#ifndef BMI_HDF5_EMIT_LINKS_H
#define BMI_HDF5_EMIT_LINKS_H

#include "formats/cgns/hdf5/stream.h"
#include "formats/cgns/library.h"

typedef struct bmi_hdf5_child {
    int64_t address;
    char name[BMI_CGNS_NAME_ROOM];
} bmi_hdf5_child;

/* Where a large group keeps its links. */
typedef struct bmi_hdf5_index {
    uint64_t heap;
    uint64_t by_name;
    uint64_t by_order;
} bmi_hdf5_index;

/* The body of a link message, for child number `order`. */
void bmi_hdf5_put_link(bmi_hdf5_stream *stream, const bmi_hdf5_child *child, int64_t order);

bm_status bmi_hdf5_emit_index(bmi_hdf5_stream *stream, const bmi_hdf5_child *children,
                              int64_t count, bmi_hdf5_index *index);

#endif
