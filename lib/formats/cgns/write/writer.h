/* What the parts of the writer share. Failures gather in `out.status`. */
#ifndef BMI_CGNS_WRITER_H
#define BMI_CGNS_WRITER_H

#include "formats/cgns/container/output.h"
#include "formats/cgns/names.h"
#include "formats/cgns/notes.h"
#include "formats/cgns/write/riders.h"
#include "formats/common/chunks.h"
#include "index/transform.h"

#include <blockmesh/blockmesh.h>
#include <blockmesh/plugin.h>

/* The conditions of one name and type make one family, which describes the first of them. */
typedef struct bmi_cgns_family {
    bmi_cgns_name name;
    const bm_condition *condition;
    const char *bc_type; /* NULL if it has no FamilyBC_t */
    int64_t parent;      /* -1 for the base */
    int64_t origin;      /* the kept family whose riders it gets, or -1 */
    bool is_retyped;     /* no member has a type that those riders were meant for */
    bool is_taken;       /* by a condition */
    bool is_needed;
    bool has_heir; /* it is the origin of a family that is written */
    struct bmi_cgns_family *first_child;
    struct bmi_cgns_family *next; /* among its siblings */
} bmi_cgns_family;

typedef struct bmi_cgns_path_text {
    char text[(BMI_CGNS_MOST_LEVELS + 1) * BMI_CGNS_NAME_ROOM + 1];
} bmi_cgns_path_text;

typedef struct bmi_cgns_writer {
    bm_job *job;
    const bm_model *model;
    int container;
    bmi_cgns_output out;
    bool states_own_types; /* boundaries do, and do not leave that to their families */
    bool replaces_dots;    /* in front of names */
    bool has_bare_faces;
    int coordinate_count;
    bool is_mixed;           /* the blocks differ in dimension, and so need several bases */
    bmi_names base_names;    /* of zones and families; distinct over all bases */
    bmi_cgns_name base_name; /* of the current base */
    int32_t base_dimension;
    bmi_cgns_name *zone_names;
    bmi_cgns_name *solution_names;
    bmi_names zone_children;      /* those names */
    const char *clipped_solution; /* one that lost some rind, or NULL */
    bmi_names boundary_names;     /* in the current zone */
    bmi_names join_names;
    BMI_LIST(bmi_cgns_family) families;
    bmi_table family_table; /* by the name and type of their conditions, and by the name alone */
    bmi_cgns_family *first_family;
    bmi_cgns_riding *riding; /* settled on the model; or NULL */
    bmi_cgns_owner base;
    uint32_t changes; /* that concern all riders */
    bool units_ride;
    bool base_units_ride;
    bmi_cgns_losses losses;
    bmi_cgns_text notes;
    bmi_chunks chunks;
} bmi_cgns_writer;

/* A zone cannot have an axis with one point, so it is its block without the flat axes. */
typedef struct bmi_cgns_shape {
    int dimension;
    bm_transform to_zone; /* moves the flat axes to the end */
    bm_range whole;       /* in the zone's indices */
} bmi_cgns_shape;

/* Opens `out`. Unless this fails, closing must follow. */
bm_status bmi_cgns_begin_file(bmi_cgns_writer *self);

bmi_cgns_shape bmi_cgns_shape_of(const bm_block *block);
void bmi_cgns_write_notes(bmi_cgns_writer *self, const bmi_cgns_notes *notes);

bm_status bmi_cgns_name_zones(bmi_cgns_writer *self);

bm_status bmi_cgns_gather_families(bmi_cgns_writer *self);
void bmi_cgns_link_families(bmi_cgns_writer *self);
void bmi_cgns_write_families(bmi_cgns_writer *self);

/* What a FamilyName says for a family: its name, or its path if it is nested or `from_root`. */
bmi_cgns_path_text bmi_cgns_family_path(const bmi_cgns_writer *self, const bmi_cgns_family *family,
                                        bool from_root);

/* The same for the family of a condition. `notes` gets what the family does not say of it. */
bmi_cgns_path_text bmi_cgns_family_of(const bmi_cgns_writer *self, const bm_condition *condition,
                                      bool on_boundary, bmi_cgns_notes *notes);
void bmi_cgns_note_condition(const bm_condition *condition, bmi_cgns_notes *notes);
bool bmi_cgns_has_only_type(const bm_condition *condition, const char *type);
bool bmi_cgns_is_unspecified(const bm_condition *condition);

/* Whether there is nothing to say of a boundary, so that it gets no node. */
bool bmi_cgns_is_bare(const bmi_cgns_writer *self, const bm_boundary *boundary);

/* The type that a BC_t or a FamilyBC_t gives a condition; NULL to leave it open. */
const char *bmi_cgns_written_type(const bmi_cgns_writer *self, const bm_condition *condition);

/* The type of a BC_t, which mostly leaves it to its family. */
const char *bmi_cgns_boundary_type(const bmi_cgns_writer *self, const bm_condition *condition);

/* If `type` is UserDefined: the child of a boundary or a family whose name tells which. */
void bmi_cgns_write_user_type(bmi_cgns_writer *self, const char *type,
                              const bm_condition *condition, const bmi_cgns_owner *owner,
                              bmi_cgns_holder holder);

/* Whether a join rotates. Programs agree on RotationAngle only if there are three coordinates. */
bool bmi_cgns_has_turn(const bm_model *model);

/* Sets up `chunks`, and settles `coordinate_count`, which it does not lower. */
bm_status bmi_cgns_prepare_points(bmi_cgns_writer *self);
void bmi_cgns_write_points(bmi_cgns_writer *self, const bm_block *block);

/* Takes a legal name, for a solution or its child, that is not one of the writer's own. */
bm_status bmi_cgns_take_solution_name(bmi_names *names, const char *wanted, bmi_cgns_name *name);

/* "R8" or the like. */
const char *bmi_cgns_value_type(bm_value_type type);

/* Those that a block has for solution `number`, if any. */
void bmi_cgns_write_constants(bmi_cgns_writer *self, const bm_block *block, int64_t number);

bm_status bmi_cgns_name_solutions(bmi_cgns_writer *self);
void bmi_cgns_write_solutions(bmi_cgns_writer *self, const bm_block *block);

/* The units of a base, of a coordinate and of a Periodic_t. The size of a unit that the standard
 * has no name for goes into the GridCoordinates_t. */
void bmi_cgns_write_base_units(bmi_cgns_writer *self);
void bmi_cgns_write_coordinate_units(bmi_cgns_writer *self);
void bmi_cgns_write_motion_units(bmi_cgns_writer *self);
void bmi_cgns_write_own_length(bmi_cgns_writer *self);

void bmi_cgns_write_motion(bmi_cgns_writer *self, const bm_motion *motion,
                           const bmi_cgns_owner *owner);
void bmi_cgns_write_boundaries(bmi_cgns_writer *self, const bm_block *block);
void bmi_cgns_write_connections(bmi_cgns_writer *self, const bm_block *block);

#endif
