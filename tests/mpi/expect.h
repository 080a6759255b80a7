/* Checks for programs that run under mpirun. A failure ends all ranks. */
#ifndef EXPECT_H
#define EXPECT_H

#include <blockmesh/blockmesh.h>
#include <blockmesh/mpi.h>

#include <stdbool.h>
#include <string.h>

_Noreturn void report_failure(const char *what, const char *file, int line);

#define expect(holds) ((holds) ? (void)0 : report_failure(#holds, __FILE__, __LINE__))
#define expect_ok(call) expect((call) == BM_OK)
#define expect_fails(call, status, words)                                                          \
    expect((call) == (status) && strstr(bm_error_message(), words))

/* Starts MPI, and gives this process's rank. */
int begin_mpi(void);

/* Under a sanitizer, expects that nothing has leaked since begin_mpi(). */
void end_mpi(void);

#endif
