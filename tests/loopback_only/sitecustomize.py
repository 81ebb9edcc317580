"""On a process's PYTHONPATH, this refuses every socket address but loopback's, and notes it in $REFUSED_ADDRESSES."""

import os
import sys
from pathlib import Path


def refuse_other_hosts(event, arguments):
    if event in ("socket.bind", "socket.connect", "socket.sendto") and isinstance(address := arguments[1], tuple):  # noqa: SIM102
        if address[0] not in ("127.0.0.1", "::1", "localhost"):
            with Path(os.environ["REFUSED_ADDRESSES"]).open("a") as log:
                log.write(f"{event} {address} in {sys.argv}\n")
            raise OSError(f"{address} is not on loopback")


sys.addaudithook(refuse_other_hosts)
