"""Starts programs under mpirun: oversubscribed, over shared memory, on this machine only."""

import functools
import os
import shutil
import subprocess

import harness

HEAT = harness.BUILD / "examples" / "mpi" / "heat"
ALLOCATION = harness.BUILD / "tests" / "mpi" / "allocation"
CALLS = harness.BUILD / "tests" / "mpi" / "calls"
GHOSTS = harness.BUILD / "tests" / "mpi" / "ghosts"
RESULTS = harness.BUILD / "tests" / "mpi" / "results"
YIELD = harness.BUILD / "tests" / "mpi" / "yield.so"

# For Open MPI.
SETTINGS = {
    "pml": "ob1",
    "btl": "self,vader",
    "btl_vader_single_copy_mechanism": "none",  # containers forbid reading another process
    "osc": "sm",
    "oob_tcp_if_include": "lo",
    "plm": "isolated",
    "mpi_yield_when_idle": "1",
}


def tool(name):
    """A program of the MPI that the build chose, such as mpirun.mpich; None if there is none."""
    folder, compiler = os.path.split(os.environ.get("BLOCKMESH_MPICC", "mpicc"))
    return shutil.which(os.path.join(folder, name + compiler.partition("mpicc")[2]))


@functools.cache
def options():
    version = subprocess.run([tool("mpirun"), "--version"], capture_output=True, text=True,
                             check=True).stdout
    if "HYDRA" in version:  # MPICH's launcher
        preload = [] if harness.SANITIZED else ["-genv", "LD_PRELOAD", str(YIELD)]
        return ["-launcher", "fork", "-hosts", "127.0.0.1", "-localhost", "127.0.0.1", *preload]
    settings = [word for name, value in SETTINGS.items() for word in ("--mca", name, value)]
    return ["--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--timeout", "600",
            *settings]


def command(ranks, *words):
    return [tool("mpirun"), *options(), "-n", str(ranks), *map(str, words)]


def environment(folder):
    """Open MPI never frees what it takes, so leaks are looked for by the programs that can tell."""
    return {
        "TMPDIR": str(folder),
        "HWLOC_COMPONENTS": "-gl,-opencl",  # or hwloc looks for a display
        "PMIX_MCA_ptl_tcp_if_include": "lo",
        "MPIEXEC_TIMEOUT": "600",  # these two are for MPICH
        "UCX_TLS": "self,posix",
        "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":leak_check_at_exit=0",
    }


def figures(output):
    """The lines "name: value" that the programs print."""
    return dict(line.rsplit(": ", 1) for line in output.splitlines())


class Case(harness.Case):
    def mpirun(self, ranks, *words, code=0):
        return self.run_program(*command(ranks, *words), code=code, env=environment(self.folder))


def main(**needs):
    if not tool("mpirun"):
        harness.skip("this needs mpirun")
    harness.main(**needs)
