/* A composite curve that edges run along: its members, joined end to end into chains. */
#ifndef BMI_TRACK_H
#define BMI_TRACK_H

#include "ops/mesher/path.h"

typedef struct bmi_chain {
    bmi_path path;
    bool closed;
} bmi_chain;

/* Starts zeroed. It has no chains if the geometry has none of the members. */
typedef struct bmi_track {
    BMI_LIST(bmi_chain) chains;
    bmi_facet_tree tree; /* a facet's family is its chain, and its u the length along that */
} bmi_track;

bm_status bmi_track_build(bmi_track *track, const bmi_geometry *geometry,
                          const bmi_composite *composite);
void bmi_track_free(bmi_track *track);

bmi_vec bmi_track_nearest(const bmi_track *track, bmi_vec from);

/* Appends the way along the track between the points nearest to the two ends of `guide`. Round a
 * closed chain it is the way that keeps closer to `guide`. */
bm_status bmi_track_follow(const bmi_track *track, const bmi_path *guide, bmi_path *path);

#endif
