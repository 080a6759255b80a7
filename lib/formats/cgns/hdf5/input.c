#include "formats/cgns/hdf5/input.h"

#include "support/integer.h"

enum { PAGE_BYTES = 8192, PAGE_COUNT = 64 };

struct bmi_hdf5_page {
    uint64_t end; /* the address after a whole page; 0 while it is empty */
    unsigned char bytes[PAGE_BYTES];
};

bm_status bmi_hdf5_input_open(bmi_hdf5_input *input, const bmi_cgns_file *file)
{
    int64_t size = file->stores.items[0].state.st_size;
    *input = (bmi_hdf5_input){.file = file, .size = size, .budget = bmi_multiply_capped(size, 3)};
    return BMI_NEW_ZEROED(input->pages, PAGE_COUNT);
}

void bmi_hdf5_input_close(bmi_hdf5_input *input)
{
    free(input->pages);
    input->pages = NULL;
}

static bm_status check_extent(const bmi_hdf5_input *input, uint64_t address, uint64_t size)
{
    if (address > (uint64_t)input->size || size > (uint64_t)input->size - address) {
        return BMI_FAIL(BM_ERROR_DATA,
                        "the file is damaged: expected %" PRIu64 " bytes at byte %" PRIu64
                        ", but it ends at %" PRId64,
                        size, address, input->size);
    }
    return BM_OK;
}

bm_status bmi_hdf5_copy(bmi_hdf5_input *input, uint64_t address, void *bytes, uint64_t size)
{
    BMI_TRY(check_extent(input, address, size));
    for (uint64_t at = address; at < address + size;) {
        struct bmi_hdf5_page *page = &input->pages[at / PAGE_BYTES % PAGE_COUNT];
        uint64_t start = at - at % PAGE_BYTES;
        if (page->end != start + PAGE_BYTES) {
            page->end = 0;
            BMI_TRY(bmi_cgns_file_read(input->file, 0, (int64_t)start, page->bytes,
                                       bmi_min(PAGE_BYTES, input->size - (int64_t)start)));
            page->end = start + PAGE_BYTES;
        }
        uint64_t end = page->end < address + size ? page->end : address + size;
        memcpy((char *)bytes + (at - address), page->bytes + (at - start), end - at);
        at = end;
    }
    return BM_OK;
}

bm_status bmi_hdf5_load(bmi_hdf5_input *input, uint64_t address, uint64_t size,
                        const char *signature, bmi_hdf5_buffer *buffer, bmi_hdf5_cursor *cursor)
{
    BMI_TRY(check_extent(input, address, size));
    if ((input->budget -= (int64_t)size) < 0) {
        return BMI_FAIL(BM_ERROR_DATA, "the file is damaged: its structures form a loop");
    }
    BMI_TRY(BMI_RESERVE(buffer, (int64_t)size + 1));
    BMI_TRY(bmi_hdf5_copy(input, address, buffer->items, size));
    size_t length = strlen(signature);
    if (size < length || memcmp(buffer->items, signature, length) != 0) {
        return BMI_HDF5_DAMAGED(input, address, signature);
    }
    *cursor = (bmi_hdf5_cursor){buffer->items, size, length, address, false};
    return BM_OK;
}

bm_status bmi_hdf5_load_sealed(bmi_hdf5_input *input, uint64_t address, uint64_t size,
                               const char *signature, bmi_hdf5_buffer *buffer,
                               bmi_hdf5_cursor *cursor)
{
    BMI_TRY(check_extent(input, address, size));
    BMI_TRY(
        bmi_hdf5_load(input, address, size + BMI_HDF5_CHECKSUM_BYTES, signature, buffer, cursor));
    bmi_hdf5_cursor seal = {cursor->bytes + size, BMI_HDF5_CHECKSUM_BYTES, 0, 0, false};
    if (size < cursor->used ||
        bmi_hdf5_take(&seal, BMI_HDF5_CHECKSUM_BYTES) != bmi_hdf5_checksum(cursor->bytes, size)) {
        return BMI_HDF5_DAMAGED(input, address, "a structure that matches its checksum");
    }
    cursor->size = size;
    return BM_OK;
}
