/* Other formats spell a type in many ways: SLIP_WALL, WALL_SLIP, slipWall, subsonic_inflow_pt. So a
 * type is cut into words, and the first rule whose words are all among them decides. Whole words
 * only: "firewall" is no wall. A condition that has no type at all goes by its name. */
#include "formats/cgns/bc_types.h"

#include "support/memory.h"

#include <stdio.h>

static const char *const standard[] = {
    "BCAxisymmetricWedge", "BCDegenerateLine", "BCDegeneratePoint", "BCDirichlet",
    "BCExtrapolate", "BCFarfield", "BCGeneral", "BCInflow", "BCInflowSubsonic",
    "BCInflowSupersonic", "BCNeumann", "BCOutflow", "BCOutflowSubsonic", "BCOutflowSupersonic",
    "BCSymmetryPlane", "BCSymmetryPolar", "BCTunnelInflow", "BCTunnelOutflow", "BCWall",
    "BCWallInviscid", "BCWallViscous", "BCWallViscousHeatFlux", "BCWallViscousIsothermal",
};

/* One of the first words must occur, and one of the second if there are any. */
static const struct {
    const char *first;
    const char *second;
    const char *type;
} rules[] = {
    {"sym symm symmetry", "polar", "BCSymmetryPolar"},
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

const char *bmi_cgns_bc_type(const bm_condition *condition)
{
    bool typed = strcmp(condition->type, BM_UNSPECIFIED) != 0;
    const char *text = typed ? condition->type : condition->name;
    for (int64_t n = 0; n < BMI_COUNT_OF(standard); n++) {
        if (strcmp(text, standard[n]) == 0) {
            return standard[n];
        }
    }
    char words[WORDS_ROOM];
    cut_into_words(text, words);
    for (int64_t n = 0; n < BMI_COUNT_OF(rules); n++) {
        if (has_one_of(words, rules[n].first) &&
            (!rules[n].second || has_one_of(words, rules[n].second))) {
            return rules[n].type;
        }
    }
    return BMI_CGNS_USER_DEFINED;
}
