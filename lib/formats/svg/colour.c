#include "canvas.h"

enum { GREY = 0x777777 };

static uint32_t mix(uint32_t colour, uint32_t other, double share)
{
    uint32_t mixed = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        double channel = (1 - share) * (colour >> shift & 0xff) + share * (other >> shift & 0xff);
        mixed |= (uint32_t)lround(channel) << shift;
    }
    return mixed;
}

/* Past the end of a palette, its colours come again, darker and lighter by turns. */
static uint32_t pick(const uint32_t *palette, int64_t count, int64_t number)
{
    static const double shades[] = {0, 0.35, 0.3, 0.55};
    if (number < 0) {
        return GREY;
    }
    int64_t round = number / count % 4;
    return mix(palette[number % count], round == 2 ? 0xffffff : 0, shades[round]);
}

/* A prime number of them, so that neighbours in a regular array of blocks seldom match. */
uint32_t bmi_colour_of_group(int64_t number)
{
    static const uint32_t palette[] = {0x1565c0, 0xd84315, 0x2e7d32, 0x8e24aa, 0xc79100, 0x00838f,
                                       0xc2185b, 0x6d4c41, 0x3949ab, 0x7c9a12, 0x455a64};
    return pick(palette, sizeof palette / sizeof *palette, number);
}

uint32_t bmi_colour_of_condition(int64_t number)
{
    static const uint32_t palette[] = {0x0072b2, 0xe69f00, 0x009e73, 0xcc3311,
                                       0x8844cc, 0x56b4e9, 0x999933, 0x332288};
    return pick(palette, sizeof palette / sizeof *palette, number);
}

/* Brighter than the blocks' colours, or a join such as a wake cut would pass for a boundary. */
uint32_t bmi_colour_of_boundary_line(int64_t number)
{
    static const uint32_t palette[] = {0xffa000, 0xf53fb0, 0x00c978, 0x2cc3ff,
                                       0xff2020, 0xa67cff, 0xc2cc00, 0x9e9e9e};
    return pick(palette, sizeof palette / sizeof *palette, number);
}

uint32_t bmi_colour_of_face(uint32_t colour, double facing)
{
    enum { SHADES = 24 }; /* few enough that neighbours often share one */
    return mix(mix(colour, 0xffffff, 0.68), 0,
               0.36 * round(SHADES * pow(1 - facing, 1.7)) / SHADES);
}
