#include "sample_hierarchy.h"

#include "support/memory.h"
#include "support/random.h"
#include "testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LEVELS = 3, MOST_CUTS = 7 };

typedef struct sampler {
    bmi_random random;
    int64_t ratios[LEVELS];
    bm_box boxes[LEVELS * (MOST_CUTS + 1)];
    int64_t count;
} sampler;

static int64_t draw(sampler *self, int64_t least, int64_t most)
{
    return least + bmi_random_below(&self->random, most - least + 1);
}

/* Cuts a region into boxes, on multiples of `step`. */
static void add_level(sampler *self, int32_t level, bm_range region, int64_t step)
{
    int64_t first = self->count;
    self->boxes[self->count++] = (bm_box){.range = region, .level = level};
    for (int cut = 0; cut < MOST_CUTS; cut++) {
        bm_box *box = &self->boxes[draw(self, first, self->count - 1)];
        int64_t axis = draw(self, 0, 2);
        int64_t steps = (box->range.hi[axis] - box->range.lo[axis]) / step;
        if (steps > 1) {
            bm_box *rest = &self->boxes[self->count++];
            *rest = *box;
            rest->range.lo[axis] += step * draw(self, 1, steps - 1);
            box->range.hi[axis] = rest->range.lo[axis];
        }
    }
}

/* Part of a region, often out to its sides, in the indices of the next level. */
static bm_range refine_part(sampler *self, bm_range region, int64_t step)
{
    for (int a = 0; a < 3; a++) {
        int64_t margin = (region.hi[a] - region.lo[a]) / 3;
        region.lo[a] = step * (region.lo[a] + draw(self, 0, 1) * margin);
        region.hi[a] = step * (region.hi[a] - draw(self, 0, 1) * margin);
    }
    return region;
}

static int32_t *make_iblank(const bm_box *box)
{
    int32_t *values = bmi_alloc(bmi_range_points(box->range), sizeof *values);
    assert_that(values, "out of memory");
    for (int64_t n = 0; n < bmi_range_points(box->range); n++) {
        int64_t at[3];
        bmi_range_index(box->range, n, at);
        int64_t turn = (at[0] + 2 * at[1] + 5 * at[2]) % 11;
        values[n] = turn == 0 ? 0 : turn == 1 ? -1 : 1;
    }
    return values;
}

static void draw_domain(sampler *self, bm_hierarchy_spec *spec)
{
    bool flat = draw(self, 0, 2) == 0;
    for (int64_t a = 0; a < 3; a++) {
        spec->size[a] = a == 2 && flat ? 1 : draw(self, 3, 6);
        spec->bounds[a] = (double)draw(self, -30, 30) / 7;
        spec->bounds[a + 3] = spec->bounds[a] + 0.3 * (double)(spec->size[a] - 1);
        spec->periodic[a] = spec->size[a] > 1 && draw(self, 0, 2) == 0;
        if (!spec->periodic[a]) {
            spec->sides[2 * a] = (bm_condition){"inflow", "inflow", 0, 1};
            spec->sides[2 * a + 1] = (bm_condition){"outflow", "outflow", 0, 2};
        }
    }
}

void add_random_hierarchy(bm_builder *builder, uint64_t seed)
{
    sampler self = {.random = {seed}, .ratios = {1}};
    bm_hierarchy_spec spec = unit_hierarchy(1, 1, 1, self.boxes, 0);
    spec.name = "sample";
    spec.ratios = self.ratios;
    spec.fringe = (int32_t)draw(&self, 1, 3);
    draw_domain(&self, &spec);
    bm_range region = bmi_whole_range(spec.size);
    add_level(&self, 0, region, 1);
    for (int32_t level = 1; level < LEVELS; level++) {
        int64_t step = draw(&self, 2, 3);
        self.ratios[level] = step * self.ratios[level - 1];
        region = refine_part(&self, region, step);
        add_level(&self, level, region, step);
    }
    spec.box_count = self.count - (self.boxes[self.count - 2].level == LEVELS - 1);
    bool blanking = draw(&self, 0, 1);
    for (int64_t n = 0; n < spec.box_count; n++) {
        self.boxes[n].iblank = blanking ? make_iblank(&self.boxes[n]) : NULL;
        bm_box *other = &self.boxes[draw(&self, 0, n)];
        bm_box moved = *other;
        *other = self.boxes[n];
        self.boxes[n] = moved;
    }
    assert_ok(bm_builder_add_hierarchy(builder, &spec));
    for (int64_t n = 0; n < spec.box_count; n++) {
        free((void *)self.boxes[n].iblank);
    }
}

static bm_model *finish(bm_builder *builder)
{
    bm_model *model;
    assert_ok(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

bm_model *make_random_hierarchy(uint64_t seed)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    add_random_hierarchy(builder, seed);
    return finish(builder);
}

bm_hierarchy_spec unit_hierarchy(int64_t ni, int64_t nj, int64_t nk, const bm_box *boxes,
                                 int64_t count)
{
    static const int64_t ratios[LEVELS] = {1, 2, 4};
    return (bm_hierarchy_spec){
        .struct_size = sizeof(bm_hierarchy_spec),
        .bounds = {0, 0, 0, (double)(ni - 1), (double)(nj - 1), (double)(nk - 1)},
        .size = {ni, nj, nk},
        .ratios = ratios,
        .level_count = LEVELS,
        .boxes = boxes,
        .box_count = count,
    };
}

bm_model *make_hierarchy(const bm_hierarchy_spec *spec)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    assert_ok(bm_builder_add_hierarchy(builder, spec));
    return finish(builder);
}

bm_range box_of(const bm_block *block)
{
    bm_range box;
    assert_ok(bm_block_box(block, &box));
    return box;
}

int64_t face_cells_named(const bm_model *model, const char *name)
{
    int64_t cells = 0;
    for (int64_t n = 0; n < bm_model_boundary_count(model); n++) {
        const bm_boundary *boundary = bm_model_boundary(model, n);
        if (strcmp(bm_boundary_condition(boundary)->name, name) == 0) {
            cells += bm_boundary_cell_count(boundary);
        }
    }
    return cells;
}

const char *fault_kinds(const bm_model *model)
{
    static char kinds[1024];
    bm_report *report;
    assert_ok(bm_check(model, NULL, NULL, &report));
    kinds[0] = '\0';
    for (int64_t n = 0; n < bm_report_fault_count(report); n++) {
        size_t used = strlen(kinds);
        snprintf(kinds + used, sizeof kinds - used, "%s ", bm_report_finding(report, n)->kind);
    }
    bm_report_free(report);
    return kinds;
}
