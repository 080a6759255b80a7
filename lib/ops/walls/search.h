/* The search for the nearest faces to a few positions at once. */
#ifndef BMI_WALLS_SEARCH_H
#define BMI_WALLS_SEARCH_H

#include "ops/walls/face.h"

enum { BMI_WALL_LANES = 8, BMI_WALL_CACHE = 256 };

typedef struct bmi_wall_hit {
    double distance; /* NaN for a position that is not finite */
    int64_t face;    /* -1 likewise */
    bool is_image;   /* only then are the others set */
    bmi_image image;
    bmi_vec moved; /* see bmi_image_walk */
} bmi_wall_hit;

/* What one thread keeps from search to search, which saves time and changes no result. */
typedef struct bmi_wall_searcher {
    const bm_walls *walls;
    int64_t last_face; /* the nearest to the last position, or -1 */
    int64_t numbers[BMI_WALL_CACHE];
    bmi_wall_face faces[BMI_WALL_CACHE];
} bmi_wall_searcher;

void bmi_wall_searcher_init(bmi_wall_searcher *searcher, const bm_walls *walls);

/* Takes 1 to BMI_WALL_LANES positions. It is quickest if they lie near each other, and near those
 * of the search before. */
void bmi_wall_search(bmi_wall_searcher *searcher, const bmi_vec *positions, int count,
                     bmi_wall_hit *hits);

/* The face stays until the searcher is next used. */
const bmi_wall_face *bmi_wall_searcher_face(bmi_wall_searcher *searcher, int64_t number);

#endif
