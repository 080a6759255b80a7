/* What the steps of the finder share. finder.c tells how they fit together.
 *
 * A face cell is *open* until it is found to be joined or collapsed, and *closed* from then on. A
 * *pass* visits every tile that has open cells. A *batch* is a run of tiles whose points one
 * thread reads together. */
#ifndef BMI_SEARCH_H
#define BMI_SEARCH_H

#include "model/geometry/motion.h"
#include "model/source/layer.h"
#include "ops/connect/finder.h"

/* At most BMI_LAYER_TILE cells each way of a region, numbered with u fastest. It repeats what the
 * search needs of the region and the block, because with many blocks each step from here is a
 * cache miss. */
typedef struct bmi_face_tile {
    const bm_source *source;
    bmi_point_cache *kept; /* its points, if they are kept between passes */
    int64_t first_cell;    /* in bmi_search.closed */
    bmi_box box;
    int32_t block;
    int32_t region;
    int16_t cells[2];
    int16_t open; /* how many of its cells are open */
    uint8_t face;
    bool is_part; /* the region has other tiles */
} bmi_face_tile;

_Static_assert(BMI_LAYER_TILE <= 181, "the cells of a tile must be countable in 15 bits");

/* The points that one thread has loaded. The padding keeps threads off each other's cache lines. */
typedef struct bmi_search_workspace {
    bmi_point_cache own;
    bmi_point_cache far;
    char padding[64];
} bmi_search_workspace;

typedef struct bmi_search {
    bmi_finder_query query;
    const bm_context *context;
    bmi_finder_result *found;
    BMI_LIST(bmi_face_tile) tiles;
    BMI_LIST(int32_t) batches; /* the first tile of each, and the end */
    uint8_t *closed;           /* for each cell; not kept up once a tile has none open */
    bmi_search_workspace *workspaces;
    int32_t workspace_count;
    int32_t motion;     /* that of this round; -1 for none */
    int64_t keep_limit; /* how many points may be kept between passes */
    bool keeps_points;  /* the points of the open tiles are within that limit */
    int64_t open;       /* cells, at the start of this round */
} bmi_search;

static inline bm_range bmi_face_tile_range(const bmi_face_tile *tile, bmi_rect rect)
{
    return bmi_rect_range(bmi_box_range(tile->box), tile->face, rect);
}

static inline int32_t bmi_face_tile_cells(const bmi_face_tile *tile)
{
    return tile->cells[0] * tile->cells[1];
}

/* The cell at corner c, as bmi_face_cell numbers them. */
static inline int32_t bmi_face_tile_corner(const bmi_face_tile *tile, int c)
{
    return (c & 1) * (tile->cells[0] - 1) + (c >> 1) * (tile->cells[1] - 1) * tile->cells[0];
}

static inline bool bmi_cell_is_open(const bmi_search *search, const bmi_face_tile *tile,
                                    int32_t cell)
{
    return tile->open == bmi_face_tile_cells(tile) ||
           (tile->open > 0 && !search->closed[tile->first_cell + cell]);
}

static inline const bm_motion *bmi_search_motion(const bmi_search *search)
{
    return search->motion < 0 ? NULL : &search->query.motions[search->motion];
}

/* tiles.c */

bm_status bmi_search_begin(bmi_search *search);
void bmi_search_end(bmi_search *search);

/* Counts the open cells, and decides whether their points are kept from now on. */
void bmi_search_count_open(bmi_search *search);

/* The layer of the tile whose turn it is in a pass, and of any other. Each stays valid until the
 * same call is made again with that workspace. */
bm_status bmi_search_own_layer(const bmi_search *search, int32_t tile,
                               bmi_search_workspace *workspace, bmi_layer *layer);
bm_status bmi_search_far_layer(const bmi_search *search, int32_t tile,
                               bmi_search_workspace *workspace, bmi_layer *layer);

/* A growing list of items whose type a pass and its caller agree on. */
typedef struct bmi_pass_output {
    void *items;
    int64_t count;
    int64_t capacity;
    size_t item_size;
} bmi_pass_output;

bm_status bmi_pass_output_add(bmi_pass_output *output, const void *item);

typedef bm_status (*bmi_pass_fn)(bmi_search *search, int32_t tile, bmi_search_workspace *workspace,
                                 const void *payload, bmi_pass_output *output);

/* Calls `visit` for each tile with open cells, on several threads. What the calls add comes out in
 * `output` in the order of the tiles. The caller sets its item size, and always frees it. */
bm_status bmi_search_pass(bmi_search *search, bmi_pass_fn visit, const void *payload,
                          bmi_pass_output *output);

/* keys.c */

/* The centre of a face cell, and its width in the narrower direction. */
typedef struct bmi_location {
    bmi_vec centre;
    double width;
    bool is_point; /* the end of a 1-D block, whose twin may have a very different width */
} bmi_location;

/* Enough for 8 boxes in each of the 41 lattices that the end of a 1-D block is looked for in. */
enum { BMI_MOST_KEYS = 8 * 48 };

bmi_location bmi_cell_location(const bmi_layer *layer, int64_t u, int64_t v);
uint64_t bmi_location_key(const bmi_location *location, double tolerance);

/* Gives every key that a twin of the location can have, its own first, and returns how many. */
int bmi_location_twin_keys(const bmi_location *location, double tolerance,
                           uint64_t keys[BMI_MOST_KEYS]);

/* entries.c */

enum { BMI_WHOLE_TILE = -1 };

/* A key for a cell or a whole tile. Targets go into a hash table, and queries are looked up there;
 * an entry can be both. */
typedef struct bmi_key_entry {
    uint64_t key;
    int32_t tile;
    int16_t cell;
    bool is_query;
    bool is_target;
} bmi_key_entry;

/* Each lists the entries of one round. The first also closes the cells that have collapsed. */
bm_status bmi_list_whole_tiles(bmi_search *search, bmi_pass_output *entries);
bm_status bmi_list_corner_cells(bmi_search *search, bmi_pass_output *entries);
bm_status bmi_list_all_cells(bmi_search *search, bmi_pass_output *entries);
bm_status bmi_list_moved_cells(bmi_search *search, bmi_pass_output *entries);

/* candidates.c */

/* Two cells that may be twins. */
typedef struct bmi_cell_pair {
    int32_t tile[2];
    int16_t cell[2];
} bmi_cell_pair;

/* Those whose side 0 is on tile s go from first[s] up to first[s + 1]. */
typedef struct bmi_cell_pairs {
    bmi_cell_pair *items;
    int64_t *first;
} bmi_cell_pairs;

/* `candidates` starts zeroed; the caller always frees both of its arrays. */
bm_status bmi_pair_entries(const bmi_search *search, const bmi_key_entry *entries, int64_t count,
                           bmi_cell_pairs *candidates);

/* match.c */

/* From the cells of one tile to those of another. Direction d of the first runs along the
 * direction `d ^ swap` of the second, and its cell c is cell `sign[d] * c + offset[d]` there. */
typedef struct bmi_tile_map {
    int32_t offset[2];
    int8_t sign[2];
    int8_t swap;
} bmi_tile_map;

static inline int32_t bmi_tile_map_cell(bmi_tile_map map, const bmi_face_tile *far, int32_t u,
                                        int32_t v)
{
    int32_t a = map.sign[0] * u + map.offset[0];
    int32_t b = map.sign[1] * v + map.offset[1];
    return map.swap ? b + a * far->cells[0] : a + b * far->cells[0];
}

/* A rectangle whose points all match, though its cells may be closed or have other twins too. */
typedef struct bmi_match {
    int32_t tile[2];
    bmi_rect rect;
    bmi_tile_map map;
    int32_t bend_degrees; /* the angle by which a surface or a line bends there */
    int32_t matched;      /* cells, in all rectangles with these tiles and this map */
    float coverage;       /* these two are as in bmi_face_contact */
    float gap;
} bmi_match;

bm_status bmi_match_candidates(bmi_search *search, const bmi_cell_pairs *candidates,
                               bmi_pass_output *matches);

/* resolve.c */

/* Turns matches into contacts, the best first, and closes their cells. */
bm_status bmi_resolve_matches(bmi_search *search, const bmi_match *matches, int64_t count);

/* Lists the cells that are closed before any is joined: the poles. */
bm_status bmi_list_poles(bmi_search *search);

/* Puts the pieces of each contact together. */
bm_status bmi_fuse_contacts(bmi_search *search);

/* patched.c */

bm_status bmi_mark_patched_contacts(bmi_search *search);

#endif
