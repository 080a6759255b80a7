/* Merges a grid into superblocks, saves the schedule, and merges again by following it.
 *
 *     merge [GRID]
 *
 * Without a file it takes an L of three blocks, which needs two superblocks. */
#include <blockmesh/blockmesh.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static void check(bm_status status)
{
    if (status != BM_OK) {
        fprintf(stderr, "%s\n", bm_error_message());
        exit(EXIT_FAILURE);
    }
}

static bm_model *build_l(void)
{
    static const double origins[3][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
    static const double spacing[3] = {0.25, 0.25, 0.25};
    bm_builder *builder;
    check(bm_builder_new(NULL, &builder));
    for (int n = 0; n < 3; n++) {
        bm_block_spec block;
        check(bm_block_spec_init(&block, sizeof block));
        block.size[0] = block.size[1] = block.size[2] = 5;
        check(bm_source_cartesian(block.size, origins[n], spacing, &block.source));
        check(bm_builder_add_block(builder, &block));
        bm_source_release(block.source);
    }
    for (int axis = 0; axis < 2; axis++) {
        bm_connection_spec join;
        check(bm_connection_spec_init(&join, sizeof join));
        join.range = (bm_range){{0, 0, 0}, {4, 4, 4}};
        join.range.lo[axis] = 4;
        join.donor = 1 + axis;
        join.transform.offset[axis] = -4;
        check(bm_builder_add_connection(builder, &join));
    }
    bm_model *model;
    check(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

static void print_superblocks(const bm_model *merged)
{
    for (int64_t n = 0; n < bm_model_superblock_count(merged); n++) {
        const bm_superblock *superblock = bm_model_superblock(merged, n);
        const bm_block *block = bm_superblock_block(superblock);
        int64_t hexas[3];
        check(bm_superblock_size(superblock, hexas));
        printf("%s: %" PRId64 " x %" PRId64 " x %" PRId64 " hexas, %" PRId64 " cells\n",
               bm_block_name(block), hexas[0], hexas[1], hexas[2], bm_block_cell_count(block));
    }
}

int main(int argc, char **argv)
{
    bm_model *model;
    if (argc > 1) {
        check(bm_model_read(argv[1], NULL, NULL, &model));
    } else {
        model = build_l();
    }

    bm_merge_options options;
    check(bm_merge_options_init(&options, sizeof options));
    options.criteria |= BM_MERGE_KEEP_INTERNAL;
    bm_model *merged;
    check(bm_merge(model, &options, NULL, &merged));
    print_superblocks(merged);

    /* The schedule would serve a finer grid of the same topology just as well. */
    bm_model *schedule;
    bm_model *again;
    check(bm_merge_schedule(merged, NULL, &schedule));
    options.schedule = schedule;
    check(bm_merge(model, &options, NULL, &again));

    int64_t count = bm_model_block_count(merged);
    int right = bm_model_cell_count(merged) == bm_model_cell_count(model) &&
                bm_model_block_count(again) == count &&
                (argc > 1 ? count <= bm_model_block_count(model) : count == 2);
    printf("%" PRId64 " blocks became %" PRId64 "%s\n", bm_model_block_count(model), count,
           right ? "" : ", which is wrong");
    bm_model_free(model);
    bm_model_free(merged);
    bm_model_free(schedule);
    bm_model_free(again);
    return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
