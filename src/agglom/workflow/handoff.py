"""Has warm.py run a job's script: handoff.py ADDRESS PYTHON SCRIPT

It must start in no time, so it is run as a file, and imports nothing of agglom.
"""

import json
import os
import signal
import socket
import sys


def hand_off(address: str, command: list[str]) -> int:
    server = socket.socket(socket.AF_UNIX)
    try:
        server.connect(address)
    except OSError:  # The server has ended.
        os.execvp(command[0], command)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The job gets it too, and ends in its own way.
    request = {"script": command[-1], "folder": os.getcwd(), "environment": dict(os.environ)}  # noqa: PTH109
    socket.send_fds(server, [b" "], [0, 1, 2])
    server.sendall(json.dumps(request).encode() + b"\n")
    answer = server.makefile("rb").readline()
    if not answer:
        print("Error: the process that watches this job ended before it.", file=sys.stderr)
        return 1
    status = int(answer)
    return status if status >= 0 else 128 - status  # As a shell reports a signal.


if __name__ == "__main__":
    sys.exit(hand_off(sys.argv[1], sys.argv[2:]))
