/* Warnings about rules that seem not to do what was meant. */
#include "ops/conditions/rule.h"
#include "support/context.h"
#include "support/text/words.h"

#include <blockmesh/model.h>
#include <blockmesh/points.h>

#include <stdio.h>

enum { CHUNK = 1024 };

/* A grid is flat if it leaves a plane by no more than this fraction of its size. */
static const double FLAT_FRACTION = 1e-6;

typedef struct rule_words {
    char text[BMI_PATH_ROOM + 160];
} rule_words;

/* "FILE:3: the rule for 'wing'" as the subject of a warning, and else "the rule for 'wing' in line
 * 3". In a text, both are "rule 2 for 'wing'". */
static rule_words name_rule(const bmi_yaml *yaml, const bmi_rule *rule, bool is_subject)
{
    rule_words words;
    char name[112] = "";
    int line = (int)rule->node->line;
    if (rule->name) {
        snprintf(name, sizeof name, " for '%.96s'", rule->name);
    }
    if (!*yaml->path) {
        snprintf(words.text, sizeof words.text, "rule %" PRId64 "%s", rule->number, name);
    } else if (is_subject) {
        snprintf(words.text, sizeof words.text, "%.1023s:%d: the rule%s", yaml->path, line, name);
    } else {
        snprintf(words.text, sizeof words.text, "the rule%s in line %d", name, line);
    }
    return words;
}

void bmi_warn_of_idle_rule(const bm_context *context, const bmi_yaml *yaml, const bmi_rule *rule,
                           const bm_model *model)
{
    int64_t count;
    const bmi_yaml_node *wanted = bmi_yaml_items(rule->conditions, &count);
    bmi_suggestion guess = {.typed = count > 0 ? wanted->text : ""};
    for (int64_t n = 0; count > 0 && n < model->conditions.count; n++) {
        bmi_suggest(&guess, model->conditions.items[n]->name);
    }
    bool is_typo = guess.hint[0] && strcmp(guess.typed, guess.nearest) != 0;
    bool has_joins = model->connections.count > 0 && !rule->cuts && !rule->conditions;
    bmi_warn(context, "%s matches no face%s", name_rule(yaml, rule, true).text,
             is_typo     ? guess.hint
             : has_joins ? "; joined faces are selected only with 'cut: true'"
                         : "");
}

void bmi_warn_of_overwriting(const bm_context *context, const bmi_yaml *yaml, const bmi_rule *rule,
                             const bmi_rule *earlier)
{
    bmi_warn(context, "%s overwrites every face of %s; later rules win, so put the wider one first",
             name_rule(yaml, rule, true).text, name_rule(yaml, earlier, false).text);
}

/* Clears `is_flat` if a point of the block lies further from the plane than `tolerance`. */
static bm_status test_block(const bmi_rule_space *space, const bm_block *block, double tolerance,
                            bool *is_flat)
{
    double xyz[3][CHUNK];
    bm_range chunk;
    for (int64_t n = 0; *is_flat && bmi_range_chunk(bmi_block_range(block), CHUNK, n, &chunk);
         n++) {
        int64_t row = bmi_range_length(chunk, 0);
        bm_points room = {xyz[0], xyz[1], xyz[2], {1, row, row * bmi_range_length(chunk, 1)}};
        BMI_TRY(bm_block_copy_points(block, &chunk, &room));
        for (int64_t p = 0; p < bmi_range_points(chunk); p++) {
            bmi_vec offset = bmi_vec_sub((bmi_vec){xyz[0][p], xyz[1][p], xyz[2][p]}, space->point);
            *is_flat &= fabs(bmi_vec_dot(offset, space->normal)) <= tolerance;
        }
    }
    return BM_OK;
}

bm_status bmi_warn_of_whole_plane(const bm_context *context, const bmi_yaml *yaml,
                                  const bmi_rule *rule, const bm_model *model)
{
    if (!rule->space.has_plane || model->dimension == 3) {
        return BM_OK;
    }
    double box[6];
    BMI_TRY(bm_model_bounds(model, context, box));
    double size =
        bmi_vec_distance((bmi_vec){box[0], box[1], box[2]}, (bmi_vec){box[3], box[4], box[5]});
    double tolerance = fmax(rule->space.tolerance, FLAT_FRACTION * size);
    bool is_flat = true;
    for (int64_t n = 0; n < model->blocks.count; n++) {
        BMI_TRY(test_block(&rule->space, &model->blocks.items[n], tolerance, &is_flat));
    }
    if (is_flat) {
        bmi_warn(context,
                 "%s has a plane that holds the whole grid, and so every face; the faces of a 2-D "
                 "grid are its edges",
                 name_rule(yaml, rule, true).text);
    }
    return BM_OK;
}
