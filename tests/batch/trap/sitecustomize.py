"""Loaded by every process that the `trap` fixture covers. It makes a check hang, die or swell, by the file's name."""

import os
import sys
import time
from pathlib import Path

from validator.batch import examine

FOLDER = Path(os.environ["TRAP_FOLDER"])
check_file = examine.check_file


def trapped(source, request, path):
    if "dies" in path:
        os._exit(9)
    if "swells" in path:
        ballast = b"x" * (600 << 20)
        time.sleep(len(ballast))
    if "hangs" in path and not (FOLDER / "released").exists():
        (FOLDER / f"stuck-{os.getpid()}").touch()
        while not (FOLDER / "released").exists():
            time.sleep(0.02)
    return check_file(source, request, path)


def only_loopback(event, arguments):
    if event == "socket.connect" and isinstance(arguments[1], tuple) and arguments[1][0] != "127.0.0.1":
        raise OSError(f"a test may not connect to {arguments[1][0]}")


examine.check_file = trapped
sys.addaudithook(only_loopback)
