"""The peak memory of the ranks on a text grid without joins, against each reading it for itself.

    bench_text_memory.py [CELLS]    the thickness of the heat example's grid; 72 gives 3 million
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import harness
import launch

PEAK = harness.BUILD / "tests" / "mpi" / "peak"


def run(folder, ranks, *words):
    return subprocess.run(launch.command(ranks, *words), cwd=folder, check=True, text=True,
                          env={**os.environ, **launch.environment(folder)},
                          stdout=subprocess.PIPE).stdout


def peaks(folder, ranks, *words):
    """For each stage, the MiB of rank 0 and of the largest other rank."""
    figures = launch.figures(run(folder, ranks, PEAK, "pipe.xyz", *words))
    return {stage: [float(word) for word in text.split()] for stage, text in figures.items()}


def main(cells=72):
    with tempfile.TemporaryDirectory() as folder:
        run(folder, 1, launch.HEAT, "--steps", 1, "--cells", cells, "--save", "pipe.xyz")
        Path(folder, "pipe.nmf").unlink()
        for ranks in (1, 2, 4, 8):
            before, after = peaks(folder, ranks, "apart"), peaks(folder, ranks)
            for stage in after:
                print(f"{ranks} ranks, {stage}: rank 0 and the largest other have",
                      "{:.0f} and {:.0f} MiB; reading apart, {:.0f} and {:.0f}".format(
                          *after[stage], *before[stage]))
            if ranks > 1:
                now, then = (max(each["read"]) - max(each["started"]) for each in (after, before))
                what = f"memory that the read takes on a rank of {ranks}, over reading apart"
                target = 1 / ranks + 0.15
                print(f"{what:64} {now / then:9.3g}  target <= {target:<6.3g}",
                      "met" if now / then <= target else "MISSED")


if __name__ == "__main__":
    main(*sys.argv[1:])
