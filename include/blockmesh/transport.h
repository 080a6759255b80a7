/** @file
 * Opens a grid on a group of processes, over any means of sending bytes.
 *
 * bm_mpi_read() is this call with MPI's functions, so only a program with another transport needs
 * it. It is for C alone. The processes are numbered from 0 and called ranks, and all run the same
 * release of the library on the same kind of machine.
 */
#ifndef BM_TRANSPORT_H
#define BM_TRANSPORT_H

#include <blockmesh/io.h>
#include <blockmesh/split.h>

BM_BEGIN_DECLS

/** How the ranks reach each other. Each function is called on the thread that the library was
 * called on, and may wait for the other ranks. A message has from 1 byte to 1 MiB, and all who take
 * part give the same size. A function that fails calls bm_error_set() and returns its status; that
 * ends the library's call at once, on this rank alone. */
typedef struct bm_transport {
    uint64_t struct_size; /**< `sizeof(bm_transport)` */
    int32_t rank;         /**< This process. */
    int32_t rank_count;   /**< How many there are. */
    /** Copies the bytes of rank 0 to all others. Every rank calls it. */
    bm_status (*broadcast)(void *bytes, int64_t size, void *payload);
    /** Copies the bytes of rank 0 to `rank`. These two call it. */
    bm_status (*deliver)(int32_t rank, void *bytes, int64_t size, void *payload);
    /** Replaces `value` by the largest that any rank has. Every rank calls it. */
    bm_status (*maximum)(int32_t *value, void *payload);
    /** Gives #BM_OK if that is the `status` of all ranks. Otherwise it gives all of them one rank's
     * status, and makes that rank's last error theirs. Every rank calls it. */
    bm_status (*agree)(bm_status status, void *payload);
    void *payload; /**< Passed to each function. */
} bm_transport;

/** Gives every rank the grid, split unless the file is already dealt to as many ranks. Every rank
 * calls this; the arguments, the result and the failures are those of bm_mpi_read(). The model
 * never uses the transport. */
BM_API bm_status bm_transport_read(const bm_transport *transport, const char *path,
                                   const bm_read_options *read_options,
                                   const bm_split_options *split_options, const bm_context *context,
                                   bm_model **model);

BM_END_DECLS

#endif
