/* Sample hierarchies, and what the tests of hierarchies share. */
#ifndef SAMPLE_HIERARCHY_H
#define SAMPLE_HIERARCHY_H

#include <blockmesh/blockmesh.h>

/* A sound hierarchy of three levels that the seed picks: 2-D or 3-D, periodic along some axes, with
 * uneven ratios, bounds that are not round, partial faces, gaps in the finest level, and iblank
 * values that depend on the place alone. The other sides are "inflow" and "outflow". */
void add_random_hierarchy(bm_builder *builder, uint64_t seed);
bm_model *make_random_hierarchy(uint64_t seed);

/* A spec for a domain with unit cells from the origin, and with the ratios 1, 2 and 4. */
bm_hierarchy_spec unit_hierarchy(int64_t ni, int64_t nj, int64_t nk, const bm_box *boxes,
                                 int64_t count);
bm_model *make_hierarchy(const bm_hierarchy_spec *spec);

bm_range box_of(const bm_block *block);

/* The face cells that have a condition of this name. */
int64_t face_cells_named(const bm_model *model, const char *name);

/* The kinds of the checker's faults, each followed by a blank. Valid until the next call. */
const char *fault_kinds(const bm_model *model);

#endif
