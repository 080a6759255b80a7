/* The number that stands for a condition: a box's boundary code, or a patch's bctype. A condition
 * keeps its type id if that says nothing false. Otherwise it gets the number of its kind, or one
 * that no other condition has. */
#include "formats/avmesh/convention.h"
#include "formats/avmesh/write.h"
#include "model/conditions/kind.h"
#include "support/text/words.h"

static const int32_t box_codes[BMI_KIND_COUNT] = {
    [BM_KIND_INFLOW] = BMI_AVM_INFLOW,
    [BM_KIND_OUTFLOW] = BMI_AVM_OUTFLOW,
};

/* OVERFLOW's numbers. Both 5 and 6 are viscous adiabatic walls there. */
static const int32_t patch_types[BMI_KIND_COUNT] = {
    [BM_KIND_WALL] = 6,      [BM_KIND_VISCOUS_WALL] = 5, [BM_KIND_SLIP_WALL] = 1,
    [BM_KIND_INFLOW] = 41,   [BM_KIND_OUTFLOW] = 30,     [BM_KIND_FAR_FIELD] = 47,
    [BM_KIND_SYMMETRY] = 17, [BM_KIND_AXIS] = 15,        [BM_KIND_WEDGE] = 22,
    [BM_KIND_EMPTY] = 21,
};

enum { LAST_FIXED_PATCH_TYPE = 100 };

/* The hash of one word is a permutation, so an equal hash means an equal key. */
static int64_t look_up(const bmi_table *table, uint64_t key)
{
    return bmi_table_next(table, bmi_hash_step(0, key), &(int64_t){0});
}

/* The next number beyond `last_fixed` that is no condition's type id. */
static bm_status take_free(bmi_avm_writer *self, bmi_avm_numbers *numbers, int32_t last_fixed,
                           int32_t *number)
{
    for (int64_t n = 0; !numbers->last_free && n < self->model->conditions.count; n++) {
        uint64_t id = (uint64_t)self->model->conditions.items[n]->type_id;
        BMI_TRY(look_up(&numbers->type_ids, id) < 0
                    ? bmi_table_add(&numbers->type_ids, bmi_hash_step(0, id), 0)
                    : BM_OK);
    }
    *number = numbers->last_free ? numbers->last_free : last_fixed;
    while (look_up(&numbers->type_ids, (uint64_t)++ * number) >= 0) {
    }
    numbers->last_free = *number;
    return BM_OK;
}

static bool has_type(const bm_condition *condition)
{
    return strcmp(condition->type, BM_UNSPECIFIED) != 0;
}

/* Whether the type is the one that reading a box gives for the type id. */
static bool has_box_type(const bm_condition *condition)
{
    bmi_avm_condition storage;
    return strcmp(condition->type, bmi_avm_code_condition(condition->type_id, &storage)->type) == 0;
}

static bm_status choose_code(bmi_avm_writer *self, const bm_condition *condition, int32_t *code)
{
    int32_t own = condition->type_id;
    if (box_codes[bm_condition_kind(condition)] && !has_box_type(condition)) {
        *code = box_codes[bm_job_kind(self->job, condition)];
    } else if (bmi_has_word(has_type(condition) ? condition->type : condition->name, "periodic")) {
        *code = BMI_AVM_PERIODIC;
    } else if (own < 0 || own > BMI_AVM_PERIODIC ||
               (own != 0 && (has_box_type(condition) || !has_type(condition)))) {
        *code = own;
    } else {
        BMI_TRY(take_free(self, &self->codes, BMI_AVM_PERIODIC, code));
    }
    bmi_avm_condition storage;
    const char *name = bmi_avm_code_condition(*code, &storage)->name;
    if (strcmp(name, condition->name) != 0 || strcmp(name, condition->type) != 0) {
        bmi_job_warn(self->job,
                     "a cart mesh holds only boundary codes: the condition '%s', of type '%s', is "
                     "written as %d, which reads back as '%s'",
                     condition->name, condition->type, *code, name);
    }
    return BM_OK;
}

/* Whether the type id can be meant for a patch. GridPro's is its id without the thousands. */
static bool keeps_type_id(const bm_condition *condition)
{
    int32_t own = condition->type_id;
    bmi_avm_condition storage;
    if (own == 0 || own == condition->id % 1000 || has_box_type(condition)) {
        return false;
    }
    bm_kind stated =
        bm_condition_is_guessed(condition) ? BM_KIND_NONE : bm_condition_kind(condition);
    bm_kind meant =
        bm_condition_kind(bmi_avm_patch_condition(&(bmi_avm_patch){.type = own}, &storage));
    return stated == BM_KIND_NONE || meant == BM_KIND_NONE || meant == stated ||
           (stated == BM_KIND_WALL && bmi_is_wall(meant));
}

static bm_status choose_type(bmi_avm_writer *self, const bm_condition *condition, int32_t *type)
{
    *type = condition->type_id;
    bool was_read_as_0 = self->attached && !has_type(condition);
    if (was_read_as_0 || keeps_type_id(condition)) {
        return BM_OK;
    }
    if (patch_types[bm_condition_kind(condition)]) {
        *type = patch_types[bm_job_kind(self->job, condition)];
    } else {
        BMI_TRY(take_free(self, &self->types, LAST_FIXED_PATCH_TYPE, type));
    }
    bmi_listing_add(&self->new_types, "'%.64s' %d", condition->name, *type);
    return BM_OK;
}

bm_status bmi_avm_number_of(bmi_avm_writer *self, bmi_avm_kind mesh, const bm_condition *condition,
                            int32_t *number)
{
    bmi_avm_condition storage;
    bool is_cart = mesh == BMI_AVM_CART;
    *number = condition->type_id;
    if (is_cart && *number != 0 &&
        bmi_avm_same_condition(condition, bmi_avm_code_condition(*number, &storage))) {
        return BM_OK;
    }
    bmi_table *chosen = is_cart ? &self->codes.chosen : &self->types.chosen;
    int64_t known = look_up(chosen, (uintptr_t)condition);
    if (known >= 0) {
        *number = (int32_t)(known + INT32_MIN);
        return BM_OK;
    }
    BMI_TRY((is_cart ? choose_code : choose_type)(self, condition, number));
    return bmi_table_add(chosen, bmi_hash_step(0, (uintptr_t)condition),
                         (int64_t)*number - INT32_MIN);
}

void bmi_avm_numbers_free(bmi_avm_numbers *numbers)
{
    bmi_table_free(&numbers->chosen);
    bmi_table_free(&numbers->type_ids);
}
