/* A stored connection, and how its two ranges lie on each other. */
#ifndef BMI_CGNS_ORIENT_H
#define BMI_CGNS_ORIENT_H

#include "formats/cgns/read/reader.h"
#include "formats/common/periodic.h"

/* Side 0 is the zone's own, and side 1 the donor's. */
typedef struct bmi_cgns_join {
    const bmi_cgns_zone *zones[2];
    bmi_cgns_corners corners[2];
    bm_range ranges[2];
    bm_face faces[2];
    bool has_transform;
    int64_t transform[3]; /* as stored, or 1, 2, 3 */
    bool is_periodic;
    bm_motion motion;
    bmi_periodic stated; /* what the motion was made from, unless it is exact */
    bool has_exact_motion;
    double other_length; /* the unit of the zone over that of its coordinates */
} bmi_cgns_join;

void bmi_cgns_set_side(bmi_cgns_join *join, int side, bmi_cgns_corners corners);

/* `children` are those of the connection's node. */
bm_status bmi_cgns_read_motion(const bmi_cgns_reader *self, bmi_cgns_nodes children,
                               bmi_cgns_join *join);
bm_status bmi_cgns_add_join(bmi_cgns_reader *self, const bmi_cgns_node *node,
                            bmi_cgns_nodes children, bmi_cgns_join *join);

/* Some programs also store where zones touch only along an edge or at a corner. */
bool bmi_cgns_is_rim(const bmi_cgns_zone *zone, bm_range range);

/* Programs differ on the direction of a periodic motion and on the unit of its angles. If the
 * points fit only another reading of the stated one, this takes that, and `change` says how it
 * differs. Otherwise `change` is NULL. */
bm_status bmi_cgns_resolve_motion(bmi_cgns_join *join, const char **change);

/* Gives the transform between the zones' indices. `corrected` says that it is not the stored one
 * along the face. A wrong sign across the face is kept, for the builder to repair and report. */
bm_status bmi_cgns_orient(const bmi_cgns_join *join, bm_transform *transform, bool *corrected);

#endif
