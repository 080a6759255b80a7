#include "index/range_tree.h"
#include "support/random.h"
#include "testing.h"

enum { COUNT = 200 };

/* Small ranges in three clusters: round -far, 0 and far. */
static bm_range clustered_range(bmi_random *random, int64_t far)
{
    int64_t centre = (bmi_random_below(random, 3) - 1) * far;
    bm_range range;
    for (int a = 0; a < 3; a++) {
        range.lo[a] = centre + bmi_random_below(random, 20) - 12;
        range.hi[a] = range.lo[a] + bmi_random_below(random, 6);
    }
    return range;
}

static bm_status count_visit(int64_t item, void *payload)
{
    ((int *)payload)[item]++;
    return BM_OK;
}

static void assert_finds(const bmi_range_tree *tree, const bm_range *ranges, bm_range query)
{
    int visits[COUNT] = {0};
    assert_ok(bmi_range_tree_search(tree, query, count_visit, visits));
    for (int n = 0; n < COUNT; n++) {
        bool meets = !bmi_range_is_empty(bmi_range_common(query, ranges[n]));
        assert_that(visits[n] == meets, "%d visits to %s", visits[n],
                    bmi_range_text(ranges[n]).text);
    }
}

static const int64_t DISTANCES[] = {100, INT32_MAX - 13, INT32_MAX, (int64_t)1 << 33,
                                    BMI_INDEX_MAX - 20};

START_TEST(searches_are_exact_at_any_distance_and_after_renumbering)
{
    bmi_random random = {(uint64_t)_i};
    bm_range ranges[COUNT];
    for (int n = 0; n < COUNT; n++) {
        ranges[n] = clustered_range(&random, DISTANCES[_i]);
    }
    bmi_range_tree tree;
    assert_ok(bmi_range_tree_build(&tree, ranges, COUNT));
    assert_finds(&tree, ranges,
                 (bm_range){{INT64_MIN, INT64_MIN, INT64_MIN}, {INT64_MAX, INT64_MAX, INT64_MAX}});
    bm_range placed[COUNT];
    for (int n = 0; n < COUNT; n++) {
        placed[n] = ranges[bmi_range_tree_renumber(&tree, n)];
    }
    for (int trial = 0; trial < 500; trial++) {
        assert_finds(&tree, placed, clustered_range(&random, DISTANCES[trial % 5]));
    }
    bmi_range_tree_free(&tree);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, searches_are_exact_at_any_distance_and_after_renumbering, 0, 5);
}
