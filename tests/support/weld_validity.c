/* Takes the whole mesh into arrays, in runs of uneven length, and derives the faces anew from the
 * cells by the tables of the CGNS standard. */
#include "welding.h"

#include "model/geometry/motion.h"

typedef struct mesh {
    const bm_weld *weld;
    const bm_weld_totals *totals;
    bmi_vec *points;
    bm_shape *shapes;
    int64_t (*cells)[8];
    int64_t *zones;
    int64_t (*faces)[4];
    int64_t *owners;
    int64_t *neighbours;
} mesh;

/* Outward faces, with nodes from 1. */
static const char *const FACES[8][7] = {
    [BM_SHAPE_TRIANGLE] = {"12", "23", "31"},
    [BM_SHAPE_QUADRILATERAL] = {"12", "23", "34", "41"},
    [BM_SHAPE_TETRAHEDRON] = {"132", "124", "234", "314"},
    [BM_SHAPE_PYRAMID] = {"1432", "125", "235", "345", "415"},
    [BM_SHAPE_PRISM] = {"1254", "2365", "3146", "132", "456"},
    [BM_SHAPE_HEXAHEDRON] = {"1432", "1265", "2376", "3487", "1584", "5678"},
    [BM_SHAPE_POLYHEDRON] = {"1432", "1265", "2376", "3487", "1584", "5678"},
};
static const int NODES[8] = {2, 3, 4, 4, 5, 6, 8, 8};

static void *room(int64_t count, size_t size)
{
    return calloc((size_t)count + 1, size);
}

static int64_t run_at(int64_t first, int64_t total)
{
    return bmi_min((int64_t)(bmi_hash_step(total, first) % (8 + total / 4)) + 1, total - first);
}

static mesh load(const bm_weld *weld)
{
    const bm_weld_totals *t = bm_weld_summary(weld);
    mesh m = {weld,
              t,
              room(t->points, sizeof(bmi_vec)),
              room(t->cells, sizeof(bm_shape)),
              room(t->cells, sizeof(int64_t[8])),
              room(t->cells, sizeof(int64_t)),
              room(t->faces, sizeof(int64_t[4])),
              room(t->faces, sizeof(int64_t)),
              room(t->faces, sizeof(int64_t))};
    for (int64_t n = 0; n < t->points; n += run_at(n, t->points)) {
        assert_ok(bm_weld_points(weld, n, run_at(n, t->points), &m.points[n].x));
    }
    for (int64_t n = 0; n < t->cells; n += run_at(n, t->cells)) {
        assert_ok(
            bm_weld_cells(weld, n, run_at(n, t->cells), m.shapes + n, m.cells[n], m.zones + n));
    }
    for (int64_t n = 0; n < t->faces; n += run_at(n, t->faces)) {
        assert_ok(bm_weld_faces(weld, n, run_at(n, t->faces), m.faces[n], m.owners + n,
                                m.neighbours + n));
    }
    return m;
}

static int size_of(const int64_t *nodes, int most)
{
    int size = 0;
    while (size < most && nodes[size] >= 0) {
        size++;
    }
    return size;
}

static uint64_t point_hash(const mesh *m, int64_t node)
{
    assert_that(node >= 0 && node < m->totals->points, "no point %ld", node);
    return bmi_hash_bytes(0, &m->points[node], sizeof(bmi_vec));
}

/* Sums over directed edges, so that it tells a face's direction but not its start. */
static uint64_t face_hash(const int64_t *nodes, int size, bool reversed)
{
    uint64_t sum = 0;
    for (int n = 0; n < (size == 2 ? 1 : size); n++) {
        int64_t ends[2] = {nodes[n], nodes[(n + 1) % size]};
        sum += bmi_hash_step(bmi_hash_step(0, ends[reversed]), ends[!reversed]);
    }
    return bmi_hash_step(0, sum);
}

/* What a face adds to the size of the cell behind it, by the divergence theorem. */
static double flux(const mesh *m, const int64_t *nodes, int size)
{
    const double *normal = m->totals->normal;
    bmi_vec centre = {0, 0, 0};
    for (int n = 0; n < size; n++) {
        centre = bmi_vec_add(centre, bmi_vec_scale(m->points[nodes[n]], 1.0 / size));
    }
    centre = size == 2 ? (bmi_vec){normal[0], normal[1], normal[2]} : centre;
    double sum = 0;
    for (int n = 0; n < (size == 2 ? 1 : size); n++) {
        sum += bmi_vec_dot(centre,
                           bmi_vec_cross(m->points[nodes[n]], m->points[nodes[(n + 1) % size]]));
    }
    return sum;
}

/* Gives the sum of the hashes of a cell's faces. */
static uint64_t judge_cell(const mesh *m, int64_t cell)
{
    const int64_t *nodes = m->cells[cell];
    bm_shape shape = m->shapes[cell];
    assert_that(size_of(nodes, 8) == NODES[shape], "cell %ld has the wrong nodes", cell);
    uint64_t sum = 0;
    double volume = 0;
    for (const char *const *face = FACES[shape]; *face; face++) {
        int length = (int)strlen(*face);
        int64_t kept[4] = {0};
        int size = 0;
        for (int n = 0; n < length; n++) {
            kept[size] = nodes[(*face)[n] - '1'];
            size += kept[size] != nodes[(*face)[(n + 1) % length] - '1'];
        }
        assert_that(size == length || shape == BM_SHAPE_POLYHEDRON, "cell %ld repeats a node",
                    cell);
        if (size >= m->totals->dimension) {
            sum += face_hash(kept, size, false);
            volume += flux(m, kept, size);
        }
    }
    assert_that(volume > 1e-9, "cell %ld has the size %g", cell, volume);
    return sum;
}

/* Each side of each cell is one face, and points the right way. */
static void judge_faces(const mesh *m)
{
    const bm_weld_totals *t = m->totals;
    uint64_t *sums = room(t->cells, sizeof *sums);
    int64_t shapes[8] = {0};
    for (int64_t n = 0; n < t->faces; n++) {
        int size = size_of(m->faces[n], 4);
        int64_t owner = m->owners[n];
        int64_t neighbour = m->neighbours[n];
        assert_that(owner >= 0 && owner < t->cells && neighbour < t->cells, "face %ld", n);
        shapes[size - 2]++;
        sums[owner] += face_hash(m->faces[n], size, false);
        if (n >= t->internal_faces) {
            assert_that(neighbour == -1, "boundary face %ld has a neighbour", n);
            continue;
        }
        assert_that(owner < neighbour, "face %ld is not owned by its lower cell", n);
        assert_that(n == 0 || owner > m->owners[n - 1] ||
                        (owner == m->owners[n - 1] && neighbour >= m->neighbours[n - 1]),
                    "face %ld is out of order", n);
        sums[neighbour] += face_hash(m->faces[n], size, true);
    }
    assert_that(memcmp(shapes, t->face_shapes, sizeof shapes) == 0, "face shapes are miscounted");
    for (int64_t n = 0; n < t->cells; n++) {
        assert_that(sums[n] == judge_cell(m, n), "the faces of cell %ld are not its sides", n);
    }
    free(sums);
}

static void judge_partner(const mesh *m, const bm_weld_group *patch, int64_t n)
{
    const int64_t *own = m->faces[patch->first + n];
    const int64_t *far = m->faces[bm_weld_patch(m->weld, patch->partner)->first + n];
    int size = size_of(own, 4);
    assert_that(size == size_of(far, 4), "periodic faces differ in size");
    for (int c = 0; c < size; c++) {
        bmi_vec image = bmi_motion_apply(&patch->motion, m->points[own[c]]);
        int64_t twin = far[size == 2 ? 1 - c : (size - c) % size];
        assert_that(bmi_vec_distance(image, m->points[twin]) < 1e-9, "periodic faces do not pair");
    }
}

static uint64_t judge_patches(const mesh *m)
{
    uint64_t hash = 0;
    int64_t next = m->totals->internal_faces;
    for (int64_t p = 0; p < m->totals->patches; p++) {
        const bm_weld_group *patch = bm_weld_patch(m->weld, p);
        const bm_weld_group *partner = bm_weld_patch(m->weld, bmi_max(patch->partner, 0));
        assert_that(patch->first == next && patch->count > 0, "patch %ld is out of place", p);
        assert_that(patch->partner < 0 || (partner->partner == p && partner->count == patch->count),
                    "patch %ld is not its partner's partner", p);
        const char *name = patch->partner < 0 ? patch->name : "";
        int64_t shapes[8] = {0};
        for (int64_t n = 0; n < patch->count; n++, next++) {
            int size = size_of(m->faces[next], 4);
            uint64_t sum = bmi_hash_bytes(0, name, strlen(name));
            for (int c = 0; c < size; c++) {
                sum += point_hash(m, m->faces[next][c]);
            }
            hash += bmi_hash_step(0, sum);
            shapes[size - 2]++;
            if (patch->partner >= 0) {
                judge_partner(m, patch, n);
            }
        }
        assert_that(memcmp(shapes, patch->shapes, sizeof shapes) == 0, "patch %ld miscounts", p);
    }
    assert_that(next == m->totals->faces, "the patches do not end with the faces");
    return hash + (uint64_t)m->totals->patches;
}

static uint64_t judge_cells(const mesh *m)
{
    const bm_weld_totals *t = m->totals;
    int64_t(*shapes)[8] = room(t->zones, sizeof *shapes);
    bool *used = room(t->points, sizeof *used);
    uint64_t hash = 0;
    for (int64_t n = 0; n < t->cells; n++) {
        uint64_t sum = (uint64_t)m->shapes[n];
        for (int c = 0; c < NODES[m->shapes[n]]; c++) {
            sum += point_hash(m, m->cells[n][c]);
            used[m->cells[n][c]] = true;
        }
        hash += bmi_hash_step(0, sum);
        shapes[m->zones[n]][m->shapes[n]]++;
        shapes[t->zones][m->shapes[n]]++;
    }
    for (int64_t z = 0; z <= t->zones; z++) {
        const int64_t *stated = z < t->zones ? bm_weld_zone(m->weld, z)->shapes : t->cell_shapes;
        assert_that(memcmp(shapes[z], stated, sizeof *shapes) == 0, "cell shapes are miscounted");
    }
    assert_that(!memchr(used, false, (size_t)t->points), "a point is not used");
    free(shapes);
    free(used);
    return hash;
}

/* Gives each site its own number, so that gathering must count up. */
static bm_status fetch_numbers(int64_t block, const bm_range *range, void *values, void *payload)
{
    const mesh *m = ((void **)payload)[0];
    return bm_weld_numbers(m->weld, *(bm_sites *)((void **)payload)[1], block, range, values);
}

static void judge_gathering(mesh *m, bm_sites sites, int64_t total)
{
    int64_t *numbers = room(total, sizeof *numbers);
    for (int64_t n = 0; n < total; n += run_at(n, total)) {
        assert_ok(bm_weld_gather(m->weld, sites, n, run_at(n, total), sizeof *numbers,
                                 fetch_numbers, (void *[]){m, &sites}, numbers + n));
    }
    for (int64_t n = 0; n < total; n++) {
        assert_that(numbers[n] == n, "site %ld has the value of %ld", n, numbers[n]);
    }
    free(numbers);
}

static void judge_block(const mesh *m, const bm_block *block)
{
    const bm_weld_span *span = bm_weld_block(m->weld, bm_block_index(block));
    int64_t count = bm_block_point_count(block);
    int64_t *numbers = room(count, sizeof *numbers);
    bm_range whole = {{0, 0, 0}, {0, 0, 0}};
    assert_ok(bm_block_size(block, whole.hi));
    whole = bmi_whole_range(whole.hi);
    bmi_vec *points = room(count, sizeof *points);
    bm_points into = bmi_points_interleaved(&points->x, whole);
    assert_ok(bm_block_copy_points(block, NULL, &into));
    assert_ok(bm_weld_numbers(m->weld, BM_SITES_POINTS, bm_block_index(block), NULL, numbers));
    int64_t next = span->first_point;
    for (int64_t n = 0; n < count; n++) {
        assert_that(numbers[n] <= next, "the points are not numbered in order");
        next += numbers[n] == next;
        assert_that(bmi_vec_distance(points[n], m->points[numbers[n]]) < 1e-6, "a point has moved");
    }
    assert_that(next == span->first_point + span->points, "a block's points are miscounted");
    int64_t owned = 0;
    for (int64_t n = 0; n < m->totals->internal_faces; n++) {
        if (m->owners[n] >= span->first_cell && m->owners[n] < span->first_cell + span->cells) {
            assert_that(n == span->first_face + owned++, "a block's faces are not one run");
        }
    }
    assert_that(owned == span->faces, "a block's faces are miscounted");
    free(numbers);
    free(points);
}

static int compare_hashes(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(uint64_t));
}

uint64_t judge_weld(const bm_model *model, const bm_weld *weld, bool points_differ)
{
    mesh m = load(weld);
    assert_that(m.totals->cells == bm_model_cell_count(model), "cells were lost");
    uint64_t hash = judge_cells(&m) + judge_patches(&m) + (uint64_t)m.totals->faces;
    judge_faces(&m);
    judge_gathering(&m, BM_SITES_POINTS, m.totals->points);
    judge_gathering(&m, BM_SITES_CELLS, m.totals->cells);
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        judge_block(&m, bm_model_block(model, n));
    }
    uint64_t *places = room(m.totals->points, sizeof *places);
    for (int64_t n = 0; n < m.totals->points; n++) {
        hash += places[n] = point_hash(&m, n);
    }
    qsort(places, (size_t)m.totals->points, sizeof *places, compare_hashes);
    for (int64_t n = 1; points_differ && n < m.totals->points; n++) {
        assert_that(places[n] != places[n - 1], "two points are at one place");
    }
    void *arrays[] = {places,  m.points, m.shapes, m.cells,
                      m.zones, m.faces,  m.owners, m.neighbours};
    for (size_t n = 0; n < sizeof arrays / sizeof *arrays; n++) {
        free(arrays[n]);
    }
    return hash;
}
