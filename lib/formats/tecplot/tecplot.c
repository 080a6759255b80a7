/* The format's table, its probe, and the names that reading and writing share. */
#include "formats/tecplot/tecplot.h"

#include "formats/tecplot/records.h"
#include "support/text/words.h"

#include <stdio.h>

enum { PROBED_LINES = 100 };

int bmi_tecplot_axis_of(const char *name, bool *is_plain)
{
    static const char *const names[3] = {"x coordinatex xcoordinate coordx xcoord",
                                         "y coordinatey ycoordinate coordy ycoord",
                                         "z coordinatez zcoordinate coordz zcoord"};
    char bare[sizeof(bmi_word)];
    snprintf(bare, sizeof bare, "%.*s", (int)strcspn(name, "([,/"), name);
    bmi_word word = bmi_squeeze_words(bare);
    *is_plain = strlen(name) == 1;
    for (int a = 0; a < 3; a++) {
        if (*word.text && bmi_word_is_among(word.text, names[a])) {
            return a;
        }
    }
    return -1;
}

const char *bmi_tecplot_constant_name(const char *name, bool to_ours)
{
    static const char *const pairs[][2] = {{"Common.ReferenceMachNumber", "Mach"},
                                           {"Common.AngleOfAttack", "Alpha"},
                                           {"Common.ReynoldsNumber", "Reynolds"}};
    for (int n = 0; n < BMI_COUNT_OF(pairs); n++) {
        if (to_ours ? bmi_equal_ignoring_case(name, pairs[n][0]) : strcmp(name, pairs[n][1]) == 0) {
            return pairs[n][to_ours];
        }
    }
    return name;
}

/* Other formats have the same words in their titles, but hardly with these marks after them. */
static bool opens_record(bmi_text *text)
{
    bmi_tecplot_record record = bmi_tecplot_record_at(text, true);
    int next = record ? bmi_tecplot_peek(text) : 0;
    if (record != BMI_TECPLOT_ZONE) {
        return record == BMI_TECPLOT_VARIABLES && (next == '=' || next == '"');
    }
    bmi_text_place place = bmi_text_tell(text);
    const char *rest = bmi_text_raw_line(text);
    bool has_pair = rest && strchr(rest, '=');
    bmi_text_seek(text, place);
    return has_pair;
}

static int32_t rate_text(bmi_text *text, bool has_suffix)
{
    bmi_value_reader values = {.text = text};
    bmi_text_more(text);
    bmi_text_place start = bmi_text_tell(text);
    bool starts_with_record = bmi_tecplot_record_at(text, false) != BMI_TECPLOT_NO_RECORD;
    bool starts_with_value = bmi_has_value_next(&values);
    for (int n = 0; n < PROBED_LINES && bmi_text_more(text); n++) {
        if (opens_record(text)) {
            return starts_with_record ? BM_PROBE_CERTAIN : BM_PROBE_LIKELY + 1;
        }
        bmi_text_skip_line(text);
    }
    bmi_text_seek(text, start);
    if (bmi_tecplot_record_at(text, true) && bmi_tecplot_peek(text) == '=') {
        return BM_PROBE_MAYBE;
    }
    /* Bare numbers yield to any format that has more than the name to speak for it. */
    return has_suffix && (starts_with_value || starts_with_record) ? BM_PROBE_MAYBE - 1
                                                                   : BM_PROBE_NO;
}

static int32_t probe(const char *path, const char *head, int64_t head_size, int64_t file_size)
{
    (void)file_size;
    if (strncmp(head, "#!TDV", 5) == 0 || strncmp(head, "#!SZPLT", 7) == 0) {
        return BM_PROBE_CERTAIN;
    }
    /* Text in UTF-16 has zeros too, but never two in a row. */
    for (int64_t n = 1; n < bmi_min(head_size, 64); n++) {
        if (!head[n - 1] && !head[n]) {
            return BM_PROBE_NO;
        }
    }
    bmi_text *text = bmi_text_open_head(head, head_size, &bmi_tecplot_syntax);
    bool has_suffix = bmi_ends_ignoring_case(path, ".dat") || bmi_ends_ignoring_case(path, ".tec");
    int32_t score = text ? rate_text(text, has_suffix) : BM_PROBE_NO;
    bmi_text_close(text, BM_OK);
    return score;
}

static const bm_setting settings[] = {
    {"coordinates", NULL,
     "Reading: the variables that are x, y and z, by name or number, with commas between."},
    {"packing", "point|block", "Reading: that of zones which state none; by default point."},
    {NULL, NULL, NULL},
};

const bm_format bmi_tecplot_format = {
    .struct_size = sizeof(bm_format),
    .version = BM_PLUGIN_VERSION,
    .holds = BM_HOLDS_IBLANK | BM_HOLDS_SOLUTIONS | BM_HOLDS_CONSTANTS,
    .name = "tecplot",
    .description = "Tecplot text with ordered zones, and their variables",
    .suffixes = ".dat .tec",
    .settings = settings,
    .probe = probe,
    .read = bmi_tecplot_read,
    .write = bmi_tecplot_write,
};
