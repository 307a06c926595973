"""The command `lr26`, as `pip install` gives it."""

import signal
import sys

from . import _core


def main() -> None:
    """Runs the command line, and exits with its status."""
    # Python's own handler would wait for the command to end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_core.command(["lr26", *sys.argv[1:]]))
