/* The format's table, and the words that both directions know. */
#include "formats/icem/icem.h"

#include "formats/common/blockings.h"
#include "formats/icem/blk.h"
#include "support/number/number.h"
#include "support/text/words.h"

const char *const bmi_blk_section_names[BLK_OTHER] = {
    "FAMILIES", "SHARED_WALLS", "PREPOINTS",     "COMPOSITE_CURVES", "DIMENSION",   "GRID",
    "NODES",    "SUPERBLOCKS",  "GRID_ELEMENTS", "SUPERFACES",       "EDGE_CURVES", "EDGE_RATIOS",
};

blk_section bmi_blk_section_of(const char *line)
{
    char word[24] = {0};
    line += strspn(line, " \t");
    size_t length = strcspn(line, " \t{");
    memcpy(word, line, length < sizeof word ? length : 0);
    int section = 0;
    while (section < BLK_OTHER && !bmi_equal_ignoring_case(word, bmi_blk_section_names[section])) {
        section++;
    }
    return (blk_section)section;
}

int64_t bmi_blk_braces(const char *line, int64_t *peak)
{
    int64_t depth = 0;
    *peak = 0;
    for (const char *at = line; *at && !(*at == '#' && (at == line || strchr(" \t", at[-1])));
         at++) {
        depth += (*at == '{') - (*at == '}');
        *peak = depth > *peak ? depth : *peak;
    }
    return depth;
}

bool bmi_blk_is_void(const char *family)
{
    return strcmp(family, "VORFN") == 0 || strcmp(family, "ORFN") == 0;
}

int bmi_blk_parse_parts(const char *word, int64_t parts[3])
{
    const char *last = word + strlen(word);
    for (int count = 1; count <= 3; count++) {
        word = bmi_parse_integer(word, last, &parts[count - 1]);
        if (!word || (word < last && *word != ':')) {
            return 0;
        }
        if (word++ == last) {
            return count;
        }
    }
    return 0;
}

int64_t bmi_blk_class_at(const bm_blocking *blocking, const bmi_table *table, int64_t axis,
                         int64_t index)
{
    uint64_t hash = bmi_station_hash((bmi_station){(int32_t)axis, (int32_t)index});
    int64_t cursor = 0;
    int64_t n;
    while ((n = bmi_table_next(table, hash, &cursor)) >= 0 &&
           (blocking->classes.items[n].station.axis != axis ||
            blocking->classes.items[n].station.index != index)) {
    }
    return n;
}

static int32_t probe(const char *path, const char *head, int64_t head_size, int64_t file_size)
{
    (void)file_size;
    static const char *const openers[] = {"MATERIALS", "SURFACE_PARAMS", "BOUNDARY_FAMILY"};
    if (strstr(head, "# blocking file written by") == head) {
        return BM_PROBE_CERTAIN;
    }
    bmi_text *text = bmi_text_open_head(head, head_size, &(bmi_syntax){{"#"}, .singles = "{}"});
    const char *word = text && bmi_text_more(text) ? bmi_text_peek(text) : NULL;
    bool fits = word && bmi_blk_section_of(word) != BLK_OTHER;
    for (size_t n = 0; word && n < sizeof openers / sizeof *openers; n++) {
        fits = fits || bmi_equal_ignoring_case(word, openers[n]);
    }
    bmi_text_close(text, BM_OK);
    return fits ? BM_PROBE_LIKELY : bmi_ends_ignoring_case(path, ".blk") ? BM_PROBE_MAYBE : 0;
}

/* wing.blk, its backup wing.blk0 and wing.blk.gz all go with wing.tin. NULL if there is none. */
static bm_status find_geometry(const char *path, char **found)
{
    static const char *const suffixes[] = {".tin", ".TIN", ".tin.gz"};
    size_t stem = strlen(path) - (bmi_ends_ignoring_case(path, ".gz") ? 3 : 0);
    for (size_t n = stem; n > 0 && path[n - 1] != '/'; n--) {
        if (path[n - 1] == '.') {
            stem = n - 1;
            break;
        }
    }
    for (size_t n = 0; n < sizeof suffixes / sizeof *suffixes; n++) {
        *found = bmi_format_text("%.*s%s", (int)stem, path, suffixes[n]);
        if (!*found || bmi_file_exists(*found)) {
            return *found ? BM_OK : BM_ERROR_MEMORY;
        }
        free(*found);
    }
    *found = NULL;
    return BM_OK;
}

static bm_status read_blk(bm_job *job, bm_builder *builder)
{
    bm_blocking *blocking;
    char *geometry = NULL;
    bm_status status = bmi_blk_read(job->file, job->context, &blocking);
    if (status == BM_ERROR_DATA && !bmi_ends_ignoring_case(job->path, ".blk")) {
        bmi_job_pass_on(job, "plot3d"); /* whose title may start with a word such as "Grid" */
    }
    status = status == BM_OK ? find_geometry(job->path, &geometry) : status;
    status = status == BM_OK ? bmi_job_add_blocking(job, builder, blocking, geometry) : status;
    free(geometry);
    bmi_blocking_release(blocking);
    return status;
}

static bm_status write_blk(bm_job *job, const bm_model *model)
{
    blk_form form = bmi_job_setting_is(job, "form", "elements")      ? BLK_FORM_ELEMENTS
                    : bmi_job_setting_is(job, "form", "superblocks") ? BLK_FORM_SUPERBLOCKS
                                                                     : BLK_FORM_AS_READ;
    const bm_blocking *blocking;
    bmi_sink *sink;
    BMI_TRY(bmi_job_blocking(job, model, &blocking));
    if (bmi_blocking_lacks_unit(model)) {
        bm_job_warn(job, "left out, because ICEM keeps it in the geometry: the length unit");
    }
    bm_blocking *plain = NULL;
    if (bmi_blocking_exceeds_icem(blocking)) {
        bm_job_warn(job,
                    "ICEM lacks blockMesh's gradings, curves, projection and blending, so this "
                    "blocking gives only a similar grid; YAML would keep them");
        BMI_TRY(bmi_approximate_for_icem(blocking, &plain));
    }
    bm_status status = bmi_job_open_sink(job, job->path, &sink);
    if (status == BM_OK) {
        status = bmi_blk_write(plain ? plain : blocking, form, job->path, job->context, sink);
        status = bmi_sink_close(sink, status);
    }
    bmi_blocking_release(plain);
    return status;
}

static const bm_setting settings[] = {
    BMI_BLOCKING_SETTINGS,
    {"form", "superblocks|elements", "writing: today's form or the older; by default as read"},
    {NULL, NULL, NULL},
};

const bm_format bmi_icem_format = {
    .struct_size = sizeof(bm_format),
    .version = BM_PLUGIN_VERSION,
    .holds = BM_HOLDS_HEXAS | BM_HOLDS_CONNECTIONS | BM_HOLDS_PERIODIC | BM_HOLDS_CONDITIONS |
             BM_HOLDS_VOLUME_CONDITIONS | BM_HOLDS_SURFACES | BM_HOLDS_CONNECTION_CONDITIONS |
             BM_HOLDS_LENGTH_UNIT,
    .name = "icem",
    .description = "ICEM CFD Hexa blocking, meshed onto the .tin geometry beside it",
    .suffixes = ".blk",
    .settings = settings,
    .probe = probe,
    .read = read_blk,
    .write = write_blk,
};
