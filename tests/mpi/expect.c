#include "expect.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

/* What Open MPI loses after it has started. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libpmix\nleak:libopen-pal\nleak:libopen-rte\nleak:libevent\nleak:/mca_\n";
}
#else
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#define __lsan_disable() (void)0
#define __lsan_enable() (void)0
#define __lsan_do_recoverable_leak_check() 0
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#endif

void report_failure(const char *what, const char *file, int line)
{
    fprintf(stderr, "%s:%d: expected %s; the last error was \"%s\"\n", file, line, what,
            bm_error_message());
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    exit(EXIT_FAILURE);
}

int begin_mpi(void)
{
    __lsan_disable();
    MPI_Init(NULL, NULL);
    __lsan_enable();
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

void end_mpi(void)
{
    expect(__lsan_do_recoverable_leak_check() == 0);
    MPI_Finalize();
}
