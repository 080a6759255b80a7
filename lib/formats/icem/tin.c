/* Reads the commands of a .tin geometry, and the files that it includes. */
#include "formats/icem/tin.h"

#include "formats/icem/icem.h"
#include "model/geometry/unit.h"
#include "support/io/path.h"
#include "support/text/words.h"
#include "support/traps.h"

#include <sys/stat.h>

/* Commas part numbers, but may stand inside names. */
const bmi_syntax bmi_tin_commands = {
    .comments = {"//", "#"}, .quotes = "\"", .continuation = true, .line_wise = true};
const bmi_syntax bmi_tin_numbers = {
    .comments = {"//", "#"}, .separators = ",", .continuation = true};

bm_status bmi_tin_counts(tin_reader *reader, const char *const names[2], int64_t counts[2])
{
    bmi_text *text = reader->text;
    counts[0] = counts[1] = -1;
    while (!bmi_text_at_line_end(text)) {
        int which = bmi_text_accept(text, names[0]) ? 0 : bmi_text_accept(text, names[1]) ? 1 : -1;
        if (which < 0) {
            bmi_text_next(text);
        } else {
            BMI_TRY(bmi_text_integer(text, "a count that the file has room for", 0,
                                     bmi_text_remaining(text) / 2, &counts[which]));
        }
    }
    bmi_text_skip_line(text);
    return BM_OK;
}

/* Reads the rest of the line that defines a point, a curve or a surface. */
static bm_status read_identity(tin_reader *self)
{
    bmi_text *text = self->text;
    bmi_geometry *geometry = self->geometry;
    self->name = "";
    self->family = -1;
    while (!bmi_text_at_line_end(text)) {
        const char *word;
        if (bmi_text_accept(text, "family")) {
            BMI_TRY(bmi_text_word(text, "a family's name", &word));
            BMI_TRY(bmi_geometry_add_family(geometry, word, &self->family));
        } else if (bmi_text_accept(text, "name")) {
            BMI_TRY(bmi_text_word(text, "a name", &word));
            self->name = bmi_arena_text(&geometry->arena, word, strlen(word));
            BMI_TRY(self->name ? BM_OK : BM_ERROR_MEMORY);
        } else if (bmi_text_accept(text, "vertex1") || bmi_text_accept(text, "vertex2")) {
            BMI_TRY(bmi_text_word(text, "a point's name", &word));
        } else {
            bmi_text_next(text);
        }
    }
    bmi_text_more(text);
    return self->family < 0 ? bmi_geometry_add_family(geometry, BM_UNSPECIFIED, &self->family)
                            : BM_OK;
}

static bm_status read_point(tin_reader *self)
{
    static const bmi_syntax position = {
        .comments = {"//", "#"}, .separators = ",", .continuation = true, .line_wise = true};
    bmi_text *text = self->text;
    bmi_vec at;
    bmi_text_set_syntax(text, &position);
    BMI_TRY(bmi_tin_read_position(text, 3, &at));
    if (bmi_text_accept_real(text, &(double){0})) {
        return BMI_TEXT_FAIL(text,
                             "a point has more than three coordinates; is there a decimal comma?");
    }
    bmi_text_set_syntax(text, &bmi_tin_commands);
    BMI_TRY(read_identity(self));
    return *self->name ? bmi_geometry_add_point(self->geometry, self->name, at) : BM_OK;
}

/* A file is read once: a second time would add nothing but copies of its shapes. */
static bm_status open_file(tin_reader *self, const char *path)
{
    struct stat facts;
    if (stat(path, &facts) != 0) {
        return BMI_FAIL_ERRNO(path, "open");
    }
    for (int64_t n = 0; n < self->visits.count; n++) {
        const tin_visit *visit = &self->visits.items[n];
        if (visit->device == facts.st_dev && visit->inode == facts.st_ino) {
            return visit->text ? BMI_TEXT_FAIL(self->text, "%s includes itself", path) : BM_OK;
        }
    }
    BMI_TRY(BMI_RESERVE(&self->files, self->files.count + 1));
    BMI_TRY(BMI_RESERVE(&self->visits, self->visits.count + 1));
    BMI_TRY(bmi_text_open_path(path, &bmi_tin_commands, self->context, &self->text));
    self->files.items[self->files.count++] = self->text;
    self->visits.items[self->visits.count++] = (tin_visit){facts.st_dev, facts.st_ino, self->text};
    return BM_OK;
}

static bm_status close_file(tin_reader *self, bm_status status)
{
    bmi_text *text = self->files.items[--self->files.count];
    for (int64_t n = 0; n < self->visits.count; n++) {
        if (self->visits.items[n].text == text) {
            self->visits.items[n].text = NULL;
        }
    }
    return bmi_text_close(text, status);
}

/* A relative path starts at the folder of the file that names it. */
static bm_status include(tin_reader *self)
{
    bmi_text *text = self->text;
    const char *name;
    BMI_TRY(bmi_text_word(text, "the name of a file", &name));
    BMI_TRY(bmi_check_limit(self->context, BM_LIMIT_INCLUDES, ++self->includes));
    BMI_TRY(bmi_check_limit(self->context, BM_LIMIT_NESTING, self->files.count));
    char *path = bmi_path_beside(bmi_text_path(text), name);
    if (!path) {
        return BM_ERROR_MEMORY;
    }
    bmi_text_skip_line(text);
    bm_status status = open_file(self, path);
    free(path);
    return status;
}

static bool starts_number(const char *word)
{
    return word && *word && strchr("+-.0123456789", *word);
}

/* Whether the numbers from `start` to the next definition have commas, but not one point. */
static bool has_only_commas(bmi_text *text, bmi_text_place start)
{
    bmi_text_place resume = bmi_text_tell(text);
    bool commas = false;
    bool points = false;
    bmi_text_seek(text, start);
    while (!points && bmi_text_more(text) && !bmi_text_accept(text, "define_curve") &&
           !bmi_text_accept(text, "define_surface")) {
        const char *line = bmi_text_raw_line(text);
        if (starts_number(line)) {
            commas = commas || strchr(line, ',');
            points = strchr(line, '.');
        }
    }
    bmi_text_seek(text, resume);
    return commas && !points;
}

/* Since commas part numbers, decimal commas show only as nonsense or as numbers left over. */
static bm_status read_shape(tin_reader *self, bool is_curve)
{
    static const char hint[] = "if a number has a decimal comma, write a point instead";
    bmi_text *text = self->text;
    bmi_text_place start = bmi_text_tell(text);
    bm_status status = is_curve ? bmi_tin_read_curve(self) : bmi_tin_read_surface(self);
    if (status == BM_ERROR_DATA && has_only_commas(text, start)) {
        return BMI_FAIL_AT_LINE(status, bmi_text_path(text), bm_error_line(), "%s; %s",
                                bmi_error_cause(), hint);
    }
    if (status == BM_OK && bmi_text_more(text) && starts_number(bmi_text_peek(text)) &&
        has_only_commas(text, start)) {
        return BMI_TEXT_FAIL(text, "it has more numbers than its sizes call for; %s", hint);
    }
    return status;
}

/* Reads the rest of a line such as "define_model 1e+10 reference_size 1 units mm". */
static void read_unit(tin_reader *self)
{
    bmi_text *text = self->text;
    while (!bmi_text_at_line_end(text) && !bmi_text_accept(text, "units")) {
        bmi_text_next(text);
    }
    const char *name = bmi_text_at_line_end(text) ? NULL : bmi_text_peek(text);
    if (name && self->geometry->length_unit == 0) {
        self->geometry->length_unit = bmi_unit_named(name);
    }
}

static bm_status read_command(tin_reader *self)
{
    bmi_text *text = self->text;
    if (bmi_text_accept(text, "include")) {
        return include(self);
    }
    bool curve = bmi_text_accept(text, "define_curve");
    if (curve || bmi_text_accept(text, "define_surface")) {
        self->commands++;
        BMI_TRY(read_identity(self));
        return bmi_explain(read_shape(self, curve), "%s '%.64s'", curve ? "curve" : "surface",
                           self->name);
    }
    if (bmi_text_accept(text, "prescribed_point")) {
        self->commands++;
        return bmi_explain(read_point(self), "in prescribed_point");
    }
    if (bmi_text_accept(text, "define_model")) {
        read_unit(self);
    }
    self->commands += bmi_text_accept(text, "define_family") ||
                      bmi_text_accept(text, "set_triangulation_tolerance");
    bmi_text_skip_line(text);
    return BM_OK;
}

static bm_status read_files(tin_reader *self, const char *path)
{
    bm_status status = open_file(self, path);
    while (self->files.count > 0) {
        bmi_text *text = self->text = self->files.items[self->files.count - 1];
        if (status == BM_OK && bmi_text_more(text) && !bmi_text_accept(text, "return")) {
            status = bmi_text_blame(text, read_command(self));
        } else {
            status = close_file(self, status);
        }
    }
    BMI_TRY(status);
    if (self->commands == 0) {
        return BMI_FAIL_IN(BM_ERROR_DATA, path, "it is no .tin geometry: it defines nothing");
    }
    if (self->untrimmed > 0) {
        bmi_warn(self->context,
                 "%s: the trims of %" PRId64 " of the surfaces do not close or lack their "
                 "parameter curves, so those surfaces are used whole",
                 path, self->untrimmed);
    }
    return bmi_geometry_finish(self->geometry);
}

bm_status bmi_tin_read(const char *path, const bm_context *context, bmi_geometry **geometry)
{
    BMI_TRY(bmi_geometry_new(path, geometry));
    tin_reader self = {.context = context, .geometry = *geometry};
    bm_status status;
    BMI_UNTRAPPED(status, read_files(&self, path));
    free(self.files.items);
    free(self.visits.items);
    free(self.points.items);
    free(self.indices.items);
    free(self.loop.items);
    bmi_trim_free(&self.trim);
    if (status != BM_OK) {
        bmi_geometry_release(*geometry);
        *geometry = NULL;
    }
    return status;
}
