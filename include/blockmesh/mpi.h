/** @file
 * libblockmesh-mpi: opens a grid on all ranks, exchanges ghosts, and writes and reads results.
 *
 * Build with `pkg-config blockmesh-mpi`. A *collective* call is made by every rank of the
 * communicator, and if it fails on one it fails on all, with the message of the lowest rank that
 * failed. A failure of MPI itself is #BM_ERROR_IO. The calls that end in `_f` take the communicator
 * as Fortran has it: an integer, or the `MPI_VAL` of a `type(MPI_Comm)`.
 *
 * Make these calls between MPI_Init() and MPI_Finalize(), from a thread that may call MPI. They
 * work on a duplicate of the communicator, so the caller may free its own. A null communicator or
 * an intercommunicator gets #BM_ERROR_ARGUMENT, with no word to the other ranks.
 */
#ifndef BM_MPI_H
#define BM_MPI_H

#include <blockmesh/halo.h>
#include <blockmesh/io.h>
#include <blockmesh/split.h>

#include <mpi.h>

BM_BEGIN_DECLS

/** The buffers and requests that move one field's ghosts. It is for one thread at a time. */
typedef struct bm_mpi_exchange bm_mpi_exchange;

/** Gives every rank a grid, split as by bm_split() unless it is already dealt to as many ranks as
 * `comm` has. Collective. The options and `context` may be NULL. Each rank gets the whole topology
 * and the same warnings, and frees its model with bm_model_free(), also after MPI_Finalize().
 *
 * Rank 0 reads, connects and splits. The points of a binary file stay there until a rank asks for
 * them. Of a text or gzipped file, a rank is sent its own blocks with their variables, and the
 * grid's boundaries. If it asks for more, it reads the file itself, and fails with #BM_ERROR_IO if
 * it cannot see that, or if that has been overwritten in place.
 *
 * Fails as bm_model_read() and bm_split() do. Ranks that have different files or options each read
 * their own, and fail with #BM_ERROR_ARGUMENT if they end up with different blocks. */
BM_API bm_status bm_mpi_read(MPI_Comm comm, const char *path, const bm_read_options *read_options,
                             const bm_split_options *split_options, const bm_context *context,
                             bm_model **model);

/** bm_mpi_read() for a Fortran communicator. */
BM_API bm_status bm_mpi_read_f(int32_t comm, const char *path, const bm_read_options *read_options,
                               const bm_split_options *split_options, const bm_context *context,
                               bm_model **model);

/** Prepares the exchange of a field, whose plan is for this process's rank in `comm` and whose
 * arrays are all bound. Collective. The caller frees the exchange with bm_mpi_exchange_free(), and
 * the field must outlast it. Its messages never mix with the caller's or with another exchange's.
 *
 * Fails with #BM_ERROR_ARGUMENT if the ranks' plans or field options do not fit together, and with
 * #BM_ERROR_UNSUPPORTED for a message of 8 GiB or more. */
BM_API bm_status bm_mpi_exchange_new(MPI_Comm comm, const bm_field *field,
                                     bm_mpi_exchange **exchange);

/** bm_mpi_exchange_new() for a Fortran communicator. */
BM_API bm_status bm_mpi_exchange_new_f(int32_t comm, const bm_field *field,
                                       bm_mpi_exchange **exchange);

/** Frees an exchange, after waiting for any messages that are under way. Every rank does so, before
 * MPI_Finalize(). Does nothing for NULL. */
BM_API void bm_mpi_exchange_free(bm_mpi_exchange *exchange);

/** Starts one message to each neighbouring rank, and fills the ghosts whose donors are on this one.
 * It does not wait. Once it returns, the caller may change any value that is not a ghost. Every
 * rank calls this and then bm_mpi_exchange_end(). A call out of turn gets #BM_ERROR_ARGUMENT; these
 * two report a failure on their own rank alone. */
BM_API bm_status bm_mpi_exchange_begin(bm_mpi_exchange *exchange);

/** Waits for the neighbours' messages, and fills the remaining ghosts. */
BM_API bm_status bm_mpi_exchange_end(bm_mpi_exchange *exchange);

/** Names a solver's arrays as the variables of a solution. Begin with bm_mpi_solution_spec_init().
 * All ranks give the same names, and fields of the same kinds. One that has no blocks may give no
 * fields, unless it is rank 0. */
typedef struct bm_mpi_solution_spec {
    uint64_t struct_size; /**< Set by bm_mpi_solution_spec_init(). */
    /** The name of the solution. By default NULL, which writes "FlowSolution", and reads each
     * variable from the last solution that has it. */
    const char *name;
    /** Fields of any types, at cells or points, with an array bound for each of this rank's blocks.
     * Their ghosts are neither written nor read. */
    const bm_field *const *fields;
    /** A name for each component, field by field. One that is NULL or empty is left out. */
    const char *const *variables;
    const char *const *constants; /**< The names of single numbers, such as "Time". */
    /** A value for each constant. Those of rank 0 are written, and reading gives all ranks the
     * file's. One that the file lacks keeps rank 0's value, with a warning. */
    double *values;
    int32_t field_count;    /**< The number of fields. */
    int32_t variable_count; /**< The number of names in `variables`. */
    int32_t constant_count; /**< The number of constants. */
    /** For reading: 0, the default, refuses a file whose points lie elsewhere than the model's; 1
     * takes it, as for a grid that has been deformed. */
    int32_t moved;
} bm_mpi_solution_spec;

/** Clears a spec. Pass `sizeof(bm_mpi_solution_spec)` as `struct_size`. */
BM_API bm_status bm_mpi_solution_spec_init(bm_mpi_solution_spec *spec, uint64_t struct_size);

/** Writes the ranks' arrays with the grid as it was before the split; see bm_unsplit(). Collective.
 * The files are those of bm_model_write(), and appear whole or not at all. All ranks write binary
 * Plot3D by MPI-IO, and other formats stream through rank 0. Where a cut has doubled a point, the
 * piece on the side of the higher indices gives its value. `options` and `context` may be NULL.
 * Only rank 0's options count and only it is warned, but any rank may cancel.
 *
 * Fails as bm_model_write() does, with #BM_ERROR_ARGUMENT if the ranks' arguments differ, and with
 * #BM_ERROR_UNSUPPORTED if the format has no place for a variable or a constant. */
BM_API bm_status bm_mpi_write_solution(MPI_Comm comm, const bm_model *model, const char *path,
                                       const bm_mpi_solution_spec *spec,
                                       const bm_write_options *options, const bm_context *context);

/** bm_mpi_write_solution() for a Fortran communicator. */
BM_API bm_status bm_mpi_write_solution_f(int32_t comm, const bm_model *model, const char *path,
                                         const bm_mpi_solution_spec *spec,
                                         const bm_write_options *options,
                                         const bm_context *context);

/** Fills the ranks' arrays from a solution on the grid as it was before the split, whatever program
 * or number of ranks wrote it. Collective. `path` is a grid with solutions, a Plot3D grid with its
 * `.q` or `.f` beside it, or a q or function file. `options` and `context` may be NULL. Only rank 0
 * is warned, but any rank may cancel.
 *
 * Fails as bm_model_read() does, with #BM_ERROR_ARGUMENT if the ranks' arguments differ, and with
 * #BM_ERROR_DATA if the file is of another grid or lacks a variable. No array has changed by then;
 * but some may have after cancelling, or a fault among the values. */
BM_API bm_status bm_mpi_read_solution(MPI_Comm comm, const bm_model *model, const char *path,
                                      const bm_mpi_solution_spec *spec,
                                      const bm_read_options *options, const bm_context *context);

/** bm_mpi_read_solution() for a Fortran communicator. */
BM_API bm_status bm_mpi_read_solution_f(int32_t comm, const bm_model *model, const char *path,
                                        const bm_mpi_solution_spec *spec,
                                        const bm_read_options *options, const bm_context *context);

BM_END_DECLS

#endif
