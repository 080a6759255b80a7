"""Results of one large block: time against a plain file for each rank, and the memory it takes."""

import os
import subprocess
import tempfile

import harness
import launch

TIMER = harness.BUILD / "tests" / "mpi" / "time_results"


def measure(ranks, points, name):
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            launch.command(ranks, TIMER, points, name), cwd=folder, check=True, text=True,
            env={**os.environ, **launch.environment(folder)}, stdout=subprocess.PIPE)
    return {key: float(value) for key, value in launch.figures(done.stdout).items()}


def report(what, value, target=None):
    verdict = target and f"  target <= {target:<6.3g} {'met' if value <= target else 'MISSED'}"
    print(f"{what:64} {value:9.3g}{verdict or ''}")


def main():
    for name in ["box.x"] + ["box.cgns"] * harness.has_format("cgns"):
        large = measure(2, 200, name)
        for step in ("write", "read"):
            report(f"{step} {name} on 2 ranks ({large[step]:.2f} s) over a plain file each",
                   large[step] / large["plain " + step])
        for points, figures in (100, measure(2, 100, name)), (200, large):
            report(f"MiB beyond a rank's arrays, {name} of {points}^3 points", figures["MiB"], 32)
    for name in ("box.xyz", "box.x.gz"):
        report(f"MiB beyond a rank's arrays, {name} of 100^3 points",
               measure(2, 100, name)["MiB"], 32)


if __name__ == "__main__":
    main()
