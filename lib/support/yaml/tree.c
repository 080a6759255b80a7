/* Builds the tree from libyaml's events. Finished nodes wait on a stack until their collection
 * ends, and then move side by side into the arena. */
#include "support/yaml/tree.h"

#include "support/integer.h"
#include "support/names.h"
#include "support/text/encoding.h"

#include <yaml.h>

enum { LAST_LINE = (1 << 28) - 1, FEW_KEYS = 12, EVENTS_PER_REPORT = 1 << 14 };

/* A reader may copy a text each time an alias leads to it, so a long one counts as many nodes. */
enum { BYTES_PER_NODE = 64 };

/* What a node amounts to once its aliases are followed. */
typedef struct extent {
    int64_t nodes;
    int64_t depth;
} extent;

typedef struct anchor {
    bmi_yaml_node node;
    extent extent; /* no nodes while the collection is still open */
} anchor;

typedef struct collection {
    bmi_yaml_node node;
    int64_t first_item; /* on the stack */
    int64_t anchor;     /* -1 for none */
    extent extent;
} collection;

typedef struct loader {
    bmi_yaml *yaml;
    const bm_context *context;
    yaml_parser_t parser;
    const char *text;
    int64_t size;
    BMI_LIST(bmi_yaml_node) stack;
    BMI_LIST(collection) open;
    BMI_LIST(anchor) anchors;
    bmi_names anchor_numbers;
    int64_t aliased_nodes;
    size_t after_comma; /* where a scalar starts if one character parts it from a digit; or 0 */
} loader;

static bmi_yaml_node node_at(const yaml_event_t *event, unsigned kind)
{
    size_t line = event->start_mark.line < LAST_LINE ? event->start_mark.line + 1 : LAST_LINE;
    return (bmi_yaml_node){.text = "", .line = line & LAST_LINE, .kind = kind & 7};
}

/* An anchor that is set again replaces the earlier one. */
static bm_status open_anchor(loader *self, const yaml_char_t *given, int64_t *number)
{
    const char *name = (const char *)given;
    *number = name ? bmi_names_find(&self->anchor_numbers, name) : -1;
    if (name && *number < 0) {
        *number = self->anchors.count;
        BMI_TRY(BMI_PUSH(&self->anchors, (anchor){0}));
        BMI_TRY(bmi_names_set(&self->anchor_numbers, name, *number));
    }
    if (name) {
        self->anchors.items[*number].extent.nodes = 0;
    }
    return BM_OK;
}

static bm_status add_node(loader *self, bmi_yaml_node node, extent size, int64_t anchor_number)
{
    if (anchor_number >= 0) {
        self->anchors.items[anchor_number].node = node;
        self->anchors.items[anchor_number].extent = size;
    }
    if (self->open.count > 0) {
        extent *parent = &self->open.items[self->open.count - 1].extent;
        parent->nodes = bmi_add_capped(parent->nodes, size.nodes);
        parent->depth = bmi_max(parent->depth, size.depth + 1);
    }
    return BMI_PUSH(&self->stack, node);
}

static bool is_null(const char *text)
{
    return !*text || strcmp(text, "~") == 0 || strcmp(text, "null") == 0 ||
           strcmp(text, "Null") == 0 || strcmp(text, "NULL") == 0;
}

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static bm_status add_scalar(loader *self, const yaml_event_t *event)
{
    const char *text = (const char *)event->data.scalar.value;
    const char *tag = (const char *)event->data.scalar.tag;
    size_t length = event->data.scalar.length;
    bool plain = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
                 !(tag && strcmp(tag, YAML_STR_TAG) == 0);
    bmi_yaml_node node = node_at(event, !plain          ? BMI_YAML_QUOTED
                                        : is_null(text) ? BMI_YAML_NULL
                                                        : BMI_YAML_PLAIN);
    if (length > INT32_MAX || memchr(text, 0, length)) {
        return BMI_YAML_FAIL(self->yaml, &node, "a text has a zero character, or is too long");
    }
    node.count = (int32_t)length;
    node.may_be_decimals = plain && is_digit(*text) && self->after_comma > 0 &&
                           event->start_mark.index == self->after_comma;
    self->after_comma =
        plain && length > 0 && is_digit(text[length - 1]) ? event->end_mark.index + 1 : 0;
    node.text = bmi_arena_text(&self->yaml->arena, text, length);
    int64_t number = -1;
    BMI_TRY(node.text ? open_anchor(self, event->data.scalar.anchor, &number) : BM_ERROR_MEMORY);
    return add_node(self, node, (extent){1 + node.count / BYTES_PER_NODE, 0}, number);
}

static bm_status check_limit(const loader *self, const yaml_event_t *event, bm_limit limit,
                             int64_t value)
{
    return bmi_blame(bmi_check_limit(self->context, limit, value), self->yaml->path,
                     (int64_t)event->start_mark.line + 1, -1);
}

static bm_status add_alias(loader *self, const yaml_event_t *event)
{
    const char *name = (const char *)event->data.alias.anchor;
    bmi_yaml_node place = node_at(event, BMI_YAML_NULL);
    int64_t number = bmi_names_find(&self->anchor_numbers, name);
    if (number < 0 || self->anchors.items[number].extent.nodes == 0) {
        return BMI_YAML_FAIL(self->yaml, &place, "the alias '*%.64s' %s", name,
                             number < 0 ? "has no anchor before it" : "lies inside its own anchor");
    }
    anchor found = self->anchors.items[number];
    self->aliased_nodes = bmi_add_capped(self->aliased_nodes, found.extent.nodes);
    BMI_TRY(check_limit(self, event, BM_LIMIT_ALIASES, self->aliased_nodes));
    BMI_TRY(check_limit(self, event, BM_LIMIT_NESTING, self->open.count + found.extent.depth));
    found.node.line = place.line;
    return add_node(self, found.node, found.extent, -1);
}

static bm_status open_collection(loader *self, const yaml_event_t *event, unsigned kind,
                                 const yaml_char_t *anchor_name)
{
    BMI_TRY(check_limit(self, event, BM_LIMIT_NESTING, self->open.count + 1));
    collection opened = {node_at(event, kind), self->stack.count, -1, {1, 1}};
    BMI_TRY(open_anchor(self, anchor_name, &opened.anchor));
    return BMI_PUSH(&self->open, opened);
}

static bm_status refuse_repeat(const loader *self, const bmi_yaml_node *earlier,
                               const bmi_yaml_node *key)
{
    if (strcmp(earlier->text, key->text) != 0) {
        return BM_OK;
    }
    return BMI_YAML_FAIL(self->yaml, key, "the key '%.64s' was given already, in line %d%s",
                         key->text, (int)earlier->line, bmi_yaml_comma_hint(key, 1));
}

static bm_status check_pairs(const loader *self, const bmi_yaml_node *items, int64_t pairs,
                             bmi_names *seen)
{
    for (int64_t n = 0; n < pairs; n++) {
        const bmi_yaml_node *key = &items[2 * n];
        if (key->kind >= BMI_YAML_LIST) {
            return bmi_yaml_expected(self->yaml, key, "a word as a key");
        }
        if (pairs <= FEW_KEYS) {
            for (int64_t m = 0; m < n; m++) {
                BMI_TRY(refuse_repeat(self, &items[2 * m], key));
            }
            continue;
        }
        int64_t earlier = bmi_names_find(seen, key->text);
        BMI_TRY(earlier >= 0 ? refuse_repeat(self, &items[2 * earlier], key) : BM_OK);
        BMI_TRY(bmi_names_set(seen, key->text, n));
    }
    return BM_OK;
}

static bm_status close_collection(loader *self)
{
    collection done = self->open.items[--self->open.count];
    int64_t count = self->stack.count - done.first_item;
    if (count > INT32_MAX) {
        return BMI_YAML_FAIL(self->yaml, &done.node, "a list or a map is too long");
    }
    bmi_yaml_node *items = bmi_arena_alloc(&self->yaml->arena, count, sizeof *items);
    if (!items) {
        return BM_ERROR_MEMORY;
    }
    for (int64_t n = 0; n < count; n++) {
        items[n] = self->stack.items[done.first_item + n];
    }
    self->stack.count = done.first_item;
    done.node.items = items;
    done.node.count = (int32_t)(done.node.kind == BMI_YAML_MAP ? count / 2 : count);
    if (done.node.kind == BMI_YAML_MAP) {
        bmi_names seen = {0};
        bm_status status = check_pairs(self, items, done.node.count, &seen);
        bmi_names_free(&seen);
        BMI_TRY(status);
    }
    return add_node(self, done.node, done.extent, done.anchor);
}

/* A line of dashes at the end of a file starts a second document, but an empty one. */
static bm_status end_document(loader *self)
{
    const bmi_yaml_node *root = &self->stack.items[--self->stack.count];
    if (root->kind != BMI_YAML_NULL && self->yaml->root.kind != BMI_YAML_NULL) {
        return BMI_YAML_FAIL(self->yaml, root, "expected one document, found a second");
    }
    self->yaml->root = root->kind != BMI_YAML_NULL ? *root : self->yaml->root;
    return BM_OK;
}

static bm_status take_event(loader *self, const yaml_event_t *event)
{
    switch (event->type) {
    case YAML_SCALAR_EVENT:
        return add_scalar(self, event);
    case YAML_ALIAS_EVENT:
        return add_alias(self, event);
    case YAML_SEQUENCE_START_EVENT:
        return open_collection(self, event, BMI_YAML_LIST, event->data.sequence_start.anchor);
    case YAML_MAPPING_START_EVENT:
        return open_collection(self, event, BMI_YAML_MAP, event->data.mapping_start.anchor);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
        return self->open.count > 0 ? close_collection(self) : BM_OK;
    case YAML_DOCUMENT_END_EVENT:
        return self->stack.count > 0 ? end_document(self) : BM_OK;
    default:
        return BM_OK;
    }
}

/* Text that is pasted from a web page often has no-break spaces, which look like blanks. Gives the
 * first line up to `last` that has one where YAML needs a blank, or 0. */
static int64_t find_no_break_space(const loader *self, int64_t last)
{
    int64_t line = 1;
    for (int64_t n = 1; n + 1 < self->size && line <= last; n++) {
        line += self->text[n - 1] == '\n';
        if (memcmp(self->text + n, "\xc2\xa0", 2) == 0 && strchr("\n:-", self->text[n - 1])) {
            return line <= last ? line : 0;
        }
    }
    return 0;
}

static bm_status parser_failure(const loader *self)
{
    const yaml_parser_t *parser = &self->parser;
    const char *path = self->yaml->path;
    if (parser->error == YAML_MEMORY_ERROR || !parser->problem) {
        return BMI_FAIL_IN(BM_ERROR_MEMORY, path, "out of memory");
    }
    if (parser->error == YAML_READER_ERROR) {
        return BMI_FAIL_AT_BYTE(BM_ERROR_DATA, path, (int64_t)parser->problem_offset,
                                "not YAML: %s", parser->problem);
    }
    int64_t line = (int64_t)parser->problem_mark.line + 1;
    int64_t pasted = find_no_break_space(self, line);
    if (pasted > 0) {
        return BMI_FAIL_AT_LINE(BM_ERROR_DATA, path, pasted,
                                "not YAML: found a no-break space; type a plain blank");
    }
    bool at_tab = parser->buffer.pointer < parser->buffer.last && *parser->buffer.pointer == '\t';
    if (at_tab || !parser->context) {
        return BMI_FAIL_AT_LINE(BM_ERROR_DATA, path, line, "not YAML: %s",
                                at_tab ? "found a tab; indent with blanks" : parser->problem);
    }
    return BMI_FAIL_AT_LINE(BM_ERROR_DATA, path, line, "not YAML: %s, %s that starts in line %zu",
                            parser->problem, parser->context, parser->context_mark.line + 1);
}

static bm_status take_events(loader *self)
{
    yaml_parser_set_input_string(&self->parser, (const unsigned char *)self->text,
                                 (size_t)self->size);
    for (int64_t n = 1;; n++) {
        yaml_event_t event;
        if (!yaml_parser_parse(&self->parser, &event)) {
            return parser_failure(self);
        }
        bool is_last = event.type == YAML_STREAM_END_EVENT || event.type == YAML_NO_EVENT;
        bm_status status = take_event(self, &event);
        yaml_event_delete(&event);
        if (status != BM_OK || is_last) {
            return status;
        }
        if (n % EVENTS_PER_REPORT == 0) {
            BMI_TRY(
                bmi_progress(self->context, "reading", (int64_t)self->parser.offset, self->size));
        }
    }
}

static bm_status load(loader *self)
{
    if (!yaml_parser_initialize(&self->parser)) {
        return BMI_FAIL_IN(BM_ERROR_MEMORY, self->yaml->path, "out of memory");
    }
    bm_status status = take_events(self);
    yaml_parser_delete(&self->parser);
    free(self->stack.items);
    free(self->open.items);
    free(self->anchors.items);
    bmi_names_free(&self->anchor_numbers);
    return status;
}

bm_status bmi_yaml_read(bmi_file *file, const bm_context *context, bmi_yaml *yaml)
{
    const char *path = bmi_file_path(file);
    *yaml = (bmi_yaml){.root = {.text = "", .line = 1}};
    yaml->path = bmi_arena_text(&yaml->arena, path, strlen(path));
    loader self = {.yaml = yaml, .context = context};
    char *text = NULL;
    bm_status status = yaml->path ? bmi_file_as_utf8(file, &text, &self.size) : BM_ERROR_MEMORY;
    if (status == BM_OK) {
        self.text = text;
        status = load(&self);
        free(text);
    }
    if (status != BM_OK) {
        bmi_yaml_free(yaml);
    }
    return status;
}

bm_status bmi_yaml_read_path(const char *path, const bm_context *context, bmi_yaml *yaml)
{
    bmi_file *file;
    *yaml = (bmi_yaml){0};
    BMI_TRY(bmi_file_open(path, context, &file));
    bm_status status = bmi_yaml_read(file, context, yaml);
    bmi_file_release(file);
    return status;
}

bm_status bmi_yaml_read_text(const char *text, const bm_context *context, bmi_yaml *yaml)
{
    bmi_file *file;
    *yaml = (bmi_yaml){0};
    char *copy = bmi_copy_text(text);
    BMI_TRY(copy ? bmi_file_from_memory("", copy, (int64_t)strlen(text), &file) : BM_ERROR_MEMORY);
    bm_status status = bmi_yaml_read(file, context, yaml);
    bmi_file_release(file);
    return status;
}

void bmi_yaml_free(bmi_yaml *yaml)
{
    bmi_arena_free(&yaml->arena);
    *yaml = (bmi_yaml){0};
}
