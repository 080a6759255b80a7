/* Reads a grid's boundaries and connections. */
#include "formats/yaml/grid.h"

#include "model/builder/builder.h"
#include "model/geometry/motion.h"

/* The keys that say where a patch lies. */
typedef struct place_keys {
    const char *block;
    const char *face;
    const char *range;
} place_keys;

static const place_keys own_keys = {"block", "face", "range"};
static const place_keys donor_keys = {"donor", "donor_face", "donor_range"};

typedef struct place {
    int64_t block;
    int face;
    bm_range range;
} place;

static bm_status read_place(const bmi_grid_reader *self, const bmi_yaml_node *item, place_keys keys,
                            place *found)
{
    const bmi_yaml *yaml = self->yaml;
    const bmi_yaml_node *node;
    BMI_TRY(bmi_yaml_require(yaml, item, keys.block, &node));
    BMI_TRY(
        bmi_yaml_refer(yaml, node, "block", &self->block_names, self->blocks.count, &found->block));
    BMI_TRY(bmi_yaml_require(yaml, item, keys.face, &node));
    BMI_TRY(bmi_yaml_choice(yaml, node, "a face", bmi_yaml_faces, &found->face));
    const int64_t *size = self->blocks.items[found->block].size;
    found->range = bmi_range_side(bmi_whole_range(size), found->face);
    BMI_TRY(bmi_grid_range(yaml, bmi_yaml_find(item, keys.range), size, &found->range));
    if (bmi_range_face(found->range, size) != found->face) {
        return BMI_YAML_FAIL(yaml, item, "%s has no cells on a face %s of block %" PRId64,
                             bmi_range_text(found->range).text, bmi_yaml_faces[found->face],
                             found->block + 1);
    }
    return BM_OK;
}

/* What boundaries and connections both carry. */
static bm_status read_patch_info(const bmi_grid_reader *self, const bmi_yaml_node *map,
                                 bm_boundary_spec *info)
{
    const bmi_yaml *yaml = self->yaml;
    *info = bmi_boundary_spec();
    BMI_TRY(bmi_yaml_text(yaml, bmi_yaml_find(map, "name"), "a name", &info->name));
    BMI_TRY(bmi_yaml_text(yaml, bmi_yaml_find(map, "label"), "a label", &info->label));
    BMI_TRY(bmi_grid_condition(self, bmi_yaml_find(map, "condition"), &info->condition));
    return bmi_yaml_int32(yaml, bmi_yaml_find(map, "surface"), "a surface id", INT32_MIN,
                          &info->surface);
}

bm_status bmi_grid_read_boundary(void *reader, const bmi_yaml_node *item, int64_t n)
{
    (void)n;
    static const char *const keys[] = {"block", "face",    "range", "condition", "name",
                                       "label", "surface", "pole",  NULL};
    const bmi_grid_reader *self = reader;
    bm_boundary_spec spec;
    place own = {0};
    bool pole = false;
    BMI_TRY(bmi_yaml_check_keys(self->yaml, item, "a boundary", keys));
    BMI_TRY(read_place(self, item, own_keys, &own));
    BMI_TRY(read_patch_info(self, item, &spec));
    BMI_TRY(bmi_yaml_bool(self->yaml, bmi_yaml_find(item, "pole"), "pole", &pole));
    spec.block = own.block;
    spec.range = own.range;
    spec.flags = pole ? BM_BOUNDARY_POLE : 0;
    return bm_builder_add_boundary(self->builder, &spec);
}

static bm_status read_motion(const bmi_yaml *yaml, const bmi_yaml_node *map, bm_motion *motion)
{
    static const char *const keys[] = {"rotation", "shift", NULL};
    const bmi_yaml_node *rows = bmi_yaml_find(map, "rotation");
    *motion = bmi_motion_identity();
    BMI_TRY(bmi_yaml_check_keys(yaml, map, "a motion", keys));
    BMI_TRY(bmi_yaml_check_list(yaml, rows, "the rows of a rotation", 3, 3));
    for (int row = 0; rows && row < 3; row++) {
        BMI_TRY(bmi_yaml_reals(yaml, &rows->items[row], "a row", 3, motion->rotation[row]));
    }
    return bmi_yaml_reals(yaml, bmi_yaml_find(map, "shift"), "a shift", 3, motion->shift);
}

/* Adds one side, or both, with the names and the motion in `map`. */
static bm_status add_side(const bmi_grid_reader *self, const bmi_yaml_node *map,
                          bm_connection_spec spec)
{
    const bmi_yaml_node *periodic = bmi_yaml_find(map, "periodic");
    bm_boundary_spec info;
    bm_motion motion;
    bool is_periodic = periodic && periodic->kind == BMI_YAML_MAP;
    BMI_TRY(read_patch_info(self, map, &info));
    if (is_periodic) {
        BMI_TRY(read_motion(self->yaml, periodic, &motion));
        spec.motion = &motion;
    } else {
        BMI_TRY(bmi_yaml_bool(self->yaml, periodic, "a motion, or a flag", &is_periodic));
    }
    spec.name = info.name;
    spec.label = info.label;
    spec.condition = info.condition;
    spec.surface = info.surface;
    spec.flags |= is_periodic ? BM_CONNECTION_PERIODIC : 0;
    return bm_builder_add_connection(self->builder, &spec);
}

static bm_status read_transform(const bmi_yaml *yaml, const bmi_yaml_node *item, const place *own,
                                const place *far, bm_transform *transform)
{
    BMI_TRY(bmi_grid_axes(yaml, bmi_yaml_find(item, "axes"), transform));
    *transform = bmi_align(*transform, own->range, far->range.lo);
    bm_face entered = bmi_map_face(*transform, own->face) ^ 1;
    if (entered != far->face) {
        return BMI_YAML_FAIL(
            yaml, item, "with these axes, %s leads into the donor's %s, not its %s",
            bmi_yaml_faces[own->face], bmi_yaml_faces[entered], bmi_yaml_faces[far->face]);
    }
    bm_range image = bmi_map_range(*transform, own->range);
    if (!bmi_range_equal(image, far->range)) {
        return BMI_YAML_FAIL(yaml, item,
                             "the two sides differ in size: %s would cover %s of the donor, not %s",
                             bmi_range_text(own->range).text, bmi_range_text(image).text,
                             bmi_range_text(far->range).text);
    }
    return BM_OK;
}

bm_status bmi_grid_read_connection(void *reader, const bmi_yaml_node *item, int64_t n)
{
    (void)n;
    static const char *const keys[] = {
        "block",   "face",      "range", "donor", "donor_face", "axes",     "donor_range",
        "reverse", "condition", "name",  "label", "surface",    "periodic", NULL};
    static const char *const reverse_keys[] = {"condition", "name",     "label",
                                               "surface",   "periodic", NULL};
    const bmi_grid_reader *self = reader;
    const bmi_yaml_node *reverse = bmi_yaml_find(item, "reverse");
    bm_connection_spec spec = bmi_connection_spec();
    place own = {0};
    place far = {0};
    BMI_TRY(bmi_yaml_check_keys(self->yaml, item, "a connection", keys));
    BMI_TRY(bmi_yaml_check_keys(self->yaml, reverse, "the reverse of a connection", reverse_keys));
    BMI_TRY(read_place(self, item, own_keys, &own));
    BMI_TRY(read_place(self, item, donor_keys, &far));
    BMI_TRY(read_transform(self->yaml, item, &own, &far, &spec.transform));
    spec.block = own.block;
    spec.range = own.range;
    spec.donor = far.block;
    spec.flags = reverse ? BM_CONNECTION_ONE_SIDE : 0;
    BMI_TRY(add_side(self, item, spec));
    spec.block = far.block;
    spec.range = far.range;
    spec.donor = own.block;
    spec.transform = bmi_invert(spec.transform);
    return reverse ? add_side(self, reverse, spec) : BM_OK;
}
