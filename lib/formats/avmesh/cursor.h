/* Reads a file's headers in order. No count is believed until the file is seen to be long enough.
 */
#ifndef BMI_AVM_CURSOR_H
#define BMI_AVM_CURSOR_H

#include "formats/avmesh/fields.h"

typedef struct bmi_avm_cursor {
    const bmi_file *file;
    int64_t at;
    bool swap;
    int32_t revision;
} bmi_avm_cursor;

#define BMI_AVM_FAIL(cursor, offset, ...)                                                          \
    BMI_FAIL_AT_BYTE(BM_ERROR_DATA, bmi_file_path((cursor)->file), offset, __VA_ARGS__)

/* Fails at `offset`, where `count` is stored under `name`, unless it is at least `least` and the
 * rest of the file has `width` bytes for each. */
bm_status bmi_avm_check_count(const bmi_avm_cursor *cursor, int64_t offset, const char *name,
                              int64_t count, int64_t least, int64_t width);

/* Each moves on, and names `what` if the file ends too soon. */
bm_status bmi_avm_skip(bmi_avm_cursor *cursor, const char *what, int64_t bytes);
bm_status bmi_avm_take(bmi_avm_cursor *cursor, const char *what, int32_t width, int64_t count,
                       void *values);
bm_status bmi_avm_take_fields(bmi_avm_cursor *cursor, const bmi_avm_field *fields, void *record);

/* Moves over the header of a strand or unstruc mesh, and gives the size of its data. */
bm_status bmi_avm_skip_strand(bmi_avm_cursor *cursor, int32_t real_size, int64_t *data_size);
bm_status bmi_avm_skip_unstructured(bmi_avm_cursor *cursor, int32_t real_size, int64_t *data_size);

#endif
