/* Writing: first an archive is planned from the model and its attachment, then it is printed. */
#ifndef BMI_AVM_WRITE_H
#define BMI_AVM_WRITE_H

#include "formats/avmesh/archive.h"
#include "formats/common/chunks.h"
#include "model/hierarchy/hierarchy.h"
#include "support/text/listing.h"

/* The part of the model that a box or a curvilinear mesh of the output shows. */
typedef struct bmi_avm_piece {
    const bm_block *block;
    bm_range range;
    int64_t stored_iblank; /* the offset in the input of an array to write again, or -1 */
} bmi_avm_piece;

/* The numbers that conditions have got in one type of mesh. Starts zeroed. */
typedef struct bmi_avm_numbers {
    bmi_table chosen;   /* by a condition's address, its number less INT32_MIN */
    bmi_table type_ids; /* of all conditions, as a set; filled for the first free number */
    int32_t last_free;
} bmi_avm_numbers;

typedef struct bmi_avm_writer {
    bm_job *job;
    const bm_model *model;
    const bmi_avm_attachment *attached; /* or NULL */
    bmi_avm_archive *output;
    BMI_LIST(bmi_avm_piece) pieces; /* in the order of the output */
    bmi_avm_numbers codes;          /* of boxes */
    bmi_avm_numbers types;          /* of patches */
    bmi_listing new_types;
    int64_t boxes_cut;
    bool texts_cut;
    bool types_lost;
    bmi_chunks chunks;
} bmi_avm_writer;

/* The mesh of the input that a block came from, or NULL. */
static inline const bmi_avm_mesh *bmi_avm_source_mesh(const bmi_avm_writer *self, int64_t block)
{
    const bmi_avm_attachment *attached = self->attached;
    return attached ? &attached->archive->meshes.items[attached->origins[block].mesh] : NULL;
}

static inline bool bmi_avm_is_intact(const bmi_avm_writer *self, int64_t block)
{
    return self->attached && self->attached->origins[block].intact;
}

/* Each fills in a mesh of the output, whose general header is set, and adds its pieces. */
bm_status bmi_avm_plan_cart(bmi_avm_writer *self, const bm_hierarchy *hierarchy,
                            bmi_avm_mesh *mesh);
bm_status bmi_avm_plan_curvilinear(bmi_avm_writer *self, const bm_block *block, bmi_avm_mesh *mesh);

/* The boundary code or the bctype of a condition, by the type of the mesh. */
bm_status bmi_avm_number_of(bmi_avm_writer *self, bmi_avm_kind mesh, const bm_condition *condition,
                            int32_t *number);
void bmi_avm_numbers_free(bmi_avm_numbers *numbers);

/* The codes that the patches of part of a box call for. */
typedef struct bmi_avm_codes {
    int32_t wanted[BMI_FACE_COUNT];
    bool matters[BMI_FACE_COUNT];  /* false if the face reads the same under any code */
    bool is_given[BMI_FACE_COUNT]; /* false if the face would read the same under code 0 */
    int cut_axis;                  /* -1, unless a face needs two codes: then they part here */
    int64_t cut;
} bmi_avm_codes;

bm_status bmi_avm_find_codes(bmi_avm_writer *self, const bm_hierarchy *hierarchy,
                             const bmi_avm_piece *piece, bmi_avm_codes *codes);

/* Puts the codes into a box, which holds those of the input if `from_input`. */
void bmi_avm_set_codes(const bmi_avm_codes *codes, bool from_input, bmi_avm_box *box);

/* Sets the output's file header, or a mesh's general one, from the input's or from defaults. */
bm_status bmi_avm_plan_file_header(bmi_avm_writer *self);
bm_status bmi_avm_plan_mesh_header(bmi_avm_writer *self, const bmi_avm_mesh *source,
                                   bmi_avm_mesh_header *header);
void bmi_avm_warn_of_lost_fields(const bmi_avm_writer *self);

bm_status bmi_avm_print(bmi_avm_writer *self);
void bmi_avm_warn_of_losses(const bmi_avm_writer *self);

#endif
