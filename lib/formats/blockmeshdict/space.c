/* The scale and the transform, and the surfaces to project onto. */
#include "formats/blockmeshdict/reader.h"

#include "model/geometry/motion.h"
#include "model/geometry/unit.h"
#include "support/text/words.h"

static const dict_entry *either(const dict_reader *self, int64_t scope, const char *key,
                                const char *other)
{
    const dict_entry *entry = bmi_dict_find(&self->tree, scope, key);
    return entry ? entry : bmi_dict_find(&self->tree, scope, other);
}

/* A number or a vector, in which 0 or less means 1. */
static bm_status read_factors(const dict_entry *entry, double factors[3])
{
    bmi_vec given = {1, 1, 1};
    if (entry && bmi_dict_is(entry->value, "(")) {
        BMI_TRY(bmi_dict_entry_vector(entry, &given));
    } else {
        BMI_TRY(bmi_dict_entry_number(entry, &given.x));
        given.y = given.z = given.x;
    }
    factors[0] = given.x > 0 ? given.x : 1;
    factors[1] = given.y > 0 ? given.y : 1;
    factors[2] = given.z > 0 ? given.z : 1;
    return BM_OK;
}

static bm_status read_units(const dict_entry *entry, double factors[3])
{
    dict_cursor at = entry->value + 1;
    double metres = at->kind == DICT_WORD ? bmi_unit_named(at->text) : 0;
    if (metres == 0 || !bmi_dict_is(at + 1, "]")) {
        return bmi_dict_expected(at, "a unit of length, as in [mm]");
    }
    factors[0] = factors[1] = factors[2] = metres;
    return bmi_dict_end(at + 2, entry);
}

/* Its keys are in a scope `rotation`, or beside a `rotation` that names their type. */
static bm_status read_rotation(const dict_reader *self, int64_t scope, bm_motion *motion)
{
    const dict_entry *entry = either(self, scope, "rotation", "coordinateRotation");
    const char *type = "none";
    if (bmi_dict_scope_of(entry) >= 0) {
        scope = bmi_dict_scope_of(entry);
        entry = bmi_dict_find(&self->tree, scope, "type");
    }
    BMI_TRY(bmi_dict_entry_word(entry, &type));
    const dict_entry *axes = either(self, scope, "e1", "e3");
    if (strcmp(type, "none") == 0 && !axes) {
        return BM_OK;
    }
    const dict_entry *axis_entry = bmi_dict_find(&self->tree, scope, "axis");
    const dict_entry *angle_entry = bmi_dict_find(&self->tree, scope, "angle");
    dict_place place = entry ? entry->place : axes ? axes->place : (dict_place){0};
    if (strcmp(type, "axisAngle") != 0 || !axis_entry || !angle_entry) {
        return DICT_REFUSE(place,
                           "the rotation '%.64s' is not supported; only none is, and "
                           "axisAngle with an axis and an angle",
                           entry ? type : "axes");
    }
    bmi_vec axis = {0};
    double angle = 0;
    const char *in_degrees = "true";
    BMI_TRY(bmi_dict_entry_vector(axis_entry, &axis));
    BMI_TRY(bmi_dict_entry_number(angle_entry, &angle));
    BMI_TRY(bmi_dict_entry_word(bmi_dict_find(&self->tree, scope, "degrees"), &in_degrees));
    if (!(bmi_vec_length(axis) > 0)) {
        return DICT_FAIL(axis_entry->place, "the axis of the rotation has no direction");
    }
    *motion = bmi_motion_about(
        axis, bmi_word_is_among(in_degrees, "false no off") ? angle : angle * M_PI / 180);
    return BM_OK;
}

/* A point x becomes scale (origin + rotation prescale x). */
bm_status bmi_dict_read_transform(dict_reader *self)
{
    const dict_entry *scale_entry = either(self, 0, "scale", "convertToMeters");
    const dict_entry *units = bmi_dict_key(self, "units");
    int64_t scope = bmi_dict_scope_of(bmi_dict_key(self, "transform"));
    double before[3];
    double after[3];
    bmi_vec origin = {0};
    bm_motion map = bmi_motion_identity();
    BMI_TRY(read_factors(bmi_dict_key(self, "prescale"), before));
    BMI_TRY(!scale_entry && units && bmi_dict_is(units->value, "[")
                ? read_units(units, after)
                : read_factors(scale_entry, after));
    if (scope >= 0) {
        BMI_TRY(bmi_dict_entry_vector(bmi_dict_find(&self->tree, scope, "origin"), &origin));
        BMI_TRY(read_rotation(self, scope, &map));
    }
    for (int row = 0; row < 3; row++) {
        map.shift[row] = after[row] * (row == 0 ? origin.x : row == 1 ? origin.y : origin.z);
        self->blocking->has_transform |= map.shift[row] != 0;
        for (int column = 0; column < 3; column++) {
            map.rotation[row][column] *= after[row] * before[column];
            self->blocking->has_transform |= map.rotation[row][column] != (row == column);
        }
    }
    self->blocking->transform = map;
    return BM_OK;
}

static bm_status read_part(const dict_reader *self, const dict_entry *surface, int64_t scope,
                           const char *key, const char *other, bmi_vec *vector)
{
    const dict_entry *entry = either(self, scope, key, other);
    return entry ? bmi_dict_entry_vector(entry, vector)
                 : DICT_FAIL(surface->place, "the surface '%.64s' needs '%s'", surface->key, key);
}

/* `type` is without "searchable". False for a surface that is not analytic. */
static bool find_kind(const dict_reader *self, int64_t scope, const char *type,
                      bmi_analytic_kind *kind)
{
    const dict_entry *form = bmi_dict_find(&self->tree, scope, "planeType");
    const dict_entry *radius = bmi_dict_find(&self->tree, scope, "radius");
    *kind = bmi_equal_ignoring_case(type, "sphere")     ? BMI_ANALYTIC_SPHERE
            : bmi_equal_ignoring_case(type, "cylinder") ? BMI_ANALYTIC_CYLINDER
                                                        : BMI_ANALYTIC_PLANE;
    return *kind == BMI_ANALYTIC_PLANE ? bmi_equal_ignoring_case(type, "plane") &&
                                             (!form || bmi_dict_is(form->value, "pointAndNormal"))
                                       : !radius || !bmi_dict_is(radius->value, "(");
}

static bm_status read_analytic(const dict_reader *self, const dict_entry *entry,
                               bmi_analytic *surface)
{
    int64_t scope = bmi_dict_scope_of(entry);
    if (surface->kind == BMI_ANALYTIC_PLANE) {
        int64_t inner = bmi_dict_scope_of(bmi_dict_find(&self->tree, scope, "pointAndNormalDict"));
        scope = inner >= 0 ? inner : scope;
        BMI_TRY(read_part(self, entry, scope, "point", "basePoint", &surface->origin));
        BMI_TRY(read_part(self, entry, scope, "normal", "normalVector", &surface->other));
    } else if (surface->kind == BMI_ANALYTIC_CYLINDER) {
        BMI_TRY(read_part(self, entry, scope, "point1", "point1", &surface->origin));
        BMI_TRY(read_part(self, entry, scope, "point2", "point2", &surface->other));
    } else {
        BMI_TRY(read_part(self, entry, scope, "origin", "centre", &surface->origin));
    }
    BMI_TRY(bmi_dict_entry_number(bmi_dict_find(&self->tree, scope, "radius"), &surface->radius));
    const char *fault = bmi_analytic_fault(surface);
    return fault ? DICT_FAIL(entry->place, "the surface '%.64s' %s", entry->key, fault) : BM_OK;
}

/* A surface of another type is only refused if something is projected onto it. */
static bm_status read_surface(dict_reader *self, const dict_entry *entry)
{
    int64_t scope = bmi_dict_scope_of(entry);
    const dict_entry *type_entry = scope >= 0 ? bmi_dict_find(&self->tree, scope, "type") : NULL;
    if (!type_entry) {
        return BM_OK;
    }
    const char *type = "";
    const char *name = entry->key;
    bmi_analytic surface = {0};
    BMI_TRY(bmi_dict_entry_word(type_entry, &type));
    BMI_TRY(bmi_dict_entry_word(bmi_dict_find(&self->tree, scope, "name"), &name));
    type += strncmp(type, "searchable", strlen("searchable")) == 0 ? strlen("searchable") : 0;
    if (!find_kind(self, scope, type, &surface.kind)) {
        return bmi_names_set(&self->surface_types, name, type_entry - self->tree.entries.items);
    }
    BMI_TRY(read_analytic(self, entry, &surface));
    BMI_TRY(bmi_blocking_text(self->blocking, name, &surface.name));
    BMI_TRY(BMI_PUSH(&self->blocking->analytics, surface));
    return bmi_names_set(&self->surface_names, name, self->blocking->analytics.count);
}

/* The diagonal of the box round all surfaces. */
static double reach_of(const bm_blocking *blocking)
{
    double bounds[6];
    bmi_bounds_clear(bounds);
    for (int64_t n = 0; n < 2 * blocking->analytics.count; n++) {
        const bmi_analytic *surface = &blocking->analytics.items[n / 2];
        if (surface->kind == BMI_ANALYTIC_PLANE) {
            return INFINITY;
        }
        bool is_sphere = surface->kind == BMI_ANALYTIC_SPHERE;
        bmi_vec axis =
            is_sphere ? (bmi_vec){0} : bmi_vec_unit(bmi_vec_sub(surface->other, surface->origin));
        bmi_vec half = {hypot(axis.y, axis.z), hypot(axis.x, axis.z), hypot(axis.x, axis.y)};
        half = bmi_vec_scale(is_sphere ? (bmi_vec){1, 1, 1} : half, surface->radius);
        bmi_vec centre = n % 2 && !is_sphere ? surface->other : surface->origin;
        bmi_vec low = bmi_vec_sub(centre, half);
        bmi_vec high = bmi_vec_add(centre, half);
        bmi_bounds_widen(bounds, (double[6]){low.x, low.y, low.z, high.x, high.y, high.z});
    }
    return blocking->analytics.count == 0
               ? 0
               : bmi_vec_length((bmi_vec){bounds[3] - bounds[0], bounds[4] - bounds[1],
                                          bounds[5] - bounds[2]});
}

bm_status bmi_dict_read_geometry(dict_reader *self)
{
    int64_t scope = bmi_dict_scope_of(bmi_dict_key(self, "geometry"));
    for (const dict_entry *entry = scope >= 0 ? bmi_dict_first(&self->tree, scope) : NULL; entry;
         entry = bmi_dict_next(&self->tree, entry)) {
        BMI_TRY(read_surface(self, entry));
    }
    self->reach = reach_of(self->blocking);
    return BM_OK;
}

bm_status bmi_dict_surface(dict_reader *self, dict_cursor *at, int64_t *surface)
{
    dict_place place = (*at)->place;
    const char *name;
    BMI_TRY(bmi_dict_word(at, "the name of a surface", &name));
    *surface = bmi_names_find(&self->surface_names, name);
    if (*surface >= 0) {
        return BM_OK;
    }
    int64_t type = bmi_names_find(&self->surface_types, name);
    if (type >= 0) {
        const dict_entry *entry = &self->tree.entries.items[type];
        bmi_dict_fault(
            self, BM_ERROR_UNSUPPORTED, entry->place,
            "projection onto the %.64s '%.64s' is not supported; only that onto a sphere, "
            "a cylinder, or a plane by point and normal is",
            entry->value->text, name);
    } else {
        DICT_FAULT(self, place, "'geometry' has no surface '%.64s'", name);
    }
    *surface = 0;
    return bmi_names_set(&self->surface_names, name, 0); /* so that it is told once */
}

bm_status bmi_dict_surfaces(dict_reader *self, dict_cursor *at, int64_t **surfaces, int64_t *count)
{
    bool is_list = (*at)->kind != DICT_WORD && (*at)->kind != DICT_STRING;
    BMI_TRY(is_list ? bmi_dict_open_list(at, "the surfaces to project onto") : BM_OK);
    int64_t names = !is_list;
    while (is_list && ((*at)[names].kind == DICT_WORD || (*at)[names].kind == DICT_STRING)) {
        names++;
    }
    BMI_TRY(BMI_BLOCKING_NEW(self->blocking, *surfaces, names));
    for (*count = 0; names > 0; names--) {
        BMI_TRY(bmi_dict_surface(self, at, &(*surfaces)[*count]));
        *count += (*surfaces)[*count] > 0;
    }
    return is_list ? bmi_dict_close_list(at, "the names of surfaces") : BM_OK;
}
