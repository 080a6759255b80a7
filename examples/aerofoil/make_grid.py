"""Prints aerofoil.xyz: a C-grid round a Joukowski aerofoil of about unit chord, as 2-D Plot3D.

A rectangle on the real axis is mapped conformally, so the grid lines cross at right angles. The
axis between -1 and 1 becomes the aerofoil, and the rest of it the two sides of the wake.
"""

import cmath
import math

CENTRE = complex(-0.11, 0.06)  # of Joukowski's circle: the thickness, and the camber
REACH = 3.6  # the far field is about REACH squared chords away


def point(t: complex) -> complex:
    round_unit_circle = (t + cmath.sqrt(t - 1) * cmath.sqrt(t + 1)) ** 2
    zeta = CENTRE + (1 - CENTRE) * round_unit_circle
    return (zeta + 1 / zeta + 2) / 4


def stretched(cells: int, growth: float) -> list[float]:
    """From 0 to 1, with each interval `growth` times the one before."""
    return [(growth ** n - 1) / (growth ** cells - 1) for n in range(cells + 1)]


def main() -> None:
    side = [n / 28 + 0.16 * math.sin(math.pi * n / 28) for n in range(29)]
    wake = [1 + (REACH - 1) * share for share in stretched(20, 1.165)]
    outwards = [REACH * share for share in stretched(32, 1.16)]
    # i runs clockwise: in along the wake, under the aerofoil, over it, and out again.
    blocks = [[-s for s in reversed(wake)], [-s for s in reversed(side)], side, wake]
    print(len(blocks))
    for along in blocks:
        print(len(along), len(outwards))
    for along in blocks:
        rows = [[point(complex(s, height)) for s in along] for height in outwards]
        for row in rows:
            print(*(f"{p.real:.5f}" for p in row))
        for row in rows:
            print(*(f"{p.imag:.5f}" for p in row))


if __name__ == "__main__":
    main()
