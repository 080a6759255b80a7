#include "model/geometry/motion.h"
#include "model/model.h"

#include <blockmesh/connection.h>

int64_t bm_connection_index(const bm_connection *connection)
{
    BMI_REQUIRE_OR(connection, -1);
    return connection - connection->patch.block->model->connections.items;
}

const char *bm_connection_name(const bm_connection *connection)
{
    BMI_REQUIRE_OR(connection, NULL);
    return connection->patch.info->name;
}

const bm_block *bm_connection_block(const bm_connection *connection)
{
    BMI_REQUIRE_OR(connection, NULL);
    return connection->patch.block;
}

bm_face bm_connection_face(const bm_connection *connection)
{
    BMI_REQUIRE_OR(connection, -1);
    return connection->face;
}

bm_status bm_connection_range(const bm_connection *connection, bm_range *range)
{
    BMI_REQUIRE(connection);
    BMI_REQUIRE(range);
    *range = bmi_patch_range(&connection->patch);
    return BM_OK;
}

int64_t bm_connection_cell_count(const bm_connection *connection)
{
    BMI_REQUIRE_OR(connection, -1);
    return bmi_range_cells(bmi_patch_range(&connection->patch));
}

const bm_condition *bm_connection_condition(const bm_connection *connection)
{
    BMI_REQUIRE_OR(connection, NULL);
    return connection->patch.info->condition;
}

const char *bm_connection_label(const bm_connection *connection)
{
    BMI_REQUIRE_OR(connection, NULL);
    return connection->patch.info->label;
}

int32_t bm_connection_surface(const bm_connection *connection)
{
    BMI_REQUIRE_OR(connection, 0);
    return connection->patch.info->surface;
}

bm_status bm_connection_transform(const bm_connection *connection, bm_transform *transform)
{
    BMI_REQUIRE(connection);
    BMI_REQUIRE(transform);
    *transform = bmi_connection_transform(connection);
    return BM_OK;
}

const bm_block *bm_connection_donor(const bm_connection *connection)
{
    BMI_REQUIRE_OR(connection, NULL);
    return bmi_reverse(connection)->patch.block;
}

bm_face bm_connection_donor_face(const bm_connection *connection)
{
    BMI_REQUIRE_OR(connection, -1);
    return bmi_reverse(connection)->face;
}

bm_status bm_connection_donor_range(const bm_connection *connection, bm_range *range)
{
    BMI_REQUIRE(connection);
    BMI_REQUIRE(range);
    *range = bmi_patch_range(&bmi_reverse(connection)->patch);
    return BM_OK;
}

bm_status bm_connection_donor_transform(const bm_connection *connection, bm_transform *transform)
{
    BMI_REQUIRE(connection);
    BMI_REQUIRE(transform);
    *transform = bmi_connection_transform(bmi_reverse(connection));
    return BM_OK;
}

const bm_connection *bm_connection_reverse(const bm_connection *connection)
{
    BMI_REQUIRE_OR(connection, NULL);
    return bmi_reverse(connection);
}

int32_t bm_connection_is_periodic(const bm_connection *connection)
{
    BMI_REQUIRE_OR(connection, -1);
    return connection->patch.info->periodic;
}

bm_status bm_connection_motion(const bm_connection *connection, bm_motion *motion)
{
    BMI_REQUIRE(connection);
    BMI_REQUIRE(motion);
    const bmi_patch *patch = &connection->patch;
    if (patch->info->periodic && !patch->info->motion) {
        return BMI_FAIL(BM_ERROR_NO_POINTS, "the motion of the periodic join at %s is unknown",
                        bmi_place_text(patch->block, bmi_patch_range(patch)).text);
    }
    *motion = patch->info->periodic ? *patch->info->motion : bmi_motion_identity();
    return BM_OK;
}
