/* What the tests of the YAML format share. */
#ifndef YAML_SAME_H
#define YAML_SAME_H

#include "model/blocking/blocking.h"
#include "model/model.h"
#include "testing.h"

bm_model *open_file(const char *path);
bm_model *open_source_file(const char *path); /* within the source tree */
void save_as(const bm_model *model, const char *path, const char *setting); /* which may be NULL */

/* Each asserts that every field is the same, bit for bit. */
void assert_same_model(const bm_model *a, const bm_model *b);
void assert_same_blocking(const bm_blocking *a, const bm_blocking *b);

/* A file that differs from a sound one in one place, and what reading it must say. */
typedef struct mistake {
    const char *right;
    const char *wrong;
    int line; /* 0 if the message is about another file */
    const char *words;
} mistake;

void assert_refused(const char *sound, mistake made);

/* Asserts that the file fails to open wherever it is cut, but for its last line end. */
void assert_cuts_are_refused(const char *path);

#endif
