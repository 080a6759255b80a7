/* Readers want the size of a file and any part of it, and gzip gives neither. So the file is first
 * inflated from end to end. A binary one is kept, in a scratch file if the context allows: it is
 * little more than its coordinates, which are asked for in any order. A long text is several times
 * its numbers and is read once, so only the inflater's state at the start of each page is kept, a
 * fiftieth of the text. Pages are then inflated again into a few slots as they are read. A thread
 * that would have to wait for a page inflates a later one meanwhile. */
#include "support/io/gzip.h"

#include "support/integer.h"
#include "support/io/inflater.h"
#include "support/io/scratch.h"
#include "support/memory.h"

#include <pthread.h>

enum {
    PAGE_BYTES = 2 << 20,
    FIRST_BYTES = 64 << 10,    /* most files are small */
    KEPT_BYTES = 8 << 20,      /* a text that ends before this is not worth inflating twice */
    ALWAYS_ALLOWED = 64 << 20, /* small files can expand hugely, and harmlessly */
    SLOT_COUNT = 6,
    PAGES_AHEAD = SLOT_COUNT - 3
};

typedef struct slot {
    int64_t page; /* or -1 */
    int64_t last_use;
    bool loading;
    char *bytes;
} slot;

struct bmi_gzip_pages {
    const bmi_file *file;
    int64_t size;
    BMI_LIST(bmi_inflater *) starts;
    pthread_mutex_t lock; /* over the rest */
    pthread_cond_t loaded;
    int64_t clock;
    slot slots[SLOT_COUNT];
};

bool bmi_is_gzip(const bmi_file *file)
{
    return bmi_gzip_member_starts_at(file, 0);
}

void bmi_gzip_pages_free(bmi_gzip_pages *pages)
{
    if (!pages) {
        return;
    }
    for (int64_t n = 0; n < pages->starts.count; n++) {
        bmi_inflater_free(pages->starts.items[n]);
    }
    for (int n = 0; n < SLOT_COUNT; n++) {
        free(pages->slots[n].bytes);
    }
    pthread_mutex_destroy(&pages->lock);
    pthread_cond_destroy(&pages->loaded);
    free(pages->starts.items);
    free(pages);
}

typedef struct first_pass {
    const bm_context *context;
    bmi_gzip_pages *pages;
    bmi_inflater *inflater;
    bool binary;
    bool streams; /* the output is no longer kept */
    BMI_LIST(char) output;
    bool may_spill;
    bmi_scratch scratch; /* once open, it has all but `output` */
} first_pass;

static bm_status spill(first_pass *self)
{
    const bmi_gzip_pages *pages = self->pages;
    int64_t count = self->output.count;
    self->output.count = 0;
    BMI_TRY(self->scratch.file ? BM_OK
                               : bmi_scratch_open(bmi_file_path(pages->file), &self->scratch));
    BMI_TRY(bmi_scratch_write(&self->scratch, pages->size - count, self->output.items, count));
    bmi_file_set_size(self->scratch.file, pages->size);
    return BM_OK;
}

/* The ratio is to the bytes read so far. Against the whole file, a few megabytes could fill the
 * memory before they passed the limit. */
static bm_status begin_page(first_pass *self)
{
    bmi_gzip_pages *pages = self->pages;
    int64_t used = bmi_inflater_offset(self->inflater);
    if (pages->size >= ALWAYS_ALLOWED) {
        BMI_TRY(bmi_check_limit(self->context, BM_LIMIT_GZIP_EXPANSION, pages->size / used));
    }
    BMI_TRY(bmi_progress(self->context, "inflating", used, bmi_file_size(pages->file)));
    if (pages->size == KEPT_BYTES) {
        self->binary = memchr(self->output.items, 0, KEPT_BYTES);
        self->streams = !self->binary;
    }
    self->output.count = self->streams ? 0 : self->output.count;
    if (self->binary) {
        return self->may_spill ? spill(self) : BM_OK;
    }
    BMI_TRY(BMI_PUSH(&pages->starts, NULL));
    return bmi_inflater_new(pages->file, self->inflater,
                            &pages->starts.items[pages->starts.count - 1]);
}

static bm_status inflate_all(first_pass *self)
{
    bmi_gzip_pages *pages = self->pages;
    BMI_TRY(bmi_inflater_new(pages->file, NULL, &self->inflater));
    for (int64_t wanted = 0, done = 0; done == wanted; pages->size += done) {
        BMI_TRY(pages->size % PAGE_BYTES == 0 ? begin_page(self) : BM_OK);
        wanted = pages->size > 0 ? PAGE_BYTES - pages->size % PAGE_BYTES : FIRST_BYTES;
        BMI_TRY(BMI_RESERVE(&self->output, self->output.count + wanted));
        BMI_TRY(
            bmi_inflate(self->inflater, self->output.items + self->output.count, wanted, &done));
        self->output.count += done;
    }
    return self->scratch.file ? spill(self) : BM_OK;
}

static bm_status open_content(const bmi_file *file, const bm_context *context, bool may_spill,
                              bmi_gzip_content *content)
{
    first_pass self = {.context = context, .may_spill = may_spill};
    BMI_TRY(BMI_NEW_ZEROED(self.pages, 1));
    self.pages->file = file;
    pthread_mutex_init(&self.pages->lock, NULL);
    pthread_cond_init(&self.pages->loaded, NULL);
    for (int n = 0; n < SLOT_COUNT; n++) {
        self.pages->slots[n].page = -1;
    }
    bm_status status = inflate_all(&self);
    bmi_inflater_free(self.inflater);
    *content = (bmi_gzip_content){.size = self.pages->size};
    if (status == BM_OK && self.streams) {
        content->pages = self.pages;
    } else {
        bmi_gzip_pages_free(self.pages);
    }
    if (status == BM_OK && self.scratch.file) {
        content->spilled = bmi_file_retain(self.scratch.file);
    }
    if (status == BM_OK && !self.streams && !self.scratch.file) {
        content->bytes = self.output.items;
    } else {
        free(self.output.items);
    }
    bmi_scratch_close(&self.scratch);
    return bmi_blame(status, bmi_file_path(file), -1, -1);
}

/* Where a scratch file cannot be had, or the disk fills up, the bytes go to memory after all. */
bm_status bmi_gzip_open(const bmi_file *file, const bm_context *context, bmi_gzip_content *content)
{
    bool may_spill = bmi_spills(context, KEPT_BYTES);
    bm_status status = open_content(file, context, may_spill, content);
    return may_spill && status == BM_ERROR_IO ? open_content(file, context, false, content)
                                              : status;
}

static bm_status inflate_page(const bmi_gzip_pages *self, int64_t page, char **bytes)
{
    BMI_TRY(*bytes ? BM_OK : BMI_NEW(*bytes, PAGE_BYTES));
    bmi_inflater *inflater;
    BMI_TRY(bmi_inflater_new(self->file, self->starts.items[page], &inflater));
    int64_t wanted = bmi_min(PAGE_BYTES, self->size - page * PAGE_BYTES);
    int64_t done;
    bm_status status = bmi_inflate(inflater, *bytes, wanted, &done);
    bmi_inflater_free(inflater);
    if (status == BM_OK && done < wanted) {
        return BMI_FAIL_IN(BM_ERROR_IO, bmi_file_path(self->file),
                           "the file has changed since it was opened");
    }
    return status;
}

static slot *find_page(bmi_gzip_pages *self, int64_t page)
{
    for (slot *next = self->slots; next < self->slots + SLOT_COUNT; next++) {
        if (next->page == page) {
            return next;
        }
    }
    return NULL;
}

/* The one that was unused for longest; NULL if all are loading. */
static slot *find_spare_slot(bmi_gzip_pages *self)
{
    slot *spare = NULL;
    for (slot *next = self->slots; next < self->slots + SLOT_COUNT; next++) {
        spare = !next->loading && (!spare || next->last_use < spare->last_use) ? next : spare;
    }
    return spare;
}

/* Does what brings a page nearer: loads it, or else one that follows, or else waits. It has the
 * lock at the start and at the end. */
static bm_status work_towards(bmi_gzip_pages *self, int64_t page)
{
    int64_t last = bmi_min(page + PAGES_AHEAD, (self->size - 1) / PAGE_BYTES);
    while (page <= last && find_page(self, page)) {
        page++;
    }
    slot *spare = page <= last ? find_spare_slot(self) : NULL;
    if (!spare) {
        pthread_cond_wait(&self->loaded, &self->lock);
        return BM_OK;
    }
    *spare = (slot){.page = page, .loading = true, .bytes = spare->bytes};
    pthread_mutex_unlock(&self->lock);
    bm_status status = inflate_page(self, page, &spare->bytes);
    pthread_mutex_lock(&self->lock);
    *spare = (slot){status == BM_OK ? page : -1, ++self->clock, false, spare->bytes};
    pthread_cond_broadcast(&self->loaded);
    return status;
}

bm_status bmi_gzip_read(bmi_gzip_pages *pages, int64_t offset, char *buffer, int64_t size)
{
    bm_status status = BM_OK;
    pthread_mutex_lock(&pages->lock);
    for (int64_t done = 0; status == BM_OK && done < size;) {
        int64_t page = (offset + done) / PAGE_BYTES;
        slot *holder = find_page(pages, page);
        if (!holder || holder->loading) {
            status = work_towards(pages, page);
            continue;
        }
        int64_t within = (offset + done) % PAGE_BYTES;
        int64_t part = bmi_min(size - done, PAGE_BYTES - within);
        memcpy(buffer + done, holder->bytes + within, (size_t)part);
        holder->last_use = ++pages->clock;
        done += part;
    }
    pthread_mutex_unlock(&pages->lock);
    return status;
}
