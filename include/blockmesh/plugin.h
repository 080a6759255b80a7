/** @file
 * For the authors of formats.
 *
 * A format is a table, #bm_format. A program adds one with bm_format_register(). A shared object
 * adds its own by defining bm_plugin_format(), and is loaded from a folder that
 * `BLOCKMESH_PLUGIN_PATH` lists or from the folder `blockmesh` beside the library.
 *
 * A format's functions may run on several threads at once. They never print or exit; one that fails
 * calls bm_error_set() and returns its status.
 *
 * A job, its strings, and the builder or the model that comes with it belong to the library. Use a
 * job and its builder only on the thread that the function was called on. The calls here copy the
 * strings that they are given. A pointer is NULL on error, which is of an argument or of memory
 * unless the call says otherwise.
 */
#ifndef BM_PLUGIN_H
#define BM_PLUGIN_H

#include <blockmesh/builder.h>
#include <blockmesh/io.h>
#include <blockmesh/kind.h>
#include <blockmesh/model.h>
#include <blockmesh/solution.h>

BM_BEGIN_DECLS

/** The version of this interface. The table can grow without a change to it. */
#define BM_PLUGIN_VERSION 1

/** One read or write in progress. It lasts until the format's function returns. */
typedef struct bm_job bm_job;

/** Marks on the scale of a probe's answer. The highest answer wins, then the matching suffix. */
enum bm_probe_score {
    BM_PROBE_NO = 0,       /**< Not this format. */
    BM_PROBE_MAYBE = 10,   /**< Only the name or a loose likeness speaks for it. */
    BM_PROBE_LIKELY = 50,  /**< The start of the file follows the grammar. */
    BM_PROBE_CERTAIN = 100 /**< A signature, or something as good. */
};

/** Bits for bm_format::holds. Writing warns of each that the model has and the format lacks. */
enum bm_format_feature {
    BM_HOLDS_CONNECTIONS = 1,             /**< Joins between blocks. */
    BM_HOLDS_PERIODIC = 2,                /**< Periodic joins. */
    BM_HOLDS_CONDITIONS = 4,              /**< Boundary conditions. */
    BM_HOLDS_VOLUME_CONDITIONS = 8,       /**< Volume conditions. */
    BM_HOLDS_LABELS = 16,                 /**< Labels of blocks and patches. */
    BM_HOLDS_SURFACES = 32,               /**< Surface ids. */
    BM_HOLDS_IBLANK = 64,                 /**< Iblank values. */
    BM_HOLDS_LEVELS = 128,                /**< Refinement levels. */
    BM_HOLDS_RANKS = 256,                 /**< The ranks of blocks. */
    BM_HOLDS_CONNECTION_CONDITIONS = 512, /**< Conditions, such as a fan, on plain joins. */
    BM_HOLDS_HIERARCHIES = 1024,          /**< The domain and the boxes of Cartesian levels. */
    /** Several hexas in a block. Only those that a file stored count, not those of a merge. */
    BM_HOLDS_HEXAS = 2048,
    BM_HOLDS_LENGTH_UNIT = 4096, /**< The length unit, or points that were converted by it. */
    BM_HOLDS_SOLUTIONS = 8192,   /**< Variables at points and at cells. */
    BM_HOLDS_RIND = 16384,       /**< The rind of variables. */
    BM_HOLDS_CONSTANTS = 32768   /**< The constants of solutions. */
};

/** A setting that a format knows. The layout is fixed. */
typedef struct bm_setting {
    const char *name; /**< What stands before the equals sign. */
    /** The allowed values with `|` between them, which the library checks; NULL for any text. */
    const char *choices;
    const char *help; /**< One line: reading or writing, what it does, and the default. */
} bm_setting;

/** Rates a file of `file_size` bytes on the scale of #bm_probe_score. `head` holds its first
 * `head_size` bytes, at most 64 KiB, and then a zero. */
typedef int32_t (*bm_probe_fn)(const char *path, const char *head, int64_t head_size,
                               int64_t file_size);

/** A format. The table and all that it points to must last as long as the process. */
struct bm_format {
    uint64_t struct_size;       /**< `sizeof(bm_format)` */
    uint32_t version;           /**< #BM_PLUGIN_VERSION */
    uint32_t holds;             /**< Bits of #bm_format_feature. */
    const char *name;           /**< A short name in lower case, unlike any other format's. */
    const char *description;    /**< One line for a list of formats. */
    const char *suffixes;       /**< With their dots, and blanks between them: ".xyz .x". */
    const bm_setting *settings; /**< Ends with a NULL name; NULL if there are none. */
    /** A #bm_probe_fn, or NULL if only a name selects the format. */
    int32_t (*probe)(const char *path, const char *head, int64_t head_size, int64_t file_size);
    /** Adds the file's content to `builder`, and leaves the finishing to the library. Or NULL. */
    bm_status (*read)(bm_job *job, bm_builder *builder);
    /** Writes `model` to the files that bm_job_stage() names. Or NULL. */
    bm_status (*write)(bm_job *job, const bm_model *model);
};

/** A loadable plugin defines this, to give its format number `n`, and NULL after the last. */
BM_API const bm_format *bm_plugin_format(int32_t n);

/** Adds a format for the rest of the process. Any thread may call this. Fails with
 * #BM_ERROR_ARGUMENT if its name is taken, and with #BM_ERROR_UNSUPPORTED for another `version` or
 * beyond 128 formats. */
BM_API bm_status bm_format_register(const bm_format *format);

/** The path that the user gave. */
BM_API const char *bm_job_path(const bm_job *job);

/** The value of a setting; NULL, which is no failure, if the user gave none. */
BM_API const char *bm_job_setting(const bm_job *job, const char *name);

/** A context with the caller's threads, limits and callbacks. It lasts as long as the job. */
BM_API const bm_context *bm_job_context(const bm_job *job);

/** Passes a warning to the caller, after the name of the file. The library takes it as a sign that
 * content was lost: if the model is written over the file that it came from, that stays as `.orig`.
 */
BM_API void bm_job_warn(const bm_job *job, const char *message);

/** Passes progress, from 0 to 1, to the caller. Gives #BM_ERROR_CANCELLED if it asks to stop. */
BM_API bm_status bm_job_progress(const bm_job *job, double done);

/** While reading: says that the file's joins are all there are, even if it has none, so that none
 * are looked for. Adding a connection says the same. */
BM_API void bm_job_skip_connect(bm_job *job);

/** While reading: 0 if the caller wants no solutions, else 1; -1 on error. The builder then ignores
 * variables and constants, so a reader need ask only to save work and warnings. */
BM_API int32_t bm_job_wants_solutions(const bm_job *job);

/** While reading: says that the file's joins may not be all, so that more are looked for although
 * the reader added some. */
BM_API void bm_job_find_joins(bm_job *job);

/** While reading: the size of the input in bytes; -1 on error. The input is the file that the probe
 * saw. It is open already, and unzipped. Unlike its path, it can be read again if it is a pipe. */
BM_API int64_t bm_job_size(const bm_job *job);

/** While reading: copies `size` bytes of the input, from `offset` on. Fails with #BM_ERROR_DATA if
 * the input ends too soon, and with #BM_ERROR_IO. */
BM_API bm_status bm_job_read(const bm_job *job, int64_t offset, void *buffer, int64_t size);

/** While reading: gives the next line of the input, or NULL after the last. It comes in UTF-8,
 * whatever the file's encoding, without its line end, and lasts until the next call. Reports
 * progress. Fails with #BM_ERROR_IO, #BM_ERROR_DATA or #BM_ERROR_CANCELLED. */
BM_API bm_status bm_job_read_line(bm_job *job, const char **line);

/** Reads up to `most` numbers with blanks between them, whatever the locale, and gives their count;
 * -1 on error. It stops at anything but a finite decimal number, as C or Fortran write them. Whole
 * numbers are exact up to 2^53. `rest`, unless NULL, gets what is left after any blanks. */
BM_API int64_t bm_parse_reals(const char *text, double *values, int64_t most, const char **rest);

/** Where a block's points lie in the input. Offsets and strides count bytes. */
typedef struct bm_file_layout {
    uint64_t struct_size; /**< `sizeof(bm_file_layout)` */
    int64_t offset[3];    /**< Of x, y and z of point (0, 0, 0); -1 for one that is 0 everywhere. */
    int64_t stride[3];    /**< Positive steps along i, j and k; all 0 for packed with i fastest. */
    int64_t iblank_offset; /**< Of 32-bit iblank values, packed with i fastest; 0 for none. */
    int32_t real_size;     /**< 4 or 8. */
    int32_t big_endian;    /**< 1 if the file is, 0 if it is little-endian. */
} bm_file_layout;

/** While reading: makes a source of `size` points that reads the input on demand, and keeps it
 * open. Release it as any source. Fails with #BM_ERROR_DATA if the input ends too soon. */
BM_API bm_status bm_job_source(const bm_job *job, const int64_t size[3],
                               const bm_file_layout *layout, bm_source **source);

/** While writing: 1 if the user's path is a pipe, a device or a descriptor, beside which no other
 * file can lie; 0 if not, and -1 on error. */
BM_API int32_t bm_job_is_stream(const bm_job *job);

/** While writing: makes an empty file to be written in place of `path`, for a writer that cannot
 * use bm_output_open(). `staged` gets its name, which lasts as long as the job. Missing folders are
 * made, except for the path that the user gave. If the write succeeds, the staged files take their
 * places, the user's last; if not, they vanish with those folders. Fails with #BM_ERROR_IO if the
 * file cannot be made. */
BM_API bm_status bm_job_stage(bm_job *job, const char *path, const char **staged);

/** While writing: if the write succeeds, removes `path`, a companion that would be out of date,
 * unless it is staged too. It need not exist. A folder is removed only if it is empty by then. */
BM_API bm_status bm_job_retire(bm_job *job, const char *path);

/** While writing: spares a file at a companion's `path` that is of another format, which it is if
 * `probe` rates it #BM_PROBE_NO. Staging `path` then keeps that file as `PATH.orig`, with a
 * warning, and retiring it does nothing. An empty file is never spared, and any other is if `probe`
 * is NULL.
 */
BM_API bm_status bm_job_protect(bm_job *job, const char *path, bm_probe_fn probe);

/** While writing: warns, by block and index, of cells that collapse or turn inside out when their
 * points are rounded to `digits` significant digits or, if that is 0, to single precision. A writer
 * that rounds calls this once. It reads all points, and fails as points.h says. */
BM_API bm_status bm_job_check_rounding(const bm_job *job, const bm_model *model, int32_t digits);

/** 1 if the block was given its name, 0 if it has the default one, and -1 on error. */
BM_API int32_t bm_block_has_name(const bm_block *block);

/** Copies a name as printable, valid UTF-8, such as XML needs. Other bytes are taken for Latin-1,
 * and control codes become `?`. `room`, the size of `out`, is at least `3 * strlen(text) + 1`. */
BM_API bm_status bm_clean_text(const char *text, char *out, int64_t room);

/** While writing: bm_condition_kind(), for a condition whose kind goes into the file. If the write
 * succeeds, one warning lists those that were guesses, and says how to state them. -1 on error. */
BM_API bm_kind bm_job_kind(bm_job *job, const bm_condition *condition);

/** While writing: says that this file, by the user's settings, holds just these bits of
 * #bm_format_feature and no attached data. The rest is then warned of, whatever bm_format::holds
 * says. */
BM_API bm_status bm_job_set_holds(bm_job *job, uint32_t holds);

/** A staged file that is being written through a buffer. Any number may be open at once, each with
 * a descriptor of its own.
 *
 * After a failure, such as a full disk, each call on it does nothing and gives that failure again,
 * and the whole write fails. So a writer need look at a status only to leave a long loop early. */
typedef struct bm_output bm_output;

/** While writing: stages `path` as bm_job_stage() does, and opens it. */
BM_API bm_status bm_output_open(bm_job *job, const char *path, bm_output **output);

/** Writes `size` bytes as they are. */
BM_API bm_status bm_output_bytes(bm_output *output, const void *bytes, int64_t size);

/** Writes a string as it is. */
BM_API bm_status bm_output_text(bm_output *output, const char *text);

/** Writes `count` integers as text, by repeating `row` as often as it takes. In `row`, each `%d`
 * stands for the next value in decimal and each `%x` for it in hexadecimal: `"4(%d %d %d %d)\n"`.
 * It has from 1 to 64 of these, and no other `%`. If the values end within a row, the text after
 * its last field follows at once. */
BM_API bm_status bm_output_integers(bm_output *output, const char *row, const int64_t *values,
                                    int64_t count);

/** The same for reals, whatever the locale: `"(%g %g %g)\n"`. `%g` gives the fewest digits that
 * read back bit for bit, and `%hg` the same for the value rounded to single precision. The values
 * are copied, and formatted later on the context's threads. One that is not finite is a failure,
 * #BM_ERROR_UNSUPPORTED, which a later call may be the first to give. */
BM_API bm_status bm_output_reals(bm_output *output, const char *row, const double *values,
                                 int64_t count);

/** Writes what is left and frees `output`, even on failure. The library closes those that are still
 * open when the format's function returns, so only a writer of many files needs this. */
BM_API bm_status bm_output_close(bm_output *output);

/** Says that the file leaves faces without a condition on purpose. They still become unspecified
 * boundaries, but that is then no repair and is not warned of. */
BM_API bm_status bm_builder_expect_bare_faces(bm_builder *builder);

/** Records, and warns of, a repair that a reader had to make itself. `message` names the patch. */
BM_API bm_status bm_builder_add_repair(bm_builder *builder, bm_repair kind, const char *message);

/** Lets data that only one format understands ride along with the model, under the format's name as
 * `key`. It stays through operations that keep the blocks, but not through a merge or a split.
 * It replaces what the key had. `release` is called with `data` exactly once, when no model has it
 * any more or if this call fails, and may be NULL. */
BM_API bm_status bm_builder_attach(bm_builder *builder, const char *key, bm_release_fn release,
                                   void *data);

/** Bits for bm_change::what. Later releases may add some. */
enum bm_change_bit {
    /** Blocks were cut or put together, as by a merge or a split. Each hexa of the new model leads
     * back to the old one by bm_hexa_source(). */
    BM_CHANGE_REGROUPED = 1,
    /** Each block of a 2-D model was given layers along its flat axis, by bm_extrude(). Round an
       axis it comes with MOVED, and the motion is that of one layer. */
    BM_CHANGE_EXTRUDED = 2,
    /** Points were turned, mirrored or shifted, by bm_change::motion. */
    BM_CHANGE_MOVED = 4,
    /** Coordinates were multiplied by factors, before any motion. */
    BM_CHANGE_SCALED = 8,
    /** The blocks are the same, but have more or fewer points. */
    BM_CHANGE_RESAMPLED = 16,
    /** Some blocks were left out, or only faces of them kept. It comes with REGROUPED. */
    BM_CHANGE_PARTIAL = 32,
    /** Blocks were added: copies, or those of other models. It comes with REGROUPED. The data of
     * several models follows in turn, and replaces what bm_change::to has under its key by then. */
    BM_CHANGE_COMBINED = 64
};

/** What an operation did. The library fills it in, and later releases may add fields at its end. */
typedef struct bm_change {
    uint64_t struct_size;      /**< How much of the struct this release of the library has. */
    uint64_t what;             /**< Bits of #bm_change_bit. */
    const bm_model *from;      /**< The model that has the data. */
    const bm_model *to;        /**< The new one, complete but for its attachments. */
    const bm_context *context; /**< For bm_context_warn(). */
    /** With #BM_CHANGE_MOVED, what moved the points; else NULL. Its matrix may be a mirror. Where
     * blocks were copied, each copy is moved by it once more than the one before. */
    const bm_motion *motion;
    /** What bm_hexa_source() calls block 0 of `from`. The blocks of several models are counted on,
     * so it is 0 for the first or only one. */
    int64_t first_block;
} bm_change;

/** Hears of one fault in attached data. `kind` is a static word in snake case, and `block` the
 * index of the block to blame, or -1. Pass its failure on. */
typedef bm_status (*bm_fault_fn)(const char *kind, int64_t block, const char *message,
                                 void *payload);

/** How attached data behaves. Set `struct_size` and `key`; all else may be zero. The data never
 * changes and never points into a model, because several models may share it. */
typedef struct bm_attachment_spec {
    uint64_t struct_size; /**< `sizeof(bm_attachment_spec)` */
    /** The name of the format that can write the data, alone or before a dot: "cgns.zones". */
    const char *key;
    /** The data in the user's words: "the AVMesh headers". It is then warned of when an operation
     * drops it or another format is written. NULL for data that nobody would miss. */
    const char *loss;
    bm_release_fn release; /**< As in bm_builder_attach(). */
    /** Sets `*carried` to new data for `change->to`, which gets this same spec, or to `data` itself
     * if that is still true. To leave it NULL drops the data. If only a part is dropped, say which
     * by bm_context_warn(). A failure fails the operation, and must leave nothing to release. */
    bm_status (*follow)(const void *data, const bm_change *change, void **carried);
    /** The bits of #bm_change_bit that `follow` understands; any other change drops the data. */
    uint64_t follows;
    /** Tells bm_check() what is wrong with the data, by calling `report` with `payload`. */
    bm_status (*check)(const void *data, const bm_model *model, bm_fault_fn report, void *payload);
} bm_attachment_spec;

/** As bm_builder_attach(), for data that follows operations, is checked, or is warned of when it is
 * lost. `spec` is copied. Only if it is NULL or its `struct_size` is wrong is `data` not released.
 */
BM_API bm_status bm_builder_attach_spec(bm_builder *builder, const bm_attachment_spec *spec,
                                        void *data);

/** Passes a warning to the owner of `context`, if there is one. Only for the thread that the
 * library called on. */
BM_API void bm_context_warn(const bm_context *context, const char *message);

/** The data that rides along under `key`; NULL, which is no failure, if there is none. It lasts
 * as long as the model, and threads that share the model share it. */
BM_API const void *bm_model_attachment(const bm_model *model, const char *key);

/** Gives `model` with the blocking and the riding data of `other`. This puts a model together again
 * that was stored in two formats, as Python's pickles store it; so both must be the same grid. The
 * caller frees the result. Fails with #BM_ERROR_ARGUMENT if their blocks differ in number or size.
 */
BM_API bm_status bm_model_with_attachments(const bm_model *model, const bm_model *other,
                                           const bm_context *context, bm_model **result);

BM_END_DECLS

#endif
