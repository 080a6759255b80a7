/* The sizes of strand and unstruc meshes, which have to be known to reach the meshes behind them.
 */
#include "formats/avmesh/cursor.h"

enum { MOST_INTEGERS = 28 };

/* What each item of one of the counts at the start of a header takes up. */
typedef struct item_size {
    int16_t header_bytes;
    int16_t data_bytes;
    int16_t data_reals;
} item_size;

typedef struct layout {
    int32_t integers;
    item_size items[MOST_INTEGERS];
} layout;

static const layout strands[2] = {
    {22,
     {[1] = {0, 4, 6},
      [2] = {0, 20, 0},
      [3] = {0, 24, 0},
      [4] = {0, 12, 0},
      [5] = {0, 0, 1},
      [6] = {100, 0, 0},
      [7] = {124, 0, 0}}},
    {28,
     {[1] = {0, 0, 3},
      [2] = {0, 8, 3},
      [3] = {0, 16, 0},
      [4] = {0, 20, 0},
      [5] = {0, 4, 0},
      [6] = {0, 4, 0},
      [7] = {0, 12, 0},
      [8] = {0, 0, 1},
      [9] = {100, 0, 0},
      [10] = {124, 0, 0},
      [25] = {0, 32, 0},
      [26] = {0, 12, 0},
      [27] = {0, 12, 0}}},
};

static const layout unstructured[2] = {
    {20, {[2] = {0, 0, 3}, [6] = {0, 20, 0}, [7] = {0, 24, 0}, [17] = {52, 0, 0}}},
    {25,
     {[0] = {0, 0, 3},
      [6] = {52, 0, 0},
      [7] = {0, 36, 0},
      [8] = {0, 20, 0},
      [9] = {0, 28, 0},
      [10] = {0, 24, 0},
      [13] = {0, 20, 0},
      [15] = {0, 24, 0},
      [19] = {0, 4, 0},
      [20] = {0, 8, 0},
      [21] = {0, 32, 0},
      [22] = {0, 12, 0},
      [23] = {0, 12, 0}}},
};

static bm_status skip(bmi_avm_cursor *cursor, const layout *sizes, int32_t real_size,
                      int64_t *data_size)
{
    int32_t counts[MOST_INTEGERS];
    int64_t start = cursor->at;
    int64_t header_size = 0;
    BMI_TRY(bmi_avm_take(cursor, "the counts of the mesh", 4, sizes->integers, counts));
    for (int64_t n = 0; n < sizes->integers; n++) {
        item_size item = sizes->items[n];
        int64_t data_bytes = item.data_bytes + (int64_t)item.data_reals * real_size;
        if (item.header_bytes + data_bytes > 0) {
            BMI_TRY(bmi_avm_check_count(cursor, start + 4 * n, "a count", counts[n], 0,
                                        item.header_bytes + data_bytes));
            header_size += (int64_t)counts[n] * item.header_bytes;
            *data_size += counts[n] * data_bytes;
        }
    }
    return bmi_avm_skip(cursor, "the patches of the mesh", header_size);
}

bm_status bmi_avm_skip_strand(bmi_avm_cursor *cursor, int32_t real_size, int64_t *data_size)
{
    return skip(cursor, &strands[cursor->revision], real_size, data_size);
}

bm_status bmi_avm_skip_unstructured(bmi_avm_cursor *cursor, int32_t real_size, int64_t *data_size)
{
    return skip(cursor, &unstructured[cursor->revision], real_size, data_size);
}
