/* What the parts of the grid checker share. */
#ifndef BMI_CHECKER_H
#define BMI_CHECKER_H

#include "ops/check/measurer.h"
#include "ops/connect/finder.h"

struct bm_report {
    BMI_LIST(bm_finding) findings;
    int64_t fault_count;
    int64_t distinct_points;
    bm_quality qualities[BMI_MEASURE_COUNT];
    bmi_arena arena;
};

/* For each kind of defect, how many cells have it, and the first of them. */
enum { BMI_DEFECT_COUNT = 4 };
typedef struct bmi_defects {
    int64_t counts[BMI_DEFECT_COUNT];
    int64_t firsts[BMI_DEFECT_COUNT][3];
} bmi_defects;

/* The points that one thread has loaded, and what it has measured. */
typedef struct bmi_check_workspace {
    bmi_point_cache caches[2];
    bmi_measurer measurer;
    const bmi_scale *scales;
    bmi_defects defects; /* of the chunk in hand */
    bmi_tally tallies[BMI_MEASURE_COUNT];
} bmi_check_workspace;

typedef struct bmi_checker {
    const bm_model *model;
    bm_check_options options;
    const bm_context *context;
    bm_report *report;
    bmi_scale scales[BMI_MEASURE_COUNT];
    bmi_vec *references; /* for each block */
    bmi_check_workspace *workspaces;
    int32_t workspace_count;
    bmi_finder_result found; /* among all boundaries, whose numbers are those of the regions */
} bmi_checker;

/* A finding without its message. */
bm_finding bmi_fault(const char *kind, const bm_block *block, bm_range range, int64_t count);
bm_finding bmi_remark(const char *kind, const bm_block *block, bm_range range, int64_t count);

bm_status bmi_report_add(bm_report *report, bm_finding finding, const char *format, ...)
    BMI_PRINTF(3, 4);

/* Puts the faults first, and each kind together. */
bm_status bmi_report_sort(bm_report *report);

/* For messages: pass their .text. */
typedef struct bmi_words {
    char text[80];
} bmi_words;
bmi_words bmi_rounded(double value);                     /* to three digits */
bmi_words bmi_counted(int64_t count, const char *thing); /* "1 cell", "2 cells" */
bmi_words bmi_index_text(const int64_t index[3]);

/* The points of the cell whose low corner is `cell`. */
bm_range bmi_cell_range(const bm_block *block, const int64_t cell[3]);

/* A thread's measurer, set to tally what it finds in a block. */
bmi_measurer *bmi_checker_measurer(const bmi_checker *checker, int32_t worker,
                                   const bm_block *block);

/* Whether faces without conditions touch only as the cells of a patched interface do, by chance. */
bool bmi_is_chance_contact(const bmi_checker *checker, const bmi_face_contact *contact);

/* The parts. All but the last need coordinates. */
bm_status bmi_check_cells(bmi_checker *checker);
bm_status bmi_check_joins(bmi_checker *checker); /* after the cells */
bm_status bmi_check_contacts(bmi_checker *checker);
bm_status bmi_check_abutting(bmi_checker *checker); /* after the contacts */
bm_status bmi_count_distinct_points(bmi_checker *checker);

#endif
