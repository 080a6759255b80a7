/* What the codes of conditions mean. A code is the id of its condition. It is the type id too if
 * it has no kind; otherwise writers would take it for a number of their own format. */
#include "formats/plot3d/inp/inp.h"
#include "model/conditions/kind.h"
#include "support/number/number.h"
#include "support/text/words.h"

#include <stdio.h>

typedef struct meaning {
    int32_t code;
    bm_kind kind;
    const char *name;
} meaning;

static const meaning generic_codes[] = {
    {2, BM_KIND_WALL, "wall"},
    {3, BM_KIND_SYMMETRY, "symmetry"},
    {4, BM_KIND_FAR_FIELD, "far_field"},
    {5, BM_KIND_INFLOW, "inflow"},
    {6, BM_KIND_OUTFLOW, "outflow"},
    {BMI_INP_POLE, BM_KIND_AXIS, "pole"},
    {0},
};

/* Their names get the code, since several mean nearly the same. */
static const meaning cfl3d_codes[] = {
    {1000, BM_KIND_FAR_FIELD, "free_stream"},
    {1001, BM_KIND_SYMMETRY, "symmetry"},
    {1002, BM_KIND_OUTFLOW, "extrapolation"},
    {1003, BM_KIND_FAR_FIELD, "far_field"},
    {1004, BM_KIND_VISCOUS_WALL, "viscous_wall"},
    {1005, BM_KIND_SLIP_WALL, "slip_wall"},
    {1006, BM_KIND_SLIP_WALL, "slip_wall"},
    {1008, BM_KIND_INFLOW, "tunnel_inflow"},
    {1011, BM_KIND_AXIS, "pole"},
    {1012, BM_KIND_AXIS, "pole"},
    {1013, BM_KIND_AXIS, "pole"},
    {2002, BM_KIND_OUTFLOW, "pressure_outflow"},
    {2003, BM_KIND_INFLOW, "inflow"},
    {2004, BM_KIND_VISCOUS_WALL, "viscous_wall"},
    {2005, BM_KIND_NONE, "periodic"},
    {2006, BM_KIND_OUTFLOW, "pressure_outflow"},
    {2008, BM_KIND_INFLOW, "inflow"},
    {2009, BM_KIND_INFLOW, "inflow"},
    {2010, BM_KIND_INFLOW, "inflow"},
    {2014, BM_KIND_VISCOUS_WALL, "viscous_wall"},
    {2016, BM_KIND_VISCOUS_WALL, "viscous_wall"},
    {2019, BM_KIND_INFLOW, "inflow"},
    {2024, BM_KIND_VISCOUS_WALL, "viscous_wall"},
    {2034, BM_KIND_VISCOUS_WALL, "viscous_wall"},
    {2102, BM_KIND_OUTFLOW, "pressure_outflow"},
    {0},
};

bm_status bmi_inp_implied_notes(bmi_map_form form, int32_t code, bmi_arena *arena,
                                bmi_nmf_notes *notes)
{
    *notes = bmi_nmf_implied_notes(NULL);
    if (code <= BMI_INP_NO_CONDITION) {
        notes->periodic = code < BMI_INP_JOIN; /* as in OpenCFD-EC */
        return BM_OK;
    }
    const meaning *known = form == BMI_MAP_GENERIC ? generic_codes : cfl3d_codes;
    while (known->name && known->code != code) {
        known++;
    }
    const char *name = known->name;
    if (!name || form == BMI_MAP_CFL3D) {
        char text[64];
        snprintf(text, sizeof text, "%s_%" PRId32, name ? name : "code", code);
        name = bmi_arena_text(arena, text, strlen(text));
    }
    const char *type = known->kind != BM_KIND_NONE ? bmi_kind_type(known->kind)
                       : known->name               ? known->name
                                                   : name;
    notes->condition = (bm_condition){name, type, code, known->kind == BM_KIND_NONE ? code : 0};
    notes->pole = known->kind == BM_KIND_AXIS;
    return name ? BM_OK : BM_ERROR_MEMORY;
}

int32_t bmi_inp_code_of(bm_kind kind)
{
    bool is_wall = kind == BM_KIND_VISCOUS_WALL || kind == BM_KIND_SLIP_WALL;
    const meaning *known = generic_codes;
    while (known->name && known->kind != (is_wall ? BM_KIND_WALL : kind)) {
        known++;
    }
    return known->code;
}

bool bmi_inp_is_mere_number(const char *name, int64_t number)
{
    char start[sizeof "block"];
    snprintf(start, sizeof start, "%.*s", (int)sizeof start - 1, name);
    if (!bmi_equal_ignoring_case(start, "block")) {
        return false;
    }
    name += strlen(start);
    name += strspn(name, " -_");
    const char *end = name + strlen(name);
    int64_t stated;
    return bmi_parse_integer(name, end, &stated) == end && stated == number;
}
