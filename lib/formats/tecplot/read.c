/* Goes through the records, and reads all but the zones. */
#include "formats/common/columns.h"
#include "formats/tecplot/records.h"
#include "support/text/listing.h"
#include "support/text/words.h"

#include <stdio.h>

bm_status bmi_tecplot_omit(bmi_tecplot *self, const char *what)
{
    return bmi_names_set(&self->omissions, what, 0);
}

bm_status bmi_tecplot_read_auxiliary(bmi_tecplot *self, bmi_tecplot_constants *constants)
{
    bmi_constant constant = {0};
    BMI_TRY(bmi_tecplot_word(self, "the name of auxiliary data", "=\""));
    const char *name = bmi_tecplot_constant_name(self->word, true);
    bool fits = *name && strlen(name) <= BMI_LONGEST_CONSTANT_NAME;
    memcpy(constant.name, name, fits ? strlen(name) : 0);
    bmi_tecplot_accept(self->text, '=');
    BMI_TRY(bmi_tecplot_word(self, "the value of auxiliary data", ""));
    const char *rest;
    /* Those such as Common.UVar are the numbers of variables, which do not last. */
    if (fits && !bmi_ends_ignoring_case(constant.name, "Var") &&
        bm_parse_reals(self->word, &constant.value, 1, &rest) == 1 && !*rest) {
        return BMI_PUSH(constants, constant);
    }
    return bmi_tecplot_omit(self, "auxiliary data other than constants");
}

static bool has_more_words(bmi_tecplot *self)
{
    return bmi_text_more(self->text) && !bmi_tecplot_record_at(self->text, false);
}

/* Without quotes, "x [m]" is still one name. */
static bm_status take_name(bmi_tecplot *self, const char **name)
{
    BMI_TRY(bmi_tecplot_word(self, "the name of a variable", "\""));
    BMI_TRY(bmi_tecplot_keep_word(self, name));
    int next = bmi_tecplot_peek(self->text);
    if (next != '[' && next != '(') {
        return BM_OK;
    }
    BMI_TRY(bmi_tecplot_word(self, "a unit", "\""));
    char whole[BMI_LONGEST_WORD];
    snprintf(whole, sizeof whole, "%.2000s %.2000s", *name, self->word);
    memcpy(self->word, whole, strlen(whole) + 1);
    return bmi_tecplot_keep_word(self, name);
}

static bm_status take_names(bmi_tecplot *self, bmi_names *names)
{
    while (has_more_words(self) && !bmi_has_value_next(&self->values)) {
        const char *name;
        BMI_TRY(take_name(self, &name));
        if (names->entries.count == BMI_TECPLOT_MOST_VARIABLES) {
            return BMI_TEXT_FAIL(self->text, "there are more than %d variables",
                                 BMI_TECPLOT_MOST_VARIABLES);
        }
        snprintf(self->word, sizeof self->word, "V%" PRId64, names->entries.count + 1);
        BMI_TRY(bmi_add_column(names, *name ? name : self->word));
        name = names->entries.items[names->entries.count - 1].name;
        name = bmi_arena_text(&self->texts, name, strlen(name));
        BMI_TRY(name ? BMI_PUSH(&self->variables, name) : BM_ERROR_MEMORY);
    }
    return names->entries.count > 0 ? BM_OK
                                    : bmi_text_expected(self->text, "the name of a variable");
}

static bm_status read_variables(bmi_tecplot *self)
{
    bmi_names names = {0};
    self->variables.count = 0;
    bm_status status = take_names(self, &names);
    bmi_names_free(&names);
    return status;
}

/* One without quotes is the rest of its line. */
static bm_status read_title(bmi_tecplot *self)
{
    if (bmi_text_at_line_end(self->text) && bmi_tecplot_peek(self->text) != '"') {
        return BM_OK;
    }
    int first = bmi_tecplot_peek(self->text);
    if (first == '"' || first == '\'') {
        BMI_TRY(bmi_tecplot_word(self, "a title", ""));
    } else {
        const char *line = bmi_text_raw_line(self->text);
        snprintf(self->word, BMI_LONGEST_WORD, "%s", line ? line : "");
    }
    return self->title ? BM_OK : bmi_tecplot_keep_word(self, &self->title);
}

static bm_status skip_record(bmi_tecplot *self, const char *what)
{
    while (has_more_words(self)) {
        bmi_tecplot_accept(self->text, '=');
        BMI_TRY(bmi_tecplot_word(self, "a value", "=\""));
    }
    return bmi_tecplot_omit(self, what);
}

static bm_status read_zone(bmi_tecplot *self)
{
    BMI_TRY(bmi_text_blame(
        self->text, bmi_check_limit(self->job->context, BM_LIMIT_BLOCKS, self->zones.count + 1)));
    BMI_TRY(BMI_PUSH(&self->zones, (bmi_tecplot_zone){.line = bmi_text_line(self->text)}));
    bmi_tecplot_zone *zone = &self->zones.items[self->zones.count - 1];
    BMI_TRY(bmi_tecplot_read_header(self, zone));
    return bmi_tecplot_read_data(self, zone);
}

/* Values need no ZONE if they come first. Elsewhere they show that a zone was misread. */
static bm_status read_other(bmi_tecplot *self)
{
    if (!bmi_has_value_next(&self->values)) {
        bmi_text_skip_line(self->text);
        return bmi_tecplot_omit(self, "lines of text that belong to no record");
    }
    return self->zones.count == 0 ? read_zone(self)
                                  : bmi_text_expected(self->text, "a record such as ZONE");
}

static bm_status read_record(bmi_tecplot *self)
{
    bmi_tecplot_record record = bmi_tecplot_record_at(self->text, true);
    if (record != BMI_TECPLOT_NO_RECORD && !bmi_text_at_line_end(self->text)) {
        bmi_tecplot_accept(self->text, '=');
    }
    switch (record) {
    case BMI_TECPLOT_ZONE:
        return read_zone(self);
    case BMI_TECPLOT_VARIABLES:
        bmi_tecplot_accept(self->text, '=');
        return read_variables(self);
    case BMI_TECPLOT_TITLE:
        return read_title(self);
    case BMI_TECPLOT_FILETYPE:
        BMI_TRY(bmi_tecplot_word(self, "FULL, GRID or SOLUTION", ""));
        return bmi_equal_ignoring_case(self->word, "solution")
                   ? BMI_FAIL_IN(BM_ERROR_UNSUPPORTED, self->job->path,
                                 "with FILETYPE=SOLUTION it has no grid; save it as a full file")
                   : BM_OK;
    case BMI_TECPLOT_DATASETAUXDATA:
        return bmi_tecplot_read_auxiliary(self, &self->constants);
    case BMI_TECPLOT_VARAUXDATA:
        return skip_record(self, "auxiliary data other than constants");
    case BMI_TECPLOT_TEXT:
    case BMI_TECPLOT_GEOMETRY:
    case BMI_TECPLOT_CUSTOMLABELS:
        return skip_record(self, "texts, geometries and labels for plots");
    default:
        return read_other(self);
    }
}

static bm_status refuse_binary(const bm_job *job)
{
    char head[8] = "";
    BMI_TRY(bmi_file_read(job->file, 0, head, bmi_min(sizeof head - 1, bmi_file_size(job->file))));
    bool is_plt = strncmp(head, "#!TDV", 5) == 0;
    return is_plt || strcmp(head, "#!SZPLT") == 0
               ? BMI_FAIL_IN(BM_ERROR_UNSUPPORTED, job->path,
                             "this is a binary Tecplot file (%s); only text can be read, so save "
                             "it from Tecplot as ASCII",
                             is_plt ? ".plt" : ".szplt")
               : BM_OK;
}

static bm_status read_records(bmi_tecplot *self, bm_builder *builder)
{
    BMI_TRY(bmi_value_store_new(&self->store));
    while (bmi_text_more(self->text)) {
        BMI_TRY(read_record(self));
    }
    BMI_TRY(bmi_tecplot_build(self, builder));
    bmi_listing list = {0};
    for (int64_t n = 0; n < self->omissions.entries.count; n++) {
        bmi_listing_add(&list, "%s", self->omissions.entries.items[n].name);
    }
    if (*list.text) {
        bmi_job_warn(self->job, "left out: %s", list.text);
    }
    if (!self->title || !*self->title) {
        return BM_OK;
    }
    char *title = bmi_copy_text(self->title);
    return title ? bm_builder_attach(builder, BMI_TECPLOT_TITLE_KEY, free, title) : BM_ERROR_MEMORY;
}

bm_status bmi_tecplot_read(bm_job *job, bm_builder *builder)
{
    bmi_tecplot self = {.job = job,
                        .values_left = bmi_most_values(bmi_file_size(job->file), job->context)};
    BMI_TRY(refuse_binary(job));
    BMI_TRY(bmi_text_open(job->file, &bmi_tecplot_syntax, job->context, &self.text));
    self.values.text = self.text;
    bm_status status = read_records(&self, builder);
    for (int64_t n = 0; n < self.zones.count; n++) {
        free(self.zones.items[n].columns.items);
        free(self.zones.items[n].constants.items);
    }
    free(self.zones.items);
    free(self.variables.items);
    free(self.constants.items);
    bmi_names_free(&self.omissions);
    bmi_arena_free(&self.texts);
    bmi_value_store_release(self.store);
    return bmi_text_close(self.text, status);
}
