"""The `tco` process: how it starts, and how it stops."""

import atexit
import gc
import os
import signal
import sys
from io import TextIOWrapper


def main() -> None:
    # What the imports build lives as long as the process. Sparing it from garbage collection saves half a second.
    gc.disable()
    from flows.cli import STOPPED, app

    gc.freeze()
    gc.enable()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the terminal cannot show is no reason to fail
    if sys.platform != "win32":
        signal.siginterrupt(signal.SIGINT, True)  # a library's own handler would resume the wait that Ctrl-C should end
    try:
        app(prog_name="tco")
    except SystemExit as end:
        if end.code == STOPPED:
            # Python would wait for the threads that are still solving.
            atexit._run_exitfuncs()
            os._exit(STOPPED)
        raise
