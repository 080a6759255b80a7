/* A YAML document as a read-only tree that knows its lines, at 16 bytes a node plus its text.
 *
 *     static const char *const keys[] = {"name", "size", NULL};
 *     BMI_TRY(bmi_yaml_check_keys(yaml, map, "a block", keys));
 *     BMI_TRY(bmi_yaml_require(yaml, map, "size", &node));
 *     BMI_TRY(bmi_yaml_integers(yaml, node, "the size", 3, 1, INT32_MAX, size));
 *     BMI_TRY(bmi_yaml_text(yaml, bmi_yaml_find(map, "name"), "a name", &name));
 *
 * Scalars stay text until a getter asks for a type, so a block may be called `no` or `1e3`. A
 * getter that is given no node succeeds and leaves its output alone, which suits optional keys.
 * Failures are BM_ERROR_DATA with the file and line: "expected WHAT (...), found ...". */
#ifndef BMI_YAML_TREE_H
#define BMI_YAML_TREE_H

#include "support/io/file.h"
#include "support/memory.h"

enum bmi_yaml_kind {
    BMI_YAML_NULL,   /* nothing, ~ or null */
    BMI_YAML_PLAIN,  /* any other scalar without quotes */
    BMI_YAML_QUOTED, /* a scalar that can only be text */
    BMI_YAML_LIST,
    BMI_YAML_MAP, /* its keys are scalars, and all differ */
};

/* An alias is a copy of its anchor's node, and shares the items. */
typedef struct bmi_yaml_node {
    union {
        const char *text;                  /* of a scalar: UTF-8, with no zero byte inside */
        const struct bmi_yaml_node *items; /* of a list; of a map, keys and values in turn */
    };
    int32_t count; /* bytes of a scalar, items of a list, pairs of a map */
    unsigned line : 28;
    unsigned may_be_decimals : 1; /* digits that follow a digit and a comma, as the 5 in [0,5] */
    unsigned kind : 3;
} bmi_yaml_node;

typedef struct bmi_yaml {
    bmi_yaml_node root; /* null if the file is empty */
    const char *path;
    bmi_arena arena;
} bmi_yaml;

/* Each reads one document, within BM_LIMIT_NESTING and BM_LIMIT_ALIASES. On failure there is
 * nothing to free. The path of a text is empty. */
bm_status bmi_yaml_read(bmi_file *file, const bm_context *context, bmi_yaml *yaml);
bm_status bmi_yaml_read_path(const char *path, const bm_context *context, bmi_yaml *yaml);
bm_status bmi_yaml_read_text(const char *text, const bm_context *context, bmi_yaml *yaml);
void bmi_yaml_free(bmi_yaml *yaml);

/* For an error that one of these nodes may explain, the words that point out a decimal comma; else
 * an empty text. */
const char *bmi_yaml_comma_hint(const bmi_yaml_node *nodes, int64_t count);

#define BMI_YAML_FAIL(yaml, node, ...)                                                             \
    BMI_FAIL_AT_LINE(BM_ERROR_DATA, (yaml)->path, (int64_t)(node)->line, __VA_ARGS__)

/* "expected WHAT, found" a description of the node. */
void bmi_yaml_record_expected(const bmi_yaml *yaml, const bmi_yaml_node *node, const char *what);
#define bmi_yaml_expected(yaml, node, what)                                                        \
    (bmi_yaml_record_expected(yaml, node, what), BM_ERROR_DATA)

/* Maps */

/* The value of a key; NULL if it is absent or `map` is no map. This looks at each key in turn. */
const bmi_yaml_node *bmi_yaml_find(const bmi_yaml_node *map, const char *key);

/* Like bmi_yaml_find(), but fails if the key is absent. */
bm_status bmi_yaml_require(const bmi_yaml *yaml, const bmi_yaml_node *map, const char *key,
                           const bmi_yaml_node **value);

/* Fails unless the node is a map whose keys are all in `known`, which ends with NULL. */
bm_status bmi_yaml_check_keys(const bmi_yaml *yaml, const bmi_yaml_node *map, const char *what,
                              const char *const *known);

/* Lists */

/* Fails unless the node is a list of `least` to `most` items. */
bm_status bmi_yaml_check_list(const bmi_yaml *yaml, const bmi_yaml_node *list, const char *what,
                              int64_t least, int64_t most);

/* For "one or several": the items of a list, the node itself if it is no list, none for NULL. */
const bmi_yaml_node *bmi_yaml_items(const bmi_yaml_node *node, int64_t *count);

/* Scalars */

bm_status bmi_yaml_text(const bmi_yaml *yaml, const bmi_yaml_node *node, const char *what,
                        const char **text);
bm_status bmi_yaml_integer(const bmi_yaml *yaml, const bmi_yaml_node *node, const char *what,
                           int64_t least, int64_t most, int64_t *value);
bm_status bmi_yaml_real(const bmi_yaml *yaml, const bmi_yaml_node *node, const char *what,
                        double *value); /* finite */
bm_status bmi_yaml_bool(const bmi_yaml *yaml, const bmi_yaml_node *node, const char *what,
                        bool *value);

/* Gives the place of the scalar among `choices`, which ends with NULL. Case is ignored. */
bm_status bmi_yaml_choice(const bmi_yaml *yaml, const bmi_yaml_node *node, const char *what,
                          const char *const *choices, int *choice);

/* Lists of exactly `count` numbers. */
bm_status bmi_yaml_integers(const bmi_yaml *yaml, const bmi_yaml_node *list, const char *what,
                            int64_t count, int64_t least, int64_t most, int64_t *values);
bm_status bmi_yaml_reals(const bmi_yaml *yaml, const bmi_yaml_node *list, const char *what,
                         int64_t count, double *values);

/* Whether the node is a whole number, which `value` then gets. It records no failure. */
bool bmi_yaml_is_integer(const bmi_yaml_node *node, int64_t *value);

#endif
