/* One rule of a conditions file, and the face cells that it selects.
 *
 * bm_apply_conditions() (conditions.c) first reads all rules (rule.c). It then applies them in
 * turn to the model's patches, so a later rule wins. A rule picks patches by their block, face and
 * condition (rule.c), and narrows them to an index range and to the face cells on a plane or in a
 * box (space.c). A patch that is selected in part is cut into rectangles. A rule that seems not to
 * do what was meant gets a warning (warnings.c). */
#ifndef BMI_RULE_H
#define BMI_RULE_H

#include "index/tiling.h"
#include "model/conditions/kind.h"
#include "model/model.h"
#include "model/source/cache.h"
#include "support/yaml/tree.h"

/* The part of space that a rule is confined to. */
typedef struct bmi_rule_space {
    bool has_plane;
    bool has_box;
    bmi_vec point;  /* on the plane */
    bmi_vec normal; /* of length 1 */
    double box[3][2];
    double tolerance; /* a distance; negative to go by the size of each cell */
} bmi_rule_space;

enum { BMI_EITHER = -1 };

/* Its strings and nodes belong to the YAML document. */
typedef struct bmi_rule {
    const bmi_yaml_node *node;
    const char *name; /* these three are NULL unless the rule gives them */
    const char *type;
    const char *label;
    bm_kind kind; /* -1 unless it does */
    int64_t id;   /* these two are INT64_MIN unless it does */
    int64_t type_id;
    bool cuts;                       /* it turns the joins that it selects into boundaries */
    const bmi_yaml_node *conditions; /* one pattern or a list; NULL for any */
    const bmi_yaml_node *blocks;     /* likewise, or numbers */
    const bmi_yaml_node *range;
    int64_t ends[3][2]; /* negative ones count back from the size */
    unsigned faces;     /* a bit for each; 0 for any */
    int pole;           /* 0, 1 or BMI_EITHER */
    bmi_rule_space space;
    int64_t number;      /* in the list, from 1 */
    int64_t given;       /* the face cells that got their condition from it */
    int64_t overwritten; /* those of them that the rule being applied has taken */
} bmi_rule;

bm_status bmi_rule_parse(const bmi_yaml *yaml, const bmi_yaml_node *node, const bm_model *model,
                         bmi_rule *rule);

/* Sets the point and the normal. */
bm_status bmi_rule_parse_plane(const bmi_yaml *yaml, const bmi_yaml_node *plane,
                               bmi_rule_space *space);

/* The type that a map states by its keys 'type' and 'kind', which must agree. It stays as it is if
 * the map has neither. */
bm_status bmi_read_stated_type(const bmi_yaml *yaml, const bmi_yaml_node *map, const char **type);

/* Whether a name fits one of the patterns, in which * is any text and ? any one byte. */
bool bmi_patterns_match(const bmi_yaml_node *patterns, const char *name);

bool bmi_rule_takes_block(const bmi_rule *rule, const bm_block *block);

/* The points of a block that the rule's index range leaves. Fails if it does not fit. */
bm_status bmi_rule_range(const bmi_yaml *yaml, const bmi_rule *rule, const bm_block *block,
                         bm_range *range);

/* Sets `runs` to rectangles that make up the face cells of `range` which lie in the space. */
bm_status bmi_rule_space_select(const bmi_rule_space *space, const bm_block *block, bm_face face,
                                bm_range range, bmi_point_cache *cache, bmi_ranges *runs);

void bmi_warn_of_idle_rule(const bm_context *context, const bmi_yaml *yaml, const bmi_rule *rule,
                           const bm_model *model);
void bmi_warn_of_overwriting(const bm_context *context, const bmi_yaml *yaml, const bmi_rule *rule,
                             const bmi_rule *earlier);

/* Warns if the rule has a plane in which the whole grid lies. */
bm_status bmi_warn_of_whole_plane(const bm_context *context, const bmi_yaml *yaml,
                                  const bmi_rule *rule, const bm_model *model);

#endif
