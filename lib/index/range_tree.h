/* Finds the ranges of a fixed set that meet a given one. Threads may search a tree at once. */
#ifndef BMI_RANGE_TREE_H
#define BMI_RANGE_TREE_H

#include "index/range.h"

typedef struct bmi_range_tree {
    struct bmi_range_node *nodes;
    struct bmi_narrow_range *bounds;
    bm_range *exact; /* for each node; NULL unless `shift` is above 0 */
    int64_t count;
    int shift; /* the low bits that the nodes' indices lack */
} bmi_range_tree;

/* `item` is a place in the array that the tree was built from. A failure ends the search. */
typedef bm_status (*bmi_visit_fn)(int64_t item, void *payload);

bm_status bmi_range_tree_build(bmi_range_tree *tree, const bm_range *ranges, int64_t count);

/* Makes `place` the item of the range that comes there in the tree's order, and returns its old
 * item. Data that is laid out in that order keeps the hits of a search close in memory. */
int64_t bmi_range_tree_renumber(bmi_range_tree *tree, int64_t place);

/* Visits each range that shares an index with `query`, in an order that the input alone fixes. */
bm_status bmi_range_tree_search(const bmi_range_tree *tree, bm_range query, bmi_visit_fn visit,
                                void *payload);

void bmi_range_tree_free(bmi_range_tree *tree);

#endif
