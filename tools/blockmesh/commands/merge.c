/* The command `merge`: its criteria by name, and its report. */
#include "companions.h"
#include "merging.h"

#include <string.h>

static const struct {
    const char *name;
    uint32_t bit;
} criteria[] = {
    {"block-property", BM_MERGE_BLOCK_CONDITION}, {"block-label", BM_MERGE_BLOCK_LABEL},
    {"face-property", BM_MERGE_FACE_CONDITION},   {"face-surface", BM_MERGE_FACE_SURFACE},
    {"face-label", BM_MERGE_FACE_LABEL},          {"face-side", BM_MERGE_FACE_SIDE},
    {"patch-property", BM_MERGE_PATCH_CONDITION}, {"patch-surface", BM_MERGE_PATCH_SURFACE},
    {"patch-label", BM_MERGE_PATCH_LABEL},
};

static const char criteria_names[] =
    "block-property,block-label,face-property,face-surface,"
    "face-label,face-side,patch-property,patch-surface,patch-label";

static int parse_criteria(const cli_call *call, const cli_given *given, uint32_t *bits)
{
    *bits = 0;
    const char *word = given->value;
    do {
        size_t length = strcspn(word, ",");
        uint32_t bit = 0;
        for (size_t n = 0; n < sizeof criteria / sizeof *criteria; n++) {
            if (strlen(criteria[n].name) == length && !strncmp(criteria[n].name, word, length)) {
                bit = criteria[n].bit;
            }
        }
        if (!bit) {
            return cli_misuse(call, "%s knows no criterion '%.*s'", given->option->name,
                              (int)length, word);
        }
        *bits |= bit;
        word += length;
    } while (*word++);
    return CLI_SUCCESS;
}

static int choose_criteria(const cli_call *call, uint32_t *chosen)
{
    *chosen |= cli_has(call, "--keep-internal") ? BM_MERGE_KEEP_INTERNAL : 0;
    *chosen |= cli_has(call, "--same-face-property") ? BM_MERGE_FACE_CONDITION : 0;
    for (int n = 0; n < call->given_count; n++) {
        bool same = strcmp(call->given[n].option->name, "--same") == 0;
        if (same || strcmp(call->given[n].option->name, "--mix") == 0) {
            uint32_t bits;
            CLI_TRY(parse_criteria(call, &call->given[n], &bits));
            *chosen = same ? *chosen | bits : *chosen & ~bits;
        }
    }
    return CLI_SUCCESS;
}

static int64_t internal_face_cells(const bm_model *model)
{
    int64_t cells = 0;
    for (int64_t n = 0; n < bm_model_connection_count(model); n++) {
        const bm_connection *connection = bm_model_connection(model, n);
        cells += bm_connection_surface(connection) ? bm_connection_cell_count(connection) : 0;
    }
    return (cells + 1) / 2;
}

static void report(const bm_model *model, const bm_model *merged)
{
    int64_t before = bm_model_block_count(model);
    int64_t after = bm_model_block_count(merged);
    cli_print("merged %" PRId64 " block%s into %" PRId64 " superblock%s\n", before,
              cli_plural(before), after, cli_plural(after));
    cli_print_merged(merged);
    int64_t gone = internal_face_cells(model) - internal_face_cells(merged);
    if (gone > 0) {
        cli_print("%" PRId64
                  " face cell%s of internal surfaces went inside; --keep-internal prevents that\n",
                  gone, cli_plural(gone));
    }
}

static int check_schedule_path(const cli_call *call, const char *path)
{
    if (!*path) {
        return cli_misuse(call, "--save-schedule needs the name of a file");
    }
    for (int n = 0; n < 2; n++) {
        if (cli_belongs_to_grid(path, call->operands[n])) {
            return cli_misuse(call, "--save-schedule needs a file of its own; '%s' belongs to '%s'",
                              path, call->operands[n]);
        }
    }
    return CLI_SUCCESS;
}

static int run(const cli_call *call)
{
    cli_merge_job job = {.schedule_in = cli_text(call, "--schedule"),
                         .schedule_out = cli_text(call, "--save-schedule"),
                         .write = cli_write};
    CLI_TRY(cli_merge_options(call, "--max-blocks", "--max-cells", &job.options));
    CLI_TRY(choose_criteria(call, &job.options.criteria));
    /* A schedule counts hexas. So does --max-blocks, which the library minds itself. */
    job.options.criteria |= job.schedule_out || cli_has(call, "--keep-hexas") ? 0 : BM_MERGE_RECUT;
    CLI_TRY(job.schedule_out ? check_schedule_path(call, job.schedule_out) : CLI_SUCCESS);
    bm_model *model;
    bm_model *merged;
    CLI_TRY(cli_read(call, &model));
    int code = cli_merge(call, &job, model, &merged);
    if (code == CLI_SUCCESS) {
        report(model, merged);
    }
    bm_model_free(model);
    bm_model_free(merged);
    return code;
}

static const cli_option options[] = {
    {"--max-blocks", "N", "at most N hexas (elementary blocks) in a superblock"},
    {"--max-cells", "N", "at most N cells in a superblock"},
    {"--keep-internal", NULL, "never merge across an internal surface"},
    {"--keep-hexas", NULL, "never cut a hexa; implied by --max-blocks and by schedules"},
    {"--same-face-property", NULL, "one condition on each face of a superblock"},
    {"--same", "CRITERIA", "switch these criteria on", criteria_names},
    {"--mix", "CRITERIA", "switch these criteria off", criteria_names},
    {"--effort", "N", "search N times as long; by default 1, and 0 for a quick answer"},
    {"--seed", "N", "another seed for the search; by default 1"},
    {"--schedule", "FILE", "follow this schedule (.conn_m) in place of a search"},
    {"--save-schedule", "FILE", "write the schedule too, for grids of the same topology"},
    {0},
};

const cli_command cli_merge_command = {
    .name = "merge",
    .operands = "IN OUT",
    .summary = "Merge blocks into few superblocks",
    .details = "CRITERIA are names with commas between. These are on by default:\n"
               "  block-property, block-label, patch-property, patch-surface, patch-label\n"
               "and these are off:\n"
               "  face-property, face-surface, face-label, face-side\n"
               "The same input and options give the same result on any machine.",
    .shared = CLI_READS | CLI_WRITES,
    .options = options,
    .run = run,
};
