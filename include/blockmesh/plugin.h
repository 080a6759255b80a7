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
#include <blockmesh/model.h>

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
    BM_HOLDS_HEXAS = 2048
};

/** A setting that a format knows. The layout is fixed. */
typedef struct bm_setting {
    const char *name; /**< What stands before the equals sign. */
    /** The allowed values with `|` between them, which the library checks; NULL for any text. */
    const char *choices;
    const char *help; /**< One line: reading or writing, what it does, and the default. */
} bm_setting;

/** A format. The table and all that it points to must last as long as the process. */
struct bm_format {
    uint64_t struct_size;       /**< `sizeof(bm_format)` */
    uint32_t version;           /**< #BM_PLUGIN_VERSION */
    uint32_t holds;             /**< Bits of #bm_format_feature. */
    const char *name;           /**< A short name in lower case, unlike any other format's. */
    const char *description;    /**< One line for a list of formats. */
    const char *suffixes;       /**< With their dots, and blanks between them: ".xyz .x". */
    const bm_setting *settings; /**< Ends with a NULL name; NULL if there are none. */
    /** Rates a file of `file_size` bytes on the scale of #bm_probe_score. `head` holds its first
     * `head_size` bytes, at most 64 KiB, and then a zero. NULL if only a name selects the format.
     */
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

/** The caller's context, which may be NULL. */
BM_API const bm_context *bm_job_context(const bm_job *job);

/** Passes a warning to the caller, after the name of the file. */
BM_API void bm_job_warn(const bm_job *job, const char *message);

/** Passes progress, from 0 to 1, to the caller. Gives #BM_ERROR_CANCELLED if it asks to stop. */
BM_API bm_status bm_job_progress(const bm_job *job, double done);

/** While reading: says that the file's joins are all there are, even if it has none, so that none
 * are looked for. Adding a connection says the same. */
BM_API void bm_job_skip_connect(bm_job *job);

/** While writing: makes an empty file to be written in place of `path`. Stage the main file first;
 * for the others, a missing last folder is made. `staged` gets its name, which lasts as long as the
 * job. If the write succeeds, the staged files take their places, the first one last; if not, they
 * are removed. Fails with #BM_ERROR_IO if the file cannot be made. */
BM_API bm_status bm_job_stage(bm_job *job, const char *path, const char **staged);

/** While writing: if the write succeeds, removes `path`, a companion that would be out of date. */
BM_API bm_status bm_job_retire(bm_job *job, const char *path);

/** Records, and warns of, a repair that a reader had to make itself. `message` names the patch. */
BM_API bm_status bm_builder_add_repair(bm_builder *builder, bm_repair kind, const char *message);

/** Lets data that only one format understands ride along with the model, under the format's name as
 * `key`. It stays through operations that keep the blocks, but not through a merge or a split.
 * It replaces what the key had. `release` is called with `data` exactly once, when no model has it
 * any more or if this call fails, and may be NULL. */
BM_API bm_status bm_builder_attach(bm_builder *builder, const char *key, bm_release_fn release,
                                   void *data);

/** The data that rides along under `key`; NULL, which is no failure, if there is none. It lasts
 * as long as the model, and threads that share the model share it. */
BM_API const void *bm_model_attachment(const bm_model *model, const char *key);

BM_END_DECLS

#endif
