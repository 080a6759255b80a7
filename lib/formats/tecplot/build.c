/* Makes a block of each ordered zone: picks its coordinates, and adds the rest as variables. */
#include "formats/tecplot/records.h"

#include "model/builder/specs.h"
#include "support/number/number.h"
#include "support/text/listing.h"
#include "support/text/words.h"

#include <math.h>

typedef struct block_maker {
    bmi_tecplot *file;
    bm_builder *builder;
    int dimension; /* the highest of any zone */
    bool has_told_guess;
    /* Of the current zone. */
    const bmi_tecplot_zone *zone;
    int64_t block;
    int64_t axes[3]; /* the columns of x, y and z; -1 for none */
    int64_t iblank;
} block_maker;

static bool is_block(const bmi_tecplot_zone *zone)
{
    return !zone->has_elements && bmi_tecplot_length(zone, false) > 1;
}

static bool is_axis(const block_maker *self, int64_t column)
{
    return column == self->axes[0] || column == self->axes[1] || column == self->axes[2];
}

static int64_t find_column(const bmi_tecplot_zone *zone, const char *name, size_t length)
{
    for (int64_t n = 0; n < zone->columns.count; n++) {
        const char *own = zone->columns.items[n].name;
        if (strlen(own) == length && strncmp(own, name, length) == 0) {
            return n;
        }
    }
    int64_t number;
    bool is_number = bmi_parse_integer(name, name + length, &number) == name + length;
    return is_number && number >= 1 && number <= zone->columns.count ? number - 1 : -1;
}

static bm_status apply_setting(block_maker *self, const char *names)
{
    const char *at = names;
    for (int a = 0; *at || a == 0; a++) {
        size_t length = strcspn(at, ",");
        if (a == 3 || !*names) {
            return BMI_FAIL(BM_ERROR_ARGUMENT,
                            "the setting coordinates takes one to three variables, not '%s'",
                            names);
        }
        self->axes[a] = length > 0 ? find_column(self->zone, at, length) : -1;
        if (length > 0 && self->axes[a] < 0) {
            return BMI_FAIL(
                BM_ERROR_ARGUMENT,
                "the setting coordinates names '%.*s', which is no variable of the file",
                (int)length, at);
        }
        at += length + (at[length] == ',');
    }
    return BM_OK;
}

/* Gives how many were found. "X" wins over "x/c", wherever it stands. */
static int find_named_axes(block_maker *self)
{
    bool has_plain[3] = {false};
    for (int64_t n = 0; n < self->zone->columns.count; n++) {
        const bmi_tecplot_column *column = &self->zone->columns.items[n];
        bool is_plain;
        int a = column->at_cells ? -1 : bmi_tecplot_axis_of(column->name, &is_plain);
        if (a >= 0 && (self->axes[a] < 0 || (is_plain && !has_plain[a]))) {
            self->axes[a] = n;
            has_plain[a] = is_plain;
        }
    }
    return (self->axes[0] >= 0) + (self->axes[1] >= 0) + (self->axes[2] >= 0);
}

/* Like Tecplot, it takes the first variables for those that no name gives. */
static bm_status guess_axes(block_maker *self, int found)
{
    const bmi_tecplot_zone *zone = self->zone;
    int wanted = found > 0 ? self->dimension : (int)bmi_max(self->dimension, 2);
    bmi_listing names = {0};
    for (int64_t a = 0, n = 0; a < 3; a++) {
        while (n < zone->columns.count && (is_axis(self, n) || zone->columns.items[n].at_cells)) {
            n++;
        }
        if (self->axes[a] < 0 && found < wanted && n < zone->columns.count) {
            self->axes[a] = n;
            found++;
            bmi_listing_add(&names, "'%.40s' for %c", zone->columns.items[n].name, "xyz"[a]);
        }
    }
    if (found < self->dimension) {
        return BMI_FAIL(BM_ERROR_DATA,
                        "a grid in %d-D needs as many coordinates, but the zone has "
                        "%d variable%s at points",
                        self->dimension, found, found == 1 ? "" : "s");
    }
    if (*names.text && !self->has_told_guess) {
        bmi_job_remark(self->file->job,
                       "no name says which variables are the coordinates, so it took %s; the "
                       "setting coordinates=A,B,C names others",
                       names.text);
        self->has_told_guess = true;
    }
    return BM_OK;
}

static bool are_integers(const bmi_tecplot_column *column, int64_t count)
{
    bool are = column->is_integer && column->values;
    for (int64_t n = 0; are && n < count; n++) {
        double value = column->values[n];
        are = isfinite(value) && fabs(value) <= INT32_MAX && value == (int32_t)value;
    }
    return are;
}

/* Gives NULL, and succeeds, unless the column is declared to have integers and has. */
static bm_status copy_integers(const block_maker *self, const bmi_tecplot_column *column,
                               const int32_t **integers)
{
    int64_t count = bmi_tecplot_length(self->zone, column->at_cells);
    *integers = NULL;
    if (!are_integers(column, count)) {
        return BM_OK;
    }
    int32_t *copy = bmi_alloc(count, sizeof *copy);
    BMI_TRY(bmi_value_store_keep(self->file->store, (void *)copy));
    for (int64_t n = 0; n < count; n++) {
        copy[n] = (int32_t)column->values[n];
    }
    *integers = copy;
    return BM_OK;
}

static bm_status take_axis(const block_maker *self, int a, const double **values)
{
    const bmi_tecplot_zone *zone = self->zone;
    const bmi_tecplot_column *column =
        self->axes[a] >= 0 ? &zone->columns.items[self->axes[a]] : &(bmi_tecplot_column){0};
    int64_t count = bmi_tecplot_length(zone, false);
    *values = column->values;
    if (column->at_cells) {
        return BMI_FAIL(BM_ERROR_DATA, "the coordinate '%.40s' lies at cells", column->name);
    }
    for (int64_t n = 0; *values && n < count; n++) {
        if (!isfinite(column->values[n])) {
            return BMI_FAIL(BM_ERROR_DATA, "the coordinate '%.40s' is %s at point %" PRId64,
                            column->name, bmi_show_real(column->values[n]).text, n + 1);
        }
    }
    if (a > 0 || *values) {
        return BM_OK;
    }
    double *zeros = bmi_alloc_zeroed(count, sizeof *zeros); /* a source must have x */
    *values = zeros;
    return bmi_value_store_keep(self->file->store, zeros);
}

static int64_t find_iblank(const bmi_tecplot_zone *zone)
{
    for (int64_t n = 0; n < zone->columns.count; n++) {
        if (bmi_equal_ignoring_case(zone->columns.items[n].name, BMI_TECPLOT_IBLANK)) {
            return n;
        }
    }
    return -1;
}

static bm_status add_block(block_maker *self)
{
    const bmi_tecplot_zone *zone = self->zone;
    bm_arrays arrays = {.struct_size = sizeof arrays};
    BMI_TRY(bmi_check_limit(self->file->job->context, BM_LIMIT_POINTS,
                            bmi_tecplot_length(zone, false)));
    BMI_TRY(take_axis(self, 0, &arrays.x));
    BMI_TRY(take_axis(self, 1, &arrays.y));
    BMI_TRY(take_axis(self, 2, &arrays.z));
    self->iblank = find_iblank(zone);
    if (self->iblank >= 0 && !zone->columns.items[self->iblank].at_cells) {
        BMI_TRY(copy_integers(self, &zone->columns.items[self->iblank], &arrays.iblank));
    }
    self->iblank = arrays.iblank ? self->iblank : -1;
    bm_block_spec spec = bmi_block_spec();
    memcpy(spec.size, zone->size, sizeof spec.size);
    spec.name = zone->name && *zone->name ? zone->name : NULL;
    BMI_TRY(bm_source_wrap(zone->size, &arrays, bmi_value_store_release,
                           bmi_value_store_retain(self->file->store), &spec.source));
    bm_status status = bm_builder_add_block(self->builder, &spec);
    bm_source_release(spec.source);
    return status;
}

static bm_status add_variable(const block_maker *self, const bmi_tecplot_column *column)
{
    const int32_t *integers;
    BMI_TRY(copy_integers(self, column, &integers));
    bm_variable_spec spec = bmi_variable_spec();
    spec.block = self->block;
    spec.name = column->name;
    spec.sites = column->at_cells ? BM_SITES_CELLS : BM_SITES_POINTS;
    spec.type = integers ? BM_VALUE_INT32 : BM_VALUE_FLOAT64;
    spec.values = integers ? (const void *)integers : column->values;
    spec.borrow = 1;
    spec.release = bmi_value_store_release;
    spec.payload = bmi_value_store_retain(self->file->store);
    return bmi_builder_add_variable(self->builder, &spec, NULL);
}

static bm_status add_constants(const block_maker *self, const bmi_tecplot_constants *constants)
{
    for (int64_t n = 0; n < constants->count; n++) {
        BMI_TRY(bm_builder_set_constant(self->builder, self->block, NULL, constants->items[n].name,
                                        constants->items[n].value));
    }
    return BM_OK;
}

static bm_status add_solution(const block_maker *self)
{
    const bmi_tecplot_zone *zone = self->zone;
    bool has_any = false;
    for (int64_t n = 0; n < zone->columns.count; n++) {
        if (zone->columns.items[n].values && !is_axis(self, n) && n != self->iblank) {
            BMI_TRY(add_variable(self, &zone->columns.items[n]));
            has_any = true;
        }
    }
    if (!has_any) {
        return self->file->constants.count + zone->constants.count > 0
                   ? bmi_tecplot_omit(self->file, "the auxiliary data of zones without variables")
                   : BM_OK;
    }
    BMI_TRY(add_constants(self, &self->file->constants));
    BMI_TRY(add_constants(self, &zone->constants));
    return isfinite(zone->time) && zone->time == 0
               ? BM_OK
               : bm_builder_set_constant(self->builder, self->block, NULL, "Time", zone->time);
}

static bm_status add_zone(block_maker *self, const bmi_tecplot_zone *zone)
{
    const char *given = bm_job_setting(self->file->job, "coordinates");
    self->zone = zone;
    self->axes[0] = self->axes[1] = self->axes[2] = -1;
    BMI_TRY(given ? apply_setting(self, given) : guess_axes(self, find_named_axes(self)));
    BMI_TRY(add_block(self));
    BMI_TRY(bm_job_wants_solutions(self->file->job) ? add_solution(self) : BM_OK);
    self->block++;
    return BM_OK;
}

/* Finds the dimension, and tells of the zones that make no block. */
static bm_status survey(block_maker *self)
{
    bmi_tecplot *file = self->file;
    bmi_listing elements = {0};
    for (int64_t n = 0; n < file->zones.count; n++) {
        const bmi_tecplot_zone *zone = &file->zones.items[n];
        if (is_block(zone)) {
            self->dimension =
                (int)bmi_max(self->dimension, bmi_range_dimension(bmi_whole_range(zone->size)));
        } else if (zone->has_elements) {
            bmi_listing_add(&elements, "zone %" PRId64 " on line %" PRId64, n + 1, zone->line);
        } else {
            BMI_TRY(bmi_tecplot_omit(file, "zones of fewer than two points"));
        }
    }
    if (self->dimension == 0 && *elements.text) {
        return BMI_FAIL_IN(BM_ERROR_UNSUPPORTED, file->job->path,
                           "it has finite-element zones, which are unstructured (%s); only "
                           "ordered zones can be read",
                           elements.text);
    }
    if (self->dimension == 0) {
        return BMI_TEXT_FAIL(file->text,
                             "expected a Tecplot zone of two points or more, found none");
    }
    if (*elements.text) {
        bmi_job_warn(file->job, "left out, because finite-element zones are unstructured: %s",
                     elements.text);
    }
    return BM_OK;
}

bm_status bmi_tecplot_build(bmi_tecplot *self, bm_builder *builder)
{
    block_maker maker = {.file = self, .builder = builder};
    BMI_TRY(survey(&maker));
    for (int64_t n = 0; n < self->zones.count; n++) {
        const bmi_tecplot_zone *zone = &self->zones.items[n];
        BMI_TRY(bmi_blame(is_block(zone) ? add_zone(&maker, zone) : BM_OK, self->job->path,
                          zone->line, -1));
    }
    return BM_OK;
}
