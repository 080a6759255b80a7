/* Applies the rules in turn to a list of pieces, which starts as the model's boundaries and joins.
 * A rule that selects only part of a piece splits it. */
#include "model/conditions/stated_ids.h"
#include "model/derive/derive.h"
#include "model/source/layer.h"
#include "ops/conditions/rule.h"
#include "support/context.h"

#include <blockmesh/conditions.h>

/* What rules can change. Strings point into the model or the document. */
typedef struct assignment {
    bm_condition condition;
    const char *label;
    bmi_rule *giver; /* the rule that the condition is owed to; NULL if the model had it */
} assignment;

/* A rectangle of a boundary, or of a join seen from one of its sides. */
typedef struct piece {
    const bmi_patch *patch;    /* the one that it came from */
    const bm_connection *join; /* NULL for a boundary, and once it is cut */
    bmi_box box;
    bm_face face;
    assignment sides[2];
} piece;

typedef struct rule_run {
    const bm_model *model;
    const bm_context *context;
    bmi_yaml yaml;
    BMI_LIST(bmi_rule) rules;
    BMI_LIST(piece) pieces;
    bmi_rule *rule;
    bm_condition namesake; /* a condition that has the rule's name already; its name may be NULL */
    bool matched;          /* by this rule */
    bool filled_a_face;    /* by any rule */
    bmi_point_cache cache;
    bmi_ranges runs;
    bmi_ranges chosen;
    bmi_ranges rest;
} rule_run;

static bool is_unspecified(const bm_condition *condition)
{
    return strcmp(condition->name, BM_UNSPECIFIED) == 0;
}

static assignment assignment_of(const bmi_patch *patch)
{
    return (assignment){*patch->info->condition, patch->info->label, NULL};
}

static bm_status list_pieces(rule_run *self)
{
    const bm_model *model = self->model;
    for (int64_t n = 0; n < model->boundaries.count; n++) {
        const bm_boundary *boundary = &model->boundaries.items[n];
        const bmi_patch *patch = &boundary->patch;
        BMI_TRY(BMI_PUSH(&self->pieces,
                         (piece){patch, NULL, patch->box, boundary->face, {assignment_of(patch)}}));
    }
    for (int64_t n = 0; n < model->connections.count; n++) {
        const bm_connection *join = &model->connections.items[n];
        piece both = {
            &join->patch, join, join->patch.box, join->face,
            .sides = {assignment_of(&join->patch), assignment_of(&bmi_reverse(join)->patch)}};
        BMI_TRY(join->to_reverse > 0 ? BMI_PUSH(&self->pieces, both) : BM_OK);
    }
    return BM_OK;
}

/* The same piece of a join, seen from its other side. */
static piece flip(piece own)
{
    const bm_connection *far = bmi_reverse(own.join);
    bm_range range = bmi_map_range(bmi_connection_transform(own.join), bmi_box_range(own.box));
    return (piece){&far->patch, far, bmi_box_of(range), far->face, {own.sides[1], own.sides[0]}};
}

/* A renamed condition keeps its type and ids. A face that is given a new one must not. */
static bm_condition condition_before(const rule_run *self, bm_condition old)
{
    const bmi_rule *rule = self->rule;
    const char *by_type = rule->type || rule->kind < 0 ? rule->type : bm_kind_name(rule->kind);
    const char *name = rule->name ? rule->name : is_unspecified(&old) ? by_type : NULL;
    if (!name) {
        return old;
    }
    if (self->namesake.name) {
        return self->namesake;
    }
    if (rule->conditions && !is_unspecified(&old) && strcmp(name, BM_UNSPECIFIED) != 0) {
        return (bm_condition){name, old.type, old.id, old.type_id};
    }
    return (bm_condition){.name = name, .type = rule->kind >= 0 ? bmi_kind_type(rule->kind) : name};
}

/* Counts the face cells that the rule gives a condition, and those that it takes from an earlier
 * rule. Selecting them by that rule's condition is a deliberate renaming, and takes nothing. */
static bmi_rule *credit(bmi_rule *rule, const assignment *side, bm_condition made, int64_t cells)
{
    bmi_rule *earlier = side->giver;
    bool by_name = earlier && earlier->name;
    if (!rule->name && (by_name || (!rule->type && rule->kind < 0))) {
        return earlier;
    }
    if (earlier && !rule->conditions &&
        (by_name ? strcmp(made.name, side->condition.name)
                 : strcmp(made.type, side->condition.type)) != 0) {
        earlier->overwritten += cells;
    }
    rule->given += cells;
    return is_unspecified(&made) ? NULL : rule;
}

static void assign(rule_run *self, assignment *side, int64_t cells)
{
    const bmi_rule *rule = self->rule;
    bm_condition made = condition_before(self, side->condition);
    if (!is_unspecified(&made)) {
        made.type = rule->type ? rule->type : made.type;
        if (rule->kind >= 0 && !bmi_states_kind(&made, rule->kind)) {
            made.type = bmi_kind_type(rule->kind);
            made.type_id = 0; /* it was the old type's */
        }
        made.id = rule->id != INT64_MIN ? (int32_t)rule->id : made.id;
        made.type_id = rule->type_id != INT64_MIN ? (int32_t)rule->type_id : made.type_id;
        self->filled_a_face |= is_unspecified(&side->condition);
    }
    *side = (assignment){made, rule->label ? rule->label : side->label,
                         credit(self->rule, side, made, cells)};
    self->matched = true;
}

/* Joins and poles are no faces that a user thinks of when naming "the rest" or a plane. */
static bool is_candidate(const bmi_rule *rule, const piece *part)
{
    const bm_condition *condition = &part->sides[0].condition;
    bool is_bare = is_unspecified(condition);
    if ((part->join && !rule->cuts && (is_bare || !rule->conditions)) ||
        (part->patch->info->pole && is_bare && !rule->faces && rule->pole == BMI_EITHER)) {
        return false;
    }
    return (!rule->faces || rule->faces >> part->face & 1) &&
           (!rule->conditions || bmi_patterns_match(rule->conditions, condition->name)) &&
           bmi_rule_takes_block(rule, part->patch->block);
}

static bm_status is_pole(rule_run *self, const piece *part, int *pole)
{
    const bm_source *source = part->patch->block->source;
    bm_range range = bmi_box_range(part->box);
    int64_t collapsed = 0;
    if (source && !part->patch->info->pole) {
        BMI_TRY(bmi_count_pole_cells(&self->cache, source, range, part->face, &collapsed));
    }
    *pole = part->patch->info->pole || collapsed == bmi_range_cells(range);
    return BM_OK;
}

/* Sets `chosen` to the rectangles of a piece that the rule selects. */
static bm_status choose(rule_run *self, const piece *part)
{
    const bmi_rule *rule = self->rule;
    const bm_block *block = part->patch->block;
    bm_range whole = bmi_box_range(part->box);
    bm_range allowed;
    int pole = BMI_EITHER;
    self->chosen.count = 0;
    BMI_TRY(bmi_rule_range(&self->yaml, rule, block, &allowed));
    BMI_TRY(rule->pole == BMI_EITHER ? BM_OK : is_pole(self, part, &pole));
    if (pole != rule->pole || !bmi_range_overlaps(whole, allowed)) {
        return BM_OK;
    }
    BMI_TRY(bmi_rule_space_select(&rule->space, block, part->face, bmi_range_common(whole, allowed),
                                  &self->cache, &self->runs));
    return bmi_tiles_fuse(whole, self->runs.items, self->runs.count, &self->chosen);
}

static bm_status add_assigned(rule_run *self, piece part)
{
    assign(self, &part.sides[0], bmi_box_cells(&part.box));
    if (part.join && self->rule->cuts) {
        piece far = flip(part);
        assign(self, &far.sides[0], bmi_box_cells(&far.box));
        part.join = far.join = NULL;
        BMI_TRY(BMI_PUSH(&self->pieces, far));
    }
    return BMI_PUSH(&self->pieces, part);
}

/* The parts go to the end of the list, and the last of them then takes the piece's place. */
static bm_status apply_to_piece(rule_run *self, int64_t number)
{
    piece part = self->pieces.items[number];
    bm_range whole = bmi_box_range(part.box);
    BMI_TRY(choose(self, &part));
    if (self->chosen.count == 0) {
        return BM_OK;
    }
    BMI_TRY(bmi_tiles_complement(whole, self->chosen.items, self->chosen.count, &self->rest));
    for (int64_t n = 0; n < self->rest.count; n++) {
        part.box = bmi_box_of(self->rest.items[n]);
        BMI_TRY(BMI_PUSH(&self->pieces, part));
    }
    for (int64_t n = 0; n < self->chosen.count; n++) {
        part.box = bmi_box_of(self->chosen.items[n]);
        BMI_TRY(add_assigned(self, part));
    }
    self->pieces.items[number] = self->pieces.items[--self->pieces.count];
    return BM_OK;
}

/* Looks at the boundaries and at one side of each join, or else at the joins' other sides. */
static bm_status sweep(rule_run *self, bool other_sides)
{
    int64_t count = self->pieces.count;
    for (int64_t n = 0; n < count; n++) {
        piece *part = &self->pieces.items[n];
        if (other_sides && part->join) {
            *part = flip(*part);
        }
        if ((!other_sides || part->join) && is_candidate(self->rule, part)) {
            BMI_TRY(bmi_progress(self->context, "giving conditions", n, count));
            BMI_TRY(apply_to_piece(self, n));
        }
    }
    return BM_OK;
}

static bm_condition find_namesake(const rule_run *self, const char *name)
{
    for (int64_t n = 0; name && n < self->pieces.count; n++) {
        const piece *part = &self->pieces.items[n];
        if (strcmp(part->sides[0].condition.name, name) == 0) {
            return part->sides[0].condition;
        }
    }
    return (bm_condition){0};
}

static bm_status apply_rule(rule_run *self, bmi_rule *rule)
{
    self->rule = rule;
    self->matched = false;
    self->namesake = find_namesake(self, rule->name);
    BMI_TRY(sweep(self, false));
    BMI_TRY(sweep(self, true));
    if (!self->matched) {
        bmi_warn_of_idle_rule(self->context, &self->yaml, rule, self->model);
    }
    BMI_TRY(bmi_warn_of_whole_plane(self->context, &self->yaml, rule, self->model));
    for (bmi_rule *earlier = self->rules.items; earlier < rule; earlier++) {
        if (earlier->overwritten > 0 && earlier->overwritten == earlier->given) {
            bmi_warn_of_overwriting(self->context, &self->yaml, rule, earlier);
        }
        earlier->overwritten = 0;
    }
    return BM_OK;
}

static bm_status add_side(bm_builder *builder, piece part)
{
    bm_connection_spec spec = bmi_describe_connection(part.join);
    spec.range = bmi_box_range(part.box);
    spec.condition = part.sides[0].condition;
    spec.label = part.sides[0].label;
    return bm_builder_add_connection(builder, &spec);
}

static bm_status add_piece(bm_builder *builder, const piece *part)
{
    if (part->join) {
        BMI_TRY(add_side(builder, *part));
        return add_side(builder, flip(*part));
    }
    bm_boundary_spec spec = bmi_boundary_spec_with(part->patch->info);
    spec.block = bmi_block_index(part->patch->block);
    spec.range = bmi_box_range(part->box);
    spec.condition = part->sides[0].condition;
    spec.label = part->sides[0].label;
    return bm_builder_add_boundary(builder, &spec);
}

static bm_status add_pieces(bm_builder *builder, void *payload)
{
    const rule_run *self = payload;
    for (int64_t n = 0; n < self->pieces.count; n++) {
        BMI_TRY(add_piece(builder, &self->pieces.items[n]));
    }
    return BM_OK;
}

/* Text has no file to name, and may be all on one line, so a failure names the rule instead. */
static bm_status blame_rule(const rule_run *self, bm_status status, int64_t number)
{
    return *self->yaml.path ? status : bmi_explain(status, "rule %" PRId64, number);
}

static bm_status parse_rules(rule_run *self)
{
    static const char *const keys[] = {"conditions", NULL};
    const bmi_yaml *yaml = &self->yaml;
    const bmi_yaml_node *list = &yaml->root;
    if (list->kind != BMI_YAML_LIST) {
        BMI_TRY(bmi_yaml_check_keys(yaml, &yaml->root, "a file of conditions", keys));
        BMI_TRY(bmi_yaml_require(yaml, &yaml->root, "conditions", &list));
    }
    BMI_TRY(bmi_yaml_check_list(yaml, list, "the rules", 0, INT32_MAX));
    for (int64_t n = 0; n < list->count; n++) {
        bmi_rule rule;
        BMI_TRY(blame_rule(self, bmi_rule_parse(yaml, &list->items[n], self->model, &rule), n + 1));
        rule.number = n + 1;
        BMI_TRY(BMI_PUSH(&self->rules, rule));
    }
    return BM_OK;
}

static bm_status run(rule_run *self, bm_model **result)
{
    BMI_TRY(parse_rules(self));
    BMI_TRY(list_pieces(self));
    for (int64_t n = 0; n < self->rules.count; n++) {
        BMI_TRY(blame_rule(self, apply_rule(self, &self->rules.items[n]), n + 1));
    }
    bmi_derivation plan = {.input = self->model, .add_patches = add_pieces, .payload = self};
    plan.outdated_repairs = self->filled_a_face ? 1U << BM_REPAIR_FACE_FILLED : 0;
    BMI_TRY(bmi_derive(&plan, self->context, result));
    bm_status status = BM_OK;
    for (int64_t n = 0; status == BM_OK && n < self->rules.count; n++) {
        int64_t id = self->rules.items[n].id;
        status = id != INT64_MIN ? bmi_state_id(*result, (int32_t)id) : BM_OK;
    }
    if (status != BM_OK) {
        bm_model_free(*result);
        *result = NULL;
    }
    return status;
}

/* Takes over the document. */
static bm_status apply_document(const bm_model *model, bmi_yaml yaml, const bm_context *context,
                                bm_model **result)
{
    rule_run self = {.model = model, .context = context, .yaml = yaml};
    bm_status status = run(&self, result);
    bmi_yaml_free(&self.yaml);
    bmi_point_cache_free(&self.cache);
    free(self.rules.items);
    free(self.pieces.items);
    free(self.runs.items);
    free(self.chosen.items);
    free(self.rest.items);
    return status;
}

bm_status bm_apply_conditions(const bm_model *model, const char *path, const bm_context *context,
                              bm_model **result)
{
    BMI_REQUIRE(result);
    *result = NULL;
    BMI_REQUIRE(model);
    BMI_REQUIRE(path);
    bmi_yaml yaml;
    BMI_TRY(bmi_yaml_read_path(path, context, &yaml));
    return apply_document(model, yaml, context, result);
}

bm_status bm_apply_conditions_text(const bm_model *model, const char *text,
                                   const bm_context *context, bm_model **result)
{
    BMI_REQUIRE(result);
    *result = NULL;
    BMI_REQUIRE(model);
    BMI_REQUIRE(text);
    bmi_yaml yaml;
    bm_status status = bmi_yaml_read_text(text, context, &yaml);
    if (status != BM_OK && bm_error_line() > 0) {
        return bmi_explain(status, "line %" PRId64 " of the rules", bm_error_line());
    }
    return status == BM_OK ? apply_document(model, yaml, context, result) : status;
}
