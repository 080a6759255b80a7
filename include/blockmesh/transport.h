/** @file
 * For the authors of a library that moves grids and results between processes.
 *
 * libblockmesh-mpi is built on these calls, so a solver that uses MPI needs none of them. They are
 * for C alone. The processes are numbered from 0 and called ranks, and all run the same release of
 * the library on the same kind of machine.
 */
#ifndef BM_TRANSPORT_H
#define BM_TRANSPORT_H

#include <blockmesh/halo.h>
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

/** Copies `context`, which may be NULL, for a rank that opens a file of results. With the copy only
 * rank 0 is warned, and the numbers of a long text go to a nameless file in `TMPDIR` where the
 * format allows. The caller frees it with bm_context_free(). */
BM_API bm_status bm_context_new_for_rank(const bm_context *context, int32_t rank,
                                         bm_context **copy);

/** Tells the owner of `context`, if there is one, that a share `done`, from 0 to 1, of `task` is
 * finished. Gives #BM_ERROR_CANCELLED if it asks to stop. Only for the thread that made the call.
 */
BM_API bm_status bm_context_report_progress(const bm_context *context, const char *task,
                                            double done);

/** Where a field's values lie; -1 on error. */
BM_API bm_sites bm_field_sites(const bm_field *field);

/** Gives what bm_field_bind() was given for a block, and fails if it has not been called.
 * @param field   the field
 * @param block   the model's index of one of the plan's own blocks
 * @param range   gets the block's sites with their ghosts
 * @param values  gets the first component at the low corner of that range
 * @param stride  gets the steps along i, j, k and between components, in values */
BM_API bm_status bm_field_array(const bm_field *field, int64_t block, bm_range *range,
                                void **values, int64_t stride[4]);

/** Room in a file for at most 65,536 doubles of this machine, packed with i fastest. The layout is
 * fixed. */
typedef struct bm_file_slot {
    int64_t offset; /**< The byte at which it starts. */
    int64_t block;  /**< The index of the block that has the values. */
    int64_t array;  /**< The number of a variable; or -1, -2 or -3 for x, y or z. */
    bm_range range; /**< The sites. */
} bm_file_slot;

/** Fills `count` slots, at most 1,024, in the file `staged`, which is to become `path`. On failure
 * it calls bm_error_set() and returns the status. */
typedef bm_status (*bm_fill_slots_fn)(const char *path, const char *staged,
                                      const bm_file_slot *slots, int64_t count, void *payload);

/** bm_model_write() for results that lie on several ranks. A format that can, as binary Plot3D
 * does, leaves slots for its arrays and calls `fill` with `payload`; all else is read from the
 * model as usual. Fails with #BM_ERROR_UNSUPPORTED where a variable or a constant would be left
 * out. */
BM_API bm_status bm_model_write_with_slots(const bm_model *model, const char *path,
                                           const bm_write_options *options,
                                           const bm_context *context, bm_fill_slots_fn fill,
                                           void *payload);

BM_END_DECLS

#endif
