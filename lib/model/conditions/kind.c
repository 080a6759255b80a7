/* The standard types of conditions, and the order in which a kind is looked for. */
#include "model/conditions/kind_guess.h"

#include "support/error.h"
#include "support/text/words.h"

#include <string.h>

static const struct {
    const char *name;
    const char *type;    /* the one that we write */
    const char *numbers; /* of AVMesh's types "bctype_N", which are OVERFLOW's */
    /* In lower case, without separators and without a leading "BC", so that CGNS's BCWallViscous is
     * also Pointwise's "Wall Viscous". First CGNS's and ADflow's, then OpenFOAM's and Fluent's,
     * then those of neutral maps and of GridPro's property maps. */
    const char *standard;
} kinds[BMI_KIND_COUNT] = {
    [BM_KIND_NONE] = {"none", "BCGeneral", "10",
                      "general dirichlet neumann antisymmetry thrust cyclic periodic interblk"},
    [BM_KIND_WALL] = {"wall", "BCWall", "", "wall mappedwall"},
    [BM_KIND_VISCOUS_WALL] = {"viscous_wall", "BCWallViscous", "5 6 7 8",
                              "viscouswall wallviscous wallviscousheatflux wallviscousisothermal "
                              "viscoussolid adiabatic fixedt walladiabatic wallfixedt"},
    [BM_KIND_SLIP_WALL] = {"slip_wall", "BCWallInviscid", "1 2 3 4",
                           "slipwall wallinviscid tangency wallslip"},
    [BM_KIND_INFLOW] = {"inflow", "BCInflow", "41 43",
                        "inflow inflowsubsonic inflowsupersonic tunnelinflow massbleedinflow "
                        "velocityinlet pressureinlet massflowinlet subsonicinflowpt "
                        "subsonicinflowvel supin subsonicin"},
    [BM_KIND_OUTFLOW] = {"outflow", "BCOutflow", "30 33 34",
                         "outflow outflowsubsonic outflowsupersonic tunneloutflow extrapolate "
                         "massbleedoutflow pressureoutlet backpressure subsonicoutflowp0 "
                         "subsonicoutflowmach supout extrapolateout outflowsimple"},
    [BM_KIND_FAR_FIELD] = {"far_field", "BCFarfield", "31 32 40 47",
                           "farfield pressurefarfield farfieldriem farfieldroe"},
    [BM_KIND_SYMMETRY] = {"symmetry", "BCSymmetryPlane", "11 12 13 17",
                          "symmetry symmetryplane symmetryx symmetryy symmetryz symmetry1 "
                          "symmetry2 symmetry3 symmetryxstrong symmetryystrong symmetryzstrong "
                          "symmetry1strong symmetry2strong symmetry3strong"},
    [BM_KIND_AXIS] = {"axis", "BCDegenerateLine", "14 15 16",
                      "axis degenerateline degeneratepoint symmetrypolar pole singularaxis"},
    [BM_KIND_WEDGE] = {"wedge", "BCAxisymmetricWedge", "22", "axisymmetricwedge wedge"},
    [BM_KIND_EMPTY] = {"empty", "empty", "21", "empty"},
    [BM_KIND_OVERSET] = {"overset", "BCOverset", "", "overset"},
    [BM_KIND_INTERFACE] = {"interface", "BCSlidingInterface", "",
                           "abutting slidinginterface cyclicami cyclicacmi interface"},
};

/* A neutral map has one word for both name and type, and no numbers. There a wedge is more often a
 * body than OpenFOAM's type. */
static bool is_mere_name(const bm_condition *condition, const char *name, const char *type)
{
    return bmi_equal_ignoring_case(type, "wedge") && strcmp(name, type) == 0 &&
           condition->id == 0 && condition->type_id == 0;
}

static bool is_numbered(const char *type)
{
    return strncmp(type, "bctype_", strlen("bctype_")) == 0;
}

static bool is_opening(bm_kind kind)
{
    return kind == BM_KIND_INFLOW || kind == BM_KIND_OUTFLOW || kind == BM_KIND_FAR_FIELD;
}

/* The kind of a standard type; -1 for any other. */
static bm_kind standard_kind(const char *type)
{
    bmi_word plain = bmi_squeeze_words(type);
    const char *word = plain.text + (strncmp(plain.text, "bc", 2) == 0 ? 2 : 0);
    for (bm_kind kind = 0; kind < BMI_KIND_COUNT; kind++) {
        if (is_numbered(type) ? bmi_word_is_among(type + strlen("bctype_"), kinds[kind].numbers)
                              : bmi_word_is_among(word, kinds[kind].standard)) {
            return kind;
        }
    }
    return -1;
}

static bm_kind guess(const char *name, const char *type)
{
    bmi_guess found = bmi_guess_kind(type, strcmp(name, type) == 0);
    found = found.has_clue ? found : bmi_guess_kind(name, true);
    /* GridPro's word for a wall, which it also gives to every surface that the user left alone. */
    if (!found.has_clue && strcmp(type, "BOUNDARY") == 0) {
        return BM_KIND_WALL;
    }
    /* OpenFOAM has types of their own for all the other kinds. */
    return is_opening(found.kind) || strcmp(type, "patch") != 0 ? found.kind : BM_KIND_NONE;
}

static bm_kind find_kind(const bm_condition *condition, bool *is_guess)
{
    const char *name = condition->name ? condition->name : "";
    const char *type = condition->type ? condition->type : "";
    bm_kind kind = is_mere_name(condition, name, type) ? -1 : standard_kind(type);
    *is_guess = kind < 0;
    if (bmi_is_wall(kind) && is_numbered(type) && is_opening(bmi_guess_kind(name, true).kind)) {
        return BM_KIND_NONE; /* the file numbers its types in some other way */
    }
    return *is_guess ? guess(name, type) : kind;
}

bm_kind bm_condition_kind(const bm_condition *condition)
{
    BMI_REQUIRE_OR(condition, -1);
    return find_kind(condition, &(bool){false});
}

int32_t bm_condition_is_guessed(const bm_condition *condition)
{
    BMI_REQUIRE_OR(condition, -1);
    bool is_guess;
    return find_kind(condition, &is_guess) != BM_KIND_NONE && is_guess;
}

const char *bm_kind_name(bm_kind kind)
{
    return bmi_exists("kind", kind, BMI_KIND_COUNT) ? kinds[kind].name : NULL;
}

const char *bmi_kind_type(bm_kind kind)
{
    return kinds[kind].type;
}
