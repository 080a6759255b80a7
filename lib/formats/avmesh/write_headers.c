/* The general headers of the output: the input's, brought to the wanted revision, or defaults. */
#include "formats/avmesh/fields.h"
#include "formats/avmesh/write.h"
#include "model/geometry/unit.h"
#include "model/source/source.h"
#include "support/number/number.h"

#include <stdio.h>

static const bmi_avm_mesh_header default_mesh_header = {
    .generator = {"libblockmesh"},
    .coordinate_system = {"xByUzL"},
    .scale = 1,
    .reference_length = 1,
    .reference_area = 1,
    .periodicity = 1,
};

static bm_status set_prose(bmi_avm_prose *prose, const char *bytes, int32_t size)
{
    *prose = (bmi_avm_prose){0};
    BMI_TRY(BMI_NEW(prose->bytes, size));
    if (size > 0) {
        memcpy(prose->bytes, bytes, size);
    }
    prose->size = size;
    return BM_OK;
}

/* Two dimensions mean a plane, and not just a surface. */
static bm_status measure_dimensions(const bm_model *model, int32_t *dimensions)
{
    double all[6];
    bmi_bounds_clear(all);
    *dimensions = 3;
    for (int64_t n = 0; n < model->blocks.count; n++) {
        const bm_block *block = &model->blocks.items[n];
        if (block->size[2] > 1) {
            return BM_OK;
        }
        double bounds[6];
        BMI_TRY(bmi_source_bounds(block->source, bmi_block_range(block), bounds));
        bmi_bounds_widen(all, bounds);
    }
    *dimensions = all[2] == all[5] ? 2 : 3;
    return BM_OK;
}

/* 0 for the first value of a setting, 1 for the other, and `fallback` if it was not given. */
static int32_t choose(const bm_job *job, const char *name, const char *first, int32_t fallback)
{
    return bm_job_setting(job, name) ? !bmi_job_setting_is(job, name, first) : fallback;
}

bm_status bmi_avm_plan_file_header(bmi_avm_writer *self)
{
    bmi_avm_archive *output = self->output;
    bmi_avm_file_header *header = &output->header;
    if (self->attached) {
        const bmi_avm_archive *input = self->attached->archive;
        output->big_endian = input->big_endian;
        *header = input->header;
        BMI_TRY(
            set_prose(&header->description, header->description.bytes, header->description.size));
    } else {
        *header = (bmi_avm_file_header){.revision = 1, .precision = 2};
        BMI_TRY(measure_dimensions(self->model, &header->dimensions));
    }
    header->revision = choose(self->job, "revision", "0", header->revision);
    header->precision = 1 + choose(self->job, "precision", "single", header->precision - 1);
    output->big_endian = choose(self->job, "byte-order", "little", output->big_endian);
    return BM_OK;
}

static void copy_fields(const bmi_avm_mesh_header *from, int32_t revision, bmi_avm_mesh_header *to)
{
    for (const bmi_avm_field *field = bmi_avm_mesh_fields; field->name; field++) {
        if (bmi_avm_has_field(revision, field)) {
            memcpy((char *)to + field->offset, (const char *)from + field->offset,
                   (size_t)field->width * field->count);
        }
    }
}

static void set_unit(bmi_avm_text *field, double metres)
{
    const char *symbol = metres > 0 ? bmi_unit_symbol(metres) : "";
    char multiple[BMI_AVM_TEXT_SIZE];
    snprintf(multiple, sizeof multiple, "%s m", bmi_show_real(metres).text);
    bmi_avm_text_set(field, symbol ? symbol : multiple);
}

bm_status bmi_avm_plan_mesh_header(bmi_avm_writer *self, const bmi_avm_mesh *source,
                                   bmi_avm_mesh_header *header)
{
    *header = default_mesh_header;
    double unit = self->model->length_unit;
    if (!source) {
        set_unit(&header->units, unit);
        return BM_OK;
    }
    int32_t revision = self->attached->archive->header.revision;
    copy_fields(&source->header, revision, header);
    if (unit != self->attached->archive->length_unit) {
        set_unit(&header->units, unit);
    }
    if (revision == 1) {
        bmi_avm_words words = bmi_avm_text_get(&header->short_description);
        return set_prose(&header->description, words.text, (int32_t)strlen(words.text));
    }
    const bmi_avm_prose *prose = &source->header.description;
    int32_t length = (int32_t)strnlen(prose->bytes, prose->size);
    while (length > 0 && prose->bytes[length - 1] == ' ') {
        length--;
    }
    char start[BMI_AVM_TEXT_SIZE + 2];
    snprintf(start, sizeof start, "%.*s", length, prose->bytes);
    bool whole = bmi_avm_text_set(&header->short_description, start);
    self->texts_cut = self->texts_cut || (!whole && self->output->header.revision == 1);
    return set_prose(&header->description, prose->bytes, prose->size);
}

/* Whether a field holds more than blanks, zeros or its default. */
static bool says_something(const bmi_avm_field *field, const void *record, const void *defaults)
{
    static const double zeros[3];
    const char *value = (const char *)record + field->offset;
    size_t size = (size_t)field->width * field->count;
    if (field->width == BMI_AVM_TEXT_SIZE) {
        return *bmi_avm_text_get((const bmi_avm_text *)value).text != '\0';
    }
    return memcmp(value, zeros, size) != 0 &&
           memcmp(value, (const char *)defaults + field->offset, size) != 0;
}

static void add_name(char *list, size_t storage, const char *name)
{
    size_t used = strlen(list);
    snprintf(list + used, storage - used, "%s%s", used ? ", " : "", name);
}

void bmi_avm_warn_of_lost_fields(const bmi_avm_writer *self)
{
    static const bmi_avm_file_header no_defaults;
    const bmi_avm_archive *output = self->output;
    int32_t revision = output->header.revision;
    char list[BMI_CAUSE_ROOM / 2] = "";
    for (const bmi_avm_field *field = bmi_avm_file_fields; field->name; field++) {
        if (!bmi_avm_has_field(revision, field) &&
            says_something(field, &output->header, &no_defaults)) {
            add_name(list, sizeof list, field->name);
        }
    }
    for (const bmi_avm_field *field = bmi_avm_mesh_fields; field->name; field++) {
        /* Each revision's description stands in for the other's. */
        bool is_lost = !bmi_avm_has_field(revision, field) && field->width > 0 &&
                       field->offset != offsetof(bmi_avm_mesh_header, short_description);
        for (int64_t n = 0; is_lost && n < output->meshes.count; n++) {
            if (says_something(field, &output->meshes.items[n].header, &default_mesh_header)) {
                add_name(list, sizeof list, field->name);
                break;
            }
        }
    }
    if (*list) {
        bmi_job_warn(self->job, "left out, because revision %d cannot hold them: %s", revision,
                     list);
    }
}
