/* A bounding-volume tree in one array. The node in the middle of a span holds one range and the
 * bounds of the whole span; the halves on either side are its subtrees. Each span is split at the
 * median along the axis on which it is widest, so the depth is logarithmic. */
#include "index/range_tree.h"

#include "support/memory.h"

enum { SMALL_SPAN = 6, STACK_ROOM = 64 };

typedef struct bmi_range_node {
    bm_range range;
    bm_range bounds;
    int64_t item;
} node;

typedef struct span {
    int64_t first;
    int64_t end;
} span;

static int64_t middle_of(span nodes)
{
    return nodes.first + (nodes.end - nodes.first) / 2;
}

static bool is_before(const node *a, const node *b, int axis)
{
    int order =
        bmi_compare(a->range.lo[axis] + a->range.hi[axis], b->range.lo[axis] + b->range.hi[axis]);
    return order ? order < 0 : a->item < b->item;
}

/* Hoare's selection: puts the median in the middle, with no later node before it. */
static void select_median(node *nodes, span within, int axis)
{
    int64_t middle = middle_of(within);
    for (int64_t first = within.first, last = within.end - 1; first < last;) {
        node pivot = nodes[middle];
        int64_t up = first;
        int64_t down = last;
        while (up <= down) {
            while (is_before(&nodes[up], &pivot, axis)) {
                up++;
            }
            while (is_before(&pivot, &nodes[down], axis)) {
                down--;
            }
            if (up <= down) {
                node moved = nodes[up];
                nodes[up++] = nodes[down];
                nodes[down--] = moved;
            }
        }
        first = down < middle ? up : first;
        last = up > middle ? down : last;
    }
}

static bm_range bounds_of(const node *nodes, span within)
{
    bm_range bounds = nodes[within.first].range;
    for (int64_t n = within.first + 1; n < within.end; n++) {
        for (int a = 0; a < 3; a++) {
            bounds.lo[a] = bmi_min(bounds.lo[a], nodes[n].range.lo[a]);
            bounds.hi[a] = bmi_max(bounds.hi[a], nodes[n].range.hi[a]);
        }
    }
    return bounds;
}

/* Measured between centres: long ranges side by side must not be split along their length. */
static int widest_axis(const node *nodes, span within)
{
    int widest = 0;
    int64_t most = -1;
    for (int a = 0; a < 3; a++) {
        int64_t low = INT64_MAX;
        int64_t high = INT64_MIN;
        for (int64_t n = within.first; n < within.end; n++) {
            int64_t centre = nodes[n].range.lo[a] + nodes[n].range.hi[a];
            low = bmi_min(low, centre);
            high = bmi_max(high, centre);
        }
        widest = high - low > most ? a : widest;
        most = bmi_max(most, high - low);
    }
    return widest;
}

bm_status bmi_range_tree_build(bmi_range_tree *tree, const bm_range *ranges, int64_t count)
{
    *tree = (bmi_range_tree){0};
    BMI_TRY(BMI_NEW(tree->nodes, count));
    tree->count = count;
    for (int64_t n = 0; n < count; n++) {
        tree->nodes[n] = (node){.range = ranges[n], .item = n};
    }
    span stack[STACK_ROOM] = {{0, count}};
    for (int depth = 1; depth > 0;) {
        span next = stack[--depth];
        if (next.end - next.first > SMALL_SPAN) {
            int64_t middle = middle_of(next);
            select_median(tree->nodes, next, widest_axis(tree->nodes, next));
            tree->nodes[middle].bounds = bounds_of(tree->nodes, next);
            stack[depth++] = (span){middle + 1, next.end};
            stack[depth++] = (span){next.first, middle};
        }
    }
    return BM_OK;
}

static bool meets(const bm_range *a, const bm_range *b)
{
    return a->lo[0] <= b->hi[0] && b->lo[0] <= a->hi[0] && a->lo[1] <= b->hi[1] &&
           b->lo[1] <= a->hi[1] && a->lo[2] <= b->hi[2] && b->lo[2] <= a->hi[2];
}

bm_status bmi_range_tree_search(const bmi_range_tree *tree, bm_range query, bmi_visit_fn visit,
                                void *payload)
{
    span stack[STACK_ROOM];
    stack[0] = (span){0, tree->count};
    for (int depth = 1; depth > 0;) {
        span next = stack[--depth];
        if (next.end - next.first > SMALL_SPAN) {
            int64_t middle = middle_of(next);
            if (!meets(&tree->nodes[middle].bounds, &query)) {
                continue;
            }
            stack[depth++] = (span){middle + 1, next.end};
            stack[depth++] = (span){next.first, middle};
            next = (span){middle, middle + 1};
        }
        for (int64_t n = next.first; n < next.end; n++) {
            if (meets(&tree->nodes[n].range, &query)) {
                BMI_TRY(visit(tree->nodes[n].item, payload));
            }
        }
    }
    return BM_OK;
}

void bmi_range_tree_free(bmi_range_tree *tree)
{
    free(tree->nodes);
    *tree = (bmi_range_tree){0};
}
