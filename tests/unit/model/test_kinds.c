/* The kinds of conditions, and the names of units. */
#include "model/conditions/kind.h"
#include "model/geometry/unit.h"
#include "support/memory.h"
#include "support/random.h"
#include "support/text/listing.h"
#include "testing.h"

#include <math.h>
#include <stdio.h>

typedef struct row {
    const char *text;
    bm_kind kind;
} row;

static void assert_kind(bm_condition condition, bm_kind kind, bool is_guessed)
{
    bm_kind found = bm_condition_kind(&condition);
    assert_that(found == kind, "'%s' of type '%s' is %s, not %s", condition.name, condition.type,
                bm_kind_name(found), bm_kind_name(kind));
    assert_that(bm_condition_is_guessed(&condition) == is_guessed, "'%s' of type '%s' is%s guessed",
                condition.name, condition.type, is_guessed ? " not" : "");
}

START_TEST(a_standard_type_decides_whatever_the_name)
{
    static const row rows[] = {
        {"BCWall", BM_KIND_WALL},
        {"WALL", BM_KIND_WALL},
        {"BCWallViscousIsothermal", BM_KIND_VISCOUS_WALL},
        {"Wall Viscous", BM_KIND_VISCOUS_WALL},
        {"viscous_solid", BM_KIND_VISCOUS_WALL},
        {"SLIP_WALL", BM_KIND_SLIP_WALL},
        {"tangency", BM_KIND_SLIP_WALL},
        {"BCTunnelInflow", BM_KIND_INFLOW},
        {"velocity-inlet", BM_KIND_INFLOW},
        {"SUP_IN", BM_KIND_INFLOW},
        {"BCExtrapolate", BM_KIND_OUTFLOW},
        {"back_pressure", BM_KIND_OUTFLOW},
        {"farfield_riem", BM_KIND_FAR_FIELD},
        {"bctype_47", BM_KIND_FAR_FIELD},
        {"symmetryPlane", BM_KIND_SYMMETRY},
        {"symmetry_2_strong", BM_KIND_SYMMETRY},
        {"BCSymmetryPolar", BM_KIND_AXIS},
        {"wedge", BM_KIND_WEDGE},
        {"empty", BM_KIND_EMPTY},
        {"BCOverset", BM_KIND_OVERSET},
        {"Abutting", BM_KIND_INTERFACE},
        {"BCAntiSymmetry", BM_KIND_NONE},
        {"BCDirichlet", BM_KIND_NONE},
        {"PERIODIC", BM_KIND_NONE},
    };
    for (int64_t n = 0; n < BMI_COUNT_OF(rows); n++) {
        assert_kind((bm_condition){"outlet", rows[n].text, 0, 0}, rows[n].kind, false);
    }
    for (bm_kind kind = 0; kind < BMI_KIND_COUNT; kind++) {
        assert_kind((bm_condition){"inlet", bmi_kind_type(kind), 0, 0}, kind, false);
    }
    for (bm_kind kind = BM_KIND_WALL; kind < BMI_KIND_COUNT; kind++) {
        assert_kind((bm_condition){"inlet", bm_kind_name(kind), 0, 0}, kind, false);
    }
}

START_TEST(a_name_is_a_guess_and_a_doubtful_one_has_no_kind)
{
    static const row rows[] = {
        {"upper_wall2", BM_KIND_WALL},
        {"TOPWALL", BM_KIND_WALL},
        {"TOPWALLET", BM_KIND_NONE},
        {"WALL_TOP", BM_KIND_WALL},
        {"noSlipWall", BM_KIND_VISCOUS_WALL},
        {"wing no-slip", BM_KIND_VISCOUS_WALL},
        {"isothermal_wall", BM_KIND_VISCOUS_WALL},
        {"wall_inviscid_2", BM_KIND_SLIP_WALL},
        {"inviscid_outflow", BM_KIND_OUTFLOW},
        {"outlet_adiabatic", BM_KIND_OUTFLOW},
        {"non_reflecting_outlet", BM_KIND_OUTFLOW},
        {"isothermal_inlet", BM_KIND_INFLOW},
        {"INLET", BM_KIND_INFLOW},
        {"outer far field", BM_KIND_FAR_FIELD},
        {"SYM_Y", BM_KIND_SYMMETRY},
        {"axis_of_symmetry", BM_KIND_NONE},
        {"anti-symmetry", BM_KIND_NONE},
        {"AntiSymmetryPlane", BM_KIND_NONE},
        {"antisymmetric", BM_KIND_NONE},
        {"non_viscous_wall", BM_KIND_NONE},
        {"non-adiabatic_wall", BM_KIND_NONE},
        {"not_an_inlet", BM_KIND_NONE},
        {"wedge", BM_KIND_NONE},
        {"inlet_wall", BM_KIND_NONE},
        {"wall_outlet", BM_KIND_NONE},
        {"inlet_outlet", BM_KIND_NONE},
        {"exit_isothermal", BM_KIND_NONE},
        {"viscous_slip_wall", BM_KIND_NONE},
        {"periodic_wall", BM_KIND_NONE},
        {"inlet_lip", BM_KIND_NONE},
        {"lip_top", BM_KIND_NONE},
        {"firewall", BM_KIND_NONE},
        {"wall\xc3\xa9", BM_KIND_NONE},
        {"", BM_KIND_NONE},
    };
    for (int64_t n = 0; n < BMI_COUNT_OF(rows); n++) {
        const char *name = rows[n].text;
        bool has_kind = rows[n].kind != BM_KIND_NONE;
        assert_kind((bm_condition){name, BM_UNSPECIFIED, 0, 0}, rows[n].kind, has_kind);
        assert_kind((bm_condition){name, name, 0, 0}, rows[n].kind, has_kind);
    }
}

START_TEST(a_free_type_goes_before_the_name)
{
    assert_kind((bm_condition){"wall", "OUTFLOW_FIXED_P", 0, 0}, BM_KIND_OUTFLOW, true);
    assert_kind((bm_condition){"wall", "non_viscous", 0, 0}, BM_KIND_NONE, false);
    assert_kind((bm_condition){"wall", "user7", 7, 7}, BM_KIND_WALL, true);
    assert_kind((bm_condition){"wedge", "wedge", 1, 0}, BM_KIND_WEDGE, false);
    assert_kind((bm_condition){"hub", "BOUNDARY", 2, 2}, BM_KIND_WALL, true);
    assert_kind((bm_condition){"inlet", "BOUNDARY", 2, 2}, BM_KIND_INFLOW, true);
    assert_kind((bm_condition){"inlet", "patch", 0, 0}, BM_KIND_INFLOW, true);
    assert_kind((bm_condition){"walls", "patch", 0, 0}, BM_KIND_NONE, false);
    assert_kind((bm_condition){"wing", "bctype_5", 0, 5}, BM_KIND_VISCOUS_WALL, false);
    assert_kind((bm_condition){"inlet", "bctype_5", 0, 5}, BM_KIND_NONE, false);
    assert_kind((bm_condition){"wing", "bctype_55", 0, 55}, BM_KIND_NONE, false);
    assert_kind((bm_condition){0}, BM_KIND_NONE, false);
    ck_assert(bm_condition_kind(NULL) == -1 && bm_condition_is_guessed(NULL) == -1);
    ck_assert(!bm_kind_name(-1) && !bm_kind_name(BMI_KIND_COUNT));
}

START_TEST(no_name_with_an_inlet_or_an_outlet_is_a_wall)
{
    static const char *const words[] = {"wall", "slip", "no",  "viscous", "isothermal",
                                        "top",  "sym",  "far", "fixed",   "t"};
    static const char *const openings[] = {"inlet", "Outlet", "INFLOW", "outflow"};
    bmi_random state = {1};
    for (int n = 0; n < 2000; n++) {
        char name[128];
        int used = 0;
        uint64_t place = bmi_random_bits(&state) % 4;
        for (uint64_t at = 0; at < 4; at++) {
            uint64_t pick = bmi_random_bits(&state);
            used += snprintf(name + used, sizeof name - (size_t)used, "%s%c",
                             at == place ? openings[pick % 4] : words[pick % 10], "_- ."[n % 4]);
        }
        assert_that(!bmi_is_wall(bm_condition_kind(&(bm_condition){name, name, 0, 0})), "%s", name);
        assert_that(!bmi_is_wall(bm_condition_kind(&(bm_condition){"wall", name, 0, 0})), "%s",
                    name);
    }
}

START_TEST(units_go_by_name_or_by_number)
{
    double metres;
    ck_assert(bmi_unit_named("MM") == 0.001 && bmi_unit_named("Inches") == 0.0254);
    ck_assert(bmi_unit_named("0.5 km") == 500 && bmi_unit_named("1") == 0);
    ck_assert(bmi_unit_named("-1 m") == 0 && bmi_unit_named("a m") == 0 && !bmi_unit_named(""));
    ck_assert_str_eq(bmi_unit_symbol(0.3048), "ft");
    ck_assert_ptr_null(bmi_unit_symbol(0.3));
    assert_ok(bmi_unit_parse("2.5e-1", &metres));
    ck_assert(metres == 0.25);
    assert_fails(bmi_unit_parse("0", &metres), BM_ERROR_ARGUMENT, "use m, cm, mm, um,");
    assert_fails(bmi_unit_parse("2mm", &metres), BM_ERROR_ARGUMENT, "'2mm' is no length unit");
}

START_TEST(a_builder_refuses_an_impossible_unit)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    assert_fails(bm_builder_set_length_unit(builder, -1), BM_ERROR_ARGUMENT, "not -1");
    assert_fails(bm_builder_set_length_unit(builder, NAN), BM_ERROR_ARGUMENT, "positive");
    assert_ok(bm_builder_set_length_unit(builder, 0));
    bm_builder_free(builder);
}

START_TEST(a_long_listing_counts_what_it_leaves_out)
{
    bmi_listing list = {0};
    for (int n = 0; n < 100; n++) {
        bmi_listing_add(&list, "item %03d", n);
    }
    assert_contains(list.text, "item 000, item 001, ");
    assert_contains(list.text, "item 035, and 64 more");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_standard_type_decides_whatever_the_name);
    tcase_add_test(tests, a_name_is_a_guess_and_a_doubtful_one_has_no_kind);
    tcase_add_test(tests, a_free_type_goes_before_the_name);
    tcase_add_test(tests, no_name_with_an_inlet_or_an_outlet_is_a_wall);
    tcase_add_test(tests, units_go_by_name_or_by_number);
    tcase_add_test(tests, a_builder_refuses_an_impossible_unit);
    tcase_add_test(tests, a_long_listing_counts_what_it_leaves_out);
}
