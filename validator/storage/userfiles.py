"""Reads the text files that users write, as their editors really save them."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator
from typing import Any

from validator.errors import UsageError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TOML_SLIPS = {
    "^```": "remove the lines of backticks",
    "[“”‘’]": "use straight quotes, not curly ones",
    "\xa0": "the line has a no-break space",
    r"^\s*[\w-]+/": "put the rule's id in double quotes",
    r'"[^"]*\\': "inside double quotes, write each backslash twice",
    r"=\s*(True|False)\b": "write true and false in lower case",
    r"^[^=]*=[\s[]*(?!true|false)[A-Za-z]": "put text in double quotes",
    r"=\s*\d+,\d+\s*$": "write a decimal point, and no comma",
}
_OUR_TABLE = rb"""tool["']?\s*\.\s*["']?pdfvet|\[\s*tool\s*\]|tool\s*=\s*\{"""


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None


def read_text(path: str | os.PathLike[str]) -> str:
    """Return the text of a file in UTF-8, UTF-16 or UTF-32, with plain line ends."""
    data = read_bytes(path)
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise UsageError(f"{path}:{line}: this is not {encoding.upper()} text; save the file as UTF-8") from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def read_lines(path: str | os.PathLike[str]) -> Iterator[str]:
    """Yield the lines of a file too long to hold. Bytes that are not UTF-8 stay as in a file name: escaped."""
    try:
        with open(path, "rb") as file:
            encoding = _encoding(file.read(4))
        with open(path, encoding=encoding, errors="surrogateescape" if encoding == "utf-8" else "strict") as text:
            yield from (line.removesuffix("\n").lstrip("\ufeff") for line in text)
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise UsageError(f"{path}: this is not {encoding.upper()} text; save the file as UTF-8") from None


def _encoding(start: bytes) -> str:
    unmarked = "utf-16-le" if start[1:2] == b"\0" else "utf-16-be" if start[:1] == b"\0" else "utf-8"
    return next((name for mark, name in _MARKS if start.startswith(mark)), unmarked)


def read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    return parse_toml(read_text(path), path)


def parse_toml(text: str, path: str | os.PathLike[str]) -> dict[str, Any]:
    import tomllib

    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        problem, _, place = str(error).partition(" (at ")
        number = int(found[1]) if (found := re.match(r"line (\d+)", place)) else text.rstrip().count("\n") + 1
        line = text.split("\n")[number - 1]
        hint = next((f"; {advice}" for pattern, advice in _TOML_SLIPS.items() if re.search(pattern, line)), "")
        problem = "it is nested too deeply" if isinstance(error, RecursionError) else problem[0].lower() + problem[1:]
        raise UsageError(f"{path}:{number}: this is not valid TOML: {problem}{hint}") from None


def beside(path: str, name: str) -> str:
    """Return the path of a file that the file at `path` names, on whatever system that was written."""
    return os.path.join(os.path.dirname(path), name.strip().replace("\\", "/"))


def settings_files(start: str | os.PathLike[str]) -> Iterator[str]:
    """Yield the files that may hold settings, nearest first, from this folder up to the top of its repository."""
    folder = os.fspath(start)
    while True:
        if os.path.isfile(own := os.path.join(folder, "pdfvet.toml")):
            yield own
        # Most projects have a pyproject.toml, and parsing it for nothing would slow every run.
        if os.path.isfile(shared := os.path.join(folder, "pyproject.toml")):
            data = read_bytes(shared).replace(b"\0", b"")
            if b"pdfvet" in data and re.search(_OUR_TABLE, data):
                yield shared
        parent = os.path.join(folder, os.pardir)
        if os.path.exists(os.path.join(folder, ".git")) or os.path.realpath(parent) == os.path.realpath(folder):
            return
        folder = parent
