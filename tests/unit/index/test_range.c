#include "index/range_tree.h"
#include "index/tiling.h"
#include "support/random.h"
#include "testing.h"

static bm_range random_range(bmi_random *random, int64_t span, int64_t most)
{
    bm_range range;
    for (int a = 0; a < 3; a++) {
        range.lo[a] = bmi_random_below(random, span);
        range.hi[a] = range.lo[a] + 1 + bmi_random_below(random, most);
    }
    return range;
}

START_TEST(ranges_include_both_ends)
{
    bm_range range = {{1, 2, 0}, {3, 5, 0}};
    ck_assert_int_eq(bm_range_count(&range), 12);
    ck_assert_int_eq(bm_range_contains(&range, range.hi), 1);
    ck_assert_int_eq(bm_range_contains(&range, (int64_t[]){3, 5, 1}), 0);
    ck_assert_int_eq(bm_range_contains(&range, (int64_t[]){0, 2, 0}), 0);

    bm_range common;
    ck_assert_int_eq(bm_range_intersect(&range, &(bm_range){{3, 0, 0}, {9, 3, 4}}, &common), 1);
    assert_equal_ranges(common, ((bm_range){{3, 2, 0}, {3, 3, 0}}));
    ck_assert_int_eq(bm_range_intersect(&range, &(bm_range){{4, 0, 0}, {9, 9, 9}}, NULL), 0);
    ck_assert_int_eq(bm_range_count(&(bm_range){{1, 0, 0}, {0, 0, 0}}), -1);
    assert_contains(bm_error_message(), "backwards");
    ck_assert_int_eq(bm_range_count(&(bm_range){{0}, {1L << 40, 1L << 40, 0}}), -1);
}
END_TEST

START_TEST(faces_exist_only_across_real_axes)
{
    const int64_t size[3] = {4, 3, 1};
    bm_range range;
    assert_ok(bm_face_range(BM_FACE_JMAX, size, &range));
    assert_equal_ranges(range, ((bm_range){{0, 2, 0}, {3, 2, 0}}));
    ck_assert_int_eq(bmi_range_face(range, size), BM_FACE_JMAX);
    ck_assert_str_eq(bm_face_name(BM_FACE_JMAX), "jmax");
    assert_fails(bm_face_range(BM_FACE_KMIN, size, &range), BM_ERROR_ARGUMENT, "no face kmin");
    ck_assert_int_eq(bmi_range_face((bm_range){{1, 0, 0}, {1, 2, 0}}, size), -1); /* inside */
    ck_assert_int_eq(bmi_range_face((bm_range){{0, 0, 0}, {0, 0, 0}}, size), -1); /* a corner */
    ck_assert_int_eq(bmi_range_face(bmi_whole_range(size), size), -1);
    ck_assert_int_eq(bmi_range_face((bm_range){{4, 0, 0}, {4, 0, 0}}, (int64_t[]){5, 1, 1}), 1);
}
END_TEST

START_TEST(subtracting_leaves_the_other_cells)
{
    bmi_random random = {1};
    for (int trial = 0; trial < 2000; trial++) {
        bm_range range = random_range(&random, 5, 6);
        bm_range hole = random_range(&random, 6, 5);
        bm_range pieces[6];
        int64_t cells =
            bmi_range_overlaps(range, hole) ? bmi_range_cells(bmi_range_common(range, hole)) : 0;
        for (int n = bmi_range_subtract(range, hole, pieces) - 1; n >= 0; n--) {
            assert_that(bmi_range_within(pieces[n], range) && !bmi_range_overlaps(pieces[n], hole),
                        "a piece is out of place");
            cells += bmi_range_cells(pieces[n]);
        }
        assert_that(cells == bmi_range_cells(range), "cells were lost");
    }
}
END_TEST

START_TEST(chunks_follow_each_other)
{
    bm_range range = {{2, 1, 3}, {6, 4, 5}};
    for (int64_t most = 1; most < 70; most++) {
        int64_t done = 0;
        bm_range chunk;
        for (int64_t n = 0; bmi_range_chunk(range, most, n, &chunk); n++) {
            bm_range expected;
            bmi_range_index(range, done, expected.lo);
            done += bmi_range_points(chunk);
            bmi_range_index(range, done - 1, expected.hi);
            assert_equal_ranges(chunk, expected);
            assert_that(bmi_range_points(chunk) <= most, "a chunk is too large");
        }
        ck_assert_int_eq(done, 60);
    }
}
END_TEST

static bm_status count_visit(int64_t item, void *payload)
{
    ((int *)payload)[item]++;
    return BM_OK;
}

START_TEST(the_tree_finds_what_a_scan_finds)
{
    enum { MOST = 400 };
    bmi_random random = {(uint64_t)_i};
    int64_t count = (int64_t)_i * _i;
    bm_range ranges[MOST];
    for (int64_t n = 0; n < count; n++) {
        ranges[n] = random_range(&random, _i % 2 ? 3 : 40, 8);
    }
    bmi_range_tree tree;
    assert_ok(bmi_range_tree_build(&tree, ranges, count));
    for (int trial = 0; trial < 50; trial++) {
        bm_range query = random_range(&random, 40, 10);
        int visits[MOST] = {0};
        assert_ok(bmi_range_tree_search(&tree, query, count_visit, visits));
        for (int64_t n = 0; n < count; n++) {
            assert_that(visits[n] == bm_range_intersect(&query, &ranges[n], NULL), "a wrong visit");
        }
    }
    bmi_range_tree_free(&tree);
}
END_TEST

static int coats(const bmi_ranges *list, bm_range cell)
{
    int count = 0;
    for (int64_t n = 0; n < list->count; n++) {
        count += bmi_range_overlaps(cell, list->items[n]);
    }
    return count;
}

static bm_range face_cell(bm_range face, int64_t n)
{
    bm_range corners = face;
    bm_range cell;
    for (int a = 0; a < 3; a++) {
        corners.hi[a] -= face.hi[a] > face.lo[a];
    }
    bmi_range_index(corners, n, cell.lo);
    for (int a = 0; a < 3; a++) {
        cell.hi[a] = cell.lo[a] + (face.hi[a] > face.lo[a]);
    }
    return cell;
}

START_TEST(fused_tiles_and_their_complement_cover_a_face_once)
{
    bmi_random random = {(uint64_t)_i};
    bm_range face = random_range(&random, 3, 7);
    for (int flat = 0; flat <= (_i % 5 == 0) + (_i % 20 == 0); flat++) {
        face.hi[(_i + flat) % 3] = face.lo[(_i + flat) % 3];
    }
    bmi_ranges tiles = {0};
    bmi_ranges fused = {0};
    bmi_ranges rest = {0};
    for (int64_t n = 0; n < bmi_range_cells(face); n++) {
        if (bmi_random_below(&random, 4)) {
            assert_ok(BMI_PUSH(&tiles, face_cell(face, n)));
        }
    }
    assert_ok(bmi_tiles_fuse(face, tiles.items, tiles.count, &fused));
    assert_ok(bmi_tiles_complement(face, fused.items, fused.count, &rest));
    ck_assert_int_le(fused.count, tiles.count);
    for (int64_t n = 0; n < bmi_range_cells(face); n++) {
        bm_range cell = face_cell(face, n);
        assert_that(coats(&fused, cell) == coats(&tiles, cell) &&
                        coats(&rest, cell) == 1 - coats(&tiles, cell),
                    "%s is covered wrongly", bmi_range_text(cell).text);
    }
    free(tiles.items);
    free(fused.items);
    free(rest.items);
}
END_TEST

START_TEST(simple_shapes_get_the_fewest_rectangles)
{
    bm_range face = {{0, 0, 0}, {0, 9, 9}};
    bmi_ranges rest = {0};
    assert_ok(bmi_tiles_complement(face, &(bm_range){{0, 3, 3}, {0, 6, 6}}, 1, &rest));
    ck_assert_int_eq(rest.count, 4);
    /* Two notches in one side leave a comb: four rectangles whichever way it is turned. */
    bm_range along_j[] = {{{0, 1, 0}, {0, 3, 4}}, {{0, 5, 0}, {0, 7, 4}}};
    bm_range along_k[] = {{{0, 0, 1}, {0, 4, 3}}, {{0, 0, 5}, {0, 4, 7}}};
    assert_ok(bmi_tiles_complement(face, along_j, 2, &rest));
    ck_assert_int_eq(rest.count, 4);
    assert_ok(bmi_tiles_complement(face, along_k, 2, &rest));
    ck_assert_int_eq(rest.count, 4);
    free(rest.items);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, ranges_include_both_ends);
    tcase_add_test(tests, faces_exist_only_across_real_axes);
    tcase_add_test(tests, subtracting_leaves_the_other_cells);
    tcase_add_test(tests, chunks_follow_each_other);
    tcase_add_loop_test(tests, the_tree_finds_what_a_scan_finds, 0, 21);
    tcase_add_loop_test(tests, fused_tiles_and_their_complement_cover_a_face_once, 0, 60);
    tcase_add_test(tests, simple_shapes_get_the_fewest_rectangles);
}
