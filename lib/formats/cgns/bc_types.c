/* Other formats spell a type in many ways: SLIP_WALL, WALL_SLIP, slipWall, subsonic_inflow_pt. So a
 * type is cut into words, and the first rule whose words are all among them decides. Whole words
 * only: "firewall" is no wall. Where the type says nothing, the name may; but names are free text,
 * so only one that ends in a known word counts: "upper_wall" does, and "inlet_lip" does not. */
#include "formats/cgns/bc_types.h"

#include "support/memory.h"

#include <stdio.h>

static const char *const standard[] = {
    "BCAxisymmetricWedge",
    "BCDegenerateLine",
    "BCDegeneratePoint",
    "BCDirichlet",
    "BCExtrapolate",
    "BCFarfield",
    "BCGeneral",
    "BCInflow",
    "BCInflowSubsonic",
    "BCInflowSupersonic",
    "BCNeumann",
    "BCOutflow",
    "BCOutflowSubsonic",
    "BCOutflowSupersonic",
    "BCSymmetryPlane",
    "BCSymmetryPolar",
    "BCTunnelInflow",
    "BCTunnelOutflow",
    "BCWall",
    "BCWallInviscid",
    "BCWallViscous",
    "BCWallViscousHeatFlux",
    "BCWallViscousIsothermal",
};

/* One of the first words must occur, and one of the second if there are any. */
static const struct {
    const char *first;
    const char *second;
    const char *type;
} rules[] = {
    {"sym symm symmetry", "polar", "BCSymmetryPolar"},
    {"sym symm symmetry", "plane", "BCSymmetryPlane"},
    {"sym symm symmetry symmetryplane", NULL, "BCSymmetryPlane"},
    {"isothermal", NULL, "BCWallViscousIsothermal"},
    {"fixed", "t", "BCWallViscousIsothermal"},
    {"adiabatic heatflux", NULL, "BCWallViscousHeatFlux"},
    {"no non", "slip", "BCWallViscous"},
    {"noslip nonslip viscous", NULL, "BCWallViscous"},
    {"slip slipwall inviscid tangency", NULL, "BCWallInviscid"},
    {"wall walls", NULL, "BCWall"},
    {"farfield freestream", NULL, "BCFarfield"},
    {"far", "field", "BCFarfield"},
    {"extrapolate extrapolation", NULL, "BCExtrapolate"},
    {"sup supersonic", "in inflow inlet", "BCInflowSupersonic"},
    {"sub subsonic", "in inflow inlet", "BCInflowSubsonic"},
    {"inflow inlet", NULL, "BCInflow"},
    {"sup supersonic", "out outflow outlet", "BCOutflowSupersonic"},
    {"sub subsonic", "out outflow outlet", "BCOutflowSubsonic"},
    {"back", "pressure", "BCOutflowSubsonic"},
    {"outflow outlet", NULL, "BCOutflow"},
    {"pole axis", NULL, "BCDegenerateLine"},
    {"wedge", NULL, "BCAxisymmetricWedge"},
};

enum { WORDS_ROOM = 160 };

static bool is_lower(char letter)
{
    return letter >= 'a' && letter <= 'z';
}

/* "slipWall_2" gives " slip wall ", perhaps with more blanks. */
static void cut_into_words(const char *text, char words[WORDS_ROOM])
{
    size_t used = 0;
    words[used++] = ' ';
    for (const char *next = text; *next && used < WORDS_ROOM - 4; next++) {
        bool upper = *next >= 'A' && *next <= 'Z';
        if (upper && next > text && (is_lower(next[-1]) || is_lower(next[1]))) {
            words[used++] = ' ';
        }
        words[used++] = (char)(upper ? *next - 'A' + 'a' : is_lower(*next) ? *next : ' ');
    }
    memcpy(words + used, " ", 2);
}

static bool has_one_of(const char *words, const char *choices)
{
    while (*choices) {
        size_t length = strcspn(choices, " ");
        char word[32];
        snprintf(word, sizeof word, " %.*s ", (int)length, choices);
        if (strstr(words, word)) {
            return true;
        }
        choices += length + (choices[length] == ' ');
    }
    return false;
}

static const char *type_by_rules(const char *words)
{
    for (int64_t n = 0; n < BMI_COUNT_OF(rules); n++) {
        if (has_one_of(words, rules[n].first) &&
            (!rules[n].second || has_one_of(words, rules[n].second))) {
            return rules[n].type;
        }
    }
    return NULL;
}

static bool ends_in_known_word(const char *words)
{
    const char *last = words;
    for (const char *next = words; *next; next++) {
        last = next[0] == ' ' && is_lower(next[1]) ? next : last;
    }
    for (int64_t n = 0; n < BMI_COUNT_OF(rules); n++) {
        if (has_one_of(last, rules[n].first) ||
            (rules[n].second && has_one_of(last, rules[n].second))) {
            return true;
        }
    }
    return false;
}

const char *bmi_cgns_bc_type(const bm_condition *condition)
{
    for (int64_t n = 0; n < BMI_COUNT_OF(standard); n++) {
        if (strcmp(condition->type, standard[n]) == 0) {
            return standard[n];
        }
    }
    if (strcmp(condition->type, BMI_CGNS_USER_DEFINED) == 0 ||
        strcmp(condition->type, BMI_CGNS_FAMILY_SPECIFIED) == 0) {
        return BMI_CGNS_USER_DEFINED; /* a CGNS file could have said more, and did not */
    }
    char words[WORDS_ROOM];
    cut_into_words(condition->type, words);
    const char *type = type_by_rules(words);
    cut_into_words(condition->name, words);
    if (!type && ends_in_known_word(words)) {
        type = type_by_rules(words);
    }
    return type ? type : BMI_CGNS_USER_DEFINED;
}
