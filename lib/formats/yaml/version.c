#include "formats/yaml/version.h"

#include "formats/common/blockings.h"
#include "model/geometry/unit.h"
#include "model/model.h"

enum { LATEST_VERSION = 2 };

static bm_status check_version(const bmi_yaml *yaml)
{
    const bmi_yaml_node *node = bmi_yaml_find(&yaml->root, "blockmesh");
    if (!node) {
        bool rules = bmi_yaml_find(&yaml->root, "conditions") && yaml->root.count == 1;
        return BMI_YAML_FAIL(yaml, &yaml->root, "expected 'blockmesh: 1' as the first key%s",
                             rules ? "; this is a file for --conditions, not a grid" : "");
    }
    int64_t version = 0;
    if (!bmi_yaml_is_integer(node, &version) || version < 1) {
        return bmi_yaml_expected(yaml, node, "the version of the format, such as 1");
    }
    if (version > LATEST_VERSION) {
        return BMI_FAIL_AT_LINE(BM_ERROR_UNSUPPORTED, yaml->path, (int64_t)node->line,
                                "the file has version %" PRId64 " of the format, but this release "
                                "reads only up to version %d; it needs a later libblockmesh",
                                version, LATEST_VERSION);
    }
    return BM_OK;
}

bm_status bmi_yaml_read_head(const bmi_yaml *yaml, bm_builder *builder)
{
    BMI_TRY(check_version(yaml));
    const bmi_yaml_node *node = bmi_yaml_find(&yaml->root, "length_unit");
    const char *text = NULL;
    double metres;
    if (!node || node->kind == BMI_YAML_NULL) {
        return BM_OK;
    }
    BMI_TRY(bmi_yaml_text(yaml, node, "a length unit", &text));
    BMI_TRY(bmi_blame(bmi_unit_parse(text, &metres), yaml->path, node->line, -1));
    return bm_builder_set_length_unit(builder, metres);
}

/* A blocking names its geometry, which may state the unit for it. */
static bool writes_unit(const bm_model *model, bool as_blocking)
{
    return as_blocking ? bmi_blocking_lacks_unit(model) : model->length_unit > 0;
}

static bool has_new_repair(const bm_model *model)
{
    for (int64_t n = 0; n < model->repairs.count; n++) {
        if (model->repairs.items[n].kind > BM_REPAIR_CONNECTION_DROPPED) {
            return true;
        }
    }
    return false;
}

static bool has_loose_hexas(const bm_model *model)
{
    for (int64_t n = 0; n < model->blocks.count; n++) {
        if (bmi_has_loose_hexas(&model->blocks.items[n])) {
            return true;
        }
    }
    return false;
}

/* Each key or value that version 1 lacks has an entry here. */
static int version_for(const bm_model *model, bool as_blocking)
{
    const bool needs_2[] = {
        writes_unit(model, as_blocking),
        as_blocking && bm_model_blocking(model) &&
            bmi_blocking_exceeds_icem(bm_model_blocking(model)),
        !as_blocking && model->solutions,
        !as_blocking && has_new_repair(model),
        !as_blocking && has_loose_hexas(model),
    };
    return memchr(needs_2, true, sizeof needs_2) ? 2 : 1;
}

void bmi_yaml_write_head(const bm_model *model, bool as_blocking, bmi_emitter *out)
{
    bmi_sink_format(out->sink, "blockmesh: %d", version_for(model, as_blocking));
    if (writes_unit(model, as_blocking)) {
        const char *symbol = bmi_unit_symbol(model->length_unit);
        bmi_emit_section(out, "length_unit");
        if (symbol) {
            bmi_emit_word(out, NULL, symbol);
        } else {
            bmi_emit_real(out, NULL, model->length_unit);
        }
    }
}
