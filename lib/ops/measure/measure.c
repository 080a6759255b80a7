/* bm_add_measures(). */
#include "ops/measure/measure.h"

#include "model/conditions/kind.h"
#include "model/derive/derive.h"
#include "model/solution/solution.h"
#include "support/sized.h"
#include "support/text/listing.h"
#include "support/text/words.h"
#include "support/traps.h"

#include <stdio.h>

enum {
    EVERY_MEASURE = (1 << BMI_STORED_MEASURE_COUNT) - 1,
    NEED_WALLS = 1 << BMI_WALL_DISTANCE | 1 << BM_MEASURE_FIRST_CELL_HEIGHT
};

/* In the order of the solution. CGNS has a standard name for the wall distance alone.
 * model/derive/measures.c knows each variable by its name. */
static const struct {
    const char *word; /* asks for it */
    const char *variable;
    int number;
} MEASURES[BMI_STORED_MEASURE_COUNT] = {
    {"volume", "Volume", BM_MEASURE_VOLUME},
    {"centroid", "CentroidX", BMI_CENTROID_X},
    {"centroid", "CentroidY", BMI_CENTROID_Y},
    {"centroid", "CentroidZ", BMI_CENTROID_Z},
    {"wall-distance", "TurbulentDistance", BMI_WALL_DISTANCE},
    {"scaled-jacobian", "ScaledJacobian", BM_MEASURE_JACOBIAN},
    {"skew", "Skew", BM_MEASURE_SKEW},
    {"aspect", "AspectRatio", BM_MEASURE_ASPECT},
    {"growth", "Growth", BM_MEASURE_GROWTH},
    {"stretching", "Stretching", BM_MEASURE_STRETCHING},
    {"non-orthogonality", "NonOrthogonality", BM_MEASURE_NON_ORTHOGONALITY},
    {"first-cell-height", "FirstCellHeight", BM_MEASURE_FIRST_CELL_HEIGHT},
};

/* Both have a bit for each variable. */
typedef struct request {
    unsigned wanted;
    unsigned named; /* asked for by name, and not only by "all" */
} request;

static bm_status refuse_name(const char *name)
{
    bmi_word typed = bmi_squeeze_words(name);
    bmi_suggestion suggestion = {.typed = name};
    bmi_listing known = {0};
    for (int n = 0; n < BMI_STORED_MEASURE_COUNT; n++) {
        const char *word = MEASURES[n].word;
        bmi_word squeezed = bmi_squeeze_words(word);
        if (strlen(typed.text) >= 4 &&
            (strstr(squeezed.text, typed.text) || strstr(typed.text, squeezed.text))) {
            suggestion = (bmi_suggestion){.typed = word}; /* such as "skewness" or "jacobian" */
        }
        bmi_suggest(&suggestion, word);
        if (n == 0 || strcmp(word, MEASURES[n - 1].word) != 0) {
            bmi_listing_add(&known, "%s", word);
        }
    }
    return BMI_FAIL(BM_ERROR_ARGUMENT, "'%s' is none of the measures (%s, all)%s", name, known.text,
                    suggestion.hint);
}

/* A variable's own name will do too. */
static bm_status add_name(const char *name, request *asked)
{
    bmi_word typed = bmi_squeeze_words(name);
    unsigned found = 0;
    for (int n = 0; n < BMI_STORED_MEASURE_COUNT; n++) {
        if (strcmp(typed.text, bmi_squeeze_words(MEASURES[n].word).text) == 0 ||
            bmi_equal_ignoring_case(typed.text, MEASURES[n].variable)) {
            found |= 1U << MEASURES[n].number;
        }
    }
    asked->named |= found;
    found = strcmp(typed.text, "all") == 0 ? EVERY_MEASURE : found;
    asked->wanted |= found;
    return found ? BM_OK : refuse_name(name);
}

static bm_status parse_names(const char *names, request *asked)
{
    do {
        char name[64];
        size_t length = strcspn(names, ",");
        snprintf(name, sizeof name, "%.*s", (int)bmi_min((int64_t)length, sizeof name), names);
        BMI_TRY(add_name(name, asked));
        names += length;
    } while (*names++);
    return BM_OK;
}

static bool chooses_walls(const bm_walls_options *walls)
{
    return walls->condition_count != 0 || walls->kinds != 0;
}

/* Unless walls are chosen, those of every kind count, as in the checker. */
static bool has_height(const bm_walls_options *walls, const bm_condition *condition)
{
    bm_kind kind = bm_condition_kind(condition);
    bool has = chooses_walls(walls) ? walls->kinds >> kind & 1 : bmi_is_wall(kind);
    for (int64_t n = 0; !has && n < walls->condition_count; n++) {
        has = bmi_matches_pattern(walls->conditions[n], condition->name);
    }
    return has;
}

static bool has_walls(const bm_model *model)
{
    for (int64_t n = 0; n < model->boundaries.count; n++) {
        const bmi_patch *patch = &model->boundaries.items[n].patch;
        if (!bmi_is_lower_block(patch->block) &&
            bmi_is_wall(bm_condition_kind(patch->info->condition))) {
            return true;
        }
    }
    return false;
}

/* The heights need no search for distances, but making one explains a choice that is wrong. */
static bm_status find_walls(bmi_measured_grid *grid, unsigned wanted, const bm_walls_options *walls,
                            const bm_context *context)
{
    const bm_model *model = grid->model;
    if (wanted >> BMI_WALL_DISTANCE & 1 || chooses_walls(walls) || !has_walls(model)) {
        BMI_TRY(bm_walls_new(model, walls, context, &grid->walls));
    }
    BMI_TRY(BMI_NEW(grid->is_wall, model->boundaries.count));
    for (int64_t n = 0; n < model->boundaries.count; n++) {
        grid->is_wall[n] = has_height(walls, model->boundaries.items[n].patch.info->condition);
    }
    return BM_OK;
}

static void release_variable(void *payload)
{
    bmi_measured_grid *grid = ((bmi_stored_measure *)payload)->grid;
    if (atomic_fetch_sub(&grid->references, 1) == 1) {
        bm_walls_free(grid->walls);
        bm_model_free(grid->model);
        free(grid->orientations);
        free(grid->is_wall);
        free(grid->ahead.pieces.items);
        free(grid->ahead.values.items);
        pthread_mutex_destroy(&grid->ahead.lock);
        free(grid);
    }
}

static bm_status prepare(bmi_measured_grid *grid, const bm_model *model, unsigned wanted,
                         const bm_walls_options *walls, const bm_context *context)
{
    atomic_init(&grid->references, 1);
    grid->ahead = (bmi_distances_ahead){.lock = PTHREAD_MUTEX_INITIALIZER, .last_block = -1};
    for (int n = 0; n < BMI_STORED_MEASURE_COUNT; n++) {
        grid->variables[n] = (bmi_stored_measure){grid, n};
    }
    grid->context = bmi_context_copy(context);
    grid->context.warning = NULL;
    grid->context.progress = NULL;
    BMI_TRY(bmi_derive(&(bmi_derivation){.input = model}, &grid->context, &grid->model));
    bmi_model_free_solutions(grid->model);
    BMI_TRY(wanted & NEED_WALLS ? find_walls(grid, wanted, walls, context) : BM_OK);
    bm_status status = BM_OK;
    if (wanted & BMI_SIGNED_MEASURES) {
        BMI_UNTRAPPED(status, bmi_find_references(grid->model, context, &grid->orientations));
    }
    return status;
}

/* Like the checker, this leaves out blocks of fewer dimensions than the grid. */
static bm_status add_variables(bm_builder *builder, bmi_measured_grid *grid, unsigned wanted)
{
    bm_variable_spec spec = bmi_variable_spec();
    spec.solution = BMI_MEASURES_SOLUTION;
    spec.fetch = bmi_fetch_measure;
    spec.release = release_variable;
    for (spec.block = 0; spec.block < grid->model->blocks.count; spec.block++) {
        bool counts = !bmi_is_lower_block(&grid->model->blocks.items[spec.block]);
        for (int n = 0; counts && n < BMI_STORED_MEASURE_COUNT; n++) {
            if (wanted >> MEASURES[n].number & 1) {
                spec.name = MEASURES[n].variable;
                spec.payload = &grid->variables[MEASURES[n].number];
                atomic_fetch_add(&grid->references, 1);
                BMI_TRY(bm_builder_add_variable(builder, &spec));
            }
        }
    }
    return BM_OK;
}

static bm_status add_measures(const bm_model *model, unsigned wanted, const bm_walls_options *walls,
                              const bm_context *context, bm_model **result)
{
    bmi_measured_grid *grid;
    bm_builder *builder = NULL;
    BMI_TRY(BMI_NEW_ZEROED(grid, 1));
    bm_status status = prepare(grid, model, wanted, walls, context);
    status = status == BM_OK ? bm_builder_from_model(model, 1, context, &builder) : status;
    status = status == BM_OK ? add_variables(builder, grid, wanted) : status;
    status = status == BM_OK ? bm_builder_finish(builder, result) : status;
    bm_builder_free(builder);
    release_variable(grid->variables);
    return status;
}

bm_status bm_add_measures(const bm_model *model, const char *names, const bm_walls_options *walls,
                          const bm_context *context, bm_model **result)
{
    request asked = {0};
    if (names && !model && !result) {
        return parse_names(names, &asked);
    }
    BMI_REQUIRE(result);
    *result = NULL;
    BMI_REQUIRE(model);
    bm_walls_options own;
    BMI_TRY(parse_names(names ? names : "all", &asked));
    BMI_TRY(bm_walls_options_init(&own, sizeof own));
    BMI_TRY(bmi_sized_accept(&own, sizeof own, walls));
    BMI_TRY(bmi_require_points(model, "measuring"));
    if (asked.wanted & NEED_WALLS && !(asked.named & NEED_WALLS) && !chooses_walls(&own) &&
        !has_walls(model)) {
        bmi_warn(context, "left out, because no condition is a wall: the wall distance and the "
                          "first-cell height");
        asked.wanted &= ~(unsigned)NEED_WALLS;
    }
    return add_measures(model, asked.wanted, &own, context, result);
}
