/* Writes blocks and faces, in today's form and in the older one. */
#include "formats/icem/blk.h"
#include "support/number/number.h"

/* What the note of a block holds, in order. */
enum { MARKED, BLANKED, GROUP, FLAT_AXIS, FLAT_INDEX, FLAT_REVERSED, FLAT_REFINEMENT, EXTRAS };

static void find_extras(const blk_writer *self, const bmi_superblock *block, int64_t extras[EXTRAS])
{
    const int64_t usual[EXTRAS] = {[MARKED] = 1, [GROUP] = block->id, [FLAT_AXIS] = self->third};
    const char *at = bmi_blk_noted(self, BLK_BLOCKS, "", "%" PRId64, block->id);
    const char *last = at + strlen(at);
    for (int n = 0; n < EXTRAS; n++) {
        at = at ? bmi_parse_integer(at + strspn(at, " "), last, &extras[n]) : NULL;
        int64_t least = n == GROUP ? -1 : n == FLAT_REFINEMENT ? -BMI_BLOCKING_MOST : 0;
        int64_t most = n == FLAT_REVERSED ? 1 : BMI_BLOCKING_MOST;
        extras[n] = at && extras[n] >= least && extras[n] <= most ? extras[n] : usual[n];
    }
}

static void put_number(blk_writer *self, int64_t number)
{
    bmi_sink_char(self->sink, ' ');
    bmi_sink_integer(self->sink, number);
}

static void put_material(blk_writer *self, const bmi_superblock *block)
{
    const bmi_family *families = self->blocking->families.items;
    bool named = block->material > 0 &&
                 (!block->dead || bmi_blk_is_void(families[block->material - 1].name));
    put_number(self, named ? block->material + self->shift : -1);
}

static void put_classes(blk_writer *self, const bmi_superblock *block, const int64_t extras[EXTRAS])
{
    for (int a = 0; a < 3; a++) {
        for (int64_t n = 0; n < block->size[a] - 1; n++) {
            bmi_class_use use = block->classes[a][n];
            bmi_station station = self->blocking->classes.items[use.index].station;
            bmi_sink_format(self->sink, " %" PRId32 ":%" PRId32 ":%d", station.axis, station.index,
                            use.reversed);
        }
    }
    if (block->size[2] == 1) {
        bmi_sink_format(self->sink, " %" PRId64 ":%" PRId64 ":%" PRId64, extras[FLAT_AXIS],
                        extras[FLAT_INDEX], extras[FLAT_REVERSED]);
    }
}

/* A flat block or face has its vertices twice. */
static void put_vertices(blk_writer *self, const int64_t *vertices, int64_t count, bool flat)
{
    for (int64_t n = 0; n < (flat ? 2 : 1) * count; n++) {
        bmi_sink_text(self->sink, n > 0 && n % 12 == 0 ? "\n" : "");
        put_number(self, vertices[n % count]);
    }
}

static void put_refinement(blk_writer *self, const bmi_superblock *block,
                           const int64_t extras[EXTRAS])
{
    int64_t values[3] = {block->refinement[0], block->refinement[1],
                         block->size[2] == 1 ? extras[FLAT_REFINEMENT] : block->refinement[2]};
    for (int a = 0; a < 3 && (values[0] || values[1] || values[2]); a++) {
        bmi_sink_text(self->sink, values[a] < 0 ? " 1/" : " ");
        bmi_sink_integer(self->sink, values[a] < 0 ? -values[a] : values[a] ? values[a] : 1);
    }
}

static void put_output_blocks(blk_writer *self, const bmi_superblock *block)
{
    int64_t count = block->output_blocks ? bmi_superblock_hexa_count(block) : 0;
    bool mixed = false;
    for (int64_t n = 1; n < count; n++) {
        mixed = mixed || block->output_blocks[n] != block->output_blocks[0];
    }
    if (mixed) {
        bmi_sink_text(self->sink, " {");
        put_vertices(self, block->output_blocks, count, false);
        bmi_sink_text(self->sink, " }");
    } else {
        put_number(self, count ? block->output_blocks[0] : block->id);
    }
}

bm_status bmi_blk_write_superblocks(blk_writer *writer)
{
    for (int64_t n = 0; n < writer->blocking->superblocks.count; n++) {
        const bmi_superblock *block = &writer->blocking->superblocks.items[n];
        bool flat = block->size[2] == 1;
        int64_t extras[EXTRAS];
        find_extras(writer, block, extras);
        bmi_sink_format(writer->sink, "{ %" PRId64 " %" PRId64 " %" PRId64 " %" PRId64, block->id,
                        block->size[0], block->size[1], flat ? 2 : block->size[2]);
        put_material(writer, block);
        put_classes(writer, block, extras);
        bmi_sink_text(writer->sink, " {");
        put_vertices(writer, block->vertices, bmi_superblock_vertex_count(block), flat);
        bmi_sink_text(writer->sink, " }");
        put_output_blocks(writer, block);
        put_number(writer, extras[MARKED]);
        put_number(writer, extras[BLANKED]);
        put_refinement(writer, block, extras);
        bmi_sink_text(writer->sink, " }\n");
    }
    return BM_OK;
}

static int64_t flag_of(const bmi_face_mark *mark)
{
    return mark->family && mark->rule != BMI_FACE_LEFT_ALONE ? mark->family : -(int64_t)mark->rule;
}

bm_status bmi_blk_write_superfaces(blk_writer *writer)
{
    for (int64_t n = 0; n < writer->blocking->faces.count; n++) {
        const bmi_face_mark *mark = &writer->blocking->faces.items[n];
        bool flat = mark->size[1] == 1;
        bmi_sink_format(writer->sink, "{ %" PRId64 " %" PRId64 " %" PRId64 "\n", mark->size[0],
                        flat ? 2 : mark->size[1], flag_of(mark));
        put_vertices(writer, mark->vertices, mark->size[0] * mark->size[1], flat);
        bmi_sink_text(writer->sink, " }\n");
    }
    return BM_OK;
}

/* The same for the corners of a face in any order. Two faces share it once in 2^64. */
static uint64_t face_key(const int64_t *vertices, int64_t along, int64_t across)
{
    return bmi_hash_step(0, vertices[0]) + bmi_hash_step(0, vertices[along]) +
           bmi_hash_step(0, vertices[across]) + bmi_hash_step(0, vertices[along + across]);
}

static bm_status index_marks(blk_writer *self)
{
    for (int64_t n = self->blocking->faces.count - 1; n >= 0; n--) {
        const bmi_face_mark *mark = &self->blocking->faces.items[n];
        int64_t row = mark->size[1] > 1 ? mark->size[0] : 0;
        for (int64_t v = 0; flag_of(mark) && v + row < mark->size[0] * mark->size[1]; v++) {
            if ((v + 1) % mark->size[0] != 0) {
                BMI_TRY(bmi_table_add(&self->mark_table, face_key(mark->vertices + v, 1, row), n));
            }
        }
    }
    return BM_OK;
}

static void put_face_flags(blk_writer *self, const bmi_superblock *block)
{
    const int64_t steps[3] = {1, 2, block->size[2] > 1 ? 4 : 0};
    for (int face = 0; face < 6; face++) {
        int axis = face / 2;
        uint64_t key = face_key(block->vertices + face % 2 * steps[axis], steps[(axis + 1) % 3],
                                steps[(axis + 2) % 3]);
        int64_t cursor = 0;
        int64_t n =
            steps[axis] || face % 2 == 0 ? bmi_table_next(&self->mark_table, key, &cursor) : -1;
        int64_t flag = n >= 0 ? flag_of(&self->blocking->faces.items[n]) : 0;
        put_number(self, flag > 0 ? flag + self->shift : flag);
    }
}

static void put_element(blk_writer *self, const bmi_superblock *hexa)
{
    int64_t extras[EXTRAS];
    find_extras(self, hexa, extras);
    bmi_sink_integer(self->sink, (extras[MARKED] & 1) + 2 * extras[BLANKED]);
    put_output_blocks(self, hexa);
    put_material(self, hexa);
    put_vertices(self, hexa->vertices, bmi_superblock_vertex_count(hexa), hexa->size[2] == 1);
    put_number(self, extras[GROUP]);
    put_classes(self, hexa, extras);
    put_face_flags(self, hexa);
    put_refinement(self, hexa, extras);
    bmi_sink_char(self->sink, '\n');
}

/* Hexa `n` as a block of its own, which keeps its vertices in `corners`. */
static bmi_superblock hexa_of(const bmi_superblock *block, int64_t n, int64_t corners[8])
{
    bmi_superblock hexa = *block;
    hexa.vertices = corners;
    hexa.output_blocks = block->output_blocks ? block->output_blocks + n : NULL;
    int64_t first[3] = {0};
    for (int a = 0; a < 3 && block->size[a] > 1; a++) {
        first[a] = n % (block->size[a] - 1);
        n /= block->size[a] - 1;
        hexa.size[a] = 2;
        hexa.classes[a] += first[a];
    }
    for (int c = 0; c < bmi_superblock_vertex_count(&hexa); c++) {
        int64_t at[3] = {first[0] + c % 2, first[1] + c / 2 % 2, first[2] + c / 4};
        corners[c] = bmi_superblock_vertex(block, at);
    }
    return hexa;
}

/* A vertex of the hexa that has no coordinates, or -1. */
static int64_t hidden_vertex(const blk_writer *self, const bmi_superblock *hexa)
{
    for (int64_t c = 0; c < bmi_superblock_vertex_count(hexa); c++) {
        if (!bmi_blocking_vertex(self->blocking, hexa->vertices[c])) {
            return hexa->vertices[c];
        }
    }
    return -1;
}

/* The hexas of a merged block share its id as their block number. */
static bm_status put_elements(blk_writer *self, const bmi_superblock *block)
{
    int64_t count = bmi_superblock_hexa_count(block);
    self->unmerged += count > 1 && !block->dead;
    for (int64_t n = 0; n < count; n++) {
        int64_t corners[8];
        bmi_superblock hexa = hexa_of(block, n, corners);
        int64_t hidden = count > 1 ? hidden_vertex(self, &hexa) : -1;
        if (hidden < 0) {
            put_element(self, &hexa);
        } else if (block->dead) {
            self->dropped++;
        } else {
            return BMI_FAIL(BM_ERROR_UNSUPPORTED,
                            "block %" PRId64 " is merged over the hidden vertex %" PRId64
                            ", and the older form needs the coordinates of every vertex",
                            block->id, hidden);
        }
    }
    return BM_OK;
}

bm_status bmi_blk_write_elements(blk_writer *writer)
{
    BMI_TRY(index_marks(writer));
    for (int64_t n = 0; n < writer->blocking->superblocks.count; n++) {
        BMI_TRY(put_elements(writer, &writer->blocking->superblocks.items[n]));
    }
    return BM_OK;
}
