"""On the path of the cluster tests: refuses, and logs, any socket that would leave loopback."""

import os
import sys


def refuse_outside(event, arguments):
    if event in ("socket.bind", "socket.connect", "socket.sendto"):
        address = arguments[1]
        if isinstance(address, tuple) and address[0] not in ("127.0.0.1", "::1", "localhost"):
            with open(os.environ["OUTSIDE_LOG"], "a") as log:  # noqa: PTH123
                print(event, address, file=log)
            raise PermissionError(f"{address} is not on loopback")


sys.addaudithook(refuse_outside)
