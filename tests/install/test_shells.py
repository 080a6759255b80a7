"""Types into bash and zsh on a terminal, and sees what Tab makes of each line."""

import contextlib
import os
import pty
import shutil
import subprocess
from pathlib import Path

import installed

BASH_COMPLETION = Path("/usr/share/bash-completion/bash_completion")

# What is typed, and the line after it. The @ shows where the cursor then is.
LINES = {
    "blockmesh transf\t": "blockmesh transform @",
    "blockmesh merge --save-s\t": "blockmesh merge --save-schedule @",
    "blockmesh info wi\t": "blockmesh info wing tip.xyz @",
    "blockmesh info 'wing tip.xyz' --from te\t": "blockmesh info wing tip.xyz --from tecplot @",
    "blockmesh info --conditions=ru\t": "blockmesh info --conditions=rules.yaml @",
    "blockmesh convert a b --to=fl\t": "blockmesh convert a b --to=fluent @",
    "blockmesh convert a b.foam --write la\t6\t": "blockmesh convert a b.foam --write labels=64 @",
    "blockmesh convert a b.x --write=markers=n\t": "blockmesh convert a b.x --write=markers=none @",
    "blockmesh convert a b.ugrid --write \t": "blockmesh convert a b.ugrid --write encoding=@",
    "blockmesh info --read byte\t": "blockmesh info --read byte-order=@",
    "blockmesh merge --mix face-side,patch-l\t": "blockmesh merge --mix face-side,patch-label @",
    "blockmesh transform --rotate y\t": "blockmesh transform --rotate y,@",
    "blockmesh split --ranks wi\t": "blockmesh split --ranks wi@",
    "~/bin/blockmesh coar\t": "HOME/bin/blockmesh coarsen @",
}


class Shells(installed.Case):
    def assert_completes(self, shell, setup, expected=LINES):
        if not shutil.which(shell[0]):
            self.skipTest(f"this needs {shell[0]}")
        for name in ("wing tip.xyz", "rules.yaml"):
            (self.folder / name).touch()
        # Ctrl-A goes to the start of the line, which is then printed in place of being run.
        keys = "".join(f"{line}@\x01echo >>lines \n" for line in expected)
        env = {"PATH": f"{self.prefix}/bin:{os.environ['PATH']}", "HOME": str(self.prefix),
               "TERM": "vt100", "XDG_DATA_DIRS": f"{self.prefix}/share", "INPUTRC": "/dev/null"}
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        with subprocess.Popen(shell, stdin=theirs, stdout=theirs, stderr=theirs, env=env,
                              cwd=self.folder, start_new_session=True):
            os.close(theirs)
            os.write(ours, f"{setup}\n{keys}exit\n".encode())
            with contextlib.suppress(OSError):  # how Linux tells that the shell has ended
                while os.read(ours, 4096):
                    pass
        lines = (self.folder / "lines").read_text().replace(str(self.prefix), "HOME")
        self.assertEqual(lines.splitlines(), [*expected.values()])

    def test_bash_alone(self):
        self.assert_completes(["bash", "--norc", "-i"],
                              "source ~/share/bash-completion/completions/blockmesh",
                              {**LINES, "blockmesh splin\x02\x02\t": "blockmesh split@in"})

    def test_bash_completion_finds_the_script(self):
        if not BASH_COMPLETION.exists():
            self.skipTest("this needs bash-completion")
        self.assert_completes(["bash", "--norc", "-i"], f"source {BASH_COMPLETION}")

    def test_zsh_finds_the_script(self):
        self.assert_completes(["zsh", "-f", "-i"], "fpath+=(~/share/zsh/site-functions); "
                              "bindkey -e; autoload compinit; compinit -u -D")


if __name__ == "__main__":
    installed.main()
