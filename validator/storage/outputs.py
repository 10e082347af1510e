"""Writes a file whole or not at all, and never over an input."""

import contextlib
import os
from collections.abc import Iterable, Sequence

from validator.errors import UsageError
from validator.printable import storable


def write_whole(path: str | os.PathLike[str], data: bytes | Iterable[bytes], mode: int = 0o666) -> None:
    """Write beside `path`, then rename, so that no reader and no crash sees half a file."""
    pieces = [data] if isinstance(data, bytes) else data
    target = os.path.realpath(path)
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as device:  # a pipe or /dev/null must not be renamed over
            device.writelines(pieces)
        return
    folder, name = os.path.split(target)
    os.makedirs(folder, exist_ok=True)
    temporary = os.path.join(folder, f".{name[:100]}.{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb", opener=lambda file, flags: os.open(file, flags, mode)) as output:
            output.writelines(pieces)
        os.replace(temporary, target)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(temporary)


def write_text(path: str | os.PathLike[str], pieces: Iterable[str]) -> None:
    write_whole(path, (storable(piece).encode() for piece in pieces))


def refuse_unwritable(path: str) -> None:
    """Raise now, before the work, what `write_whole` would raise after it."""
    if os.path.isdir(path) or not os.path.basename(path):
        raise UsageError(f"cannot write {path or 'a file without a name'}: give the name of a file, not of a folder")
    if os.path.exists(path) and not os.path.isfile(path):
        return
    try:
        with contextlib.suppress(FileNotFoundError):
            os.stat(path)  # fails for a name that is too long, or that has a file for a folder
        folder = os.path.dirname(os.path.realpath(path))
        while not os.path.exists(folder) and folder != os.path.dirname(folder):
            folder = os.path.dirname(folder)
        probe = os.path.join(folder, f".{os.urandom(6).hex()}.tmp")
        open(probe, "xb").close()
        os.unlink(probe)
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}") from None


def refuse_overwriting(output: str, inputs: Iterable[str | None], role: str) -> None:
    """`role` says what the inputs are, such as "one of the files to read"."""
    if os.path.isfile(output) and any(
        os.path.samefile(output, path) for path in inputs if path and os.path.exists(path)
    ):
        raise UsageError(f"{output} is {role}, and would be overwritten")


def refuse_bad_reports(outputs: Sequence[str], inputs: Sequence[str | None]) -> None:
    """Raise unless each report can be written, and harms no input, no PDF and no other report."""
    targets = [os.path.normcase(os.path.realpath(output)) for output in outputs]
    for output, target in zip(outputs, targets, strict=True):
        refuse_overwriting(output, inputs, "one of the files to read")
        if os.path.isfile(output) and target.lower().endswith(".pdf"):
            raise UsageError(f"{output} is a PDF, and would be overwritten by a report")
        if targets.count(target) > 1:
            raise UsageError(f"{output} would be written twice; give each output its own name")
        refuse_unwritable(output)
