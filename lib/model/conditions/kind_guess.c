/* A text is cut into words, and only whole words count: "firewall" is no wall. A noun, such as
 * "outlet", gives the kind. An adjective, such as "inviscid", says which sort a wall is, and means
 * a wall only where there is no noun. A wrong guess costs more than none, so there is none if two
 * words disagree ("inlet_wall") or one negates ("anti-symmetry"). */
#include "model/conditions/kind_guess.h"

#include "support/memory.h"
#include "support/text/words.h"

#include <stdio.h>

typedef struct clue {
    bm_kind kind;
    bool is_adjective;
    const char *words; /* two neighbours count as one: "far field", "no-slip" */
} clue;

static const clue clues[] = {
    {BM_KIND_WALL, false, "wall walls"},
    {BM_KIND_VISCOUS_WALL, false, "noslipwall viscouswall"},
    {BM_KIND_SLIP_WALL, false, "slipwall"},
    {BM_KIND_INFLOW, false, "inflow inflows inlet inlets subin supin subsonicin supersonicin"},
    {BM_KIND_OUTFLOW, false,
     "outflow outflows outlet outlets subout supout subsonicout supersonicout backpressure "
     "extrapolate extrapolation"},
    {BM_KIND_FAR_FIELD, false, "farfield freestream"},
    {BM_KIND_SYMMETRY, false, "sym symm symmetry symmetryplane"},
    {BM_KIND_AXIS, false, "axis pole sympolar symmetrypolar polarsymmetry symmetryaxis"},
    {BM_KIND_OVERSET, false, "overset chimera"},
    {BM_KIND_VISCOUS_WALL, true, "viscous noslip nonslip adiabatic isothermal heatflux fixedt"},
    {BM_KIND_SLIP_WALL, true, "slip inviscid tangency"},
    /* These speak of something that is neither a wall nor an opening. */
    {BM_KIND_NONE, false, "periodic cyclic interface interior"},
};

static const char negations[] = "no non not anti un without";

/* Openings have many short names, which are too common to guess by, but cast doubt on a wall. */
static const char openings[] = "in out exit intake exhaust entry entrance inj injection bleed";

/* They say where a face is, or only that it is one, and so may follow the noun of a name. */
static const char places[] =
    "x y z i j k xy xz yz min max xmin xmax ymin ymax zmin zmax imin imax jmin jmax kmin kmax "
    "left right top bottom upper lower front back inner outer low high north south east west "
    "plane face faces patch surface side boundary bc sub sup subsonic supersonic nonreflecting";

typedef struct reading {
    uint32_t nouns; /* a bit for each kind */
    uint32_t adjectives;
    bool is_negated;
    bool has_opening;
    bool ends_in_clue;
} reading;

/* Names in capitals run their words together: "TOPWALL". */
static bool is_placed_wall(const char *word)
{
    const char *wall = strstr(word, "wall");
    bmi_word place;
    snprintf(place.text, sizeof place.text, "%.*s", wall ? (int)(wall - word) : 0, word);
    return wall && bmi_word_is_among(wall, "wall walls") && bmi_word_is_among(place.text, places);
}

static const clue *find_clue(const char *word)
{
    word = is_placed_wall(word) ? "wall" : word;
    for (int64_t n = 0; n < BMI_COUNT_OF(clues); n++) {
        if (bmi_word_is_among(word, clues[n].words)) {
            return &clues[n];
        }
    }
    return NULL;
}

/* Takes the next word, or the next two if they are known as one. */
static bmi_word take_phrase(const char **text)
{
    bmi_word first = bmi_take_word(text);
    const char *after = *text;
    bmi_word pair;
    int length =
        snprintf(pair.text, sizeof pair.text, "%s%s", first.text, bmi_take_word(&after).text);
    if (length < (int)sizeof pair.text &&
        (find_clue(pair.text) || bmi_word_is_among(pair.text, places))) {
        *text = after;
        return pair;
    }
    return first;
}

static reading read_words(const char *text)
{
    reading seen = {0};
    for (bmi_word word = take_phrase(&text); *word.text; word = take_phrase(&text)) {
        const clue *found = find_clue(word.text);
        if (found) {
            *(found->is_adjective ? &seen.adjectives : &seen.nouns) |= 1U << found->kind;
        }
        seen.is_negated |= bmi_word_is_among(word.text, negations);
        seen.has_opening |= bmi_word_is_among(word.text, openings);
        seen.ends_in_clue = found || (seen.ends_in_clue && bmi_word_is_among(word.text, places));
    }
    return seen;
}

/* The one kind in a set; none if there are several. */
static bm_kind only_kind(uint32_t kinds)
{
    for (bm_kind kind = 0; kind < BMI_KIND_COUNT; kind++) {
        if (kinds == 1U << kind) {
            return kind;
        }
    }
    return BM_KIND_NONE;
}

bmi_guess bmi_guess_kind(const char *text, bool is_name)
{
    enum { WALLS = 1U << BM_KIND_WALL | 1U << BM_KIND_VISCOUS_WALL | 1U << BM_KIND_SLIP_WALL };
    reading seen = read_words(text);
    uint32_t sorts = (seen.nouns | seen.adjectives) & ~(1U << BM_KIND_WALL);
    bm_kind kind = only_kind(!(seen.nouns & ~WALLS) && sorts ? sorts : seen.nouns);
    bool is_doubtful = seen.is_negated || (is_name && !seen.ends_in_clue) ||
                       (seen.has_opening && bmi_is_wall(kind));
    return (bmi_guess){is_doubtful ? BM_KIND_NONE : kind, seen.nouns || seen.adjectives};
}
