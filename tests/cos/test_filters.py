import random
import zlib
from base64 import a85encode

import pikepdf
import pytest

from corpus.parts.filters import lzw
from validator.allowance import Allowance
from validator.cos.filters import decode
from validator.errors import LimitError
from validator.grammar.objects import Dict
from validator.limits import DEFAULT_LIMITS, MIB

RANDOM = random.Random(7)
DATA = bytes(RANDOM.choices(b"\0\0\0\0\0abc\xff", k=40_001))


def run(data, *names, step=MIB, **parameters):
    faults = []
    pieces = [data[at : at + step] for at in range(0, len(data), step)]
    output = b"".join(
        decode(pieces, [(name, Dict(parameters)) for name in names], faults.append, Allowance(DEFAULT_LIMITS))
    )
    return output, [fault.rule.removeprefix("filter/") for fault in faults]


def qpdf_decodes(data, name, **parameters):
    with pikepdf.new() as pdf:
        stream = pdf.make_stream(b"")
        stream.write(data, filter=pikepdf.Name(f"/{name}"), decode_parms=pikepdf.Dictionary(**parameters))
        return stream.read_bytes()


@pytest.mark.parametrize("step", [1, 7, MIB])
@pytest.mark.parametrize(
    ("name", "encode"),
    [
        ("FlateDecode", zlib.compress),
        ("LZWDecode", lzw),
        ("ASCII85Decode", lambda data: a85encode(data, wrapcol=70) + b"~\n>"),
        ("ASCIIHexDecode", lambda data: data.hex(" ").encode() + b">"),
        ("RunLengthDecode", lambda data: b"".join(b"\0%c" % byte for byte in data) + b"\x80"),
    ],
)
def test_data_comes_back_however_it_is_cut(name, encode, step):
    data = DATA if step == MIB else DATA[:2001]
    assert run(encode(data) + b"\r\n", name, step=step) == (data, [])
    assert run(encode(data) + b"\nmore", name, step=step) == (data, ["trailing-data"])
    assert run(b"", name) == (b"", [])


@pytest.mark.parametrize("early", [0, 1])
def test_lzw_agrees_with_qpdf(early):
    encoded = lzw(DATA, early)
    assert qpdf_decodes(encoded, "LZWDecode", EarlyChange=early) == DATA
    assert run(encoded, "LZWDecode", EarlyChange=early) == (DATA, [])


@pytest.mark.parametrize("rows", [3, 400])
@pytest.mark.parametrize("predictor", [2, 15])
@pytest.mark.parametrize(
    ("colours", "depth"), [(1, 1), (3, 2), (3, 4), (1, 8), (2, 8), (3, 8), (4, 8), (5, 8), (3, 16)]
)
def test_predictors_agree_with_qpdf(colours, depth, predictor, rows):
    columns = 88 if predictor == 2 else 701 // depth  # qpdf clears the padding bits of TIFF rows
    size = (columns * colours * depth + 7) // 8
    data = b"".join(bytes([RANDOM.randrange(5)] * (predictor > 2)) + RANDOM.randbytes(size) for _ in range(rows))
    parameters = {"Predictor": predictor, "Columns": columns, "Colors": colours, "BitsPerComponent": depth}
    expected = qpdf_decodes(zlib.compress(data), "FlateDecode", **parameters)
    assert run(zlib.compress(data), "FlateDecode", **parameters) == (expected, [])


def test_up_rows_carry_over_between_pieces():
    data = zlib.compress(b"\2\1\x80" * 300, 0)
    expected = b"".join(bytes([row % 256, row * 128 % 256]) for row in range(1, 301))
    assert run(data, "FlateDecode", step=50, Predictor=12, Columns=2) == (expected, [])


FLATE = zlib.compress(DATA)
UNFINISHED = (deflater := zlib.compressobj()).compress(DATA) + deflater.flush(zlib.Z_FULL_FLUSH)


@pytest.mark.parametrize(
    ("data", "fault"),
    [
        (FLATE[2:], "flate-header"),
        (b"\r\n" + FLATE, "flate-header"),
        (b"xx" + FLATE[2:], "flate-header"),
        (FLATE[:-1], "flate-checksum-missing"),
        (FLATE[:-4] + b"1234", "flate-checksum"),
        (UNFINISHED, "truncated"),
        (UNFINISHED + b"\x07junk", "corrupt"),
    ],
    ids=range(7),
)
def test_damaged_flate_data_is_saved(data, fault):
    assert run(data, "FlateDecode") == (DATA, [fault])


@pytest.mark.parametrize("data", [b"uuuuu~>", b"!!z!!!~>", b"!!!!!a~>"])
def test_impossible_base85_groups(data):
    assert run(data, "ASCII85Decode")[1] == ["corrupt"]


def test_damage_outranks_a_harmless_fault_and_is_reported_once():
    assert run(FLATE[:99].hex().encode(), "ASCIIHexDecode", "FlateDecode")[1] == ["truncated"]
    assert run(b"?" + FLATE[:99].hex().encode(), "ASCIIHexDecode", "FlateDecode")[1] == ["bad-character"]


def test_decoding_stops_at_an_image_codec():
    assert run(FLATE, "Crypt", "FlateDecode", "DCTDecode", "Unknown") == (DATA, [])


def test_pieces_stay_small_and_hidden_bulk_is_refused():
    bomb = zlib.compress(zlib.compress(bytes(20 * MIB)))
    filters = [("FlateDecode", None)] * 2
    sizes = [len(piece) for piece in decode([bomb], filters, pytest.fail, Allowance(DEFAULT_LIMITS))]
    assert (sum(sizes), max(sizes)) == (20 * MIB, MIB)
    with pytest.raises(LimitError):
        list(decode([bomb], [*filters, ("ASCIIHexDecode", None)], pytest.fail, Allowance(DEFAULT_LIMITS)))


@pytest.mark.parametrize("predictor", [2, 12])
def test_a_vast_row_costs_only_the_data_that_is_there(predictor):
    output, faults = run(zlib.compress(b"\1\1\1\1"), "FlateDecode", Predictor=predictor, Columns=10**15)
    assert (output[:3], faults) == (b"\1\2\3", ["partial-row"])
