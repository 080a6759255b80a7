/* Every text format, saved as people and their editors save it, gives the same model. */
#include "model/model.h"
#include "parsers.h"
#include "testing.h"

#include <ctype.h>
#include <dirent.h>
#include <locale.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum habit {
    CRLF,
    BYTE_ORDER_MARK,
    UTF16_LITTLE,
    UTF16_BIG,
    TABS,
    BLANK_LINES,
    TRAILING_BLANKS,
    NO_LAST_NEWLINE,
    HABIT_COUNT
} habit;

/* YAML allows no tab in indentation, nor after the dash of an item. */
static bool may_be_tab(const char *text, size_t at)
{
    return at > 0 && text[at - 1] != '\n' && text[at - 1] != ' ' && text[at - 1] != '-';
}

static void save(const char *path, const char *text, size_t size, habit how)
{
    FILE *file = fopen(path, "wb");
    fputs(how == BYTE_ORDER_MARK ? "\xef\xbb\xbf"
          : how == UTF16_LITTLE  ? "\xff\xfe"
          : how == UTF16_BIG     ? "\xfe\xff"
                                 : "",
          file);
    for (size_t n = 0; n < size - (how == NO_LAST_NEWLINE); n++) {
        if (text[n] == '\n') {
            fputs(how == CRLF              ? "\r"
                  : how == BLANK_LINES     ? "\n"
                  : how == TRAILING_BLANKS ? "  "
                                           : "",
                  file);
        }
        bool as_tab = how == TABS && text[n] == ' ' && may_be_tab(text, n);
        unsigned char unit[3] = {0, as_tab ? '\t' : (unsigned char)text[n]};
        fwrite(unit + (how != UTF16_BIG), 1, how == UTF16_BIG || how == UTF16_LITTLE ? 2 : 1, file);
    }
    ck_assert_int_eq(fclose(file), 0);
}

static void assert_opens_as(const specimen *sample, const bm_model *clean, const char *what)
{
    bm_model *model;
    assert_that(specimen_open(sample, NULL, NULL, &model) == BM_OK, "%s: %s", what,
                bm_error_message());
    assert_same_topology(clean, model);
    assert_same_condition_names(clean, model);
    if (bm_model_has_points(clean)) {
        assert_same_points(clean, model);
    }
    bm_model_free(model);
}

static bm_model *open_clean(const specimen *sample)
{
    bm_model *lazy;
    bm_model *clean;
    assert_ok(sample->write(sample));
    assert_ok(specimen_open(sample, NULL, NULL, &lazy));
    assert_ok(bm_model_load(lazy, NULL, &clean));
    bm_model_free(lazy);
    return clean;
}

START_TEST(encodings_and_layout_do_not_matter)
{
    const specimen *sample = &specimens[_i];
    bm_model *clean = open_clean(sample);
    size_t size;
    char *text = get_file(sample->subject, &size);
    for (habit how = 0; how < HABIT_COUNT; how++) {
        save(sample->subject, text, size, how);
        assert_opens_as(sample, clean, (char[]){(char)('0' + how), '\0'});
    }
    free(text);
    bm_model_free(clean);
}
END_TEST

/* Names change with the case, so conditions are not compared. */
START_TEST(the_case_of_keywords_does_not_matter)
{
    const specimen *sample = &specimens[_i];
    bm_model *clean = open_clean(sample);
    size_t size;
    char *text = get_file(sample->subject, &size);
    for (int is_upper = 0; is_upper < 2; is_upper++) {
        for (size_t n = 0; n < size; n++) {
            text[n] = (char)(is_upper ? toupper(text[n]) : tolower(text[n]));
        }
        put_file(sample->subject, text, size);
        bm_model *model;
        assert_ok(specimen_open(sample, NULL, NULL, &model));
        ck_assert_int_eq(model->connections.count, clean->connections.count);
        ck_assert_int_eq(model->boundaries.count, clean->boundaries.count);
        ck_assert_int_eq(bm_model_variable_count(model), bm_model_variable_count(clean));
        assert_same_points(clean, model);
        bm_model_free(model);
    }
    free(text);
    bm_model_free(clean);
}
END_TEST

static const char *shouted(const char *name, char path[256])
{
    if (!name) {
        return NULL;
    }
    int start = snprintf(path, 256, "mes données/%s", name) - (int)strlen(name);
    for (char *letter = path + start + strcspn(name, "."); *letter; letter++) {
        *letter = (char)toupper(*letter);
    }
    return path;
}

START_TEST(odd_paths_and_upper_case_suffixes_do_not_matter)
{
    specimen moved = specimens[_i];
    bm_model *clean = open_clean(&moved);
    struct dirent **entries;
    int count = scandir(".", &entries, NULL, alphasort);
    ck_assert_int_eq(mkdir("mes données", 0700), 0);
    char paths[2][256];
    for (int n = 0; n < count; n++) {
        const char *name = entries[n]->d_name;
        ck_assert(*name == '.' || rename(name, shouted(name, paths[0])) == 0);
        free(entries[n]);
    }
    free(entries);
    moved.subject = shouted(moved.subject, paths[0]);
    moved.grid = shouted(moved.grid, paths[1]);
    assert_opens_as(&moved, clean, moved.subject);
    bm_model_free(clean);
}
END_TEST

START_TEST(a_decimal_comma_locale_does_not_matter)
{
    const specimen *sample = &specimens[_i];
    bm_model *clean = open_clean(sample);
    size_t size;
    char *plain = get_file(sample->subject, &size);
    ck_assert(setlocale(LC_NUMERIC, "comma") && *localeconv()->decimal_point == ',');
    assert_opens_as(sample, clean, "under the locale");
    assert_ok(sample->write(sample));
    char *local = get_file(sample->subject, &size);
    ck_assert_mem_eq(plain, local, size);
    free(plain);
    free(local);
    bm_model_free(clean);
}
END_TEST

START_TEST(decimal_commas_in_a_file_are_named)
{
    const specimen *sample = &specimens[_i];
    assert_ok(sample->write(sample));
    size_t size;
    char *text = get_file(sample->subject, &size);
    int commas = 0;
    bool in_comment = false;
    for (size_t n = 1; n < size; n++) {
        in_comment = text[n - 1] == '#' || (in_comment && text[n - 1] != '\n');
        if (!in_comment && text[n] == '.' && isdigit(text[n - 1]) && isdigit(text[n + 1])) {
            text[n] = ',';
            commas++;
        }
    }
    put_file(sample->subject, text, size);
    free(text);
    bm_model *model;
    ck_assert_int_eq(specimen_open(sample, NULL, NULL, &model), commas ? BM_ERROR_DATA : BM_OK);
    assert_contains(bm_error_message(), commas ? "decimal comma" : "");
    bm_model_free(model);
}
END_TEST

void add_tests(TCase *tests)
{
    for (int n = 0; n < specimen_count; n++) {
        if (strcmp(specimens[n].subject, "shapes.tin") != 0) { /* its blocking spells it out */
            tcase_add_loop_test(tests, odd_paths_and_upper_case_suffixes_do_not_matter, n, n + 1);
        }
        if (getenv("LOCPATH")) { /* set if the build could make the locale */
            tcase_add_loop_test(tests, a_decimal_comma_locale_does_not_matter, n, n + 1);
        }
        if (!specimens[n].is_binary) {
            tcase_add_loop_test(tests, encodings_and_layout_do_not_matter, n, n + 1);
        }
        if (!specimens[n].is_binary &&
            contains("tecplot nmf inp cfl3d plot3d_text plot3d_solution", specimens[n].parser)) {
            tcase_add_loop_test(tests, the_case_of_keywords_does_not_matter, n, n + 1);
        }
        /* In a .tin, commas separate the numbers. */
        if (!specimens[n].is_binary && strcmp(specimens[n].parser, "tin") != 0) {
            tcase_add_loop_test(tests, decimal_commas_in_a_file_are_named, n, n + 1);
        }
    }
}
