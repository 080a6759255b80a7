/* Reads a blocking section by section, and hands it to the mesher. */
#include "formats/yaml/recipe.h"

#include "formats/common/blockings.h"

bm_status bmi_recipe_refuse_with_classes(const bmi_recipe_reader *self, const bmi_yaml_node *map,
                                         const char *key)
{
    const bmi_yaml_node *node = bmi_yaml_find(map, key);
    return node && self->lists_classes
               ? BMI_YAML_FAIL(self->yaml, node,
                               "'%s' is only for a blocking that does not list its 'classes'", key)
               : BM_OK;
}

static bm_status read_periodicity(void *reader, const bmi_yaml_node *item, int64_t n)
{
    (void)n;
    static const char *const keys[] = {"name", "twins", NULL};
    bmi_recipe_reader *self = reader;
    const bmi_yaml_node *twins;
    bmi_periodicity set = {.line = item->line};
    BMI_TRY(bmi_yaml_check_keys(self->yaml, item, "a periodic join", keys));
    BMI_TRY(bmi_recipe_text(self, bmi_yaml_find(item, "name"), "a name", &set.name));
    BMI_TRY(bmi_yaml_require(self->yaml, item, "twins", &twins));
    BMI_TRY(bmi_yaml_list(self->yaml, item, "twins", &twins, &set.twin_count));
    BMI_TRY(BMI_BLOCKING_NEW(self->blocking, set.twins, set.twin_count));
    for (int64_t p = 0; p < set.twin_count; p++) {
        BMI_TRY(bmi_recipe_pair(self, &twins[p], "a vertex and its twin", &set.twins[p]));
    }
    return BMI_PUSH(&self->blocking->periodicities, set);
}

static bm_status read_note(void *reader, const bmi_yaml_node *item, int64_t n)
{
    (void)n;
    static const char *const keys[] = {"name", "lines", NULL};
    const bmi_recipe_reader *self = reader;
    const bmi_yaml_node *node;
    const char *name = "";
    int64_t count;
    BMI_TRY(bmi_yaml_check_keys(self->yaml, item, "a note", keys));
    BMI_TRY(bmi_yaml_require(self->yaml, item, "name", &node));
    BMI_TRY(bmi_yaml_text(self->yaml, node, "a name", &name));
    BMI_TRY(bmi_blocking_add_note(self->blocking, name, NULL));
    BMI_TRY(bmi_yaml_list(self->yaml, item, "lines", &node, &count));
    for (int64_t m = 0; m < count; m++) {
        const char *line = "";
        BMI_TRY(bmi_yaml_text(self->yaml, &node[m], "a line of text", &line));
        if (strpbrk(line, "\r\n")) {
            return BMI_YAML_FAIL(self->yaml, &node[m], "a line of a note has a line break");
        }
        BMI_TRY(bmi_blocking_add_note(self->blocking, name, line));
    }
    return BM_OK;
}

/* Unless stated, a 2-D blocking is planar if it has one z throughout. */
static bm_status read_planar(const bmi_recipe_reader *self)
{
    bm_blocking *blocking = self->blocking;
    const bmi_vertex *vertices = blocking->vertices.items;
    const bmi_yaml_node *node = bmi_yaml_find(&self->yaml->root, "planar");
    blocking->planar = blocking->dimension == 2;
    for (int64_t n = 1; n < blocking->vertices.count; n++) {
        blocking->planar = blocking->planar && vertices[n].position.z == vertices[0].position.z;
    }
    BMI_TRY(bmi_yaml_bool(self->yaml, node, "planar", &blocking->planar));
    if (node && blocking->planar && blocking->dimension != 2) {
        return BMI_YAML_FAIL(self->yaml, node, "only a 2-D blocking can be planar");
    }
    return BM_OK;
}

static bm_status find_classes(const bmi_recipe_reader *self)
{
    const bmi_yaml *yaml = self->yaml;
    int64_t fallback = 0;
    BMI_TRY(bmi_recipe_refuse_with_classes(self, &yaml->root, "cells"));
    BMI_TRY(bmi_yaml_integer(yaml, bmi_yaml_find(&yaml->root, "cells"), "a number of cells", 1,
                             BMI_BLOCKING_MOST, &fallback));
    return self->lists_classes ? BM_OK
                               : bmi_blocking_find_classes(self->blocking, self->counts.items,
                                                           self->counts.count, fallback);
}

static bm_status read_sections(bmi_recipe_reader *self)
{
    static const char *const keys[] = {
        "blockmesh", "vertices",    "hexas",    "cells", "edges",     "conditions", "periodic",
        "geometry",  "planar",      "families", "walls", "points",    "curves",     "classes",
        "notes",     "length_unit", "interior", "scale", "transform", "surfaces",   NULL};
    const bmi_yaml *yaml = self->yaml;
    const bm_context *context = self->context;
    const bmi_yaml_node *hexas;
    BMI_TRY(bmi_yaml_check_keys(yaml, &yaml->root, "a blocking", keys));
    BMI_TRY(bmi_yaml_require(yaml, &yaml->root, "hexas", &hexas));
    BMI_TRY(bmi_yaml_check_list(yaml, hexas, "hexas", 1, INT32_MAX));
    BMI_TRY(bmi_yaml_each(yaml, context, "families", bmi_recipe_read_family, self));
    BMI_TRY(bmi_yaml_each(yaml, context, "points", bmi_recipe_read_point, self));
    BMI_TRY(bmi_yaml_each(yaml, context, "curves", bmi_recipe_read_curve, self));
    BMI_TRY(bmi_yaml_each(yaml, context, "classes", bmi_recipe_read_class, self));
    BMI_TRY(bmi_recipe_read_space(self));
    BMI_TRY(bmi_recipe_read_vertices(self));
    BMI_TRY(bmi_yaml_each(yaml, context, "hexas", bmi_recipe_read_hexa, self));
    BMI_TRY(read_planar(self));
    BMI_TRY(bmi_recipe_read_edges(self));
    BMI_TRY(bmi_yaml_each(yaml, context, "periodic", read_periodicity, self));
    BMI_TRY(bmi_recipe_read_conditions(self));
    BMI_TRY(bmi_yaml_each(yaml, context, "walls", bmi_recipe_read_interface, self));

    BMI_TRY(bmi_yaml_each(yaml, context, "notes", read_note, self));
    return find_classes(self);
}

static bm_status mesh(bm_job *job, const bmi_recipe_reader *self, bm_builder *builder)
{
    const bmi_yaml_node *node = bmi_yaml_find(&self->yaml->root, "geometry");
    const char *name = NULL;
    BMI_TRY(bmi_yaml_text(self->yaml, node, "the name of a .tin file, or none", &name));
    if (!name || strcmp(name, "none") == 0 || bm_job_setting(job, "geometry")) {
        return bmi_job_add_blocking(job, builder, self->blocking, name);
    }
    char *path = bmi_path_beside(job->path, name);
    if (!path) {
        return BM_ERROR_MEMORY;
    }
    bm_status status = bmi_file_exists(path)
                           ? bmi_job_add_blocking(job, builder, self->blocking, path)
                           : BMI_FAIL_AT_LINE(BM_ERROR_IO, job->path, (int64_t)node->line,
                                              "the geometry %s is missing", path);
    free(path);
    return status;
}

bm_status bmi_yaml_read_recipe(bm_job *job, const bmi_yaml *yaml, bm_builder *builder)
{
    bmi_recipe_reader self = {.yaml = yaml,
                              .context = job->context,
                              .lists_classes = bmi_yaml_find(&yaml->root, "classes") != NULL};
    BMI_TRY(bmi_blocking_new(job->path, &self.blocking));
    bm_status status = read_sections(&self);
    status = status == BM_OK ? mesh(job, &self, builder) : status;
    bmi_blocking_release(self.blocking);
    bmi_names_free(&self.family_names);
    bmi_names_free(&self.point_names);
    bmi_names_free(&self.curve_names);
    bmi_names_free(&self.analytic_names);
    bmi_table_free(&self.vertex_numbers);
    bmi_table_free(&self.hexa_ids);
    bmi_table_free(&self.edge_table);
    bmi_table_free(&self.side_table);
    free(self.counts.items);
    free(self.edges.items);
    free(self.sides.items);
    return status;
}
