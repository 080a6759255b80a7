/* Turns a blocking into a grid. */
#ifndef BMI_MESHER_H
#define BMI_MESHER_H

#include "model/blocking/blocking.h"
#include "ops/mesher/geometry/geometry.h"

#include <blockmesh/builder.h>

/* The condition of the faces on which blocks of unequal refinement meet. */
#define BMI_UNEQUAL_NAME "UnequalRefinement"

typedef struct bmi_mesh_recipe {
    const bm_blocking *blocking;  /* sealed */
    const bmi_geometry *geometry; /* finished; or NULL */
    bool geometry_declined;       /* the user wants none, and needs no warning */
    bool by_output_block;
} bmi_mesh_recipe;

/* Fills an empty builder with the whole topology, and with sources that compute points on demand.
 * The model takes references of its own. Every warning comes now, none when points are computed. */
bm_status bmi_mesh_into(bm_builder *builder, const bmi_mesh_recipe *recipe,
                        const bm_context *context);

/* What a model was meshed from; NULL if it was not. */
const bmi_mesh_recipe *bmi_model_recipe(const bm_model *model);

/* For a model that has a recipe: computes the edges and faces now, on the context's threads. */
bm_status bmi_mesh_faces_now(const bm_model *model, const bm_context *context);

/* The edges of a sealed blocking that state no shape and yet bend, because they lie in an O-grid.
 * The caller frees the list. */
bm_status bmi_bending_edges(const bm_blocking *blocking, bmi_edge **edges, int64_t *count);

/* A sealed blocking without unplaced points, which the caller releases. The geometry may be NULL.
 */
bm_status bmi_place_points(const bm_blocking *blocking, const bmi_geometry *geometry,
                           bm_blocking **complete);

#endif
