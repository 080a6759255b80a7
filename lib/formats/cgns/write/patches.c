/* Writes a zone's boundaries and connections. */
#include "formats/cgns/bc_types.h"
#include "formats/cgns/write/writer.h"
#include "formats/common/periodic.h"

#include <float.h>
#include <math.h>

/* `notes` gets the patch's name if the node's would read as another. */
static bmi_cgns_name name_patch(bmi_cgns_writer *self, bmi_names *siblings, const char *name,
                                bmi_cgns_name placeholder, bmi_cgns_notes *notes)
{
    bmi_cgns_name taken = {""};
    bool usable = *name && !bmi_cgns_is_placeholder(name);
    bmi_cgns_check(&self->out,
                   bmi_cgns_names_take(siblings, usable ? name : placeholder.text, &taken));
    notes->name = usable && strcmp(taken.text, name) == 0 ? NULL : name;
    return taken;
}

static void write_range(bmi_cgns_writer *self, const char *name, int dimension,
                        const int64_t first[3], const int64_t last[3])
{
    int32_t ends[6];
    for (int a = 0; a < dimension; a++) {
        ends[a] = (int32_t)first[a] + 1;
        ends[dimension + a] = (int32_t)last[a] + 1;
    }
    bmi_cgns_put(&self->out, name, "IndexRange_t", &(bmi_cgns_data){"I4", 2, {dimension, 2}, ends});
}

const char *bmi_cgns_boundary_type(const bmi_cgns_writer *self, const bm_condition *condition)
{
    const char *type = self->states_own_types ? bmi_cgns_written_type(self, condition) : NULL;
    return type && strcmp(type, BMI_CGNS_NULL) != 0 ? type : BMI_CGNS_FAMILY_SPECIFIED;
}

static void write_boundary(bmi_cgns_writer *self, const bm_boundary *boundary)
{
    bmi_cgns_shape shape = bmi_cgns_shape_of(bm_boundary_block(boundary));
    bmi_cgns_owner owner = bmi_cgns_owner_of(self, BMI_CGNS_BOUNDARY, bm_boundary_index(boundary));
    bmi_cgns_notes notes = {.label = bm_boundary_label(boundary),
                            .surface = bm_boundary_surface(boundary)};
    bmi_cgns_name placeholder = bmi_cgns_placeholder(
        bmi_map_face(shape.to_zone, bm_boundary_face(boundary)), bm_boundary_index(boundary) + 1);
    bmi_cgns_name name =
        name_patch(self, &self->boundary_names, bm_boundary_name(boundary), placeholder, &notes);
    const bm_condition *condition = bm_boundary_condition(boundary);
    bmi_cgns_path_text family = bmi_cgns_family_of(self, condition, true, &notes);
    const char *type = bmi_cgns_boundary_type(self, condition);
    bmi_cgns_begin_text(&self->out, name.text, "BC_t", type);
    if (!bmi_cgns_has_stated_points(&owner)) {
        bm_range range;
        bm_boundary_range(boundary, &range);
        range = bmi_map_range(shape.to_zone, range);
        write_range(self, "PointRange", shape.dimension, range.lo, range.hi);
    }
    bmi_cgns_put_text(&self->out, "FamilyName", "FamilyName_t", family.text);
    bmi_cgns_write_user_type(self, type, condition, &owner, BMI_CGNS_IN_BOUNDARY);
    bmi_cgns_write_notes(self, &notes);
    bmi_cgns_write_riders(self, &owner, BMI_CGNS_IN_BOUNDARY, NULL);
    bmi_cgns_end(&self->out);
}

static bool has_conditions(const bmi_cgns_writer *self, const bm_block *block)
{
    for (int64_t n = 0; n < bm_block_boundary_count(block); n++) {
        if (!bmi_cgns_is_bare(self, bm_block_boundary(block, n))) {
            return true;
        }
    }
    return false;
}

void bmi_cgns_write_boundaries(bmi_cgns_writer *self, const bm_block *block)
{
    bmi_cgns_owner owner = bmi_cgns_owner_of(self, BMI_CGNS_BLOCK, bm_block_index(block));
    if (!has_conditions(self, block) && !bmi_cgns_has_riders(&owner, BMI_CGNS_IN_BOUNDARIES)) {
        return;
    }
    bmi_cgns_begin(&self->out, "ZoneBC", "ZoneBC_t", NULL);
    for (int64_t n = 0; n < bm_block_boundary_count(block) && self->out.status == BM_OK; n++) {
        if (!bmi_cgns_is_bare(self, bm_block_boundary(block, n))) {
            write_boundary(self, bm_block_boundary(block, n));
        }
    }
    bmi_cgns_write_riders(self, &owner, BMI_CGNS_IN_BOUNDARIES, &self->boundary_names);
    bmi_cgns_end(&self->out);
}

static void write_floats(bmi_cgns_writer *self, const char *name, const double values[3])
{
    float floats[3];
    for (int c = 0; c < 3; c++) {
        floats[c] = (float)fmax(-FLT_MAX, fmin(values[c], FLT_MAX));
    }
    bmi_cgns_put(&self->out, name, "DataArray_t",
                 &(bmi_cgns_data){"R4", 1, {self->coordinate_count}, floats});
}

/* The standard's arrays are floats, so the motion itself goes beside them. */
void bmi_cgns_write_motion(bmi_cgns_writer *self, const bm_motion *motion,
                           const bmi_cgns_owner *owner)
{
    bmi_cgns_output *out = &self->out;
    bmi_periodic periodic = bmi_periodic_of(motion);
    bmi_cgns_begin(out, "Periodic", "Periodic_t", NULL);
    bmi_cgns_write_motion_units(self);
    write_floats(self, "RotationCenter", periodic.centre);
    write_floats(self, "RotationAngle", periodic.angle);
    write_floats(self, "Translation", periodic.shift);
    bmi_cgns_begin(out, BMI_CGNS_NOTES, "UserDefinedData_t", NULL);
    bmi_cgns_put(out, BMI_CGNS_MOTION, "DataArray_t", &(bmi_cgns_data){"R8", 2, {3, 4}, motion});
    bmi_cgns_end(out);
    bmi_cgns_write_riders(self, owner, BMI_CGNS_IN_PERIODIC, NULL);
    bmi_cgns_end(out);
}

static void write_properties(bmi_cgns_writer *self, const bm_connection *connection,
                             const bmi_cgns_owner *owner)
{
    bool is_periodic = bm_connection_is_periodic(connection);
    if (!is_periodic) {
        bmi_cgns_drop_riders(self, owner, BMI_CGNS_IN_PERIODIC, "the join is not periodic");
    }
    if (is_periodic || bmi_cgns_has_riders(owner, BMI_CGNS_IN_JOIN_PROPERTY)) {
        bmi_cgns_begin(&self->out, "GridConnectivityProperty", "GridConnectivityProperty_t", NULL);
        bm_motion motion;
        if (is_periodic && bmi_cgns_check(&self->out, bm_connection_motion(connection, &motion))) {
            bmi_cgns_write_motion(self, &motion, owner);
        }
        bmi_cgns_write_riders(self, owner, BMI_CGNS_IN_JOIN_PROPERTY, NULL);
        bmi_cgns_end(&self->out);
    }
}

static void write_ranges(bmi_cgns_writer *self, const bm_connection *connection,
                         bmi_cgns_shape shape)
{
    bm_range range;
    bm_transform across;
    bm_connection_range(connection, &range);
    bm_connection_transform(connection, &across);
    range = bmi_map_range(shape.to_zone, range);
    across = bmi_compose(bmi_compose(bmi_invert(shape.to_zone), across),
                         bmi_cgns_shape_of(bm_connection_donor(connection)).to_zone);
    int64_t first[3] = {0};
    int64_t last[3] = {0};
    int32_t vector[3];
    bmi_map_point(across, range.lo, first);
    bmi_map_point(across, range.hi, last);
    for (int a = 0; a < 3; a++) {
        vector[a] = across.sign[a] * (across.axis[a] + 1);
    }
    bmi_cgns_put(&self->out, "Transform", "\"int[IndexDimension]\"",
                 &(bmi_cgns_data){"I4", 1, {shape.dimension}, vector});
    write_range(self, "PointRange", shape.dimension, range.lo, range.hi);
    write_range(self, "PointRangeDonor", shape.dimension, first, last);
}

static void write_connection(bmi_cgns_writer *self, const bm_connection *connection)
{
    bmi_cgns_owner owner = bmi_cgns_owner_of(self, BMI_CGNS_JOIN, bm_connection_index(connection));
    bmi_cgns_shape shape = bmi_cgns_shape_of(bm_connection_block(connection));
    bmi_cgns_notes notes = {.label = bm_connection_label(connection),
                            .surface = bm_connection_surface(connection)};
    bmi_cgns_name placeholder =
        bmi_cgns_placeholder(bmi_map_face(shape.to_zone, bm_connection_face(connection)),
                             bm_connection_index(connection) + 1);
    bmi_cgns_name name =
        name_patch(self, &self->join_names, bm_connection_name(connection), placeholder, &notes);
    const bm_condition *condition = bm_connection_condition(connection);
    bmi_cgns_path_text family;
    if (!bmi_cgns_is_unspecified(condition)) {
        family = bmi_cgns_family_of(self, condition, false, &notes);
        notes.family = family.text;
    }
    int64_t donor = bm_block_index(bm_connection_donor(connection));
    bmi_cgns_begin_text(&self->out, name.text, "GridConnectivity1to1_t",
                        self->zone_names[donor].text);
    write_ranges(self, connection, shape);
    write_properties(self, connection, &owner);
    bmi_cgns_write_notes(self, &notes);
    bmi_cgns_write_riders(self, &owner, BMI_CGNS_IN_JOIN, NULL);
    bmi_cgns_end(&self->out);
}

void bmi_cgns_write_connections(bmi_cgns_writer *self, const bm_block *block)
{
    bmi_cgns_owner owner = bmi_cgns_owner_of(self, BMI_CGNS_BLOCK, bm_block_index(block));
    if (bm_block_connection_count(block) == 0 && !bmi_cgns_has_riders(&owner, BMI_CGNS_IN_JOINS)) {
        return;
    }
    bmi_cgns_begin(&self->out, "ZoneGridConnectivity", "ZoneGridConnectivity_t", NULL);
    for (int64_t n = 0; n < bm_block_connection_count(block) && self->out.status == BM_OK; n++) {
        write_connection(self, bm_block_connection(block, n));
    }
    bmi_cgns_write_riders(self, &owner, BMI_CGNS_IN_JOINS, &self->join_names);
    bmi_cgns_end(&self->out);
}
