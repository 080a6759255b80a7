/* What lies behind the six handles. Operations and built-in formats read it directly; only the
 * builder writes it. A model may have millions of patches, so they are packed: 32-bit corners, one
 * byte for an orientation, and one pointer to names that are stored once. */
#ifndef BMI_MODEL_H
#define BMI_MODEL_H

#include "index/transform.h"
#include "support/io/rights.h"
#include "support/memory.h"

#include <blockmesh/model.h>
#include <blockmesh/source.h>

/* A bm_range inside a block, in half the room. */
typedef struct bmi_box {
    int32_t lo[3];
    int32_t hi[3];
} bmi_box;

/* All that a patch carries besides its place. Strings and conditions are interned: within one
 * model, equal ones have one address. */
typedef struct bmi_patch_info {
    const char *name;
    const char *label;
    const bm_condition *condition;
    const bm_motion *motion; /* NULL unless periodic and known */
    int32_t surface;
    bool periodic;
    bool pole; /* flagged as one; see bm_boundary_is_pole() */
} bmi_patch_info;

typedef struct bmi_patch {
    const bm_block *block;
    const bmi_patch_info *info;
    bmi_box box;
} bmi_patch;

struct bm_connection {
    bmi_patch patch;
    int32_t to_reverse; /* the distance to the reverse in the model's array */
    uint8_t face;
    uint8_t orientation;
};

struct bm_boundary {
    bmi_patch patch;
    uint8_t face;
};

struct bm_hexa {
    const bm_block *block;
    const bm_condition *material;
    bmi_box box;
    int32_t source_block; /* -1 for none */
    int32_t source_lo[3];
    int32_t output_block;
    uint8_t orientation; /* from the block to the source */
};

struct bm_superblock {
    int32_t size[3];
};

struct bm_block {
    const bm_model *model;
    const char *name;
    const char *label;
    const bm_condition *condition;
    bm_source *source; /* NULL without coordinates */
    int64_t size[3];
    int32_t level;
    int32_t rank;
    /* Face f has the model's patches from first_[f] up to, but without, first_[f + 1]. */
    int32_t first_connection[BMI_FACE_COUNT + 1];
    int32_t first_boundary[BMI_FACE_COUNT + 1];
    int32_t first_hexa;
    int32_t hexa_count;
    bm_superblock superblock; /* 1 x 1 x 1 if the hexas are loose */
    bool unnamed;             /* its name is the default */
};

typedef struct bmi_repair {
    bm_repair kind;
    const char *message;
} bmi_repair;

/* The files that a model, or those that it derives from, were read from. */
typedef struct bmi_origin {
    BMI_LIST(bmi_file_identity) files;
    const char *format; /* NULL without files, and empty if theirs differ */
    bool has_more;      /* they may hold content that the model lacks */
} bmi_origin;

struct bm_model {
    BMI_LIST(bm_block) blocks;
    BMI_LIST(bm_connection) connections;
    BMI_LIST(bm_boundary) boundaries;
    BMI_LIST(bm_hexa) hexas;
    BMI_LIST(const bm_condition *) conditions;
    BMI_LIST(bmi_repair) repairs;
    BMI_LIST(struct bmi_attachment *) attachments;
    struct bmi_hexa_numbers *hexa_numbers;
    struct bmi_solutions *solutions; /* NULL if it has none */
    const char *format;
    double length_unit; /* in metres; 0 if it is not known */
    int64_t point_count;
    int64_t cell_count;
    int32_t dimension;
    int32_t rank_count;
    int64_t found_connections; /* see bm_model_found_connection_count() */
    bool joins_meet; /* its joins were all found or meshed, so their points need no comparing */
    bool as_read;    /* it comes straight from a file, and from no operation */
    bmi_origin origin;
    bmi_arena arena;
};

/* The one condition that means "none", shared by all models. */
extern const bm_condition bmi_unspecified;

static inline bm_range bmi_box_range(bmi_box box)
{
    return (bm_range){{box.lo[0], box.lo[1], box.lo[2]}, {box.hi[0], box.hi[1], box.hi[2]}};
}

static inline bmi_box bmi_box_of(bm_range range)
{
    return (bmi_box){{(int32_t)range.lo[0], (int32_t)range.lo[1], (int32_t)range.lo[2]},
                     {(int32_t)range.hi[0], (int32_t)range.hi[1], (int32_t)range.hi[2]}};
}

static inline int64_t bmi_box_width(const bmi_box *box, int axis)
{
    return box->hi[axis] - box->lo[axis];
}

static inline int64_t bmi_box_cells(const bmi_box *box)
{
    return bmi_max(bmi_box_width(box, 0), 1) * bmi_max(bmi_box_width(box, 1), 1) *
           bmi_max(bmi_box_width(box, 2), 1);
}

/* Orders boxes by the k, j and i of their low corners. */
static inline int bmi_compare_corners(const bmi_box *a, const bmi_box *b)
{
    int axis = a->lo[2] != b->lo[2] ? 2 : a->lo[1] != b->lo[1] ? 1 : 0;
    return bmi_compare(a->lo[axis], b->lo[axis]);
}

static inline int64_t bmi_block_index(const bm_block *block)
{
    return block - block->model->blocks.items;
}

static inline bm_range bmi_block_range(const bm_block *block)
{
    return bmi_whole_range(block->size);
}

/* A surface beside volumes, or a line beside surfaces. */
static inline bool bmi_is_lower_block(const bm_block *block)
{
    return bmi_range_dimension(bmi_block_range(block)) < block->model->dimension;
}

static inline bool bmi_block_has_face(const bm_block *block, bm_face face)
{
    return block->size[bmi_face_axis(face)] > 1;
}

static inline int64_t bmi_block_hexa_count(const bm_block *block)
{
    return block->hexa_count;
}

/* Whether a block's hexas fill it without lining up as an array. No plane then lies between them,
 * so whatever goes by planes sees the block as one hexa. */
static inline bool bmi_has_loose_hexas(const bm_block *block)
{
    const int32_t *size = block->superblock.size;
    return block->hexa_count > (int64_t)size[0] * size[1] * size[2];
}

static inline bm_range bmi_patch_range(const bmi_patch *patch)
{
    return bmi_box_range(patch->box);
}

static inline const bm_connection *bmi_reverse(const bm_connection *connection)
{
    return connection + connection->to_reverse;
}

static inline bm_transform bmi_connection_transform(const bm_connection *connection)
{
    bm_range far = bmi_patch_range(&bmi_reverse(connection)->patch);
    return bmi_align(bmi_orientation(connection->orientation), bmi_patch_range(&connection->patch),
                     far.lo);
}

/* Whether a connection says no more than that two blocks meet, so that a merge may cross it. */
static inline bool bmi_is_plain(const bmi_patch_info *info)
{
    return !info->periodic && (info->condition == &bmi_unspecified ||
                               strcmp(info->condition->type, BM_INTERBLOCK) == 0);
}

/* Whether a connection says what one without a condition does. Interblock conditions are numbered
 * from 1, and the first is the ordinary one; those after it tell special joins apart. */
static inline bool bmi_is_default_join(const bmi_patch_info *info)
{
    return bmi_is_plain(info) && info->condition->id <= 1;
}

/* Fails with BM_ERROR_NO_POINTS, saying that `purpose` ("writing Plot3D") needs coordinates. */
bm_status bmi_require_points(const bm_model *model, const char *purpose);

/* "block 'NAME' imin (0,0,0)..(0,4,4)", for messages: pass bmi_place_text(...).text. */
typedef struct bmi_place_words {
    char text[256];
} bmi_place_words;
bmi_place_words bmi_place_text(const bm_block *block, bm_range range);

#endif
