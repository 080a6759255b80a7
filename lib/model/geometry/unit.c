#include "model/geometry/unit.h"

#include "model/builder/builder.h"
#include "support/number/number.h"
#include "support/text/words.h"

#include <math.h>
#include <stdio.h>

static const struct {
    const char *symbol;
    double metres;
    const char *names;
} units[] = {
    {"m", 1, "metre metres meter meters"},
    {"cm", 0.01, "centimetre centimetres centimeter centimeters"},
    {"mm", 0.001, "millimetre millimetres millimeter millimeters"},
    {"um", 1e-6, "micrometre micrometres micrometer micrometers micron microns"},
    {"nm", 1e-9, "nanometre nanometres nanometer nanometers"},
    {"km", 1000, "kilometre kilometres kilometer kilometers"},
    {"in", 0.0254, "inch inches"},
    {"ft", 0.3048, "foot feet"},
};

static double find_unit(const char *name)
{
    for (int64_t n = 0; n < BMI_COUNT_OF(units); n++) {
        if (bmi_equal_ignoring_case(name, units[n].symbol) ||
            bmi_word_is_among(name, units[n].names)) {
            return units[n].metres;
        }
    }
    return 0;
}

double bmi_unit_named(const char *name)
{
    const char *blank = strchr(name, ' ');
    double factor = 1;
    if (blank && bmi_parse_real(name, blank, &factor) != blank) {
        return 0;
    }
    double metres = factor * find_unit(blank ? blank + 1 : name);
    return metres > 0 && isfinite(metres) ? metres : 0;
}

bm_status bmi_unit_parse(const char *text, double *metres)
{
    const char *end = text + strlen(text);
    *metres = bmi_unit_named(text);
    if (*metres > 0 ||
        (bmi_parse_real(text, end, metres) == end && *metres > 0 && isfinite(*metres))) {
        return BM_OK;
    }
    char symbols[8 * BMI_COUNT_OF(units)];
    int used = 0;
    for (int64_t n = 0; n < BMI_COUNT_OF(units); n++) {
        used += snprintf(symbols + used, sizeof symbols - (size_t)used, "%s, ", units[n].symbol);
    }
    *metres = 0;
    return BMI_FAIL(BM_ERROR_ARGUMENT,
                    "'%.64s' is no length unit; use %sor a positive number of metres", text,
                    symbols);
}

/* 0.3048 / 0.0254 is not quite 12, so a ratio that is nearly whole is made so. */
double bmi_unit_ratio(double from, double to)
{
    if (from == 0 || to == 0) {
        return 1;
    }
    double ratio = from / to;
    return fabs(ratio - round(ratio)) <= 1e-15 * ratio ? round(ratio) : ratio;
}

const char *bmi_unit_symbol(double metres)
{
    for (int64_t n = 0; n < BMI_COUNT_OF(units); n++) {
        if (units[n].metres == metres) {
            return units[n].symbol;
        }
    }
    return NULL;
}

double bm_model_length_unit(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    return model->length_unit;
}

bm_status bm_builder_set_length_unit(bm_builder *builder, double metres)
{
    BMI_TRY(bmi_builder_check_open(builder));
    if (metres < 0 || !isfinite(metres)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "a length unit must be a positive number of metres, or 0, not %s",
                        bmi_show_real(metres).text);
    }
    builder->model->length_unit = metres;
    return BM_OK;
}
