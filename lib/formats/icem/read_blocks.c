/* Reads blocks and faces, in today's form and in the older one with a hexa to a line. */
#include "formats/icem/blk.h"
#include "support/integer.h"
#include "support/number/number.h"

/* A block as the file has it: a 2-D one still has two layers of vertices. */
typedef struct record {
    bmi_superblock block;
    int64_t marked;
    int64_t blanked;
    int64_t group;
    int64_t flat_class[3];
} record;

static bm_status read_numbers(blk_reader *self, int64_t count, const char *what, int64_t least,
                              int64_t **numbers)
{
    if (count > bmi_text_remaining(self->text) / 2 + 1) {
        return BMI_TEXT_FAIL(self->text, "the file is too short for %" PRId64 " more numbers",
                             count);
    }
    BMI_TRY(BMI_BLOCKING_NEW(self->blocking, *numbers, count));
    for (int64_t n = 0; n < count; n++) {
        BMI_TRY(bmi_text_integer(self->text, what, least, BMI_BLOCKING_MOST, &(*numbers)[n]));
    }
    return BM_OK;
}

static bm_status read_class(blk_reader *self, record *into, int axis, int64_t layer)
{
    const char *word = bmi_text_peek(self->text);
    int64_t parts[3] = {0};
    if (!word || bmi_blk_parse_parts(word, parts) < 2 || parts[2] < 0 || parts[2] > 1) {
        return bmi_text_expected(self->text, "an edge class such as 0:1:0");
    }
    bmi_text_next(self->text);
    if (axis == self->blocking->dimension) {
        memcpy(into->flat_class, parts, sizeof parts);
        return BM_OK;
    }
    int64_t index = bmi_blk_class_at(self->blocking, &self->class_table, parts[0], parts[1]);
    if (index < 0 || !(into->block.dead || self->class_counted.items[index])) {
        return BMI_TEXT_FAIL(self->text, "its class %" PRId64 ":%" PRId64 " %s", parts[0], parts[1],
                             index < 0 ? "is not among those of GRID" : "has fewer than 2 nodes");
    }
    into->block.classes[axis][layer] = (bmi_class_use){index, parts[2]};
    return BM_OK;
}

static bm_status read_classes(blk_reader *self, record *into)
{
    for (int a = 0; a < 3; a++) {
        BMI_TRY(BMI_BLOCKING_NEW(self->blocking, into->block.classes[a], into->block.size[a] - 1));
        for (int64_t n = 0; n < into->block.size[a] - 1; n++) {
            BMI_TRY(read_class(self, into, a, n));
        }
    }
    return BM_OK;
}

/* `first` is the number that the file gives its first family. */
static bm_status read_material(blk_reader *self, int64_t first, bmi_superblock *block)
{
    const bm_blocking *blocking = self->blocking;
    int64_t material;
    BMI_TRY(bmi_text_integer(self->text, "a material among the families", -1,
                             blocking->families.count - 1 + first, &material));
    block->material = material < first ? 0 : material + 1 - first;
    block->dead =
        block->material == 0 || bmi_blk_is_void(blocking->families.items[block->material - 1].name);
    return BM_OK;
}

/* "3" or "1/4". */
static bm_status read_refinement(bmi_text *text, int64_t refinement[3])
{
    for (int a = 0; a < 3; a++) {
        const char *word = bmi_text_peek(text);
        bool coarser = word && strncmp(word, "1/", 2) == 0;
        const char *last = word ? word + strlen(word) : NULL;
        if (!word || bmi_parse_integer(word + (coarser ? 2 : 0), last, &refinement[a]) != last ||
            refinement[a] < 1 || refinement[a] > BMI_BLOCKING_MOST) {
            return bmi_text_expected(text, "a refinement such as 2 or 1/2");
        }
        refinement[a] = coarser ? -refinement[a] : refinement[a];
        bmi_text_next(text);
    }
    return BM_OK;
}

/* Where a record goes wrong, a word in the rest of it may tell that it is of another kind. */
static bm_status explain(blk_reader *self, bm_status status, int64_t id)
{
    int64_t line = bmi_text_line(self->text);
    const char *word = NULL;
    for (int n = 0; status == BM_ERROR_DATA && n < 16 && (word = bmi_text_next(self->text)); n++) {
        if (bmi_blk_is_unstructured(word)) {
            return BMI_FAIL_AT_LINE(BM_ERROR_UNSUPPORTED, bmi_text_path(self->text), line,
                                    "block %" PRId64 " is a free or swept block ('%.32s'), which "
                                    "has no structured grid; only mapped blocks can be meshed",
                                    id, word);
        }
    }
    return bmi_explain(status, "block %" PRId64, id);
}

static bm_status keep_record(blk_reader *self, record *stated)
{
    bmi_superblock *block = &stated->block;
    bool flat = self->blocking->dimension == 2;
    BMI_TRY(bmi_blk_add_number(self, block->id));
    BMI_TRY(bmi_blk_add_number(self, stated->marked));
    BMI_TRY(bmi_blk_add_number(self, stated->blanked));
    BMI_TRY(bmi_blk_add_number(self, stated->group));
    if (flat) {
        for (int n = 0; n < 3; n++) {
            BMI_TRY(bmi_blk_add_number(self, stated->flat_class[n]));
        }
        BMI_TRY(bmi_blk_add_number(self, block->refinement[2]));
        block->size[2] = 1;
        block->refinement[2] = 0;
    }
    BMI_TRY(bmi_blk_keep(self, BLK_BLOCKS));
    BMI_TRY(bmi_check_limit(self->context, BM_LIMIT_BLOCKS, self->blocking->superblocks.count + 1));
    return BMI_PUSH(&self->blocking->superblocks, *block);
}

static bm_status read_output_blocks(blk_reader *self, bmi_superblock *block)
{
    int64_t count = bmi_superblock_hexa_count(block);
    if (bmi_text_accept(self->text, "{")) {
        BMI_TRY(read_numbers(self, count, "an output block", -1, &block->output_blocks));
        return bmi_text_expect(self->text, "}");
    }
    int64_t common;
    BMI_TRY(bmi_text_integer(self->text, "an output block", -1, BMI_BLOCKING_MOST, &common));
    BMI_TRY(BMI_BLOCKING_NEW(self->blocking, block->output_blocks, count));
    for (int64_t n = 0; n < count; n++) {
        block->output_blocks[n] = common;
    }
    return BM_OK;
}

static bm_status read_superblock_body(blk_reader *self, record *into)
{
    bmi_text *text = self->text;
    bmi_superblock *block = &into->block;
    int64_t count = 1;
    for (int a = 0; a < 3; a++) {
        int64_t most = a < self->blocking->dimension ? bmi_text_remaining(text) / 4 + 2 : 2;
        BMI_TRY(bmi_text_integer(text, "a number of vertices", 2, most, &block->size[a]));
        count = bmi_multiply_capped(count, block->size[a]);
    }
    BMI_TRY(read_material(self, 1, block));
    BMI_TRY(read_classes(self, into));
    BMI_TRY(bmi_text_expect(text, "{"));
    BMI_TRY(read_numbers(self, count, "a vertex number", 0, &block->vertices));
    BMI_TRY(bmi_text_expect(text, "}"));
    BMI_TRY(read_output_blocks(self, block));
    BMI_TRY(bmi_text_integer(text, "a flag", 0, INT32_MAX, &into->marked));
    BMI_TRY(bmi_text_integer(text, "a flag", 0, INT32_MAX, &into->blanked));
    if (bmi_text_accept(text, "}")) {
        return BM_OK;
    }
    BMI_TRY(read_refinement(text, block->refinement));
    return bmi_text_expect(text, "}");
}

bm_status bmi_blk_read_superblock(blk_reader *reader)
{
    record stated = {0};
    bmi_text_set_line_wise(reader->text, false);
    BMI_TRY(bmi_text_expect(reader->text, "{"));
    stated.block.line = bmi_text_line(reader->text);
    int64_t *id = &stated.block.id;
    BMI_TRY(bmi_text_integer(reader->text, "a block's id", 0, BMI_BLOCKING_MOST, id));
    stated.group = *id;
    BMI_TRY(explain(reader, read_superblock_body(reader, &stated), *id));
    return keep_record(reader, &stated);
}

/* `first` is as for a material. */
static bm_status read_flag(blk_reader *self, int64_t first, bmi_face_mark *mark)
{
    int64_t flag;
    BMI_TRY(bmi_text_integer(self->text, "a face's family or flag", -BMI_FACE_NAMED,
                             bmi_max(self->blocking->families.count - 1 + first, 0), &flag));
    mark->family = flag > 0 ? flag + 1 - first : 0;
    mark->rule = flag < 0 ? (bmi_face_rule)-flag : BMI_FACE_USUAL;
    mark->line = bmi_text_line(self->text);
    return BM_OK;
}

bm_status bmi_blk_read_superface(blk_reader *reader)
{
    bmi_text *text = reader->text;
    bmi_face_mark mark = {0};
    bmi_text_set_line_wise(text, false);
    BMI_TRY(bmi_text_expect(text, "{"));
    for (int d = 0; d < 2; d++) {
        BMI_TRY(
            bmi_text_integer(text, "a number of vertices", 2, BMI_BLOCKING_MOST, &mark.size[d]));
    }
    BMI_TRY(read_flag(reader, 1, &mark));
    BMI_TRY(
        read_numbers(reader, mark.size[0] * mark.size[1], "a vertex number", 0, &mark.vertices));
    BMI_TRY(BMI_PUSH(&reader->blocking->faces, mark));
    return bmi_text_expect(text, "}");
}

static bm_status read_face_flags(blk_reader *self, const bmi_superblock *block)
{
    for (int face = 0; face < 6; face++) {
        bmi_face_mark mark = {.size = {2, 2}};
        BMI_TRY(read_flag(self, 0, &mark));
        if (mark.family == 0 && mark.rule == BMI_FACE_USUAL) {
            continue;
        }
        BMI_TRY(BMI_BLOCKING_NEW(self->blocking, mark.vertices, 4));
        for (int corner = 0, n = 0; corner < 8; corner++) {
            if ((corner >> face / 2 & 1) == face % 2) {
                mark.vertices[n++] = block->vertices[corner];
            }
        }
        BMI_TRY(BMI_PUSH(&self->blocking->faces, mark));
    }
    return BM_OK;
}

static bm_status read_element_body(blk_reader *self, record *into)
{
    bmi_text *text = self->text;
    bmi_superblock *block = &into->block;
    int64_t bits;
    BMI_TRY(bmi_text_integer(text, "the marks", 0, INT32_MAX, &bits));
    block->line = bmi_text_line(text);
    into->marked = bits & 1;
    into->blanked = bits >> 1;
    BMI_TRY(read_numbers(self, 1, "an output block", -1, &block->output_blocks));
    BMI_TRY(read_material(self, 0, block));
    BMI_TRY(read_numbers(self, 8, "a vertex number", 0, &block->vertices));
    BMI_TRY(bmi_text_integer(text, "a block number", -1, BMI_BLOCKING_MOST, &into->group));
    BMI_TRY(read_classes(self, into));
    bmi_text_place rest = bmi_text_tell(text);
    int words = 0;
    for (const char *word; words < 10 && (word = bmi_text_next(text)) && *word != '}'; words++) {
    }
    bmi_text_seek(text, rest);
    BMI_TRY(words > 3 ? read_face_flags(self, block) : BM_OK);
    BMI_TRY(words != 0 && words != 6 ? read_refinement(text, block->refinement) : BM_OK);
    return words > 9 ? bmi_text_end_line(text) : BM_OK;
}

bm_status bmi_blk_read_element(blk_reader *reader)
{
    record stated = {.block = {.id = reader->blocking->superblocks.count, .size = {2, 2, 2}}};
    BMI_TRY(explain(reader, read_element_body(reader, &stated), stated.block.id));
    return keep_record(reader, &stated);
}
