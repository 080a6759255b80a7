#include "ops/merge/packing.h"

enum { TOO_MUCH = 1 << 28, CHANGES_PER_JOIN = 3 };

bm_status bmi_packing_init(bmi_packing *self, const bmi_hexa_graph *graph, bmi_load capacity)
{
    *self = (bmi_packing){.graph = graph, .capacity = capacity, .first_free = -1};
    BMI_TRY(BMI_NEW(self->owners, graph->node_count));
    memset(self->owners, -1, (size_t)graph->node_count * sizeof *self->owners);
    bool limited = capacity.hexas < graph->dicing->hexa_count ||
                   capacity.cells < graph->dicing->model->cell_count;
    return limited ? bmi_slicer_new(graph, capacity, &self->slicer) : BM_OK;
}

void bmi_packing_free(bmi_packing *self)
{
    bmi_slicer_free(self->slicer);
    free(self->slots.items);
    free(self->owners);
}

static void set_owner(bmi_packing *self, const bmi_cuboid *cuboid, int32_t owner)
{
    for (int corner = 0; corner < 8; corner++) {
        self->owners[bmi_cursor_node(cuboid->corners[corner])] = owner;
    }
}

int32_t bmi_packing_add(bmi_packing *self, const bmi_cuboid *cuboid)
{
    int32_t slot = self->first_free;
    if (slot >= 0) {
        self->first_free = self->slots.items[slot].cost;
    } else {
        slot = (int32_t)self->slots.count++;
    }
    self->slots.items[slot] = *cuboid;
    self->cost += cuboid->cost;
    set_owner(self, cuboid, slot);
    if (self->on_trial) {
        bmi_journal_entry *entry = &self->journal[self->journal_count++];
        entry->removed.layers[0] = 0;
        entry->slot = slot;
    }
    return slot;
}

void bmi_packing_remove(bmi_packing *self, int32_t slot)
{
    bmi_cuboid *cuboid = &self->slots.items[slot];
    if (self->on_trial) {
        self->journal[self->journal_count++] = (bmi_journal_entry){*cuboid, slot};
    }
    set_owner(self, cuboid, -1);
    self->cost -= cuboid->cost;
    cuboid->layers[0] = 0;
    cuboid->cost = self->first_free;
    self->first_free = slot;
}

void bmi_packing_begin_trial(bmi_packing *self)
{
    self->on_trial = true;
    self->journal_count = 0;
}

/* Free slots form a stack, so each cuboid comes back to the slot that it had. */
void bmi_packing_end_trial(bmi_packing *self, bool keep)
{
    self->on_trial = false;
    for (int n = keep ? -1 : self->journal_count - 1; n >= 0; n--) {
        const bmi_journal_entry *entry = &self->journal[n];
        if (entry->removed.layers[0]) {
            bmi_packing_add(self, &entry->removed);
        } else {
            bmi_packing_remove(self, entry->slot);
        }
    }
}

bm_status bmi_packing_load(bmi_packing *self, const bmi_cuboids *cuboids)
{
    BMI_TRY(BMI_RESERVE(&self->slots, cuboids->count));
    for (int32_t slot = 0; slot < self->slots.count; slot++) {
        if (bmi_packing_holds(self, slot)) {
            bmi_packing_remove(self, slot);
        }
    }
    self->slots.count = 0;
    self->first_free = -1;
    for (int64_t n = 0; n < cuboids->count; n++) {
        bmi_packing_add(self, &cuboids->items[n]);
    }
    return BM_OK;
}

bm_status bmi_packing_store(const bmi_packing *self, bmi_cuboids *cuboids)
{
    cuboids->count = 0;
    for (int64_t slot = 0; slot < self->slots.count; slot++) {
        if (bmi_packing_holds(self, slot)) {
            BMI_TRY(BMI_PUSH(cuboids, self->slots.items[slot]));
        }
    }
    return BM_OK;
}

int32_t bmi_packing_least_price(const bmi_packing *self, const bmi_cuboid *cuboid)
{
    if (self->pricing == BMI_PRICE_ONE || bmi_cuboid_fits(cuboid, self->capacity)) {
        return 1;
    }
    return self->pricing == BMI_PRICE_PIECES
               ? bmi_slicer_bound(self->slicer, bmi_cuboid_load(cuboid))
               : TOO_MUCH;
}

int32_t bmi_packing_price(bmi_packing *self, const bmi_cuboid *cuboid, int32_t ceiling)
{
    return self->pricing == BMI_PRICE_PIECES ? bmi_slicer_count(self->slicer, cuboid, ceiling)
                                             : bmi_packing_least_price(self, cuboid);
}

int32_t bmi_packing_find(const bmi_packing *self, bmi_cursor cursor, int corner, int *turn)
{
    const bmi_frames *frames = &self->graph->frames;
    int32_t slot = self->owners[bmi_cursor_node(cursor)];
    if (slot < 0) {
        return -1;
    }
    const bmi_cursor *corners = self->slots.items[slot].corners;
    int own = 0;
    while (bmi_cursor_node(corners[own]) != bmi_cursor_node(cursor)) {
        own++;
    }
    *turn =
        frames->product[bmi_cursor_frame(cursor)][frames->inverse[bmi_cursor_frame(corners[own])]];
    return corners[frames->corner[*turn][corner]] == corners[own] ? slot : -1;
}

static bool have_equal_faces(const bmi_packing *self, const bmi_cuboid *near, int axis,
                             const bmi_cuboid *far, int turn)
{
    for (int a = 0; a < 3; a++) {
        int far_axis = bmi_face_axis(self->graph->frames.face[turn][2 * a + 1]);
        if (a != axis && near->layers[a] != far->layers[far_axis]) {
            return false;
        }
    }
    return true;
}

bool bmi_packing_has_seam(bmi_packing *self, const bmi_cuboid *cuboid, bm_face face)
{
    int axis = bmi_face_axis(face);
    self->work += (int64_t)cuboid->layers[(axis + 1) % 3] * cuboid->layers[(axis + 2) % 3];
    return bmi_cuboid_has_seam(self->graph, cuboid, face);
}

bool bmi_packing_join(bmi_packing *self, int32_t slot, bm_face face)
{
    const bmi_hexa_graph *graph = self->graph;
    const bmi_cuboid *near = &self->slots.items[slot];
    int turn = 0;
    bmi_cursor beyond = bmi_cursor_step(graph, near->corners[bmi_face_corner(face)], face);
    int32_t other = bmi_packing_find(self, beyond, bmi_face_corner(face ^ 1), &turn);
    if (other < 0 || other == slot ||
        !have_equal_faces(self, near, bmi_face_axis(face), &self->slots.items[other], turn)) {
        return false;
    }
    bmi_cuboid far = bmi_cuboid_turn(graph, &self->slots.items[other], turn);
    bmi_cuboid both;
    if (!bmi_cuboid_join(graph, near, face, &far, &both)) {
        return false;
    }
    both.cost = bmi_packing_least_price(self, &both);
    if (both.cost == TOO_MUCH || !bmi_packing_has_seam(self, near, face)) {
        return false;
    }
    bmi_packing_remove(self, other);
    bmi_packing_remove(self, slot);
    bmi_packing_add(self, &both);
    return true;
}

void bmi_packing_grow(bmi_packing *self, int32_t slot)
{
    int failures = 0;
    for (bm_face face = 0; failures < BMI_FACE_COUNT; face = (face + 1) % BMI_FACE_COUNT) {
        if (self->on_trial && self->journal_count + CHANGES_PER_JOIN > BMI_JOURNAL_ROOM) {
            return;
        }
        failures = bmi_packing_join(self, slot, face) ? 0 : failures + 1;
    }
}

void bmi_packing_grow_all(bmi_packing *self)
{
    for (int32_t slot = 0; slot < self->slots.count; slot++) {
        if (bmi_packing_holds(self, slot)) {
            bmi_packing_grow(self, slot);
        }
    }
}

static bool is_last_entry_for_slot(const bmi_packing *self, int entry)
{
    for (int n = entry + 1; n < self->journal_count; n++) {
        if (self->journal[n].slot == self->journal[entry].slot) {
            return false;
        }
    }
    return true;
}

bool bmi_packing_price_trial(bmi_packing *self, int64_t highest)
{
    for (int n = 0; self->pricing == BMI_PRICE_PIECES && n < self->journal_count; n++) {
        int32_t slot = self->journal[n].slot;
        if (self->cost <= highest && bmi_packing_holds(self, slot) &&
            is_last_entry_for_slot(self, n)) {
            bmi_cuboid *cuboid = &self->slots.items[slot];
            self->cost -= cuboid->cost;
            cuboid->cost = bmi_packing_price(self, cuboid, (int32_t)(highest - self->cost) + 1);
            self->cost += cuboid->cost;
        }
    }
    return self->cost <= highest;
}
