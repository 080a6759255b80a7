/* What output.c needs of a container. Nothing but `close` follows a failure. */
#ifndef BMI_CGNS_BACKEND_H
#define BMI_CGNS_BACKEND_H

#include "formats/cgns/output.h"

enum { BMI_CGNS_MOST_DEPTH = 12 };

typedef struct bmi_cgns_backend {
    /* Closing follows if `state` is set, whatever the status. */
    bm_status (*open)(const char *path, void **state);
    bm_status (*close)(void *state, bm_status status);
    /* `place` gets where data without values is to be filled in, even after the node has ended. */
    bm_status (*begin)(void *state, const char *name, const char *label, const bmi_cgns_data *data,
                       bmi_cgns_place *place);
    bm_status (*end)(void *state);
    bm_status (*fill)(void *state, const bmi_cgns_slot *slot, int64_t first, int64_t count,
                      const void *values);
} bmi_cgns_backend;

extern const bmi_cgns_backend bmi_cgns_hdf5_backend;
extern const bmi_cgns_backend bmi_cgns_adf_backend;

#endif
