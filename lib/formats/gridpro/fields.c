#include "formats/gridpro/fields.h"

#include "formats/gridpro/notes.h"
#include "support/number/number.h"

#include <stdio.h>

const bmi_syntax bmi_gp_syntax = {.comments = {"#"}, .line_wise = true};

bm_status bmi_gp_read_count(bmi_text *text, const char *counted, int64_t least, int64_t *count)
{
    char what[64];
    snprintf(what, sizeof what, "a count of %s", counted);
    bmi_text_more(text);
    return bmi_text_integer(text, what, least, INT32_MAX, count);
}

bm_status bmi_gp_start_record(bmi_text *text, const char *tag, int64_t n, int64_t count)
{
    if (!bmi_text_more(text) || !bmi_text_accept(text, tag)) {
        char what[96];
        snprintf(what, sizeof what, "%s line %" PRId64 " of %" PRId64, tag, n + 1, count);
        return bmi_text_expected(text, what);
    }
    return bmi_text_integer(text, "the line's id", n + 1, n + 1, &(int64_t){0});
}

bm_status bmi_gp_read_surface(bmi_text *text, int32_t *surface)
{
    return bmi_gp_read_field(text, "a surface id", -INT32_MAX, INT32_MAX, surface);
}

bm_status bmi_gp_read_property_and_label(bmi_text *text, int32_t *property, int32_t *label)
{
    BMI_TRY(bmi_gp_read_field(text, "a property id", 0, INT32_MAX, property));
    return bmi_gp_read_field(text, "a label id", BMI_GP_NO_LABEL, INT32_MAX, label);
}

bm_status bmi_gp_read_map(bmi_text *text, int32_t base, bool needed, uint8_t *orientation)
{
    const char *digits;
    BMI_TRY(bmi_text_word(text, "an axis map", &digits));
    bm_transform map = bmi_identity();
    if (needed || strcmp(digits, "000") != 0) {
        bm_status status = bm_transform_from_gridpro(&map, base, digits);
        BMI_TRY(needed ? bmi_text_blame(text, status) : BM_OK);
    }
    *orientation = (uint8_t)bmi_orientation_of(map);
    return BM_OK;
}

bm_transform bmi_gp_as_rotation(const bm_block *block, int orientation)
{
    bm_transform transform = bmi_orientation(orientation);
    for (int a = 2; a >= 0; a--) {
        transform.sign[a] *= block->size[a] == 1 && bmi_is_mirror(transform) ? -1 : 1;
    }
    return transform;
}

void bmi_gp_write_map(bmi_sink *sink, bm_transform transform, int32_t base)
{
    char word[5] = " ";
    (void)bm_transform_to_gridpro(&transform, base, word + 1);
    bmi_sink_bytes(sink, word, 4);
}

static bool parse_id(const char *first, const char *last, int64_t most, bmi_gp_entry *entry)
{
    int64_t id;
    if (bmi_parse_integer(first, last, &id) != last || id < -most || id > most) {
        return false;
    }
    entry->id = (int32_t)id;
    return true;
}

/* A .conn has the id last and a .pty first. Either order is taken, the file's own before the other.
 */
static bool split_label(char *line, bool id_first, int64_t most, bmi_gp_entry *entry)
{
    char *end = line + strlen(line);
    char *after_first = line + strcspn(line, " \t");
    char *last = end;
    while (last > line && last[-1] != ' ' && last[-1] != '\t') {
        last--;
    }
    if (last == line) {
        return false;
    }
    if (!(id_first && parse_id(line, after_first, most, entry)) &&
        parse_id(last, end, most, entry)) {
        *last = '\0';
        entry->name = bmi_gp_trim(line);
        return true;
    }
    entry->name = bmi_gp_trim(after_first);
    return parse_id(line, after_first, most, entry);
}

static bm_status read_label(bmi_text *text, bmi_gp_table table, int64_t most_id,
                            bmi_gp_catalog *catalog)
{
    const char *raw = bmi_text_more(text) ? bmi_text_raw_line(text) : NULL;
    if (!raw) {
        return bmi_text_expected(text, "another label");
    }
    char *line = bmi_arena_text(&catalog->arena, raw, strlen(raw));
    if (!line) {
        return BM_ERROR_MEMORY;
    }
    bmi_gp_entry entry = {0};
    if (!split_label(bmi_gp_trim(line), table == BMI_GP_LABELS, most_id, &entry)) {
        return BMI_TEXT_FAIL(
            text, "expected a label and an id of at most %" PRId64 ", found '%.60s'", most_id, raw);
    }
    entry.id = table == BMI_GP_SURFACE_LABELS ? abs(entry.id) : entry.id;
    return entry.id < 0 || bmi_gp_find(catalog, table, entry.id)
               ? BM_OK
               : bmi_gp_set(catalog, table, entry);
}

bm_status bmi_gp_read_labels(bmi_text *text, bmi_gp_table table, int64_t most_id,
                             bmi_gp_catalog *catalog)
{
    int64_t count;
    BMI_TRY(bmi_gp_read_count(text, "labels", 0, &count));
    bmi_text_skip_line(text);
    for (int64_t n = 0; n < count; n++) {
        BMI_TRY(read_label(text, table, most_id, catalog));
    }
    return BM_OK;
}
