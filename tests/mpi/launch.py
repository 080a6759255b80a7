"""Starts programs under mpirun: oversubscribed, over shared memory, on this machine only."""

import os

import harness

HEAT = harness.BUILD / "examples" / "mpi" / "heat"
CALLS = harness.BUILD / "tests" / "mpi" / "calls"
GHOSTS = harness.BUILD / "tests" / "mpi" / "ghosts"

SETTINGS = {
    "pml": "ob1",
    "btl": "self,vader",
    "btl_vader_single_copy_mechanism": "none",  # containers forbid reading another process
    "osc": "sm",
    "oob_tcp_if_include": "lo",
    "plm": "isolated",
    "mpi_yield_when_idle": "1",
}


def command(ranks, *words):
    settings = [word for name, value in SETTINGS.items() for word in ("--mca", name, value)]
    return ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none",
            "--timeout", "600", *settings, "-n", str(ranks), *map(str, words)]


def environment(folder):
    """Open MPI never frees what it takes, so leaks are looked for by the programs that can tell."""
    return {
        "TMPDIR": str(folder),
        "HWLOC_COMPONENTS": "-gl,-opencl",  # or hwloc looks for a display
        "PMIX_MCA_ptl_tcp_if_include": "lo",
        "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":leak_check_at_exit=0",
    }


def figures(output):
    """The lines "name: value" that the programs print."""
    return dict(line.rsplit(": ", 1) for line in output.splitlines())


class Case(harness.Case):
    def mpirun(self, ranks, *words, code=0):
        return self.run_program(*command(ranks, *words), code=code, env=environment(self.folder))
