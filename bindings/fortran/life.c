/* Lets a Fortran handle know that its owner was freed, through whichever copy.
 *
 * An owner has a counter, and each handle remembers the count that it saw. Freeing raises the
 * count. Counters are used again but never given back, so a stale handle can always look. */
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>

typedef struct life {
    int64_t count;
    struct life *next;
} life;

life *bmi_life_begin(void);
void bmi_life_end(life *ended);

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static life *unused;

life *bmi_life_begin(void)
{
    pthread_mutex_lock(&lock);
    life *begun = unused;
    if (begun) {
        unused = begun->next;
    }
    pthread_mutex_unlock(&lock);
    return begun ? begun : calloc(1, sizeof *begun);
}

void bmi_life_end(life *ended)
{
    pthread_mutex_lock(&lock);
    ended->count++;
    ended->next = unused;
    unused = ended;
    pthread_mutex_unlock(&lock);
}
