"""The peak memory of a rank of the heat example, on a grid file, as the ranks grow in number."""

import os
import subprocess
import tempfile

import launch


def peak(folder, ranks, *arguments):
    done = subprocess.run(
        launch.command(ranks, launch.HEAT, "--steps", 1, *arguments), cwd=folder, check=True,
        env={**os.environ, **launch.environment(folder)}, stdout=subprocess.PIPE, text=True)
    return float(launch.figures(done.stdout)["most MiB on a rank"])


def main():
    with tempfile.TemporaryDirectory() as folder:
        alone = peak(folder, 1, "--cells", 2)
        peak(folder, 1, "--cells", 72, "--save", "pipe.x")
        serial = peak(folder, 1, "pipe.x")
        print(f"MPI alone takes {alone:.0f} MiB, and 3 million cells on one rank {serial:.0f} MiB")
        for ranks in (2, 4, 8):
            mebibytes = peak(folder, ranks, "pipe.x")
            share, target = (mebibytes - alone) / (serial - alone), 1.25 / ranks
            what = f"memory of a rank among {ranks} ({mebibytes:.0f} MiB) over that of one, net"
            print(f"{what:64} {share:9.3g}  target <= {target:<6.3g}",
                  "met" if share <= target else "MISSED")


if __name__ == "__main__":
    main()
