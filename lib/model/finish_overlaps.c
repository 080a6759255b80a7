/* Settles claims on the same face cells.
 *
 * A first pass marks the claims that overlap another; in a sound file there are none, and it ends
 * there. The marked ones are withdrawn and put in again by rank: joins stated from both sides, then
 * lone joins, then boundaries with a condition, then those without. Each is cut round what is there
 * already. A join may be cut only by joins that say the same, as when the two sides of an interface
 * are split at different places; any other overlap drops it. */
#include "index/range_tree.h"
#include "index/tiling.h"
#include "model/builder.h"

enum { FEW_CLAIMS = 16 };

/* A contested claim that has been put in again. Those of a face form a linked list. */
typedef struct winner {
    int64_t index;     /* of the join or the boundary */
    int side;          /* of the join; -1 for a boundary */
    int64_t confirmed; /* the cells on side 1 of a lone join that other statements vouch for */
    int64_t next;
} winner;

typedef struct court {
    bm_builder *builder;
    bmi_face_claims claims;
    bool any_contested;
    int64_t *first_winner; /* for each face, counted from 1; 0 for none */
    BMI_LIST(winner) winners;
    bmi_ranges pieces;
    bmi_ranges spare;
} court;

typedef struct face_search {
    court *court;
    const int32_t *numbers;
    int64_t current;
} face_search;

static bm_status contest_pair(int64_t other, void *payload)
{
    const face_search *search = payload;
    court *self = search->court;
    if (other != search->current &&
        bmi_range_overlaps(self->pieces.items[other], self->pieces.items[search->current])) {
        bmi_claim_at(self->builder, search->numbers[search->current])->contested = true;
        self->any_contested = true;
        return BM_ERROR_CANCELLED; /* one overlap is enough */
    }
    return BM_OK;
}

static bm_status mark_face(court *self, int64_t first, int64_t count)
{
    const int32_t *numbers = &self->claims.numbers[first];
    self->pieces.count = 0;
    for (int64_t n = 0; n < count; n++) {
        const bmi_claim *claim = bmi_claim_in_turn(self->builder, &self->claims, first + n);
        BMI_TRY(BMI_PUSH(&self->pieces, bmi_box_range(claim->box)));
    }
    bmi_range_tree tree = {0};
    if (count > FEW_CLAIMS) {
        BMI_TRY(bmi_range_tree_build(&tree, self->pieces.items, count));
    }
    for (face_search search = {self, numbers, 0}; search.current < count; search.current++) {
        bmi_range_tree_search(&tree, self->pieces.items[search.current], contest_pair, &search);
        for (int64_t other = 0; count <= FEW_CLAIMS && other < count; other++) {
            contest_pair(other, &search);
        }
    }
    bmi_range_tree_free(&tree);
    return BM_OK;
}

static bm_status mark_contested(court *self)
{
    BMI_TRY(bmi_face_claims_gather(self->builder, &self->claims));
    const int32_t *first = self->claims.first;
    for (int64_t face = 0; face < self->builder->model->blocks.count * BMI_FACE_COUNT; face++) {
        if (first[face + 1] - first[face] > 1) {
            BMI_TRY(mark_face(self, first[face], first[face + 1] - first[face]));
        }
    }
    return BM_OK;
}

static winner *first_winner(const court *self, const bmi_claim *claim)
{
    int64_t first = self->first_winner[bmi_claim_face_number(claim)];
    return first && self->winners.items ? &self->winners.items[first - 1] : NULL;
}

static winner *next_winner(const court *self, const winner *current)
{
    return current->next ? &self->winners.items[current->next - 1] : NULL;
}

static const bmi_claim *claim_of(const court *self, const winner *entry)
{
    return entry->side < 0 ? &self->builder->boundaries.items[entry->index]
                           : &self->builder->joins.items[entry->index].sides[entry->side];
}

static bm_status add_winner(court *self, int64_t index, int side)
{
    winner entry = {.index = index, .side = side};
    int64_t *first = &self->first_winner[bmi_claim_face_number(claim_of(self, &entry))];
    entry.next = *first;
    BMI_TRY(BMI_PUSH(&self->winners, entry));
    *first = self->winners.count;
    return BM_OK;
}

static bm_status cut_pieces(court *self, bm_range hole)
{
    self->spare.count = 0;
    for (int64_t n = 0; n < self->pieces.count; n++) {
        bm_range left[6];
        int count = bmi_range_subtract(self->pieces.items[n], hole, left);
        for (int m = 0; m < count; m++) {
            BMI_TRY(BMI_PUSH(&self->spare, left[m]));
        }
    }
    bmi_ranges cut = self->spare;
    self->spare = self->pieces;
    self->pieces = cut;
    return BM_OK;
}

static bool overlaps(const bmi_claim *a, const bmi_claim *b)
{
    return bmi_range_overlaps(bmi_box_range(a->box), bmi_box_range(b->box));
}

static bool says_the_same(const court *self, const winner *entry, const bmi_join *join, int side)
{
    const bmi_join *other = &self->builder->joins.items[entry->index];
    return other->sides[1 - entry->side].block == join->sides[1 - side].block &&
           bmi_transform_equal(bmi_join_transform(other, entry->side),
                               bmi_join_transform(join, side));
}

static const bmi_claim *find_contradiction(const court *self, const bmi_join *join)
{
    for (int side = 0; side < 2; side++) {
        const bmi_claim *claim = &join->sides[side];
        for (const winner *w = first_winner(self, claim); w; w = next_winner(self, w)) {
            if (overlaps(claim, claim_of(self, w)) && !says_the_same(self, w, join, side)) {
                return claim_of(self, w);
            }
        }
    }
    return NULL;
}

/* Leaves in `pieces` the part of a join that no winner has said yet. */
static bm_status find_news(court *self, const bmi_join *join)
{
    bm_range range = bmi_box_range(join->sides[0].box);
    self->pieces.count = 0;
    BMI_TRY(BMI_PUSH(&self->pieces, range));
    for (winner *w = first_winner(self, &join->sides[0]); w; w = next_winner(self, w)) {
        bm_range said = bmi_box_range(claim_of(self, w)->box);
        bmi_join *other = &self->builder->joins.items[w->index];
        if (!bmi_range_overlaps(range, said)) {
            continue;
        }
        BMI_TRY(cut_pieces(self, said));
        if (w->side == 1 && other->lone) {
            w->confirmed += bmi_range_cells(bmi_range_common(range, said));
            other->lone = w->confirmed < bmi_range_cells(said);
            BMI_TRY(bmi_join_confirm(self->builder, other, join));
        }
    }
    return BM_OK;
}

static bm_status settle_join(court *self, int64_t index)
{
    bm_builder *builder = self->builder;
    bmi_join join = builder->joins.items[index];
    bmi_claim *withdrawn = builder->joins.items[index].sides;
    withdrawn[0].dropped = withdrawn[1].dropped = true;
    const bmi_claim *rival = find_contradiction(self, &join);
    if (rival) {
        return bmi_builder_repair(builder, BM_REPAIR_CONNECTION_DROPPED,
                                  "the connection %s, to block '%s', contradicts the one %s and "
                                  "was dropped",
                                  bmi_claim_text(builder, &join.sides[0]).text,
                                  builder->model->blocks.items[join.sides[1].block].name,
                                  bmi_claim_text(builder, rival).text);
    }
    BMI_TRY(find_news(self, &join));
    for (int64_t n = 0; n < self->pieces.count; n++) {
        BMI_TRY(BMI_PUSH(&builder->joins, bmi_join_clip(&join, self->pieces.items[n])));
        BMI_TRY(add_winner(self, builder->joins.count - 1, 0));
        BMI_TRY(add_winner(self, builder->joins.count - 1, 1));
    }
    return BM_OK;
}

static bm_status settle_boundary(court *self, int64_t index)
{
    bm_builder *builder = self->builder;
    bmi_claim claim = builder->boundaries.items[index];
    builder->boundaries.items[index].dropped = true;
    self->pieces.count = 0;
    BMI_TRY(BMI_PUSH(&self->pieces, bmi_box_range(claim.box)));
    const winner *rival = NULL;
    for (const winner *w = first_winner(self, &claim); w; w = next_winner(self, w)) {
        const bmi_claim *other = claim_of(self, w);
        if (overlaps(&claim, other)) {
            BMI_TRY(cut_pieces(self, bmi_box_range(other->box)));
            rival = w->side >= 0 || other->tags->condition != claim.tags->condition ? w : rival;
        }
    }
    if (rival && claim.tags->condition != &bmi_unspecified) {
        BMI_TRY(bmi_builder_repair(
            builder, BM_REPAIR_BOUNDARY_DROPPED,
            "the boundary %s, with the condition '%s', gave way%s to the %s %s",
            bmi_claim_text(builder, &claim).text, claim.tags->condition->name,
            self->pieces.count ? " in part" : "", rival->side < 0 ? "boundary" : "connection",
            bmi_claim_text(builder, claim_of(self, rival)).text));
    }
    for (int64_t n = 0; n < self->pieces.count; n++) {
        claim.box = bmi_box_of(self->pieces.items[n]);
        BMI_TRY(BMI_PUSH(&builder->boundaries, claim));
        BMI_TRY(add_winner(self, builder->boundaries.count - 1, -1));
    }
    return BM_OK;
}

static bm_status settle_contested(court *self)
{
    bm_builder *builder = self->builder;
    BMI_TRY(BMI_NEW_ZEROED(self->first_winner, builder->model->blocks.count * BMI_FACE_COUNT));
    int64_t joins = builder->joins.count;
    for (int64_t n = 0; n < 2 * joins; n++) {
        const bmi_join *join = &builder->joins.items[n % joins];
        bool contested = join->sides[0].contested || join->sides[1].contested;
        if (contested && join->lone == (n >= joins)) {
            BMI_TRY(settle_join(self, n % joins));
        }
    }
    int64_t boundaries = builder->boundaries.count;
    for (int64_t n = 0; n < 2 * boundaries; n++) {
        const bmi_claim *claim = &builder->boundaries.items[n % boundaries];
        if (claim->contested && (claim->tags->condition == &bmi_unspecified) == (n >= boundaries)) {
            BMI_TRY(settle_boundary(self, n % boundaries));
        }
    }
    return BM_OK;
}

bm_status bmi_finish_overlaps(bm_builder *builder)
{
    court self = {.builder = builder};
    bm_status status = mark_contested(&self);
    if (status == BM_OK && self.any_contested) {
        status = settle_contested(&self);
    }
    bmi_face_claims_free(&self.claims);
    free(self.first_winner);
    free(self.winners.items);
    free(self.pieces.items);
    free(self.spare.items);
    return status;
}
