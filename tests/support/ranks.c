#include "ranks.h"

#include "support/error.h"

#include <blockmesh/transport.h>

#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct member {
    rank_call *call;
    pthread_cond_t has_turn;
    const void *letter; /* from rank 0, until it is taken */
    int64_t letter_size;
    int64_t meetings;
    int32_t value;
    bmi_error error;
    bool is_done;
} member;

static struct {
    pthread_mutex_t lock; /* held by the rank whose turn it is */
    member members[MOST_RANKS];
    int count;
    int turn;
    int idle_turns;
    int home;
} group = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void insist(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "rank %d: %s\n", group.turn, what);
        abort();
    }
}

static void await_turn(member *self)
{
    while (self != &group.members[group.turn]) {
        pthread_cond_wait(&self->has_turn, &group.lock);
    }
    insist(fchdir(group.home) == 0 && (!self->call->folder || chdir(self->call->folder) == 0),
           "no such folder");
}

static void pass_turn(void)
{
    for (int n = 0; n == 0 || (n < group.count && group.members[group.turn].is_done); n++) {
        group.turn = (group.turn + 1) % group.count;
    }
    pthread_cond_signal(&group.members[group.turn].has_turn);
}

static void yield(member *self)
{
    insist(++group.idle_turns < 4 * MOST_RANKS, "the ranks wait for each other");
    pass_turn();
    await_turn(self);
}

static bm_status deliver(int32_t rank, void *bytes, int64_t size, void *payload)
{
    member *self = payload;
    member *to = &group.members[rank];
    insist(bytes && size > 0 && size <= 1 << 20, "a message is empty or too long");
    insist(rank > 0 && (self == to || self == group.members), "the message is another rank's");
    if (self != to) {
        to->letter = bytes;
        to->letter_size = size;
    }
    while (self != to && to->letter) {
        yield(self);
    }
    if (self == to) {
        while (!self->letter) {
            yield(self);
        }
        insist(self->letter_size == size, "a message has another size");
        memcpy(bytes, self->letter, (size_t)size);
        self->letter = NULL;
        self->call->received += size;
    }
    group.idle_turns = 0;
    return BM_OK;
}

static bm_status broadcast(void *bytes, int64_t size, void *payload)
{
    for (int rank = 1; rank < group.count; rank++) {
        if (payload == group.members || payload == &group.members[rank]) {
            deliver(rank, bytes, size, payload);
        }
    }
    return BM_OK;
}

static void meet(member *self)
{
    self->meetings++;
    group.idle_turns = 0;
    for (int n = 0; n < group.count; n++) {
        while (group.members[n].meetings < self->meetings) {
            yield(self);
        }
    }
}

static bm_status maximum(int32_t *value, void *payload)
{
    member *self = payload;
    self->value = *value;
    meet(self);
    for (int n = 0; n < group.count; n++) {
        *value = group.members[n].value > *value ? group.members[n].value : *value;
    }
    meet(self);
    return BM_OK;
}

static bm_status agree(bm_status status, void *payload)
{
    member *self = payload;
    bmi_error_save(&self->error);
    insist(status == BM_OK || status == self->error.status, "a failure was not recorded");
    self->value = status;
    meet(self);
    for (int n = group.count - 1; n >= 0; n--) {
        status = group.members[n].value ? bmi_error_restore(&group.members[n].error) : status;
    }
    meet(self);
    return status;
}

static void *run(void *payload)
{
    member *self = payload;
    rank_call *call = self->call;
    int32_t rank = (int32_t)(self - group.members);
    bm_transport way = {sizeof way, rank, group.count, broadcast, deliver, maximum, agree, self};
    pthread_mutex_lock(&group.lock);
    await_turn(self);
    call->status = bm_transport_read(&way, call->path, call->read_options, call->split_options,
                                     call->context, &call->model);
    snprintf(call->message, sizeof call->message, "%s", call->status ? bm_error_message() : "");
    self->is_done = true;
    pass_turn();
    pthread_mutex_unlock(&group.lock);
    return NULL;
}

bm_status read_on_ranks(rank_call *calls, int count)
{
    pthread_t threads[MOST_RANKS];
    group.count = count;
    group.turn = group.idle_turns = 0;
    group.home = open(".", O_RDONLY);
    for (int n = 0; n < count; n++) {
        calls[n].received = 0;
        group.members[n] = (member){.call = &calls[n], .has_turn = PTHREAD_COND_INITIALIZER};
    }
    for (int n = 0; n < count; n++) {
        insist(pthread_create(&threads[n], NULL, run, &group.members[n]) == 0, "no thread");
    }
    for (int n = 0; n < count; n++) {
        pthread_join(threads[n], NULL);
        insist(calls[n].status == calls->status && !calls[n].model == (calls->status != BM_OK) &&
                   strcmp(calls[n].message, calls->message) == 0,
               "the ranks ended differently");
    }
    insist(fchdir(group.home) == 0 && close(group.home) == 0, "no way home");
    return bm_error_set(calls->status, NULL, -1, -1, calls[count - 1].message);
}

void free_ranks(rank_call *calls, int count)
{
    for (int n = 0; n < count; n++) {
        bm_model_free(calls[n].model);
        calls[n].model = NULL;
    }
}
