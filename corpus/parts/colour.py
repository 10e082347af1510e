"""ICC profiles, ICCBased spaces and output intents for samples."""

import itertools
import struct

from corpus.builder import Entries, Sample

CHANNELS = {"GRAY": 1, "RGB": 3, "Lab": 3, "CMYK": 4}
_D50 = (0.9642, 1.0, 0.8249)
_PRIMARIES = {b"rXYZ": (0.4361, 0.2225, 0.0139), b"gXYZ": (0.3851, 0.7169, 0.0971), b"bXYZ": (0.1431, 0.0606, 0.7141)}
_GAMMA_2_2 = b"curv" + struct.pack(">IIH", 0, 1, 0x0233)


def _fixed(*values: float) -> bytes:
    return b"".join(struct.pack(">i", round(value * 65536)) for value in values)


def _xyz(point: tuple[float, float, float]) -> bytes:
    return b"XYZ \0\0\0\0" + _fixed(*point)


def _lut(inputs: int, outputs: int, corners: bytes) -> bytes:
    """Return an 8-bit table with two grid points a side and straight curves."""
    ramp = bytes(range(256))
    head = b"mft1" + struct.pack(">IBBBx", 0, inputs, outputs, 2) + _fixed(1, 0, 0, 0, 1, 0, 0, 0, 1)
    return head + ramp * inputs + corners + ramp * outputs


def _conversion_tags(space: str) -> dict[bytes, bytes]:
    if space == "GRAY":
        return {b"kTRC": _GAMMA_2_2}
    if space == "RGB":
        curves = dict.fromkeys((b"rTRC", b"gTRC", b"bTRC"), _GAMMA_2_2)
        return {tag: _xyz(point) for tag, point in _PRIMARIES.items()} | curves
    # A crude press: black ink alone carries the lightness.
    count = CHANNELS.get(space, 3)
    inks = itertools.product((0, 1), repeat=count)
    to_lab = b"".join(bytes((0 if ink[-1] else 255 - 60 * sum(ink), 128, 128)) for ink in inks)
    from_lab = b"".join(bytes(count - 1) + bytes((black,)) for black in (255,) * 4 + (0,) * 4)
    return {b"A2B0": _lut(count, 3, to_lab), b"B2A0": _lut(3, count, from_lab)}


def icc_profile(
    space: str = "RGB", *, device_class: str | None = None, version: tuple[int, int] = (2, 1), name: str = "Sample"
) -> bytes:
    """Return a small profile that colour engines accept: of a press for CMYK, else of a monitor."""
    text = name.encode("ascii") + b"\0"
    tags = {
        b"desc": b"desc" + struct.pack(">II", 0, len(text)) + text + bytes(78),
        b"cprt": b"text\0\0\0\0None\0",
        b"wtpt": _xyz(_D50),
    } | _conversion_tags(space)
    start = 128 + 4 + 12 * len(tags)
    table, body = struct.pack(">I", len(tags)), b""
    for signature, data in tags.items():
        table += struct.pack(">4sII", signature, start + len(body), len(data))
        body += data + bytes(-len(data) % 4)
    kind = device_class or ("prtr" if space == "CMYK" else "mntr")
    connection = "XYZ " if space in ("GRAY", "RGB") else "Lab "
    header = struct.pack(">I4xBB2x", start + len(body), version[0], version[1] << 4)
    header += f"{kind}{space:4}{connection}".encode() + struct.pack(">6H", 2020, 1, 1, 0, 0, 0) + b"acsp"
    return (header.ljust(68, b"\0") + _fixed(*_D50)).ljust(128, b"\0") + table + body


def add_profile(pdf: Sample, space: str = "RGB", data: bytes | None = None, entries: str = "") -> str:
    """Add a profile stream, and return a reference to it."""
    return pdf.add_stream(f"/N {CHANNELS[space]} {entries}", icc_profile(space) if data is None else data)


def icc_space(pdf: Sample, space: str = "RGB", data: bytes | None = None) -> str:
    """Return the source of an ICCBased colour space."""
    return f"[/ICCBased {add_profile(pdf, space, data)}]"


def add_output_intent(
    pdf: Sample, space: str = "RGB", *, subtype: str = "GTS_PDFA1", profile: str | None = None, on_page: bool = False
) -> Entries:
    """Add an output intent to the catalog or the first page. `profile` refers to a stream to use for it."""
    intent = Entries(Type="/OutputIntent", S=f"/{subtype}", OutputConditionIdentifier="(Custom)", Info="(Sample)")
    intent["DestOutputProfile"] = profile or add_profile(pdf, space)
    holder = pdf.page if on_page else pdf.catalog
    holder["OutputIntents"] = f"{holder.get('OutputIntents', '[]')[:-1]} {pdf.add(intent)}]"
    return intent
