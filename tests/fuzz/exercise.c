/* What the fuzzers do with a file. */
#include "model/model.h"
#include "parsers.h"

#include <math.h>
#include <stdio.h>

enum { MOST_BLOCKS = 200, MOST_POINTS = 5000 };

static void require(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "%s; the last error is \"%s\"\n", what, bm_error_message());
        abort();
    }
}

bm_context *small_context(void)
{
    bm_context *context;
    require(bm_context_new(&context) == BM_OK, "no context");
    bm_context_set_limit(context, BM_LIMIT_BLOCKS, MOST_BLOCKS);
    bm_context_set_limit(context, BM_LIMIT_POINTS, MOST_POINTS);
    bm_context_set_limit(context, BM_LIMIT_ALIASES, 1000);
    bm_context_set_limit(context, BM_LIMIT_INCLUDES, 4);
    return context;
}

static void require_covered(const bm_block *block, bm_face face)
{
    const bm_model *model = block->model;
    int64_t cells = 0;
    for (int64_t n = block->first_connection[face]; n < block->first_connection[face + 1]; n++) {
        cells += bm_connection_cell_count(&model->connections.items[n]);
    }
    for (int64_t n = block->first_boundary[face]; n < block->first_boundary[face + 1]; n++) {
        cells += bm_boundary_cell_count(&model->boundaries.items[n]);
    }
    int64_t area = bmi_range_cells(bmi_range_side(bmi_block_range(block), face));
    require(cells == (bmi_block_has_face(block, face) ? area : 0), "a face is not covered once");
}

static void require_sound(const bm_model *model)
{
    for (int64_t n = 0; n < model->blocks.count * BMI_FACE_COUNT; n++) {
        require_covered(&model->blocks.items[n / BMI_FACE_COUNT], (bm_face)(n % BMI_FACE_COUNT));
    }
}

/* Takes over the result, which is NULL if the operation refused the model. */
static void require_same_cells(const bm_model *model, bm_model *result)
{
    if (result) {
        require_sound(result);
        require(result->cell_count == model->cell_count, "an operation lost or gained cells");
    }
    bm_model_free(result);
}

/* The sides of the cells are the faces, whatever has been joined or has collapsed. */
static void require_closed(const bm_weld *weld)
{
    static const int64_t sides[] = {0, 3, 4, 4, 5, 5, 6, 0};
    const bm_weld_totals *totals = bm_weld_summary(weld);
    int64_t count = 0;
    for (int n = 0; n < 8; n++) {
        count += sides[n] * totals->cell_shapes[n];
    }
    require(totals->cell_shapes[BM_SHAPE_POLYHEDRON] ||
                count == totals->faces + totals->internal_faces,
            "the welded cells are not closed");
    for (int64_t n = 0; n < totals->faces; n += 64) {
        int64_t nodes[64 * 4];
        require(bm_weld_faces(weld, n, bmi_min(totals->faces - n, 64), nodes, NULL, NULL) ==
                        BM_OK &&
                    nodes[1] >= 0 && nodes[1] < totals->points,
                "a welded face has no nodes");
    }
}

static void measure_walls(const bm_model *model, const bm_context *context)
{
    bm_walls_options options = {sizeof options, &(const char *){"*"}, 1, 0, 1};
    bm_walls *walls;
    double distance;
    if (bm_walls_new(model, &options, context, &walls) == BM_OK &&
        bm_walls_distance(walls, model->blocks.items, BM_SITES_POINTS, &(bm_range){0}, NULL,
                          context, &distance, &(bm_nearest_wall){0}) == BM_OK) {
        require(!(distance < 0) && !isinf(distance), "a wall distance is negative or infinite");
    }
    bm_walls_free(walls);
}

/* The area vectors at a join of surfaces reach into the donor. */
static void measure_joins(const bm_model *model)
{
    double areas[MOST_POINTS];
    for (int64_t n = 0; n < bmi_min(model->connections.count, 16); n++) {
        const bm_connection *join = &model->connections.items[n];
        if (bm_block_point_count(join->patch.block) <= MOST_POINTS) {
            bm_block_face_metrics(join->patch.block, bmi_face_axis(join->face), NULL, NULL,
                                  &(bm_points){.x = areas}, NULL);
        }
    }
}

/* A damaged file that still opens has a topology that no generator of ours would think of. */
static void operate(const bm_model *model, const bm_context *context)
{
    bm_merge_options options;
    bm_merge_options_init(&options, sizeof options);
    options.effort = 0;
    bm_model *result;
    bm_merge(model, &options, context, &result);
    require_same_cells(model, result);
    bm_split_options cuts;
    bm_split_options_init(&cuts, sizeof cuts);
    cuts.use_metis = 0;
    bm_split(model, 2, &cuts, context, &result);
    require_same_cells(model, result);
    bm_halo *halo;
    bm_halo_new(model, NULL, context, &halo);
    bm_halo_free(halo);
    measure_joins(model);
    bm_weld *weld;
    if (bm_weld_new(model, NULL, context, &weld) == BM_OK) {
        require_closed(weld);
    }
    bm_weld_free(weld);
    measure_walls(model, context);
}

static void require_readable(const char *path, const char *format)
{
    /* The joins of a damaged grid may not fit, which GridPro's reader takes for a stale file. */
    static const char *const trusting[] = {"verify=no"};
    bm_read_options options = {sizeof options, format, trusting, strcmp(format, "gridpro") == 0,
                               .solutions = 1};
    bm_model *model;
    require(bm_model_read(path, &options, NULL, &model) == BM_OK, "what was written does not open");
    bm_model_free(model);
}

static void use(const bm_model *model, const char *format, const bm_context *context)
{
    require_sound(model);
    operate(model, context);
    bm_report *report;
    bm_check(model, NULL, context, &report);
    bm_report_free(report);
    bm_write_options options;
    bm_write_options_init(&options, sizeof options);
    options.format = format;
    remove("copy");
    if (bm_model_write(model, "copy", &options, context) == BM_OK) {
        require_readable("copy", format);
    }
}

bm_status specimen_exercise(const specimen *self, const bm_context *context)
{
    bm_model *model;
    if (!self->grid) { /* gives every probe a look */
        specimen_open(self, NULL, context, &model);
        bm_model_free(model);
    }
    bm_error_set(BM_OK, NULL, -1, -1, "");
    bm_status status = specimen_open(self, self->format, context, &model);
    if (status == BM_OK) {
        use(model, specimen_output_format(self), context);
    } else {
        require(!model && bm_error_status() == status, "a failure was not recorded");
        require(*bm_error_file(), "an error names no file");
    }
    bm_model_free(model);
    return status;
}
