/* The moves that one order of a task's pieces offers.
 *
 * The order can be broken between any two pieces, without a cut. Or a fair share of the ranks is
 * chosen first, and the piece in which their cells end is cut. A slab is best, but it can only be
 * a whole number of layers thick. A bar has two lengths to choose, whose products lie close enough
 * together to hit nearly any load. */
#include "ops/split/shortlist.h"

#include <math.h>

enum { MOST_SHARES = 10, BAR_SAMPLES = 16, WORK_OF_AN_ORDER = 40 };

/* Using up all of the slack too early makes a move look this much dearer. */
static const double SLACK_PRICE = 1.0;

/* Cells, and the most pieces that they can be cut into. */
typedef struct amount {
    int64_t cells;
    int64_t capacity;
} amount;

/* What lies before a place in the order, and the area between that and the rest. */
typedef struct prefix {
    amount before;
    int64_t area;
} prefix;

/* One side of a contact, on the pivot. */
typedef struct touch {
    const bmi_contact *contact;
    int side;
    int half; /* of the other piece; -1 if that is the pivot too */
} touch;

typedef struct scout {
    bmi_shortlist *list;
    const bmi_task *task;
    const bmi_split_rules *rules;
    const int32_t *order;
    int32_t *places; /* of each piece in the order */
    prefix *prefixes;
    amount total;
    double mean;
    bool settled; /* a move was found that leaves enough slack */
    int32_t taken;
    bmi_box pivot;
    bmi_split_rules pivot_rules;
    int64_t area_past_pivot; /* between the halves, but not on the pivot */
    BMI_LIST(touch) touches;
} scout;

/* A move's merit but for its cost: the price is a factor. */
static bmi_merit weigh(const scout *self, int64_t cells, int32_t ranks, bool *leaves_slack)
{
    int32_t counts[2] = {ranks, self->task->ranks - ranks};
    double loads[2] = {(double)cells / counts[0], (double)(self->total.cells - cells) / counts[1]};
    int heavier = loads[1] > loads[0];
    double limit = (double)self->rules->limit;
    double slack = limit - self->mean;
    double used = slack > 0 ? fmin((loads[heavier] - self->mean) / slack, 1) : 0;
    double excess = fmax(used - bmi_slack_share(counts[heavier]), 0);
    *leaves_slack = excess == 0 && loads[heavier] <= limit;
    /* A lopsided move is cheap only because it leaves more to do. */
    double evenness = sqrt((double)counts[0] * counts[1]) / self->task->ranks;
    return (bmi_merit){fmax(loads[heavier] - limit, 0), (1 + SLACK_PRICE * excess) / evenness};
}

/* Gives half 0 the ranks that suit its cells. False if the halves cannot fill all ranks. */
static bool choose_ranks(scout *self, const amount halves[2], bmi_move *move, bmi_merit *merit)
{
    int64_t ranks = self->task->ranks;
    int64_t least = bmi_max(1, ranks - halves[1].capacity);
    int64_t most = bmi_min(ranks - 1, halves[0].capacity);
    self->list->work++;
    if (least > most) {
        return false;
    }
    double cells = (double)halves[0].cells;
    int64_t fewer = bmi_min(bmi_max((int64_t)(cells / self->mean), least), most);
    bool one_more = fewer < most &&
                    cells / (double)fewer > (double)halves[1].cells / (double)(ranks - fewer - 1);
    move->ranks = (int32_t)(fewer + one_more);
    bool leaves_slack;
    *merit = weigh(self, halves[0].cells, move->ranks, &leaves_slack);
    self->settled = self->settled || leaves_slack;
    return true;
}

/* The 1 makes evenness count even among moves that cost nothing. */
static bmi_merit priced(bmi_merit merit, double cost)
{
    return (bmi_merit){merit.overload, merit.price * (cost + 1)};
}

static void offer(const scout *self, const bmi_move *move, bmi_merit merit)
{
    if (bmi_shortlist_admits(self->list, priced(merit, move->cost))) {
        bmi_shortlist_add(self->list, move, priced(merit, move->cost));
    }
}

static amount amount_from(const scout *self, int32_t place)
{
    amount before = self->prefixes[place].before;
    return (amount){self->total.cells - before.cells, self->total.capacity - before.capacity};
}

static void try_break(scout *self, int32_t taken)
{
    amount halves[2] = {self->prefixes[taken].before, amount_from(self, taken)};
    bmi_move move = {.order = self->order,
                     .taken = taken,
                     .cost = BMI_COST_BETWEEN_RANKS * (double)self->prefixes[taken].area};
    bmi_merit merit;
    if (choose_ranks(self, halves, &move, &merit)) {
        offer(self, &move, merit);
    }
}

/* The face cells of a contact's box that lie on `corner`. */
static int64_t area_on(const bmi_box *face, const bmi_box *corner, bmi_box *common)
{
    int64_t area = 1;
    for (int a = 0; a < 3; a++) {
        common->lo[a] = face->lo[a] > corner->lo[a] ? face->lo[a] : corner->lo[a];
        common->hi[a] = face->hi[a] < corner->hi[a] ? face->hi[a] : corner->hi[a];
        area *= bmi_max(bmi_box_width(common, a) + (face->lo[a] == face->hi[a]), 0);
    }
    return area;
}

/* The area of the pivot's contacts that ends up between the halves. */
static int64_t parted_area(const scout *self, const bmi_box *corner, int corner_half)
{
    int64_t parted = 0;
    for (int64_t n = 0; n < self->touches.count; n++) {
        touch at = self->touches.items[n];
        const bmi_box *face = &at.contact->box[at.side];
        bmi_box common;
        int64_t area = area_on(face, corner, &common);
        if (at.half < 0 && area > 0) {
            bmi_box image = bmi_contact_image(at.contact, at.side, common);
            area -= area_on(&image, corner, &common);
        }
        parted += at.half == corner_half ? bmi_box_cells(face) - area : area;
    }
    self->list->work += self->touches.count / 2;
    return parted;
}

static void add_box(const bmi_split_rules *rules, const bmi_box *box, amount *sum)
{
    sum->cells += bmi_box_cells(box);
    sum->capacity += bmi_box_capacity(rules, box);
}

/* Tries the corner that `move` carves at the pivot's low ends at each of the other ends too. */
static void try_each_end(const scout *self, const bmi_move *low, bmi_merit merit)
{
    for (int ends = 0; ends < 1 << low->cut_count; ends++) {
        bmi_move move = *low;
        bmi_box corner = self->pivot;
        for (int n = 0; n < move.cut_count; n++) {
            bmi_cut *cut = &move.cuts[n];
            cut->high = ends >> n & 1;
            if (cut->high) {
                cut->position = corner.hi[cut->axis] - (cut->position - corner.lo[cut->axis]);
            }
            bmi_box_cut(&corner, *cut);
        }
        move.cost += BMI_COST_BETWEEN_RANKS * (double)parted_area(self, &corner, move.corner_half);
        offer(self, &move, merit);
    }
}

/* Tries a corner that is `widths[n]` cells wide along `axes[n]`. */
static void try_corner(scout *self, int half, int cut_count, const int *axes, const int64_t *widths)
{
    bmi_move move = {self->order, self->taken, .cut_count = cut_count, .corner_half = half};
    amount halves[2] = {self->prefixes[self->taken].before, amount_from(self, self->taken + 1)};
    bmi_box corner = self->pivot;
    for (int n = 0; n < cut_count; n++) {
        move.cuts[n] = (bmi_cut){axes[n], (int32_t)(corner.lo[axes[n]] + widths[n]), false};
        bmi_box rest = bmi_box_cut(&corner, move.cuts[n]);
        add_box(&self->pivot_rules, &rest, &halves[!half]);
        move.cost += BMI_COST_NEW_FACE * (double)bmi_box_cells(&corner) / (double)widths[n];
    }
    add_box(&self->pivot_rules, &corner, &halves[half]);
    double between = (double)self->area_past_pivot;
    for (int n = 0; n < cut_count; n++) {
        between += (double)bmi_box_cells(&corner) / (double)widths[n];
    }
    move.cost += BMI_COST_BETWEEN_RANKS * between;
    bmi_merit merit;
    if (choose_ranks(self, halves, &move, &merit) &&
        bmi_shortlist_admits(self->list, priced(merit, move.cost))) {
        try_each_end(self, &move, merit);
    }
}

/* The allowed widths that are multiples of `unit` and lie on either side of `ideal`. Returns how
 * many different ones there are. */
static int widths_near(const scout *self, int axis, double ideal, int64_t unit, int64_t widths[2])
{
    int64_t least = self->pivot_rules.thickness;
    int64_t full = bmi_box_width(&self->pivot, axis);
    int64_t most = (full - least) / unit * unit;
    int64_t below = (int64_t)fmin(ideal, (double)full) / unit * unit;
    widths[0] = bmi_min(bmi_max(below, least), most);
    widths[1] = bmi_min(bmi_max(below + unit, least), most);
    return 1 + (widths[1] != widths[0]);
}

/* A slab whose width is a multiple of the least thickness loses no capacity, so that there is
 * always a move. */
static void try_slabs(scout *self, int axis, double share)
{
    double ideal = share * (double)bmi_box_width(&self->pivot, axis);
    int64_t widths[4];
    int count = widths_near(self, axis, ideal, self->pivot_rules.step, widths);
    if (self->total.capacity < 4 * (int64_t)self->task->ranks || self->list->count == 0) {
        count += widths_near(self, axis, ideal, self->pivot_rules.thickness, widths + count);
    }
    for (int n = 0; n < count; n++) {
        try_corner(self, 0, 1, &axis, &widths[n]);
    }
}

static void try_bars(scout *self, int half, const int axes[2], double share)
{
    int64_t step = self->pivot_rules.step;
    int64_t length = bmi_box_width(&self->pivot, axes[0]);
    double area = share * (double)length * (double)bmi_box_width(&self->pivot, axes[1]);
    int64_t near[2];
    widths_near(self, axes[0], share * (double)length, step, near);
    int64_t most = length - self->pivot_rules.thickness;
    int64_t stride = step * (1 + (most - near[1]) / step / BAR_SAMPLES);
    for (int64_t first = near[1]; first <= most; first += stride) {
        int count = widths_near(self, axes[1], area / (double)first, step, near);
        for (int n = 0; n < count; n++) {
            try_corner(self, half, 2, axes, (int64_t[]){first, near[n]});
        }
    }
}

static bm_status set_pivot(scout *self, int32_t taken)
{
    int32_t piece = self->order[taken];
    self->taken = taken;
    self->pivot = self->task->pieces.items[piece].box;
    self->pivot_rules = bmi_rules_for(self->rules, self->task->pieces.items[piece].block);
    self->area_past_pivot = self->prefixes[taken].area;
    self->touches.count = 0;
    for (int64_t n = 0; n < self->task->contacts.count; n++) {
        const bmi_contact *contact = &self->task->contacts.items[n];
        for (int side = 0; side < 2; side++) {
            if (contact->piece[side] == piece) {
                int32_t other = self->places[contact->piece[!side]];
                touch at = {contact, side, other == taken ? -1 : other > taken};
                BMI_TRY(BMI_PUSH(&self->touches, at));
                self->area_past_pivot -= at.half == 0 ? bmi_box_cells(&contact->box[0]) : 0;
            }
        }
    }
    return BM_OK;
}

/* Tries to give half 0 the cells of `ranks` ranks, by slabs or else by bars. */
static bm_status try_share(scout *self, int64_t ranks, bool bars)
{
    double cells = self->mean * (double)ranks;
    int32_t taken = 0;
    while (taken + 1 < self->task->pieces.count &&
           (double)self->prefixes[taken + 1].before.cells <= cells) {
        taken++;
    }
    if (taken != self->taken) {
        BMI_TRY(set_pivot(self, taken));
    }
    cells -= (double)self->prefixes[taken].before.cells;
    double share = cells / (double)bmi_box_cells(&self->pivot);
    for (int u = 0; u < 3; u++) {
        for (int v = 0; v < 3 && bmi_may_cut(&self->pivot_rules, &self->pivot, u); v++) {
            if (!bars && v == u) {
                try_slabs(self, u, share);
            } else if (bars && v != u && bmi_may_cut(&self->pivot_rules, &self->pivot, v)) {
                try_bars(self, 0, (int[]){u, v}, share);
                try_bars(self, 1, (int[]){u, v}, 1 - share);
            }
        }
    }
    return BM_OK;
}

/* Half of the ranks; one more or fewer, which cuts elsewhere; and the shares that let a box become
 * three, five or seven even layers. */
static int list_shares(int64_t ranks, int64_t shares[MOST_SHARES])
{
    int64_t wanted[5] = {ranks / 2, ranks / 2 - 1};
    for (int64_t layers = 3; layers <= 7; layers += 2) {
        wanted[layers / 2 + 1] = ranks % layers ? 0 : ranks / layers * (layers / 2);
    }
    int count = 0;
    for (int n = 0; n < 10; n++) {
        int64_t share = n % 2 ? ranks - wanted[n / 2] : wanted[n / 2];
        bool skip = share < 1 || share >= ranks;
        for (int earlier = 0; earlier < count; earlier++) {
            skip = skip || shares[earlier] == share;
        }
        shares[count] = share;
        count += !skip;
    }
    return count;
}

static bm_status survey(scout *self)
{
    const bmi_task *task = self->task;
    BMI_TRY(BMI_NEW(self->places, task->pieces.count));
    BMI_TRY(BMI_NEW_ZEROED(self->prefixes, task->pieces.count + 1));
    for (int32_t n = 0; n < task->pieces.count; n++) {
        self->places[self->order[n]] = n;
        const bmi_piece *piece = &task->pieces.items[self->order[n]];
        bmi_split_rules own = bmi_rules_for(self->rules, piece->block);
        add_box(&own, &piece->box, &self->total);
        self->prefixes[n + 1].before = self->total;
    }
    for (int64_t n = 0; n < task->contacts.count; n++) {
        const bmi_contact *contact = &task->contacts.items[n];
        int32_t ends[2] = {self->places[contact->piece[0]], self->places[contact->piece[1]]};
        self->prefixes[bmi_min(ends[0], ends[1]) + 1].area += bmi_box_cells(&contact->box[0]);
        self->prefixes[bmi_max(ends[0], ends[1]) + 1].area -= bmi_box_cells(&contact->box[0]);
    }
    for (int32_t n = 0; n < task->pieces.count; n++) {
        self->prefixes[n + 1].area += self->prefixes[n].area;
    }
    self->mean = (double)self->total.cells / task->ranks;
    self->list->work += WORK_OF_AN_ORDER + task->pieces.count + task->contacts.count;
    return BM_OK;
}

/* The move towards an even array, if there is one, heads the list whatever it costs. */
static bm_status try_lattice(scout *self)
{
    int axis;
    int64_t width;
    BMI_TRY(set_pivot(self, 0));
    if (bmi_lattice_cut(&self->pivot, self->task->ranks, &self->pivot_rules, &axis, &width)) {
        try_corner(self, 0, 1, &axis, &width);
        self->list->merits[0].price = 0;
    }
    return BM_OK;
}

static bm_status try_moves(scout *self)
{
    BMI_TRY(survey(self));
    if (self->task->pieces.count == 1) {
        BMI_TRY(try_lattice(self));
    }
    /* Breaks far from the middle would make the tree of tasks deep, and the search slow. */
    int32_t count = (int32_t)self->task->pieces.count;
    int64_t fifth = self->total.cells / 5;
    for (int32_t taken = 1; taken < count; taken++) {
        if (self->prefixes[taken + 1].before.cells > fifth &&
            amount_from(self, taken - 1).cells > fifth) {
            try_break(self, taken);
        }
    }
    int64_t shares[MOST_SHARES];
    int share_count = list_shares(self->task->ranks, shares);
    for (int n = 0; n < share_count; n++) {
        BMI_TRY(try_share(self, shares[n], false));
    }
    for (int n = 0; n < share_count && (!self->settled || self->list->room > 1); n++) {
        BMI_TRY(try_share(self, shares[n], true));
    }
    return BM_OK;
}

bm_status bmi_shortlist_try_order(bmi_shortlist *list, const bmi_task *task,
                                  const bmi_split_rules *rules, const int32_t *order)
{
    scout self = {.list = list, .task = task, .rules = rules, .order = order, .taken = -1};
    bm_status status = try_moves(&self);
    free(self.places);
    free(self.prefixes);
    free(self.touches.items);
    return status;
}
