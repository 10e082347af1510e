import numpy as np
import pytest
from PIL import Image as Pillow

import validator
from corpus.builder import Sample
from corpus.parts.images import draw_image, encoded, fax, jpeg
from validator.grammar.objects import Dict
from validator.model.images.fax import FaxError, decode_fax
from validator.model.images.image import Image
from validator.model.images.samples import image_samples

TWO_COLUMNS = "<< /K -1 /Columns 2 >>"


def sample(data, **entries):
    pdf = Sample()
    draw_image(pdf, data, **entries)
    return pdf.build()


def image(data, **entries):
    return next(Image.find(validator.open(sample(data, **entries))))


def bits(text):
    return np.packbits([int(bit) for bit in text.replace(" ", "")]).tobytes()


def test_rows_are_padded_to_bytes():
    samples, greatest = image_samples(
        image(bits("00 01 10 11 11 11 11 11"), Width="3", BitsPerComponent="2", Height="2")
    )
    assert (samples[:, :, 0].tolist(), greatest) == ([[0, 1, 2], [3, 3, 3]], 3)


def test_deep_samples_are_given_as_stored():
    samples, greatest = image_samples(image(bytes.fromhex("0001ffff"), Height="1", BitsPerComponent="16"))
    assert (samples.ravel().tolist(), greatest) == ([1, 65535], 65535)


def test_indexed_samples_stay_indices():
    samples, _ = image_samples(image(b"\0\1\1\0", ColorSpace="[/Indexed /DeviceGray 1 <00ff>]"))
    assert samples.ravel().tolist() == [0, 1, 1, 0]


def test_cmyk_jpeg_is_inverted_by_decode_alone():
    data = encoded(Pillow.new("CMYK", (2, 2), (255, 0, 0, 51)), "JPEG")  # stored inverted, as Photoshop does
    cyan = image(data, Filter="/DCTDecode", ColorSpace="/DeviceCMYK", Decode=f"[{'1 0 ' * 4}]")
    assert image_samples(cyan)[0][0, 0].tolist() == pytest.approx([0, 255, 255, 204], abs=2)


def test_jpeg_2000():
    data = encoded(Pillow.new("RGB", (2, 2), (255, 51, 0)), "JPEG2000")
    assert image_samples(image(data, Filter="/JPXDecode", ColorSpace=""))[0][1, 1].tolist() == [255, 51, 0]


@pytest.mark.parametrize(
    ("compression", "parameters"), [("group4", {"K": -1}), ("group3", {}), ("tiff_ccitt", {"EncodedByteAlign": True})]
)
def test_fax_code_words_against_another_encoder(compression, parameters):
    runs = np.array([*range(64), *range(64, 2700, 64)])
    steps = np.arange(2700) >= runs[:, None]
    noise = np.random.default_rng(1).random((8, 2700)) > 0.5
    pixels = np.concatenate([steps, ~steps, noise])
    data = fax(Pillow.fromarray(pixels), compression)
    assert decode_fax(data, Dict(parameters, BlackIs1=True), 2700, len(pixels)) == pixels.astype(np.uint8).tobytes()


@pytest.mark.parametrize(
    ("data", "parameters"),
    [
        ("0111 11 0111 11", {}),
        ("001 0111 11 0000000 1 1", {"K": -1, "EncodedByteAlign": True}),
        ("000000000001 1 0111 11 000000000001 0 1 1", {"K": 2}),
        ("1 0111 11 0 1 1", {"K": 2}),
        ("0111 11 1 1", {"K": 2}),
    ],
)
def test_fax_variants(data, parameters):
    assert list(decode_fax(bits(data), Dict(parameters), 4, 2)) == [1, 1, 0, 0] * 2


@pytest.mark.parametrize(
    ("data", "problem"), [("0111 11", "ends early in row 2"), ("1111", "leaves the image in row 1")]
)
def test_fax_damage_is_placed(data, problem):
    with pytest.raises(FaxError, match=problem):
        decode_fax(bits(data), Dict(), 4, 2)


def test_data_is_decoded_only_on_request():
    cut = sample(jpeg(size=(99, 99))[:-200], Filter="/DCTDecode", Width="99", Height="99")
    assert validator.check(cut, ["pdf"]).status == "pass"
    assert validator.check(cut, ["pdf"], decode_images=True).status == "fail"


def test_what_cannot_be_decoded_is_undecided():
    scan = sample(bits("0000001111"), Filter="/CCITTFaxDecode", BitsPerComponent="1", DecodeParms=TWO_COLUMNS)
    assert validator.check(scan, ["pdf"]).status == "pass"
    assert "uncompressed mode" in validator.check(scan, ["pdf"], decode_images=True).undecided[0].cause


def test_a_huge_image_is_refused_before_it_is_decoded():
    data = jpeg().replace(b"\x08\0\2\0\2", b"\x08\xff\xff\xff\xff")
    huge = sample(data, Filter="/DCTDecode", Width="65535", Height="65535")
    assert "image_pixels" in validator.check(huge, ["pdf"], decode_images=True).undecided[0].cause
