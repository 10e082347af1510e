"""Writes operations back as content, for whatever derives one content stream from another."""

from collections.abc import Sequence
from typing import Any

from validator.grammar.inline_image import InlineImage
from validator.grammar.terminals import pattern


def write_operation(operator: str, operands: Sequence[Any] = ()) -> bytes:
    """Return one operation, with a line end."""
    if operator == "BI" and operands and type(image := operands[0]) is InlineImage:
        return b"BI %b ID %b\nEI\n" % (_entries(image.dict), image.data)
    return b" ".join([*map(write_operand, operands), operator.encode("latin-1")]) + b"\n"


def write_operand(value: Any) -> bytes:
    """Return a direct object as PDF syntax."""
    if type(value) is float:
        return (b"%.10f" % value).rstrip(b"0")  # an exponent is not allowed (7.3.3)
    if type(value) is int:
        return b"%d" % value
    if type(value) is bytes:
        return b"<%b>" % value.hex().encode()
    if type(value) is str:
        irregular = pattern("content", r"[^!-~]|#|{SEPARATED}.")
        return b"/" + irregular.sub(lambda found: b"#%02X" % found[0][0], value.encode("latin-1"))
    if type(value) is list:
        return b"[%b]" % b" ".join(map(write_operand, value))
    if isinstance(value, dict):
        return b"<<%b>>" % _entries(value)
    return {None: b"null", True: b"true", False: b"false"}[value]


def _entries(dictionary: dict[str, Any]) -> bytes:
    return b" ".join(write_operand(item) for entry in dictionary.items() for item in entry)
