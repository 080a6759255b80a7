/* A grid whose points follow a formula that also holds beyond its sides, cut into turned pieces.
 * The true place of any ghost is therefore known without a look at the connections. */
#ifndef LATTICE_H
#define LATTICE_H

#include "support/vector.h"
#include "testing.h"

/* It is polar: i runs round the z axis, j outwards and k along it. */
typedef struct lattice {
    int64_t cells[3]; /* 0 for a flat axis */
    int sectors;      /* 0 for open i sides; 1 for a full ring; more for a periodic sector */
    bool stacked;     /* the k sides are a periodic join */
    int cuts;
    int32_t ranks; /* 0 for none */
    uint64_t seed;
} lattice;

bm_model *make_lattice(const lattice *shape);

/* Where a site of a piece lies, which may be a ghost; for a cell, that is a point inside it. False
 * if it is beyond an open side. */
bool lattice_place(const lattice *shape, const bm_block *piece, const int64_t site[3], bool cells,
                   bmi_vec *place);

#endif
