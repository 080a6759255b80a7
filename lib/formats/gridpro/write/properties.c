/* A property id is a base, which says what the property is, plus thousands that keep conditions
 * apart. GridPro fixes three bases for faces: 1 is a plain join, 2 a wall and 3 a periodic join. A
 * condition keeps its id if that is free and its base says nothing false. The others get the base
 * of their kind, or else one for each type. */
#include "formats/gridpro/write/numbering.h"

#include "model/conditions/kind.h"
#include "model/conditions/stated_ids.h"

/* NASA's converters expect 4, 5 and 6. The rest are our own choice. */
static const int bases[BMI_KIND_COUNT] = {
    [BM_KIND_WALL] = BMI_GP_WALL,
    [BM_KIND_VISCOUS_WALL] = BMI_GP_WALL,
    [BM_KIND_SLIP_WALL] = BMI_GP_WALL,
    [BM_KIND_SYMMETRY] = 4,
    [BM_KIND_INFLOW] = 5,
    [BM_KIND_OUTFLOW] = 6,
    [BM_KIND_FAR_FIELD] = 7,
    [BM_KIND_AXIS] = 8,
    [BM_KIND_WEDGE] = 9,
    [BM_KIND_EMPTY] = 10,
    [BM_KIND_OVERSET] = 11,
    [BM_KIND_INTERFACE] = 12,
};

enum { FIRST_FREE_FACE_BASE = 13, LAST_FACE_BASE = 32, LAST_BLOCK_BASE = 16 };

typedef struct table_state {
    bmi_table owners;                      /* by the hash of an id, the use that took it */
    int64_t thousands[LAST_FACE_BASE + 1]; /* the lowest that may still be free, for each base */
    bool is_contested[LAST_FACE_BASE + 1]; /* a kept property has the base, but not its kind */
} table_state;

static bmi_gp_table table_for(const bmi_gp_use *use)
{
    return use->role == BMI_GP_IN_BLOCK ? BMI_GP_BLOCK_PROPERTIES : BMI_GP_FACE_PROPERTIES;
}

static int base_by_kind(const bm_condition *condition)
{
    return bases[bm_condition_kind(condition)];
}

/* The same, where the file depends on it. */
static int choose_by_kind(const bmi_gp_numbering *numbering, const bm_condition *condition)
{
    return bases[bm_job_kind(numbering->job, condition)];
}

static bool is_in_catalog(const bmi_gp_catalog *catalog, bmi_gp_table table,
                          const bm_condition *condition)
{
    const bmi_gp_entry *entry = bmi_gp_find(catalog, table, condition->id);
    if (!entry) {
        return false;
    }
    bm_condition known = bmi_gp_condition(table, entry);
    return strcmp(known.name, condition->name) == 0 && strcmp(known.type, condition->type) == 0;
}

/* Beyond 3 a base is the solver's affair. An id is meant for GridPro if a rule gave it or the type
 * id agrees; any other is a mere count, which must not pass for a kind. */
static bool base_fits(const bmi_gp_numbering *numbering, const bm_condition *condition, int base)
{
    int wanted = base_by_kind(condition);
    if (condition->type_id == base) {
        return base != BMI_GP_WALL || wanted == 0 || wanted == base;
    }
    if (base != BMI_GP_WALL && bmi_is_stated_id(numbering->model, condition->id)) {
        return true;
    }
    return wanted ? choose_by_kind(numbering, condition) == base : base >= FIRST_FREE_FACE_BASE;
}

static bool can_keep_id(const bmi_gp_numbering *numbering, const bmi_gp_use *use)
{
    const bm_condition *condition = use->condition;
    bool is_native = is_in_catalog(&numbering->catalog, table_for(use), condition);
    if (condition->id < (is_native ? 0 : 1)) {
        return false;
    }
    int base = condition->id % BMI_GP_KINDS;
    switch (use->role) {
    case BMI_GP_IN_BLOCK:
        return true;
    case BMI_GP_ON_PLAIN_JOIN:
        return base == BMI_GP_INTERBLOCK;
    case BMI_GP_ON_PERIODIC_JOIN:
        return base == BMI_GP_PERIODIC;
    default:
        if (base == BMI_GP_INTERBLOCK || base == BMI_GP_PERIODIC) {
            return is_native && use->role == BMI_GP_ON_BOUNDARY;
        }
        return is_native || base_fits(numbering, condition, base);
    }
}

static bm_status name_property(bmi_gp_catalog *catalog, bmi_gp_use *use, int32_t id)
{
    const bm_condition *condition = use->condition;
    use->property = id;
    if (id == condition->id && is_in_catalog(catalog, table_for(use), condition)) {
        return BM_OK;
    }
    return bmi_gp_set(catalog, table_for(use),
                      (bmi_gp_entry){condition->name, condition->type, id});
}

static bm_status keep_id(bmi_gp_numbering *numbering, int64_t n, table_state *state)
{
    bmi_gp_use *use = &numbering->uses.items[n];
    if (use->condition == &bmi_unspecified || !can_keep_id(numbering, use)) {
        return BM_OK;
    }
    uint64_t hash = bmi_hash_step(0, (uint64_t)use->condition->id);
    int64_t owner = bmi_table_next(&state->owners, hash, &(int64_t){0});
    if (owner >= 0 && numbering->uses.items[owner].condition != use->condition) {
        return BM_OK;
    }
    BMI_TRY(owner < 0 ? bmi_table_add(&state->owners, hash, n) : BM_OK);
    return name_property(&numbering->catalog, use, use->condition->id);
}

/* No condition is property 0. Joins need their kind, and a grid without materials is all fluid. */
static bm_status use_default(bmi_gp_numbering *numbering, bmi_gp_use *use)
{
    int64_t volume_conditions = 0;
    for (int64_t n = 0; n < numbering->uses.count; n++) {
        volume_conditions += numbering->uses.items[n].role == BMI_GP_IN_BLOCK;
    }
    bool is_bulk = volume_conditions == 1 && !bmi_gp_catalog_of(numbering->model);
    use->property = use->role == BMI_GP_IN_BLOCK           ? (is_bulk ? BMI_GP_BULK : 0)
                    : use->role == BMI_GP_ON_PLAIN_JOIN    ? BMI_GP_INTERBLOCK
                    : use->role == BMI_GP_ON_PERIODIC_JOIN ? BMI_GP_PERIODIC
                                                           : 0;
    const bmi_gp_entry *entry;
    return bmi_gp_find_or_add(&numbering->catalog, table_for(use), use->property, &entry);
}

/* Where a solver's table gives a base another meaning, a kind must do without it. */
static void find_contested(const bmi_gp_catalog *catalog, table_state *state)
{
    const bmi_gp_entries *entries = &catalog->tables[BMI_GP_FACE_PROPERTIES];
    for (int64_t n = 0; n < entries->list.count; n++) {
        bm_condition kept = bmi_gp_condition(BMI_GP_FACE_PROPERTIES, &entries->list.items[n]);
        int base = kept.type_id;
        if (base > BMI_GP_PERIODIC && base < FIRST_FREE_FACE_BASE) {
            state->is_contested[base] |= base_by_kind(&kept) != base;
        }
    }
}

static int choose_base(const bmi_gp_numbering *numbering, const bmi_gp_use *use,
                       const table_state *state)
{
    if (use->role == BMI_GP_ON_PLAIN_JOIN || use->role == BMI_GP_ON_PERIODIC_JOIN) {
        return use->role == BMI_GP_ON_PLAIN_JOIN ? BMI_GP_INTERBLOCK : BMI_GP_PERIODIC;
    }
    bool is_block = use->role == BMI_GP_IN_BLOCK;
    int by_kind = is_block ? 0 : base_by_kind(use->condition);
    if (by_kind && !state->is_contested[by_kind]) {
        return choose_by_kind(numbering, use->condition);
    }
    int last = is_block ? LAST_BLOCK_BASE : LAST_FACE_BASE;
    for (int base = is_block ? BMI_GP_BULK : BMI_GP_PERIODIC + 1; base < last; base++) {
        const bmi_gp_entry *entry = bmi_gp_find(&numbering->catalog, table_for(use), base);
        bool is_free = !entry && (is_block || base >= FIRST_FREE_FACE_BASE);
        bool is_of_type = entry && !is_block && strcmp(entry->type, use->condition->type) == 0 &&
                          (base >= FIRST_FREE_FACE_BASE || state->is_contested[base]);
        if (is_free || is_of_type) {
            return base;
        }
    }
    return last;
}

static bm_status give_new_id(bmi_gp_numbering *numbering, bmi_gp_use *use, table_state *state)
{
    int base = choose_base(numbering, use, state);
    for (;; state->thousands[base]++) {
        int64_t id = state->thousands[base] * BMI_GP_KINDS + base;
        if (id > INT32_MAX) {
            return BMI_FAIL(BM_ERROR_UNSUPPORTED, "there are more conditions than property ids");
        }
        if (!bmi_gp_find(&numbering->catalog, table_for(use), (int32_t)id)) {
            if (use->role == BMI_GP_ON_BOUNDARY || use->role == BMI_GP_ON_OTHER_JOIN) {
                bmi_listing_add(&numbering->new_ids, "'%.64s' %" PRId64, use->condition->name, id);
            }
            return name_property(&numbering->catalog, use, (int32_t)id);
        }
    }
}

static bm_status number_uses(bmi_gp_numbering *numbering, table_state states[2])
{
    bmi_gp_use *uses = numbering->uses.items;
    for (int64_t n = 0; n < numbering->uses.count; n++) {
        uses[n].property = -1;
        BMI_TRY(keep_id(numbering, n, &states[table_for(&uses[n])]));
    }
    for (int64_t n = 0; n < numbering->uses.count; n++) {
        BMI_TRY(uses[n].condition == &bmi_unspecified ? use_default(numbering, &uses[n]) : BM_OK);
    }
    find_contested(&numbering->catalog, &states[BMI_GP_FACE_PROPERTIES]);
    for (int64_t n = 0; n < numbering->uses.count; n++) {
        if (uses[n].property < 0) {
            BMI_TRY(give_new_id(numbering, &uses[n], &states[table_for(&uses[n])]));
        }
    }
    return BM_OK;
}

bm_status bmi_gp_number_properties(bmi_gp_numbering *numbering)
{
    const bmi_gp_entry *unused;
    BMI_TRY(bmi_gp_find_or_add(&numbering->catalog, BMI_GP_FACE_PROPERTIES, 0, &unused));
    BMI_TRY(bmi_gp_find_or_add(&numbering->catalog, BMI_GP_BLOCK_PROPERTIES, 0, &unused));
    table_state states[2] = {0};
    bm_status status = number_uses(numbering, states);
    bmi_table_free(&states[0].owners);
    bmi_table_free(&states[1].owners);
    return status;
}
