/** @file
 * Checks a grid, and measures the quality of its cells.
 *
 * A *fault* would give a solver wrong results: a join whose points differ, a gap, an inverted cell.
 * A *remark* is worth knowing and often intended: a face without a condition, a left-handed block,
 * a pole. docs/checking.md lists every kind.
 *
 * A report owns all that it hands out, does not depend on its model, and never changes, so any
 * number of threads may read it. A number is -1, and a pointer NULL, on error; a report's calls
 * have only argument errors. Later releases may add fields at the end of #bm_finding and
 * #bm_quality, so never step from one of them to the next.
 */
#ifndef BM_CHECK_H
#define BM_CHECK_H

#include <blockmesh/context.h>
#include <blockmesh/index.h>
#include <blockmesh/types.h>

BM_BEGIN_DECLS

/** What bm_check() found. */
typedef struct bm_report bm_report;

/** How to check. Begin with bm_check_options_init(). The bounds on quality are infinite by
 * default; cells beyond one are a fault. */
typedef struct bm_check_options {
    uint64_t struct_size; /**< Set by bm_check_options_init(). */
    /** How far apart the points of a join may be, as a share of the shortest cell edge next to
     * them: from 0 to 0.4, and by default 0.01. */
    double tolerance;
    /** Boundaries closer than this share nearly touch: from 0 to 0.4, and by default 0.2. */
    double gap_tolerance;
    double min_jacobian;   /**< The least scaled Jacobian. */
    double max_skew;       /**< The largest skew. */
    double max_aspect;     /**< The largest aspect ratio. */
    double max_growth;     /**< The largest growth across a join. */
    double max_stretching; /**< The largest stretching between any two neighbours. Since 1.1. */
    /** The largest non-orthogonality, in degrees. Since 1.1. */
    double max_non_orthogonality;
    /** The largest height of a cell on a wall. Since 1.1. */
    double max_first_cell_height;
} bm_check_options;

/** A fault or a remark. */
typedef struct bm_finding {
    const char *kind;    /**< A fixed word for programs to go by, such as "join_mismatch". */
    const char *message; /**< One line for people, which names the place. */
    int64_t block;       /**< The index of the block; -1 if the finding has no one place. */
    bm_range range;      /**< The points concerned in that block, or those of the worst cell. */
    int64_t count;       /**< The cells, face cells or points concerned; 0 if none are counted. */
    int32_t is_fault;    /**< 1 for a fault, 0 for a remark. */
} bm_finding;

/** Names a measure of cell quality. */
typedef int32_t bm_measure;

/** The values of #bm_measure. Later releases may add more. */
enum bm_measure_value {
    BM_MEASURE_VOLUME = 0,   /**< Volume, area or length; negative if the cell is inverted. */
    BM_MEASURE_JACOBIAN = 1, /**< The scaled Jacobian at the worst corner: 1 is best, -1 worst. */
    BM_MEASURE_SKEW = 2,     /**< The worst angle's distance from 90 degrees, over 90 degrees. */
    BM_MEASURE_ASPECT = 3,   /**< The cell's longest extent over its shortest. */
    BM_MEASURE_GROWTH = 4,   /**< The depth of the deeper cell over the other's, across a join. */
    /** Like the growth, but between all neighbours, inside blocks too. Since 1.1. */
    BM_MEASURE_STRETCHING = 5,
    /** The degrees between a face's normal and the line through the centroids of the cells on its
     * two sides, inside blocks and across joins. Since 1.1. */
    BM_MEASURE_NON_ORTHOGONALITY = 6,
    /** The height of a cell above its face on a wall of any kind. Since 1.1. */
    BM_MEASURE_FIRST_CELL_HEIGHT = 7
};

/** One measure over the whole grid. Cells with a blanked or non-finite corner are left out, and so
 * are blocks of fewer dimensions than the model. */
typedef struct bm_quality {
    const char *name;      /**< A fixed word, such as "volume" or "scaled_jacobian". */
    int64_t count;         /**< How many values there are. If none, the other fields are 0. */
    double min;            /**< The lowest value, which is the worst volume or Jacobian. */
    double max;            /**< The highest value, which is the worst of the other measures. */
    int64_t worst_block;   /**< The index of the block with the worst cell. */
    int64_t worst_cell[3]; /**< That cell's index. */
    int64_t bin_count;     /**< The number of bins in the histogram. */
    const double *edges;   /**< Bin n is from `edges[n]` to `edges[n + 1]`; ends may be infinite. */
    const int64_t *bins;   /**< How many values each bin has. */
    /** The x, y and z of the worst cell: the mean of its corners. Since 1.1. */
    double worst_position[3];
} bm_quality;

/** Gives the options their defaults. Pass `sizeof(bm_check_options)` as `struct_size`. */
BM_API bm_status bm_check_options_init(bm_check_options *options, uint64_t struct_size);

/** Checks a model; without coordinates, only its topology. Faults in the grid are no failure of
 * this call. `options` and `context` may be NULL. The caller frees the report with
 * bm_report_free(). Any thread may call this. It has the errors of context.h, and those of points.h
 * if points cannot be read. */
BM_API bm_status bm_check(const bm_model *model, const bm_check_options *options,
                          const bm_context *context, bm_report **report);

/** Frees a report. Does nothing for NULL. */
BM_API void bm_report_free(bm_report *report);

/** The number of faults. They are the first findings. */
BM_API int64_t bm_report_fault_count(const bm_report *report);

/** The number of findings: the faults, then the remarks, each grouped by kind. */
BM_API int64_t bm_report_finding_count(const bm_report *report);

/** Finding number `n`. */
BM_API const bm_finding *bm_report_finding(const bm_report *report, int64_t n);

/** The figures for one measure. */
BM_API const bm_quality *bm_report_quality(const bm_report *report, bm_measure measure);

/** The number of points, with those counted once that blocks share: across a join that is not
 * periodic, on a pole or a thin wall, or where the rims of boundaries meet. */
BM_API int64_t bm_report_distinct_points(const bm_report *report);

BM_END_DECLS

#endif
