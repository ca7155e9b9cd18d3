"""`launch.py SOCKET -m MODULE ...` or `SOCKET -- SCRIPT ...`: have `launcher.py` run it."""

import json
import os
import socket
import sys

if __name__ == "__main__":
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(sys.argv[1])
        socket.send_fds(connection, [b"."], [0, 1, 2])
        connection.sendall(json.dumps([sys.argv[2:], os.getcwd(), dict(os.environ)]).encode())
        connection.shutdown(socket.SHUT_WR)
        status = connection.recv(1)
    sys.exit(status[0] if status else "the command died")
