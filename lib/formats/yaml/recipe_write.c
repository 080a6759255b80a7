/* Writes a blocking, with its classes. What a reader assumes is left out. */
#include "formats/yaml/recipe.h"

#include "formats/common/blockings.h"
#include "ops/mesher/mesher.h"

void bmi_recipe_write_family(const bmi_recipe_writer *self, const char *key, int64_t family)
{
    const bm_blocking *blocking = self->blocking;
    const char *name = family >= 1 && family <= blocking->families.count
                           ? blocking->families.items[family - 1].name
                           : NULL;
    if (family == 0) {
        bmi_emit_word(self->out, key, "~");
    } else if (name && bmi_names_find(&self->family_names, name) == family - 1) {
        bmi_emit_text(self->out, key, name);
    } else {
        bmi_emit_integer(self->out, key, family);
    }
}

void bmi_recipe_write_position(const bmi_recipe_writer *self, const char *key, bmi_vec position)
{
    bool flat = self->blocking->planar && position.z == 0 && !signbit(position.z);
    bmi_emit_reals(self->out, key, (double[]){position.x, position.y, position.z}, flat ? 2 : 3);
}

void bmi_recipe_write_pair(bmi_emitter *out, const char *key, bmi_edge pair)
{
    bmi_emit_integers(out, key, (int64_t[]){pair.from, pair.to}, 2);
}

void bmi_recipe_write_binding(const bmi_recipe_writer *self, bmi_binding binding)
{
    const char *key = bmi_yaml_binding_keys[binding.kind];
    if (binding.kind == BM_ON_SURFACE && binding.target == 0) {
        bmi_emit_flag(self->out, key, true);
    } else if (binding.kind == BM_ON_SURFACE) {
        bmi_recipe_write_family(self, key, binding.target);
    } else if (key) {
        bmi_emit_integer(self->out, key, binding.target);
    }
}

static bm_status write_geometry(const bm_job *job, const bm_model *model, bmi_emitter *out)
{
    const char *path = bmi_model_geometry_path(model);
    char *name = NULL;
    if (path && !bmi_file_exists(path)) {
        bmi_job_warn(job, "the blocking names its geometry %s, which is no longer there", path);
        BMI_TRY((name = bmi_copy_text(path)) ? BM_OK : BM_ERROR_MEMORY);
    } else if (path) {
        BMI_TRY(bmi_yaml_name_from(job->path, path, &name));
    }
    if (name && !bmi_emit_keeps(out, name)) {
        bmi_job_warn(job, "left out, because it is not UTF-8: the path of the geometry");
    } else if (name || bmi_model_recipe(model)->geometry_declined) {
        bmi_emit_section(out, "geometry");
        bmi_emit_text(out, NULL, !name ? "none" : strcmp(name, "none") ? name : "./none");
    }
    free(name);
    return BM_OK;
}

static bm_status write_families(bmi_recipe_writer *self)
{
    bmi_emitter *out = self->out;
    for (int64_t n = 0; n < self->blocking->families.count; n++) {
        const bmi_family *family = &self->blocking->families.items[n];
        BMI_TRY(bmi_yaml_names_add(&self->family_names, family->name, n));
        bmi_emit_record(out, "families", n);
        if (!family->type && !family->unprojected && !family->is_patch) {
            bmi_emit_text(out, NULL, family->name);
            continue;
        }
        bmi_emit_open(out, NULL, '{');
        bmi_emit_text(out, "name", family->name);
        bmi_emit_text(out, "type", family->type);
        if (family->unprojected) {
            bmi_emit_word(out, "project", "false");
        }
        bmi_recipe_write_foam_family(out, family);
        bmi_emit_close(out, '}');
    }
    return BM_OK;
}

static void write_interfaces(const bmi_recipe_writer *self)
{
    bmi_emitter *out = self->out;
    for (int64_t n = 0; n < self->blocking->interfaces.count; n++) {
        const bmi_material_interface *interface = &self->blocking->interfaces.items[n];
        bmi_emit_record(out, "walls", n);
        bmi_emit_open(out, NULL, '{');
        bmi_emit_open(out, "between", '[');
        bmi_recipe_write_family(self, NULL, interface->materials[0]);
        bmi_recipe_write_family(self, NULL, interface->materials[1]);
        bmi_emit_close(out, ']');
        if (interface->family) {
            bmi_recipe_write_family(self, "name", interface->family);
        }
        bmi_emit_close(out, '}');
    }
}

static void write_points_and_curves(const bmi_recipe_writer *self)
{
    bmi_emitter *out = self->out;
    for (int64_t n = 0; n < self->blocking->points.count; n++) {
        const bmi_named_point *point = &self->blocking->points.items[n];
        bmi_emit_record(out, "points", n);
        bmi_emit_open(out, NULL, '{');
        bmi_emit_integer(out, "id", point->id);
        bmi_emit_text(out, "name", point->name);
        bmi_recipe_write_position(self, "at", point->position);
        bmi_emit_close(out, '}');
    }
    for (int64_t n = 0; n < self->blocking->composites.count; n++) {
        const bmi_composite *curve = &self->blocking->composites.items[n];
        bmi_emit_record(out, "curves", n);
        bmi_emit_open(out, NULL, '{');
        bmi_emit_integer(out, "id", curve->id);
        bmi_emit_text(out, "name", curve->name);
        bmi_emit_open(out, "members", '[');
        for (int64_t m = 0; m < curve->member_count; m++) {
            bmi_emit_text(out, NULL, curve->members[m]);
        }
        bmi_emit_close(out, ']');
        bmi_emit_close(out, '}');
    }
}

static void write_classes(const bmi_recipe_writer *self)
{
    bmi_emitter *out = self->out;
    for (int64_t n = 0; n < self->blocking->classes.count; n++) {
        const bmi_class *class = &self->blocking->classes.items[n];
        bmi_emit_record(out, "classes", n);
        bmi_emit_open(out, NULL, '{');
        bmi_emit_integer(out, "cells", class->intervals);
        if (self->blocking->has_lattice) {
            bmi_emit_integer(out, "axis", class->station.axis);
            bmi_emit_integer(out, "index", class->station.index);
        }
        bmi_emit_close(out, '}');
        bmi_sink_format(out->sink, "  # %" PRId64, n + 1);
    }
}

static void write_vertex(const bmi_recipe_writer *self, const bmi_vertex *vertex)
{
    bmi_emitter *out = self->out;
    bmi_emit_entry(out, vertex->number);
    if (vertex->binding.kind == BM_ON_NOTHING && vertex->lattice_count == 0) {
        bmi_recipe_write_position(self, NULL, vertex->position);
        return;
    }
    bmi_emit_open(out, NULL, '{');
    bmi_recipe_write_position(self, "at", vertex->position);
    bmi_recipe_write_binding(self, vertex->binding);
    if (vertex->lattice_count > 0) {
        bmi_emit_open(out, "lattice", '{');
        for (int64_t n = 0; n < vertex->lattice_count; n++) {
            bmi_emit_number_key(out, vertex->lattice[n].axis);
            bmi_emit_integer(out, NULL, vertex->lattice[n].index);
        }
        bmi_emit_close(out, '}');
    }
    bmi_emit_close(out, '}');
}

static void write_periodicities(const bmi_recipe_writer *self)
{
    bmi_emitter *out = self->out;
    for (int64_t n = 0; n < self->blocking->periodicities.count; n++) {
        const bmi_periodicity *set = &self->blocking->periodicities.items[n];
        bmi_emit_record(out, "periodic", n);
        bmi_emit_open(out, NULL, '{');
        bmi_emit_text(out, "name", set->name);
        bmi_emit_open(out, "twins", '[');
        for (int64_t p = 0; p < set->twin_count; p++) {
            if (p > 0 && p % 6 == 0) {
                bmi_emit_break(out, 6);
            }
            bmi_recipe_write_pair(out, NULL, set->twins[p]);
        }
        bmi_emit_close(out, ']');
        bmi_emit_close(out, '}');
    }
}

static void write_notes(const bmi_recipe_writer *self)
{
    bmi_emitter *out = self->out;
    for (int64_t n = 0; n < self->blocking->notes.count; n++) {
        const bmi_note *note = &self->blocking->notes.items[n];
        bmi_emit_record(out, "notes", n);
        bmi_emit_open(out, NULL, '{');
        bmi_emit_text(out, "name", note->name);
        bmi_emit_open(out, "lines", '[');
        for (int64_t line = 0; line < note->lines.count; line++) {
            bmi_emit_break(out, 6);
            bmi_emit_text(out, NULL, note->lines.items[line]);
        }
        bmi_emit_close(out, ']');
        bmi_emit_close(out, '}');
    }
}

static bm_status write_sections(bmi_recipe_writer *self)
{
    const bm_blocking *blocking = self->blocking;
    if (blocking->dimension == 2) {
        bmi_emit_section(self->out, "planar");
        bmi_emit_word(self->out, NULL, blocking->planar ? "true" : "false");
    }
    bmi_recipe_write_space(self);
    BMI_TRY(write_families(self));
    write_interfaces(self);
    write_points_and_curves(self);
    write_classes(self);
    bmi_emit_section(self->out, "vertices");
    for (int64_t n = 0; n < blocking->vertices.count; n++) {
        write_vertex(self, &blocking->vertices.items[n]);
    }
    bmi_recipe_write_edges(self);
    bmi_recipe_write_conditions(self);
    write_periodicities(self);
    write_notes(self);
    bmi_recipe_write_hexas(self);
    return BM_OK;
}

bm_status bmi_yaml_write_recipe(const bm_job *job, const bm_model *model, bmi_emitter *out)
{
    bmi_recipe_writer self = {.out = out};
    BMI_TRY(bmi_job_blocking(job, model, &self.blocking));
    BMI_TRY(write_geometry(job, model, out));
    bm_status status = write_sections(&self);
    bmi_names_free(&self.family_names);
    return status;
}
