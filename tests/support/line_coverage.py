"""Gives the share of the lines of lib/ that a build's tests ran, and fails below a least share.

usage: line_coverage.py BUILD PERCENT
"""

import collections
import json
import subprocess
import sys
from pathlib import Path

LIBRARY = Path(__file__).resolve().parents[2] / "lib"


def read_lines(build):
    """For each file, whether each of its lines ran. A header's lines come once for each user."""
    notes = [path.relative_to(build) for path in (build / "lib").rglob("*.gcno")]
    reports = subprocess.run(["gcov", "--json-format", "--stdout", *notes], cwd=build, check=True,
                             capture_output=True, text=True).stdout
    ran = collections.defaultdict(lambda: collections.defaultdict(bool))
    for report in map(json.loads, reports.splitlines()):
        for file in report["files"]:
            path = (build / file["file"]).resolve()
            for line in file["lines"] if LIBRARY in path.parents else []:
                ran[path.relative_to(LIBRARY)][line["line_number"]] |= line["count"] > 0
    return ran


def main(build, least):
    ran = read_lines(build)
    missed = {path: [n for n in sorted(lines) if not lines[n]] for path, lines in ran.items()}
    (build / "missed-lines.txt").write_text("".join(
        f"{path}: {lines}\n" for path, lines in sorted(missed.items()) if lines))
    total = sum(map(len, ran.values()))
    share = 100 - 100 * sum(map(len, missed.values())) / total
    print(f"{share:.1f}% of {total} lines in {len(ran)} files ran; at least {least:g}% must.")
    print(f"The others are listed in {build / 'missed-lines.txt'}.")
    return share < least


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), float(sys.argv[2])))
