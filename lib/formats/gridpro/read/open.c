/* Reads a grid, chooses among its companions, and believes one only if it fits. */
#include "formats/common/judge.h"
#include "formats/gridpro/companions.h"
#include "formats/gridpro/conn.h"
#include "formats/gridpro/conn_n.h"
#include "formats/gridpro/fields.h"
#include "formats/gridpro/grid.h"
#include "formats/gridpro/jobs.h"
#include "formats/gridpro/read/fit.h"
#include "model/derive/derive.h"
#include "model/source/source.h"

#include <stdio.h>

typedef struct opening {
    bm_job *job;
    bmi_gp_grid grid;
    bmi_order rival; /* see bmi_gp_read_grid() */
    bmi_gp_companions companions;
    bmi_gp_topology topology;
    bool misfit; /* the .conn or .conn_n can be read, but belongs to another grid */
} opening;

static bm_status read_companion(opening *self, bmi_gp_companion companion)
{
    const bm_context *context = self->job->context;
    bmi_gp_topology *topology = &self->topology;
    const char *path = self->companions.paths[companion];
    topology->path = topology->path ? topology->path : path;
    bmi_text *text;
    BMI_TRY(bmi_text_open_path(path, &bmi_gp_syntax, context, &text));
    return bmi_text_close(text, companion == BMI_GP_CONN ? bmi_gp_read_conn(text, context, topology)
                                : companion == BMI_GP_PTY ? bmi_gp_read_pty(text, context, topology)
                                                          : bmi_gp_read_conn_n(text, topology));
}

static bm_status verify_joins(const opening *self)
{
    return bmi_job_setting_is(self->job, "verify", "no")
               ? BM_OK
               : bmi_gp_verify_joins(&self->topology, &self->grid, self->job->context);
}

static bm_status load_conn_n(opening *self)
{
    BMI_TRY(read_companion(self, BMI_GP_CONN_N));
    bm_status status = bmi_gp_fit(&self->topology, &self->grid);
    status = status == BM_OK ? verify_joins(self) : status;
    self->misfit = status == BM_ERROR_DATA;
    return status;
}

static bm_status load_conn(opening *self)
{
    BMI_TRY(read_companion(self, BMI_GP_CONN));
    bm_status status = bmi_gp_fit(&self->topology, &self->grid);
    if (status == BM_OK) {
        BMI_TRY(self->companions.paths[BMI_GP_PTY]
                    ? read_companion(self, BMI_GP_PTY)
                    : bmi_gp_properties_from_labels(&self->topology));
        status = verify_joins(self);
    }
    self->misfit = status == BM_ERROR_DATA;
    return status;
}

static void notice_stale_conn_n(const opening *self)
{
    const char *path = self->companions.paths[BMI_GP_CONN_N];
    bmi_text *text;
    int64_t count;
    if (bmi_text_open_path(path, &bmi_gp_syntax, self->job->context, &text) != BM_OK) {
        return; /* it is not needed */
    }
    if (!bmi_text_more(text) || !bmi_text_accept_integer(text, &count) ||
        count != self->grid.count) {
        bmi_warn(self->job->context,
                 "%s: ignored, as it does not have the grid's %" PRId64 " blocks", path,
                 self->grid.count);
    }
    (void)bmi_text_close(text, BM_OK);
}

/* The .conn comes first, because its .pty is where GridPro's users edit properties. */
static bm_status load_conn_or_conn_n(opening *self)
{
    bool has_conn_n = self->companions.paths[BMI_GP_CONN_N];
    bm_status status = load_conn(self);
    if (status == BM_OK && has_conn_n) {
        notice_stale_conn_n(self);
    }
    if (!self->misfit || !has_conn_n) {
        return status;
    }
    bmi_error first;
    bmi_error_save(&first);
    bmi_gp_topology_clear(&self->topology);
    status = load_conn_n(self);
    if (status == BM_OK) {
        bmi_warn(self->job->context, "%s:%" PRId64 ": ignored in favour of the .conn_n: %s",
                 first.file, first.line, first.cause);
    }
    return status == BM_ERROR_DATA ? bmi_error_restore(&first) : status;
}

static bm_status load_topology(opening *self)
{
    char *const *paths = self->companions.paths;
    self->job->skip_connect = paths[BMI_GP_CONN] || paths[BMI_GP_CONN_N];
    if (paths[BMI_GP_CONN]) {
        return load_conn_or_conn_n(self);
    }
    if (!paths[BMI_GP_CONN_N] && !paths[BMI_GP_PTY]) {
        return BM_OK;
    }
    if (!paths[BMI_GP_CONN_N]) {
        BMI_TRY(read_companion(self, BMI_GP_PTY));
        return bmi_gp_fit(&self->topology, &self->grid);
    }
    BMI_TRY(load_conn_n(self));
    if (paths[BMI_GP_PTY]) {
        bmi_warn(self->job->context, "%s: ignored, as a .conn_n has its own properties",
                 paths[BMI_GP_PTY]);
    }
    return BM_OK;
}

static bm_status choose_companions(const bm_job *job, bmi_gp_companions *companions)
{
    if (bmi_job_setting_is(job, "companions", "none")) {
        return BM_OK;
    }
    BMI_TRY(bmi_gp_find_companions(job->path, companions));
    bool wants_conn = bmi_job_setting_is(job, "companions", "conn");
    bool wants_conn_n = bmi_job_setting_is(job, "companions", "conn_n");
    if (wants_conn) {
        bmi_gp_forget_companion(companions, BMI_GP_CONN_N);
    } else if (wants_conn_n) {
        bmi_gp_forget_companion(companions, BMI_GP_CONN);
        bmi_gp_forget_companion(companions, BMI_GP_PTY);
    }
    if ((wants_conn || wants_conn_n) &&
        !companions->paths[wants_conn ? BMI_GP_CONN : BMI_GP_CONN_N]) {
        return BMI_FAIL_IN(BM_ERROR_IO, job->path, "there is no .%s beside it",
                           bm_job_setting(job, "companions"));
    }
    return BM_OK;
}

static bm_status add_bare_blocks(const bmi_gp_grid *grid, bm_builder *builder)
{
    for (int64_t n = 0; n < grid->count; n++) {
        bm_block_spec spec = bmi_block_spec();
        spec.source = grid->items[n];
        memcpy(spec.size, spec.source->size, sizeof spec.size);
        BMI_TRY(bm_builder_add_block(builder, &spec));
    }
    return BM_OK;
}

static bm_status advise_doing_without(bm_status status)
{
    if (status != BM_ERROR_DATA) {
        return status;
    }
    return BMI_FAIL_AT_LINE(status, bm_error_file(), bm_error_line(),
                            "%s; the setting companions=none reads the grid alone",
                            bmi_error_cause());
}

static bm_status read_coordinates(opening *self)
{
    bm_job *job = self->job;
    bmi_text *text;
    BMI_TRY(bmi_text_open(job->file, &bmi_gp_syntax, job->context, &text));
    return bmi_text_close(text, bmi_gp_read_grid(job, text, &self->grid, &self->rival));
}

/* Lets a program say which files the joins and conditions came from. */
static bm_status note_companions(const opening *self, bm_builder *builder)
{
    char *const *paths = self->companions.paths;
    const char *pty = self->topology.path == paths[BMI_GP_CONN] ? paths[BMI_GP_PTY] : NULL;
    char *names = bmi_format_text("%s%s%s", self->topology.path, pty ? ", " : "", pty ? pty : "");
    return names ? bm_builder_attach(builder, "gridpro.companions", free, names) : BM_ERROR_MEMORY;
}

/* Goes on with the .pty alone, if that has the grid's whole name. */
static bm_status give_up_guess(opening *self)
{
    bmi_warn(self->job->context, "%s; it is ignored", bm_error_message());
    bmi_gp_topology_clear(&self->topology);
    bmi_gp_forget_companion(&self->companions, BMI_GP_CONN);
    bmi_gp_forget_companion(&self->companions, BMI_GP_CONN_N);
    if (self->companions.pty_guessed) {
        bmi_gp_forget_companion(&self->companions, BMI_GP_PTY);
    }
    return load_topology(self);
}

static void warn_of_rival(const opening *self)
{
    if (self->rival != BMI_ORDER_COUNT) {
        char other[32];
        snprintf(other, sizeof other, "order=%s", bmi_order_names[self->rival]);
        bmi_warn_of_tie(self->job, "order=gridpro", other);
    }
}

static bm_status open_grid(opening *self, bm_builder *builder)
{
    BMI_TRY(read_coordinates(self));
    if (self->job->successor) {
        return BM_OK;
    }
    BMI_TRY(choose_companions(self->job, &self->companions));
    bm_status status = load_topology(self);
    if (self->misfit && self->companions.guessed) {
        status = give_up_guess(self);
    }
    BMI_TRY(advise_doing_without(status));
    if (self->topology.blocks.count == 0) {
        warn_of_rival(self);
        return add_bare_blocks(&self->grid, builder);
    }
    BMI_TRY(note_companions(self, builder));
    if (!self->job->skip_connect) {
        bmi_builder_expect_bare_faces(builder);
    }
    return bmi_gp_topology_build(&self->topology, &self->grid, self->job->context, builder);
}

bm_status bmi_gp_open_grid(bm_job *job, bm_builder *builder)
{
    opening self = {.job = job};
    bm_status status = open_grid(&self, builder);
    bmi_gp_topology_clear(&self.topology);
    bmi_gp_companions_free(&self.companions);
    bmi_source_list_free(&self.grid);
    return status;
}

static bm_status open_alone(const bm_job *job, bm_status (*read)(bmi_text *, bmi_gp_topology *),
                            bm_builder *builder)
{
    bmi_text *text;
    BMI_TRY(bmi_text_open(job->file, &bmi_gp_syntax, job->context, &text));
    bmi_gp_topology topology = {.path = job->path};
    bm_status status = bmi_text_close(text, read(text, &topology));
    if (status == BM_OK) {
        status = bmi_gp_topology_build(&topology, NULL, job->context, builder);
    }
    bmi_gp_topology_clear(&topology);
    return status;
}

bm_status bmi_gp_open_conn_n(bm_job *job, bm_builder *builder)
{
    return open_alone(job, bmi_gp_read_conn_n, builder);
}

bm_status bmi_gp_open_conn_m(bm_job *job, bm_builder *builder)
{
    return open_alone(job, bmi_gp_read_conn_m, builder);
}
