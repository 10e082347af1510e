"""Cuts predicted data into rows, and undoes the prediction (ISO 32000-1, 7.4.4.4)."""

from collections.abc import Iterator

from validator.cos.filters.pieces import PIECE, slices
from validator.cos.filters.png import LAST_TAG, unfilter
from validator.faults import Fault, FaultSink
from validator.grammar.objects import Dict
from validator.limits import Limits

_TIFF, _PNG = 2, range(10, 16)
_DEPTHS = (1, 2, 4, 8, 16)


def undo_prediction(pieces: Iterator[bytes], parameters: Dict, report: FaultSink, limits: Limits) -> Iterator[bytes]:
    def parameter(key: str, default: int) -> int:
        value = parameters.number(key)
        return default if value is None or abs(value) > 1 << 62 else int(value)

    predictor, depth = parameter("Predictor", 1), parameter("BitsPerComponent", 8)
    colours, columns = parameter("Colors", 1), parameter("Columns", 1)
    for key, value, is_valid in (
        ("Predictor", predictor, predictor == _TIFF or predictor in _PNG),
        ("BitsPerComponent", depth, depth in _DEPTHS),
        ("Colors", colours, colours > 0),
        ("Columns", columns, columns > 0),
    ):
        if not is_valid:
            report(Fault("filter/predictor-parameter", key=key, found=value))
            return pieces
    row_size = (columns * colours * depth + 7) // 8
    if predictor == _TIFF:
        from validator.cos.filters.tiff import accumulate_rows

        blocks = _blocks(pieces, row_size, 0, report, limits)
        return slices((accumulate_rows(rows, size, columns, colours, depth) for rows, size in blocks), PIECE)
    return slices(_png(_blocks(pieces, row_size + 1, 1, report, limits), (colours * depth + 7) // 8, report), PIECE)


def _blocks(
    pieces: Iterator[bytes], row_size: int, tag_size: int, report: FaultSink, limits: Limits
) -> Iterator[tuple[bytes, int]]:
    """Yield whole rows with their size. A last row that is cut short comes alone, with its own size."""
    held = bytearray()
    for piece in pieces:
        held += piece
        if whole := len(held) - len(held) % row_size:
            yield bytes(held[:whole]), row_size
            del held[:whole]
        if len(held) > limits.buffer_bytes // 8:  # undoing a row takes several copies of it
            raise limits.exceeded("buffer_bytes", f"the work on a predictor row of {row_size:,} bytes")
    if len(held) > tag_size:  # some writers begin one row too many, with a tag and no data
        report(Fault("filter/partial-row", size=len(held), row_size=row_size))
        yield bytes(held), len(held)


def _png(blocks: Iterator[tuple[bytes, int]], pixel_size: int, report: FaultSink) -> Iterator[bytes]:
    above, row_count = b"", 0
    for rows, stride in blocks:
        tags = rows[::stride]
        if strays := tags.translate(None, bytes(range(LAST_TAG + 1))):
            # A last, partial row with no valid tag is padding, such as a line end.
            if len(above) < stride:
                report(Fault("filter/predictor-tag", tag=strays[0], row=row_count + tags.index(strays[0]) + 1))
            repaired = bytearray(rows)
            repaired[::stride] = tags.translate(bytes(range(LAST_TAG + 1)).ljust(256, b"\0"))
            rows = bytes(repaired)
        if width := stride - 1:
            output = unfilter(rows, above[:width] or bytes(width), min(pixel_size, width))
            above, row_count = output[-width:], row_count + len(tags)
            yield output
