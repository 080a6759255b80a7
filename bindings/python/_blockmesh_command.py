"""The commands that pip installs. They hand over to the program inside the package.

This lies outside the package so that a command need not wait for numpy to be imported.
"""

import os
import signal
import sys


def main() -> None:
    program = os.path.join(os.path.dirname(__file__), "blockmesh/_native/bin/blockmesh")
    for number in (signal.SIGPIPE, signal.SIGXFSZ):  # Python ignores them, and that is inherited
        signal.signal(number, signal.SIG_DFL)
    os.execv(program, sys.argv)
