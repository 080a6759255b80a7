/* The points and values that rank 0 sends. Each rank works out the same list of them from the
 * topology, so only the numbers travel, back to back. */
#ifndef BMI_SHARE_ARRAYS_H
#define BMI_SHARE_ARRAYS_H

#include "formats/share/fallback.h"
#include "model/solution/solution.h"

#include <blockmesh/transport.h>

enum { BMI_MESSAGE_BYTES = 1 << 20, BMI_EVERY_RANK = -1 };

/* What the topology does not tell of a block's points. */
typedef struct bmi_point_summary {
    double bounds[6];
    bool has_points;
    bool has_iblank;
} bmi_point_summary;

/* A whole block with its variables, for its rank; or a part of a face, for every rank. */
typedef struct bmi_parcel {
    int32_t rank;
    int32_t block;
    bmi_box box;
} bmi_parcel;

typedef BMI_LIST(bmi_parcel) bmi_parcels;

typedef struct bmi_shipment {
    const bm_model *model;
    const bmi_point_summary *summaries; /* for each block */
    bmi_parcels parcels;                /* sorted by rank */
} bmi_shipment;

/* A parcel's arrays are x, y and z, then iblank, then the variables, as far as it has them. Each is
 * packed with i fastest, and padded to a multiple of 8 bytes. */
typedef struct bmi_sent_array {
    enum { BMI_SENT_X, BMI_SENT_IBLANK = 3, BMI_SENT_VARIABLE } kind;
    bm_range range;
    bm_value_type type;
    const bmi_held_variable *variable;
    int64_t bytes;
} bmi_sent_array;

/* Gives array `n`; false after the last. */
bool bmi_parcel_array(const bmi_shipment *shipment, const bmi_parcel *parcel, int64_t n,
                      bmi_sent_array *array);

/* Adds the parts of faces that every rank gets: at most one for a face. */
bm_status bmi_list_shared_faces(const bm_model *model, bmi_parcels *parcels);

/* Lists what `rank` gets, or for rank 0 all that it sends. */
bm_status bmi_list_parcels(bmi_shipment *shipment, int32_t rank);

/* Every rank calls this. `room` gets all that this rank is sent; on rank 0 it is a buffer of
 * BMI_MESSAGE_BYTES. Only the transport's failures are returned. After any other, which goes to
 * `*outcome`, the messages go on, so that no rank is left waiting. */
bm_status bmi_move_parcels(const bmi_shipment *shipment, const bm_transport *transport,
                           const bm_context *context, char *room, bm_status *outcome);

/* Allocates the room of a rank other than 0, which the model then owns, and gives each block its
 * sources: that room for what is sent, and the fallback for the rest. */
bm_status bmi_expect_parcels(const bmi_shipment *shipment, bmi_fallback *fallback, bm_model *model,
                             char **room);

#endif
