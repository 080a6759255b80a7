/** @file
 * Reads and writes models, and lists the formats that can do so.
 *
 * A file is recognised by its content, and an output format by its suffix. Options that only one
 * format has are *settings*: strings of the form "name=value". A name that the format does not know
 * gets #BM_ERROR_ARGUMENT, as does an unknown format or output suffix.
 *
 * Any thread may make these calls. Those that take a context also have the errors of context.h.
 * Formats and their strings belong to the library.
 */
#ifndef BM_IO_H
#define BM_IO_H

#include <blockmesh/context.h>
#include <blockmesh/types.h>

BM_BEGIN_DECLS

/** A file format. Formats last as long as the process. plugin.h shows how to add one. */
typedef struct bm_format bm_format;

/** How to read. Begin with bm_read_options_init(). */
typedef struct bm_read_options {
    uint64_t struct_size;        /**< Set by bm_read_options_init(). */
    const char *format;          /**< The format's name; by default NULL, to recognise it. */
    const char *const *settings; /**< The format's settings. */
    int32_t setting_count;       /**< How many there are. */
    int32_t connect;   /**< 1, the default, finds the joins if the file stores none; 0 does not. */
    int32_t solutions; /**< 1, the default, takes in the file's solutions; 0 leaves them out. */
    int32_t reserved;  /**< Must be 0. */
} bm_read_options;

/** How to write. Begin with bm_write_options_init(). */
typedef struct bm_write_options {
    uint64_t struct_size;        /**< Set by bm_write_options_init(). */
    const char *format;          /**< The format's name; by default NULL, to go by the suffix. */
    const char *const *settings; /**< The format's settings. */
    int32_t setting_count;       /**< How many there are. */
    int32_t reserved;            /**< Must be 0. */
} bm_write_options;

/** Gives read options their defaults. Pass `sizeof(bm_read_options)` as `struct_size`. */
BM_API bm_status bm_read_options_init(bm_read_options *options, uint64_t struct_size);

/** Gives write options their defaults. Pass `sizeof(bm_write_options)` as `struct_size`. */
BM_API bm_status bm_write_options_init(bm_write_options *options, uint64_t struct_size);

/** Reads a file and its companions. `options` and `context` may be NULL. The caller frees the model
 * with bm_model_free(). The points of a binary file are read when they are asked for, so the file
 * stays open as long as they are in use.
 *
 * Fails with #BM_ERROR_IO if a file cannot be read, #BM_ERROR_DATA if it is malformed or fits no
 * format, and #BM_ERROR_UNSUPPORTED if it is sound but its format cannot read it. */
BM_API bm_status bm_model_read(const char *path, const bm_read_options *options,
                               const bm_context *context, bm_model **model);

/** Gives `model`, which may be of any format, with the arrays of a Plot3D q or function file added
 * at its points. They join the solution "FlowSolution", unless that has one of their names; then
 * they make a solution that is named after the file. Of `options`, only the settings count, which
 * are those of `plot3d`. It and `context` may be NULL. The caller frees the result. A binary file
 * stays open, and its values are read when they are asked for.
 *
 * Fails with #BM_ERROR_IO if the file cannot be read, and with #BM_ERROR_DATA if it is malformed or
 * its blocks differ from the model's in number or size. */
BM_API bm_status bm_model_read_solution(const bm_model *model, const char *path,
                                        const bm_read_options *options, const bm_context *context,
                                        bm_model **result);

/** Writes a file and its companions, and warns of what the format cannot hold. `options` and
 * `context` may be NULL. Old files are replaced only after all new ones are complete, so `path` may
 * be the file that the model was read from. If that may hold more than what replaces it, it stays
 * as `PATH.orig`, with a warning. `-` and `/dev/stdout` write to descriptor 1 from where it stands,
 * past any buffer of `stdout`, and `/dev/fd/N` to another.
 *
 * Fails with #BM_ERROR_IO if a file cannot be written, #BM_ERROR_UNSUPPORTED if the format cannot
 * hold the model, and as points.h says if the format needs points. */
BM_API bm_status bm_model_write(const bm_model *model, const char *path,
                                const bm_write_options *options, const bm_context *context);

/** Gives the format that bm_model_write() would use with the same arguments, and fails as it would
 * on the suffix, the format or a setting. This lets a program refuse before it does long work. */
BM_API bm_status bm_format_for_output(const char *path, const bm_write_options *options,
                                      const bm_context *context, const bm_format **format);

/** The number of formats, plugins included. `context`, which may be NULL, gets a warning for each
 * plugin that could not be loaded. */
BM_API int64_t bm_format_count(const bm_context *context);

/** Format number `n`, below bm_format_count(); NULL on error. */
BM_API const bm_format *bm_format_at(int64_t n);

/** The name that options and the command line know the format by; NULL on error. */
BM_API const char *bm_format_name(const bm_format *format);

/** One line on what the format is; NULL on error. */
BM_API const char *bm_format_description(const bm_format *format);

/** The suffixes that select the format for output, with blanks between them; NULL on error. */
BM_API const char *bm_format_suffixes(const bm_format *format);

/** 1 if the format can be read, 0 if not, -1 on error. */
BM_API int32_t bm_format_can_read(const bm_format *format);

/** 1 if the format can be written, 0 if not, -1 on error. */
BM_API int32_t bm_format_can_write(const bm_format *format);

/** The number of settings that the format knows; -1 on error. */
BM_API int64_t bm_format_setting_count(const bm_format *format);

/** The name of setting number `n`; NULL on error. Unless they are NULL, `choices` gets the allowed
 * values with `|` between them, empty if any text will do, and `help` a line on its use. */
BM_API const char *bm_format_setting(const bm_format *format, int64_t n, const char **choices,
                                     const char **help);

BM_END_DECLS

#endif
