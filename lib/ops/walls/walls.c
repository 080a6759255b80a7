/* bm_walls_new(): copies the chosen patches, and prepares all that a search needs. */
#include "ops/walls/walls.h"

#include "support/context.h"
#include "support/sized.h"
#include "support/traps.h"

static const bm_walls_options defaults = {.struct_size = sizeof defaults, .periodic = 1};

bm_status bm_walls_options_init(bm_walls_options *options, uint64_t struct_size)
{
    return bmi_sized_init(options, struct_size, &defaults, sizeof defaults);
}

const bmi_wall_patch *bmi_wall_patch_of(const bm_walls *walls, int64_t face)
{
    const bmi_wall_patch *first = walls->patches.items;
    for (int64_t count = walls->patches.count; count > 1; count -= count / 2) {
        first += first[count / 2].first_point <= face ? count / 2 : 0;
    }
    return first;
}

static bm_status accept_points(bm_walls *walls, const bmi_wall_patch *patch, const int32_t *iblank)
{
    bmi_vec *points = walls->points + patch->first_point;
    for (int64_t n = 0; n < bmi_wall_point_count(patch); n++) {
        bmi_vec p = points[n];
        if (iblank[n] == 0) {
            points[n] = (bmi_vec){NAN, NAN, NAN};
        } else if (bmi_is_within_reach(p)) {
            bmi_bounds_widen(walls->bounds, (double[6]){p.x, p.y, p.z, p.x, p.y, p.z});
        } else {
            int64_t at[3];
            bmi_range_index(patch->range, n, at);
            const bm_block *block = &walls->model->blocks.items[patch->block];
            return BMI_FAIL(BM_ERROR_DATA, "a point of a wall is not finite, or is huge: %s",
                            bmi_place_text(block, bmi_range_between(at, at)).text);
        }
    }
    return BM_OK;
}

static bm_status load_patch(bm_walls *walls, bmi_wall_patch *patch)
{
    const bm_source *source = walls->model->blocks.items[patch->block].source;
    bm_points room = bmi_points_interleaved(&walls->points[patch->first_point].x, patch->range);
    BMI_TRY(bmi_source_points(source, patch->range, &room));
    int32_t *iblank;
    int64_t stride[3];
    bmi_packed_strides(patch->range, stride);
    BMI_TRY(BMI_NEW(iblank, bmi_wall_point_count(patch)));
    bm_status status = bmi_source_iblank(source, patch->range, iblank, stride);
    status = status == BM_OK ? accept_points(walls, patch, iblank) : status;
    free(iblank);
    BMI_TRY(status);
    for (int64_t v = 0; v < bmi_wall_faces_along(patch, 1); v++) {
        for (int64_t u = 0; u < bmi_wall_faces_along(patch, 0); u++) {
            patch->live_faces += bmi_wall_is_live(walls, patch, bmi_wall_face_at(patch, u, v));
        }
    }
    return BM_OK;
}

static bm_status load(bm_walls *walls, const bm_context *context)
{
    int64_t points = 0;
    for (int64_t n = 0; n < walls->patches.count; n++) {
        walls->patches.items[n].first_point = points;
        points = bmi_add_capped(points, bmi_wall_point_count(&walls->patches.items[n]));
    }
    BMI_TRY(BMI_NEW(walls->points, points));
    bmi_bounds_clear(walls->bounds);
    int64_t kept = 0;
    for (int64_t n = 0; n < walls->patches.count; n++) {
        bmi_wall_patch patch = walls->patches.items[n];
        BMI_TRY(bmi_progress(context, "reading walls", patch.first_point, points));
        BMI_TRY(load_patch(walls, &patch));
        walls->patches.items[kept] = patch;
        kept += patch.live_faces > 0;
    }
    walls->patches.count = kept;
    BMI_TRY(bmi_progress(context, "reading walls", points, points));
    return kept ? BM_OK : BMI_FAIL(BM_ERROR_DATA, "every face of the walls is blanked");
}

static bm_status prepare(bm_walls *walls, const bm_walls_options *options,
                         const bm_context *context)
{
    BMI_TRY(bmi_walls_choice(walls, options, context));
    BMI_TRY(load(walls, context));
    BMI_TRY(bmi_walls_motions(walls, options->periodic, context));
    BMI_TRY(bmi_walls_twins(walls, options->periodic));
    return bmi_walls_tree(walls, context);
}

bm_status bm_walls_new(const bm_model *model, const bm_walls_options *options,
                       const bm_context *context, bm_walls **walls)
{
    BMI_REQUIRE(walls);
    *walls = NULL;
    BMI_REQUIRE(model);
    bm_walls_options chosen = defaults;
    BMI_TRY(bmi_sized_accept(&chosen, sizeof chosen, options));
    BMI_TRY(bmi_require_points(model, "wall distance"));
    bm_walls *made;
    BMI_TRY(BMI_NEW_ZEROED(made, 1));
    made->model = model;
    made->block_count = model->blocks.count;
    bm_status status;
    BMI_UNTRAPPED(status, prepare(made, &chosen, context));
    if (status != BM_OK) {
        bm_walls_free(made);
        return status;
    }
    *walls = made;
    return BM_OK;
}

void bm_walls_free(bm_walls *walls)
{
    if (!walls) {
        return;
    }
    for (int64_t n = 0; n < walls->groups.count; n++) {
        free(walls->groups.items[n].images.turns.items);
    }
    free(walls->groups.items);
    free(walls->patches.items);
    free(walls->points);
    free(walls->nodes);
    free(walls->on_walls.items);
    free(walls->first_on_walls);
    free(walls);
}
