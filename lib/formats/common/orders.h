/* Where the arrays of a block lie in a file that is just sizes and values, as Plot3D's and
 * GridPro's are. All orders take the same room, so only the cells can tell them apart; see judge.h.
 */
#ifndef BMI_ORDERS_H
#define BMI_ORDERS_H

#include "model/source/source.h"
#include "support/text/bulk.h"

/* The index i runs fastest, but in the last. */
typedef enum bmi_order {
    BMI_ORDER_WHOLE,   /* all x of the block, all y, all z */
    BMI_ORDER_PLANES,  /* the same for each k-plane */
    BMI_ORDER_POINTS,  /* x, y and z of each point */
    BMI_ORDER_GRIDPRO, /* the same with k fastest */
    BMI_ORDER_COUNT
} bmi_order;

/* The values of the setting `order`. */
#define BMI_ORDER_CHOICES "whole|planes|points|gridpro"
extern const char *const bmi_order_names[BMI_ORDER_COUNT];

typedef struct bmi_stored_block {
    int64_t size[3];
    int64_t start; /* of its values */
} bmi_stored_block;

typedef BMI_LIST(bmi_stored_block) bmi_stored_blocks;

/* One way to take a file. Places and sizes count the `numbers` of a text, or else the bytes of
 * `file`. It owns nothing. */
typedef struct bmi_stored_grid {
    bmi_numbers *numbers;
    bmi_file *file;
    const bmi_stored_blocks *blocks;
    bmi_order order;
    int arrays;      /* of reals; iblank comes after them */
    int real_size;   /* 1 in a text */
    int iblank_size; /* 0 without iblank */
    bool swap;
} bmi_stored_grid;

typedef struct bmi_array_place {
    int64_t start;
    int64_t stride[3];
} bmi_array_place;

bmi_array_place bmi_place_array(const bmi_stored_grid *grid, int64_t block, int array);

/* Whether another order would give every point the same values. */
bool bmi_order_is_same(const bmi_stored_grid *grid, bmi_order other);

/* In a text: the index of the first iblank value that is no 32-bit integer, or -1. */
int64_t bmi_find_bad_iblank(const bmi_stored_grid *grid);

/* Gives the source of a block. With `iblank`, that of a text is turned into integers where it lies,
 * so this must be the last look at those numbers. */
bm_status bmi_stored_source(const bmi_stored_grid *grid, int64_t block, bool iblank,
                            bm_source **source);

/* A source for each block, which the list has a reference to. */
typedef BMI_LIST(bm_source *) bmi_source_list;

/* Fills an empty list, iblank included. Free it afterwards, even after a failure. */
bm_status bmi_stored_sources(const bmi_stored_grid *grid, bmi_source_list *sources);
void bmi_source_list_free(bmi_source_list *sources);

#endif
