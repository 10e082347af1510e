"""Runs a stream's filters one after another (ISO 32000-1, 7.4.1)."""

from collections.abc import Iterable, Iterator

from validator.allowance import Allowance
from validator.cos.filters.flate import inflate
from validator.cos.filters.pieces import HARMLESS_FAULTS
from validator.faults import Fault, FaultSink
from validator.grammar.objects import Dict
from validator.limits import Limits

IMAGE_CODECS = frozenset({"CCITTFaxDecode", "DCTDecode", "JBIG2Decode", "JPXDecode"})

ABBREVIATIONS = {
    "AHx": "ASCIIHexDecode",
    "A85": "ASCII85Decode",
    "LZW": "LZWDecode",
    "Fl": "FlateDecode",
    "RL": "RunLengthDecode",
    "CCF": "CCITTFaxDecode",
    "DCT": "DCTDecode",
}
"""The short names that only inline images may use (Table 94). Their reader expands them before it calls `decode`."""

_DECODED_HERE = frozenset({"ASCIIHexDecode", "ASCII85Decode", "LZWDecode", "FlateDecode", "RunLengthDecode"})
_GENERATORS_PER_FILTER = 4


def decode(
    pieces: Iterable[bytes], filters: list[tuple[str, Dict | None]], report: FaultSink, allowance: Allowance
) -> Iterator[bytes]:
    """Yield the data decoded as far as the first image codec, saving what a viewer would from damaged data.

    At most one fault is reported: the first damage, or else the first harmless departure.
    """
    limits = allowance.limits
    if len(filters) * _GENERATORS_PER_FILTER > limits.nesting:
        raise limits.exceeded("nesting", f"a chain of {len(filters)} filters")
    harmless: list[Fault] = []
    is_damaged = False

    def note(fault: Fault) -> None:
        nonlocal is_damaged
        if fault.rule in HARMLESS_FAULTS:
            harmless.append(fault)
        elif not is_damaged:
            is_damaged = True
            report(fault)

    data = iter(pieces)
    for index, (given, parameters) in enumerate(filters):
        if given in IMAGE_CODECS:
            break
        if given == "Crypt":
            continue  # the security handler has applied it
        name = ABBREVIATIONS.get(given, given)
        if name != given:
            note(Fault("filter/abbreviated", filter=given, full_name=name))
        if name not in _DECODED_HERE:
            note(Fault("filter/unknown", filter=given))
            return
        data = _stage(name, parameters, _limited(data, allowance) if index else data, note, limits)
    yield from data
    if harmless and not is_damaged:
        report(harmless[0])


def _stage(
    name: str, parameters: Dict | None, data: Iterator[bytes], report: FaultSink, limits: Limits
) -> Iterator[bytes]:
    if name == "FlateDecode":
        data = inflate(data, report)
    elif name == "LZWDecode":
        from validator.cos.filters.lzw import decode_lzw

        data = decode_lzw(data, parameters is None or parameters.integer("EarlyChange") != 0, report)
    elif name == "RunLengthDecode":
        from validator.cos.filters.run_length import decode_run_length

        return decode_run_length(data, report)
    else:
        from validator.cos.filters.ascii import decode_base85, decode_hex

        return decode_hex(data, report) if name == "ASCIIHexDecode" else decode_base85(data, report)
    if parameters is None or parameters.integer("Predictor") in (None, 1):
        return data
    from validator.cos.filters.predictors import undo_prediction

    return undo_prediction(data, parameters, report, limits)


def _limited(pieces: Iterator[bytes], allowance: Allowance) -> Iterator[bytes]:
    """Bound the data between two filters, since the second may swallow it all and yield nothing."""
    for piece in pieces:
        allowance.spend("parsed_bytes", len(piece))
        yield piece
