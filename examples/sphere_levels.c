/* Builds three levels of Cartesian boxes round a sphere, blanks its inside, and writes the grid.
 *
 *     sphere_levels [OUT]        by default sphere_levels.avm
 */
#include <blockmesh/blockmesh.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* Each level is a cube of 2 x 2 x 2 boxes, half as wide as the level before. */
enum { LEVELS = 3, BOXES = 8 * LEVELS, BOX_CELLS = 12, EDGE = BOX_CELLS + 1 };

static const double HALF_WIDTH = 6;
static const double RADIUS = 1;

static void check(bm_status status)
{
    if (status != BM_OK) {
        fprintf(stderr, "sphere_levels: %s\n", bm_error_message());
        exit(EXIT_FAILURE);
    }
}

/* Gives 0 to the points of a box that lie inside the sphere, and 1 to the others. */
static void blank_sphere(const bm_range *box, int64_t ratio, int32_t *iblank)
{
    double spacing = HALF_WIDTH / (double)(BOX_CELLS * ratio);
    for (int64_t k = box->lo[2]; k <= box->hi[2]; k++) {
        for (int64_t j = box->lo[1]; j <= box->hi[1]; j++) {
            for (int64_t i = box->lo[0]; i <= box->hi[0]; i++) {
                double x = (double)i * spacing - HALF_WIDTH;
                double y = (double)j * spacing - HALF_WIDTH;
                double z = (double)k * spacing - HALF_WIDTH;
                *iblank++ = x * x + y * y + z * z >= RADIUS * RADIUS;
            }
        }
    }
}

static bm_model *build(void)
{
    static const int64_t ratios[LEVELS] = {1, 2, 4};
    static int32_t iblank[BOXES][EDGE * EDGE * EDGE];
    bm_box boxes[BOXES];
    for (int n = 0; n < BOXES; n++) {
        int32_t level = n / 8;
        int64_t centre = BOX_CELLS * ratios[level];
        boxes[n] = (bm_box){.level = level, .iblank = iblank[n]};
        for (int axis = 0; axis < 3; axis++) {
            boxes[n].range.lo[axis] = n >> axis & 1 ? centre : centre - BOX_CELLS;
            boxes[n].range.hi[axis] = boxes[n].range.lo[axis] + BOX_CELLS;
        }
        blank_sphere(&boxes[n].range, ratios[level], iblank[n]);
    }

    bm_hierarchy_spec spec;
    check(bm_hierarchy_spec_init(&spec, sizeof spec));
    spec.name = "sphere";
    for (int axis = 0; axis < 3; axis++) {
        spec.bounds[axis] = -HALF_WIDTH;
        spec.bounds[axis + 3] = HALF_WIDTH;
        spec.size[axis] = 2 * BOX_CELLS + 1;
    }
    spec.ratios = ratios;
    spec.level_count = LEVELS;
    spec.boxes = boxes;
    spec.box_count = BOXES;
    spec.fringe = 2;
    spec.sides[BM_FACE_IMIN] = (bm_condition){.name = "inflow", .type = "inflow"};
    spec.sides[BM_FACE_IMAX] = (bm_condition){.name = "outflow", .type = "outflow"};
    spec.periodic[1] = spec.periodic[2] = 1;

    bm_builder *builder;
    bm_model *model;
    check(bm_builder_new(NULL, &builder));
    check(bm_builder_add_hierarchy(builder, &spec));
    check(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

/* Counts a block's fringe points by where their values come from. */
static void count_donors(const bm_block *block, int64_t *same, int64_t *coarser, int64_t *none)
{
    int64_t count = bm_block_fringe_count(block);
    bm_donor *donors = malloc((size_t)count * sizeof *donors);
    check(bm_block_fringe_donors(block, donors, donors ? count : 0));
    for (int64_t n = 0; donors && n < count; n++) {
        if (donors[n].block < 0) {
            ++*none;
            continue;
        }
        const bm_block *donor = bm_model_block(bm_block_model(block), donors[n].block);
        ++*(bm_block_level(donor) == bm_block_level(block) ? same : coarser);
    }
    free(donors);
}

int main(int argc, char **argv)
{
    const char *path = argc > 1 ? argv[1] : "sphere_levels.avm";
    bm_model *model = build();
    const bm_hierarchy *hierarchy = bm_model_hierarchy(model, 0);
    for (int32_t level = 0; level < bm_hierarchy_level_count(hierarchy); level++) {
        int64_t same = 0;
        int64_t coarser = 0;
        int64_t none = 0;
        for (int64_t n = 0; n < bm_hierarchy_block_count(hierarchy, level); n++) {
            const bm_block *block =
                bm_model_block(model, bm_hierarchy_block_index(hierarchy, level, n));
            count_donors(block, &same, &coarser, &none);
        }
        double spacing[3];
        check(bm_hierarchy_spacing(hierarchy, level, spacing));
        printf("level %d: spacing %g; fringe points: %" PRId64 " copied, %" PRId64
               " interpolated, %" PRId64 " outside\n",
               (int)level, spacing[0], same, coarser, none);
    }
    check(bm_model_write(model, path, NULL, NULL));
    printf("wrote %" PRId64 " boxes to %s\n", bm_model_block_count(model), path);
    bm_model_free(model);
    return EXIT_SUCCESS;
}
