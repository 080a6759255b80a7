/* A .vts file: one range of a block as a structured grid, with its arrays appended as raw bytes. */
#ifndef BMI_VTK_PIECE_H
#define BMI_VTK_PIECE_H

#include "formats/job.h"
#include "model/model.h"

typedef struct bmi_vtk_pieces {
    bm_job *job;
    double *buffer; /* the caller frees it after the last piece; NULL before the first */
    double points_done;
    double points_in_all;
} bmi_vtk_pieces;

bm_status bmi_vtk_write_piece(bmi_vtk_pieces *pieces, const char *path, const bm_block *block,
                              bm_range range);

#endif
