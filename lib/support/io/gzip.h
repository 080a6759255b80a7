/* Inflating a gzip file. */
#ifndef BMI_GZIP_H
#define BMI_GZIP_H

#include "support/io/file.h"

/* A long text that is inflated again, a page at a time, as it is read. */
typedef struct bmi_gzip_pages bmi_gzip_pages;

/* What all members of a gzip file hold. One of the pointers is set, which the caller frees. */
typedef struct bmi_gzip_content {
    int64_t size;
    char *bytes;
    bmi_gzip_pages *pages;
    bmi_file *spilled;
} bmi_gzip_content;

bool bmi_is_gzip(const bmi_file *file);

/* Goes through the whole file, so any damage shows here. The pages need `file` to stay open. */
bm_status bmi_gzip_open(const bmi_file *file, const bm_context *context, bmi_gzip_content *content);

/* The bytes lie within the content. Any number of threads may call this. */
bm_status bmi_gzip_read(bmi_gzip_pages *pages, int64_t offset, char *buffer, int64_t size);
void bmi_gzip_pages_free(bmi_gzip_pages *pages);

#endif
