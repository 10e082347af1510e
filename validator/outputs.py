"""Writes a file whole or not at all."""

import contextlib
import os


def write_whole(path: str | os.PathLike[str], data: bytes, mode: int = 0o666) -> None:
    """Write beside `path`, then rename, so that no reader and no crash sees half a file."""
    target = os.path.realpath(path)
    if os.path.exists(target) and not os.path.isfile(target):
        with open(path, "wb") as device:  # a pipe or /dev/null must not be renamed over
            device.write(data)
        return
    folder, name = os.path.split(target)
    os.makedirs(folder, exist_ok=True)
    temporary = os.path.join(folder, f".{name[:100]}.{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb", opener=lambda file, flags: os.open(file, flags, mode)) as output:
            output.write(data)
        os.replace(temporary, target)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(temporary)
