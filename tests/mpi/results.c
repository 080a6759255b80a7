/* The promises of bm_mpi_write_solution() and bm_mpi_read_solution(), on five ranks.
 *
 *     results GRID SUFFIX
 *
 * SUFFIX is that of a format with values in cells. Each value is a function of its place in the
 * grid before the split, so a serial write of the same function is what the ranks must match. */
#include "expect.h"

#include <blockmesh/transport.h>

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utime.h>

#define FOR_EACH(at, range)                                                                        \
    for (int64_t at[3] = {0, 0, (range).lo[2]}; (at)[2] <= (range).hi[2]; (at)[2]++)               \
        for ((at)[1] = (range).lo[1]; (at)[1] <= (range).hi[1]; (at)[1]++)                         \
            for ((at)[0] = (range).lo[0]; (at)[0] <= (range).hi[0]; (at)[0]++)

enum { FIELDS = 5, AT_POINTS = 4, NAMES = 11, NAMES_AT_POINTS = 9, MOST_BLOCKS = 64, GHOST = -77 };

static const struct {
    bm_value_type type;
    int components;
    int first;
} KINDS[FIELDS] = {{BM_VALUE_FLOAT64, 6, 0},
                   {BM_VALUE_FLOAT32, 1, 6},
                   {BM_VALUE_INT64, 1, 7},
                   {BM_VALUE_INT32, 1, 8},
                   {BM_VALUE_FLOAT64, 2, 9}};
static const char *const NAME[NAMES] = {
    "Density", "MomentumX", NULL,     "MomentumY", "MomentumZ", "EnergyStagnationDensity",
    "Single",  "Wide",      "Narrow", "Pressure",  "Density"};
static const char *const CONSTANTS[] = {"Time", "Iteration"};

static int rank;
static const char *suffix;

typedef struct solver {
    MPI_Comm comm;
    bm_model *model;
    bool is_split;
    bool is_idle; /* it has no blocks, and so no fields */
    bm_field *fields[FIELDS];
    void *arrays[FIELDS][MOST_BLOCKS];
    const char *names[NAMES];
    double values[2];
    bm_mpi_solution_spec spec;
} solver;

static double value_at(int name, int64_t block, const int64_t at[3], bm_value_type type)
{
    double whole = (double)(((block * 61 + at[2]) * 53 + at[1]) * 47 + at[0]) * 11 + name;
    return type == BM_VALUE_FLOAT64 ? whole / 3 : type == BM_VALUE_FLOAT32 ? (float)whole : -whole;
}

static double load(const void *array, int64_t n, bm_value_type type)
{
    return type == BM_VALUE_FLOAT64   ? ((const double *)array)[n]
           : type == BM_VALUE_FLOAT32 ? ((const float *)array)[n]
           : type == BM_VALUE_INT64   ? (double)((const int64_t *)array)[n]
                                      : ((const int32_t *)array)[n];
}

static void store(void *array, int64_t n, bm_value_type type, double value)
{
    if (type == BM_VALUE_FLOAT64) {
        ((double *)array)[n] = value;
    } else if (type == BM_VALUE_FLOAT32) {
        ((float *)array)[n] = (float)value;
    } else if (type == BM_VALUE_INT64) {
        ((int64_t *)array)[n] = (int64_t)value;
    } else {
        ((int32_t *)array)[n] = (int32_t)value;
    }
}

/* The first field is interleaved, and the second has k fastest and i backwards. */
static void open_field(solver *self, int f)
{
    bm_halo_options plan;
    bm_field_options options;
    bm_halo *halo;
    expect_ok(bm_halo_options_init(&plan, sizeof plan));
    expect_ok(bm_field_options_init(&options, sizeof options));
    MPI_Comm_rank(self->comm, &plan.rank);
    plan.depth = 1 + f % 2;
    plan.sites = f < AT_POINTS ? BM_SITES_POINTS : BM_SITES_CELLS;
    options.type = KINDS[f].type;
    options.components = KINDS[f].components;
    options.interleaved = f == 0;
    expect_ok(bm_halo_new(self->model, &plan, NULL, &halo));
    expect_ok(bm_field_new(halo, &options, &self->fields[f]));
    expect(bm_halo_block_count(halo) <= MOST_BLOCKS);
    for (int64_t n = 0; n < bm_halo_block_count(halo); n++) {
        bm_range r;
        int64_t block = bm_halo_block_index(halo, n, &r);
        float *array = calloc((size_t)(bm_range_count(&r) * options.components) * 2, sizeof *array);
        int64_t nk = r.hi[2] - r.lo[2] + 1;
        int64_t plane = nk * (r.hi[1] - r.lo[1] + 1);
        self->arrays[f][n] = array;
        expect_ok(f == 1
                      ? bm_field_bind(self->fields[f], block, array + plane * (r.hi[0] - r.lo[0]),
                                      (int64_t[]){-plane, nk, 1, 0})
                      : bm_field_bind(self->fields[f], block, array, NULL));
    }
    bm_halo_free(halo);
}

static void choose(solver *self, bool with_cells)
{
    memcpy((void *)self->names, (const void *)NAME, sizeof NAME);
    expect_ok(bm_mpi_solution_spec_init(&self->spec, sizeof self->spec));
    self->spec.fields = (const bm_field *const *)self->fields;
    self->spec.field_count = with_cells ? FIELDS : AT_POINTS;
    self->spec.variables = self->names;
    self->spec.variable_count = with_cells ? NAMES : NAMES_AT_POINTS;
    self->spec.constants = CONSTANTS;
    self->spec.values = self->values;
    self->spec.constant_count = with_cells ? 2 : 1;
    if (self->is_idle) {
        self->spec.field_count = self->spec.variable_count = 0;
    }
}

/* With 0 for `parts`, the grid is not split at all. */
static void open_solver(solver *self, MPI_Comm comm, const bm_model *grid, int parts)
{
    *self = (solver){.comm = comm, .is_split = parts > 0, .is_idle = rank > 0 && rank >= parts};
    expect_ok(parts ? bm_split(grid, parts, NULL, NULL, &self->model)
                    : bm_model_load(grid, NULL, &self->model));
    for (int f = 0; !self->is_idle && f < FIELDS; f++) {
        open_field(self, f);
    }
    choose(self, true);
}

static void close_solver(solver *self)
{
    for (int f = 0; f < FIELDS; f++) {
        bm_field_free(self->fields[f]);
        for (int n = 0; n < MOST_BLOCKS; n++) {
            free(self->arrays[f][n]);
        }
    }
    bm_model_free(self->model);
}

typedef enum action { FILL, CLEAR, EXPECT_FILLED, EXPECT_CLEAR } action;

/* Filling spoils the copies of points on a cut that must lose. */
static void visit_block(const solver *self, int f, int64_t index, action what)
{
    const bm_block *block = bm_model_block(self->model, index);
    bm_range padded;
    bm_range place = {0};
    void *array;
    int64_t step[4];
    int64_t source = index;
    expect_ok(bm_field_array(self->fields[f], index, &padded, &array, step));
    expect_ok(self->is_split ? bm_block_source(block, &source, &place) : BM_OK);
    bm_range loses = {{-1, -1, -1}, {-1, -1, -1}};
    for (int64_t n = 0; self->is_split && n < bm_model_block_count(self->model); n++) {
        int64_t other;
        bm_range beyond;
        expect_ok(bm_block_source(bm_model_block(self->model, n), &other, &beyond));
        for (int a = 0; other == source && a < 3; a++) {
            loses.hi[a] = beyond.hi[a] > place.hi[a] ? place.hi[a] : loses.hi[a];
        }
    }
    FOR_EACH (at, padded) {
        int64_t there[3];
        int64_t n = 0;
        bool is_ghost = false;
        bool is_loser = false;
        for (int a = 0; a < 3; a++) {
            there[a] = at[a] + place.lo[a];
            n += (at[a] - padded.lo[a]) * step[a];
            is_ghost |= at[a] < 0 || at[a] > padded.hi[a] + padded.lo[a];
            is_loser |= there[a] == loses.hi[a] && what == FILL;
        }
        for (int c = 0; c < KINDS[f].components; c++) {
            int name = KINDS[f].first + c;
            bool is_set = !is_ghost && !is_loser && self->names[name] &&
                          (what == FILL || what == EXPECT_FILLED);
            double value = is_set ? value_at(name, source, there, KINDS[f].type) : GHOST;
            if (what == FILL || what == CLEAR) {
                store(array, n + c * step[3], KINDS[f].type, value);
            }
            expect(load(array, n + c * step[3], KINDS[f].type) == value);
        }
    }
}

static void visit(solver *self, action what)
{
    for (int f = 0; f < self->spec.field_count; f++) {
        const bm_halo *halo = bm_field_halo(self->fields[f]);
        for (int64_t n = 0; n < bm_halo_block_count(halo); n++) {
            visit_block(self, f, bm_halo_block_index(halo, n, NULL), what);
        }
    }
    for (int n = 0; what != EXPECT_CLEAR && n < self->spec.constant_count; n++) {
        self->values[n] = what == FILL ? 0.1 + n + rank : what == CLEAR ? -1 : self->values[n];
        expect(what != EXPECT_FILLED || self->values[n] == 0.1 + n);
    }
}

static const char *named(const char *stem)
{
    static char path[64];
    snprintf(path, sizeof path, "%s%s", stem, strchr(stem, '.') ? "" : suffix);
    return path;
}

static bm_write_options options_with(const char *const *setting)
{
    bm_write_options options;
    expect_ok(bm_write_options_init(&options, sizeof options));
    options.settings = setting;
    options.setting_count = *setting != NULL;
    return options;
}

static bm_status save(solver *self, const char *stem, const char *setting,
                      const bm_context *context)
{
    bm_write_options options = options_with(&setting);
    return bm_mpi_write_solution(self->comm, self->model, named(stem), &self->spec, &options,
                                 context);
}

static bm_status restore(solver *self, const char *stem, const bm_context *context)
{
    visit(self, CLEAR);
    return bm_mpi_read_solution(self->comm, self->model, named(stem), &self->spec, NULL, context);
}

static void expect_restored(solver *self, const char *stem)
{
    expect_ok(restore(self, stem, NULL));
    visit(self, EXPECT_FILLED);
}

static bm_value_type type_of(int name)
{
    int f = FIELDS - 1;
    while (KINDS[f].first > name) {
        f--;
    }
    return KINDS[f].type;
}

static bm_status compute(int64_t block, const bm_range *range, void *values, void *payload)
{
    int name = (int)((const char *const *)payload - NAME);
    int64_t n = 0;
    FOR_EACH (at, *range) {
        store(values, n++, type_of(name), value_at(name, block, at, type_of(name)));
    }
    return BM_OK;
}

static void save_serially(const bm_model *grid, const solver *like, const char *stem,
                          const char *setting)
{
    bm_builder *builder;
    bm_model *solved;
    bm_variable_spec spec;
    expect_ok(bm_builder_from_model(grid, 0, NULL, &builder));
    expect_ok(bm_variable_spec_init(&spec, sizeof spec));
    spec.fetch = compute;
    for (spec.block = 0; spec.block < bm_model_block_count(grid); spec.block++) {
        for (int n = 0; n < like->spec.variable_count; n++) {
            spec.name = like->names[n];
            spec.type = type_of(n);
            spec.sites = n < NAMES_AT_POINTS ? BM_SITES_POINTS : BM_SITES_CELLS;
            spec.payload = (void *)&NAME[n];
            expect_ok(spec.name ? bm_builder_add_variable(builder, &spec) : BM_OK);
        }
    }
    for (int n = 0; n < 2 && n < like->spec.constant_count; n++) {
        expect_ok(bm_builder_set_constant(builder, -1, NULL, CONSTANTS[n], 0.1 + n));
    }
    expect_ok(bm_builder_finish(builder, &solved));
    bm_write_options options = options_with(&setting);
    expect_ok(bm_model_write(solved, named(stem), &options, NULL));
    bm_builder_free(builder);
    bm_model_free(solved);
}

/* test_results.py compares each "ranks-" file with its "serial-" twin. */
static void save_both(solver *self, const bm_model *grid, const char *name, const char *setting)
{
    char stem[40];
    snprintf(stem, sizeof stem, "serial-%s", name);
    if (rank == 0) {
        save_serially(grid, self, stem, setting);
    }
    snprintf(stem, sizeof stem, "ranks-%s", name);
    visit(self, FILL);
    expect_ok(save(self, stem, setting, NULL));
}

static bm_model *make_box(int64_t ni, int64_t nj, int64_t nk, double spacing)
{
    bm_builder *builder;
    bm_block_spec block;
    bm_model *model;
    expect_ok(bm_builder_new(NULL, &builder));
    expect_ok(bm_block_spec_init(&block, sizeof block));
    memcpy(block.size, (int64_t[]){ni, nj, nk}, sizeof block.size);
    expect_ok(bm_source_cartesian(block.size, (double[]){1, 2, 0}, (double[]){spacing, 1, 2},
                                  &block.source));
    expect_ok(bm_builder_add_block(builder, &block));
    expect_ok(bm_builder_finish(builder, &model));
    bm_source_release(block.source);
    bm_builder_free(builder);
    return model;
}

/* Three ranks write, and all five read. */
static void restart_on_more_ranks(const bm_model *grid, solver *all)
{
    MPI_Comm few;
    MPI_Comm_split(MPI_COMM_WORLD, rank < 3, rank, &few);
    if (rank < 3) {
        solver self;
        open_solver(&self, few, grid, 3);
        save_both(&self, grid, "grid", NULL);
        choose(&self, false);
        save_both(&self, grid, "grid.x", NULL);
        close_solver(&self);
    }
    MPI_Comm_free(&few);
    expect_restored(all, "ranks-grid");
    choose(all, false);
    expect_restored(all, "ranks-grid.x");
    memset((void *)&all->names[6], 0, 3 * sizeof(char *));
    all->spec.name = "Plot3D has no names";
    expect_restored(all, "serial-grid.q");
    if (rank == 0) {
        expect(link("serial-grid.q", "q.save") == 0);
    }
    expect_restored(all, "q.save");
    all->names[6] = NAME[6];
    expect_fails(restore(all, "q.save", NULL), BM_ERROR_DATA, "no variable 'Single' at points");
}

static void write_other_layouts(const bm_model *grid, solver *all)
{
    choose(all, false);
    save_both(all, grid, "a:colon.x", "markers=none");
    save_both(all, grid, "swapped.x", "byte-order=big");
    save_both(all, grid, "planes.x", "order=planes");
    save_both(all, grid, "zipped.x.gz", NULL);
    choose(all, true);
    save_both(all, grid, "grid.vtu", NULL);
}

static int32_t note_task(const char *task, double done, void *payload)
{
    (void)done;
    *(bool *)payload |= strcmp(task, "reading the solution") != 0;
    return 0;
}

/* A rank that opens a file hears of the format's progress. */
static void expect_read_by_rank_0(solver *self, const char *stem)
{
    bm_context *context;
    bool has_opened = false;
    expect_ok(bm_context_new(&context));
    expect_ok(bm_context_set_progress(context, note_task, &has_opened));
    expect_ok(restore(self, stem, context));
    visit(self, EXPECT_FILLED);
    expect(has_opened == (rank == 0));
    bm_context_free(context);
}

static void restart_through_rank_0(solver *all)
{
    choose(all, false);
    expect_read_by_rank_0(all, "ranks-zipped.x.gz");
    visit(all, FILL);
    expect_ok(save(all, "text.xyz", NULL, NULL));
    expect_read_by_rank_0(all, "text.xyz");
    choose(all, true);
    expect_fails(save(all, "text.dat", NULL, NULL), BM_ERROR_UNSUPPORTED, "the name 'Density'");
    all->names[10] = NULL;
    all->spec.constants = (const char *[]){"Time", "d/dt"};
    expect_fails(save(all, "text.dat", NULL, NULL), BM_ERROR_UNSUPPORTED, "(.cgns): d/dt");
    all->spec.constants = CONSTANTS;
    all->spec.name = "Tecplot has no names";
    visit(all, FILL);
    expect_ok(save(all, "text.dat", NULL, NULL));
    expect_read_by_rank_0(all, "text.dat");

    all->spec.name = NULL;
    mkdir("elsewhere", 0777);
    expect(rank != 3 || chdir("elsewhere") == 0);
    expect_restored(all, "ranks-grid");
    expect(rank != 3 || chdir("..") == 0);

    choose(all, false);
    all->names[0] = NULL;
    all->names[8] = "Density";
    expect_fails(restore(all, "text.dat", NULL), BM_ERROR_DATA, "no integer of 32 bits");
    choose(all, true);
}

/* One of 66,560 points has several chunks, and records in pieces as if it had over 2 GiB. */
static void restart_one_block(int64_t ni, int64_t nj, int64_t nk, int parts, const char *name)
{
    bm_model *box = make_box(ni, nj, nk, 1);
    solver self;
    open_solver(&self, MPI_COMM_WORLD, box, parts);
    choose(&self, false);
    save_both(&self, box, name, nk > 1 ? "record-limit=1200003" : "dimensions=2");
    char stem[40];
    snprintf(stem, sizeof stem, "ranks-%s", name);
    expect_restored(&self, stem);
    close_solver(&self);
    open_solver(&self, MPI_COMM_WORLD, box, 1);
    choose(&self, false);
    expect_restored(&self, stem);
    close_solver(&self);
    bm_model_free(box);
}

static int32_t cancel_late(const char *task, double done, void *payload)
{
    (void)task;
    return done > 0 && rank == *(const int *)payload;
}

static void count_warning(const char *message, void *payload)
{
    *(int *)payload += strstr(message, "no constant 'Iteration'") != NULL;
}

static void cancel(solver *all, const char *stem)
{
    visit(all, CLEAR);
    bm_context *context;
    expect_ok(bm_context_new(&context));
    for (int culprit = 0; culprit < 5; culprit += 3) {
        expect_ok(bm_context_set_progress(context, cancel_late, &culprit));
        expect_fails(save(all, stem, NULL, context), BM_ERROR_CANCELLED,
                     culprit ? "(on rank 3)" : "(on rank 0)");
        expect_fails(restore(all, stem, context), BM_ERROR_CANCELLED, "cancelled");
    }
    bm_context_free(context);
}

static void fail_to_write(solver *all, const char *stem)
{
    visit(all, FILL);
    expect_ok(save(all, stem, NULL, NULL));
    cancel(all, stem);
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    bool by_all = strchr(stem, '.') != NULL;
    if (rank == (by_all ? 2 : 0)) { /* as if the disk were full */
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){6000, usual.rlim_max});
    }
    expect_fails(save(all, stem, NULL, NULL), BM_ERROR_IO, by_all ? "(on rank 2)" : "(on rank 0)");
    setrlimit(RLIMIT_FSIZE, &usual);
    expect(strstr(bm_error_file(), "old.") && !strstr(bm_error_file(), ".part"));
    expect_restored(all, stem);
}

static void refuse_arguments(solver *all, const bm_model *grid)
{
    choose(all, true);
    expect_fails(save(all, "absent/old", NULL, NULL), BM_ERROR_IO, "absent/old");
    expect_fails(save(all, rank == 4 ? "other" : "old", NULL, NULL), BM_ERROR_ARGUMENT, "paths");
    expect_fails(save(all, "old.x", NULL, NULL), BM_ERROR_UNSUPPORTED, "write CGNS");
    expect_fails(save(all, "old.q", NULL, NULL), BM_ERROR_ARGUMENT, "name the grid");
    expect_fails(save(all, "old.grd", NULL, NULL), BM_ERROR_UNSUPPORTED, "cannot hold solutions");
    all->names[7] = rank == 1 ? "Other" : NAME[7];
    expect_fails(save(all, "old", NULL, NULL), BM_ERROR_ARGUMENT, "different names");
    all->names[7] = NAME[8];
    expect_fails(save(all, "old", NULL, NULL), BM_ERROR_ARGUMENT, "two variables are named");
    all->spec.variable_count--;
    expect_fails(save(all, "old", NULL, NULL), BM_ERROR_ARGUMENT, "each of 11 components");
    choose(all, false);
    all->spec.constant_count = 2;
    expect_fails(save(all, "old.x", NULL, NULL), BM_ERROR_UNSUPPORTED, "leave out: Iteration");
    choose(all, false);
    for (int n = 0; n < 3; n++) {
        all->names[6] = (const char *[]){"a;b", " a", "a "}[n];
        expect_fails(save(all, "old.x", NULL, NULL), BM_ERROR_UNSUPPORTED, "would change the name");
    }
    choose(all, false);
    if (rank == 3) {
        bm_range padded;
        bm_halo_block_index(bm_field_halo(all->fields[2]), 0, &padded);
        memset(all->arrays[2][0], 1, 8 * (size_t)bm_range_count(&padded));
    }
    expect_fails(save(all, "old.x", NULL, NULL), BM_ERROR_UNSUPPORTED, "would round");

    bm_field *bound = all->fields[3];
    bm_field *unbound;
    expect_ok(bm_field_new(bm_field_halo(bound), NULL, &unbound));
    all->fields[3] = rank == 4 ? unbound : bound;
    expect_fails(save(all, "old", NULL, NULL), BM_ERROR_ARGUMENT, "'Narrow' has no array");
    all->fields[3] = bound;
    bm_field_free(unbound);

    solver other;
    open_solver(&other, MPI_COMM_WORLD, grid, rank == 2 ? 4 : 5);
    expect_fails(save(&other, "old", NULL, NULL), BM_ERROR_ARGUMENT, "different models");
    close_solver(&other);
    open_solver(&other, MPI_COMM_WORLD, grid, 6);
    expect_fails(save(&other, "old", NULL, NULL), BM_ERROR_ARGUMENT, "there are 5 ranks");
    close_solver(&other);
}

static void refuse_files(solver *all)
{
    choose(all, true);
    expect_fails(restore(all, "absent", NULL), BM_ERROR_IO, "absent");
    expect_fails(restore(all, "ranks-grid.vtu", NULL), BM_ERROR_DATA, "As a q or function file");
    expect_fails(restore(all, "ranks-long.x", NULL), BM_ERROR_DATA, "of another grid");
    all->names[10] = "Narrow";
    expect_fails(restore(all, "old", NULL), BM_ERROR_DATA, "no variable 'Narrow' in cells");
    visit(all, EXPECT_CLEAR);
    choose(all, true);
    all->spec.name = "Other";
    expect_fails(restore(all, "old", NULL), BM_ERROR_DATA, "of 'Other'; the file has 'FlowS");
    choose(all, false);
    all->names[0] = NULL;
    all->names[8] = "Density";
    expect_fails(restore(all, "old", NULL), BM_ERROR_DATA, "no integer of 32 bits");

    choose(all, false);
    all->spec.constant_count = 2;
    bm_context *context;
    int warnings = 0;
    expect_ok(bm_context_new(&context));
    expect_ok(bm_context_set_warning(context, count_warning, &warnings));
    expect_ok(restore(all, "old.x", context));
    expect(all->values[0] == 0.1 && all->values[1] == -1 && warnings == (rank == 0));
    bm_context_free(context);
}

static void count_edits(const char *message, void *payload)
{
    *(int *)payload += strstr(message, "edited after its split") != NULL;
}

static void write_after_an_edit(const solver *self)
{
    solver edited = *self;
    bm_transform_grid_options move;
    bm_context *context;
    int warnings = 0;
    expect_ok(bm_context_new(&context));
    expect_ok(bm_context_set_warning(context, count_edits, &warnings));
    expect_ok(bm_transform_grid_options_init(&move, sizeof move));
    move.shift[0] = 1;
    expect_ok(bm_transform_grid(self->model, &move, context, &edited.model));
    expect_ok(save(&edited, "edited", NULL, context));
    expect(warnings == (rank == 0));
    bm_model_free(edited.model);
    bm_context_free(context);
}

static void restart_on_other_boxes(void)
{
    solver self;
    bm_model *boxes[] = {make_box(9, 6, 5, 1), make_box(9, 6, 5, 1.01), make_box(9, 5, 6, 1)};
    open_solver(&self, MPI_COMM_WORLD, boxes[0], 0); /* rank 0 has it all */
    save_both(&self, boxes[0], "whole", NULL);
    choose(&self, false);
    expect_ok(save(&self, "whole.dat", NULL, NULL));
    self.names[1] = self.names[3] =
        NULL; /* no q file, so the density goes into the function file */
    self.spec.constant_count = 0;
    visit(&self, CLEAR);
    expect_ok(save(&self, "stale.x", NULL, NULL));
    expect(rank != 0 || utime("stale.f", &(struct utimbuf){1000, 1000}) == 0);
    choose(&self, false);
    memset((void *)&self.names[6], 0, 3 * sizeof(char *));
    visit(&self, FILL);
    expect_ok(save(&self, "stale.x", NULL, NULL));
    expect_restored(&self, "stale.x");
    close_solver(&self);

    open_solver(&self, MPI_COMM_WORLD, boxes[1], 4);
    expect_fails(restore(&self, "ranks-whole", NULL), BM_ERROR_DATA, "lie elsewhere");
    choose(&self, false);
    expect_fails(restore(&self, "whole.dat", NULL), BM_ERROR_DATA, "lie elsewhere");
    choose(&self, true);
    self.spec.moved = 1;
    expect_restored(&self, "ranks-whole");
    write_after_an_edit(&self);
    close_solver(&self);
    open_solver(&self, MPI_COMM_WORLD, boxes[2], 2);
    expect_fails(restore(&self, "ranks-whole", NULL), BM_ERROR_DATA, "9 x 6 x 5 points here");
    close_solver(&self);
    for (int n = 0; n < 3; n++) {
        bm_model_free(boxes[n]);
    }
}

int main(int argc, char **argv)
{
    rank = begin_mpi();
    expect(argc == 3 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    suffix = argv[2];
    bm_model *grid;
    expect_ok(bm_model_read(argv[1], NULL, NULL, &grid));
    solver all;
    open_solver(&all, MPI_COMM_WORLD, grid, 5);
    restart_on_more_ranks(grid, &all);
    write_other_layouts(grid, &all);
    restart_through_rank_0(&all);
    restart_one_block(65, 32, 32, 5, "long.x");
    restart_one_block(20, 9, 1, 4, "flat.x");
    fail_to_write(&all, "old");
    choose(&all, false);
    fail_to_write(&all, "old.x");
    cancel(&all, "text.xyz");
    refuse_arguments(&all, grid);
    refuse_files(&all);
    restart_on_other_boxes();
    close_solver(&all);
    bm_model_free(grid);
    end_mpi();
    return 0;
}
