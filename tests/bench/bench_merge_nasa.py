"""Merges a real topology of 288,598 blocks: the counts, and the cost beside only reading it.

An argument sets the effort; the target for time is that of the default. It fails on an invalid
merge, never on a slow or a poor one.
"""

import lzma
import os
import shutil
import subprocess
import sys
import tempfile
import time

import harness

PACKED = harness.CORPUS / "gridpro" / "nasa288598.conn_n.xz"
# Our options, the checker's, and the most superblocks that are wanted.
CASES = [(["--keep-internal", "--max-cells", "200000"], ["-I", "-maxc", "200000"], 4300),
         (["--keep-internal"], ["-I"], 220)]


def measure(*arguments):
    """Runs blockmesh, and gives its seconds on the clock and on all cores, and its peak MB."""
    start = time.perf_counter()
    with subprocess.Popen([harness.BLOCKMESH, *arguments], stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"blockmesh {' '.join(arguments)} failed")
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def judge(options):
    """Gives the superblocks of the schedule, or ends with the checker's fault."""
    done = subprocess.run(
        [sys.executable, harness.SHARED / "tools" / "mergecheck", "in.conn_n", "s.conn_m",
         *options], stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode:
        sys.exit(f"the schedule is invalid: {done.stdout}")
    return int(done.stdout)


def run(effort):
    with lzma.open(PACKED) as packed, open("in.conn_n", "wb") as plain:
        shutil.copyfileobj(packed, plain)
    _, reading, _ = measure("info", "in.conn_n")
    for ours, theirs, target in CASES:
        clock, cores, peak = measure("merge", "in.conn_n", "out.conn_n", *ours, "--effort", effort,
                                     "--save-schedule", "s.conn_m")
        count = judge(theirs)
        met = count <= target and (clock <= 15 or effort != "1") and peak <= 500
        print(f"{' '.join(ours)}: {count} superblocks (at most {target}), {clock:.1f} s (15), "
              f"{peak:.0f} MB (500); {cores:.1f} s on all cores, "
              f"{cores / reading:.1f} times that of reading: {'met' if met else 'MISSED'}",
              flush=True)


if __name__ == "__main__":
    if not PACKED.exists():
        harness.skip("this needs the corpus")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        run(sys.argv[1] if len(sys.argv) > 1 else "1")
