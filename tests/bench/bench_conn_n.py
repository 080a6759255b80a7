"""Opens the real .conn_n of 5,681 superblocks, and the 288,598 blocks that it was merged from."""

import lzma
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import harness

FOLDER = harness.CORPUS / "gridpro"


def best(repeats, work):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def measure(path, repeats):
    """The seconds that `blockmesh info` takes, and how many times faster that is than Python's
    mere splitting of the lines into integers."""
    def split():
        with open(path, "rb") as file:
            for line in file:
                if line.startswith((b"P", b"SB")):
                    list(map(int, line.split()[1:]))

    seconds = best(repeats, lambda: subprocess.run(
        [harness.BLOCKMESH, "info", path], stdout=subprocess.DEVNULL, check=True))
    return seconds, best(1, split) / seconds


def main():
    if not FOLDER.is_dir():
        print("skipped, for lack of the corpus")
        sys.exit(harness.SKIPPED)
    seconds, ratio = measure(next((FOLDER / "packed5681").iterdir()), 7)
    print(f"5,681 blocks open in {seconds:.3f} s, {ratio:.1f} times faster than Python splits them"
          f"  target <= 0.2 s  {'met' if seconds <= 0.2 else 'MISSED'}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "large.conn_n"
        path.write_bytes(lzma.decompress((FOLDER / "nasa288598.conn_n.xz").read_bytes()))
        seconds, ratio = measure(path, 3)
    print(f"288,598 blocks open in {seconds:.2f} s, {ratio:.1f} times faster")


if __name__ == "__main__":
    main()
