import io
import multiprocessing
import os
import time

import numpy as np
import pytest
from pyhanko.pdf_utils.crypt.pubkey import RecipientEncryptionPolicy
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import copy_into_new_writer

from corpus.builder import Sample
from corpus.parts.encryption import encrypted
from corpus.parts.identities import identity
from validator.errors import LimitError, LockedError, RenderError
from validator.limits import DEFAULT_LIMITS
from validator.options import Credentials, ReadOptions
from validator.render.pages import PageRenderer
from validator.render.view import RenderSettings
from validator.render.worker import Worker

SQUARE = (120, 230, 150, 250)
AT_72 = RenderSettings(dpi=72)


@pytest.fixture(scope="module")
def worker():
    with Worker(DEFAULT_LIMITS) as shared:
        yield shared


def square(**entries):
    pdf = Sample()
    pdf.content = "1 0 0 rg 120 230 30 20 re f"
    pdf.page.update({"MediaBox": "[100 200 300 300]"} | entries)
    return pdf


def draw(pdf, worker, settings=AT_72, **options):
    with PageRenderer.open(pdf if isinstance(pdf, bytes) else pdf.build(), ReadOptions(**options), worker) as renderer:
        return renderer.render(1, settings)


def inked(image):
    rows, columns = np.nonzero(image.pixels.min(axis=2) < 128)
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_the_view_says_where_ink_lands(worker, rotation):
    image = draw(square(Rotate=str(rotation), UserUnit="2", CropBox="[110 210 290 300]"), worker)
    assert image.pixels.shape == ((360, 180, 3) if rotation % 180 else (180, 360, 3))
    assert image.view.to_pixels(SQUARE) == pytest.approx(inked(image))
    assert image.view.to_user_space(inked(image)) == pytest.approx(SQUARE)
    assert (image.pixels[image.view.slices(SQUARE)] == (255, 0, 0)).all()


def test_a_shading_fills_the_media_box_beyond_the_crop_box(worker):
    pdf = square(CropBox="[150 220 200 280]")
    function = "<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [0] /C1 [0.2] >>"
    axial = f"/ShadingType 2 /ColorSpace /DeviceGray /Coords [0 0 500 0] /Function {function}"
    pdf.resource("Shading", "S", f"<< {axial} >>")
    pdf.content = "/S sh"
    assert inked(draw(pdf, worker, AT_72._replace(box="media"))) == (0, 0, 200, 100)
    assert draw(pdf, worker, AT_72._replace(box="trim")).pixels.shape == (60, 50, 3)


def test_grey_without_smoothing_has_only_the_painted_values(worker):
    pdf = square()
    pdf.content = "0.2 g 110 210 m 290 233 l 150 290 l f"
    assert set(np.unique(draw(pdf, worker, AT_72._replace(grey=True, antialias=False)).pixels)) == {51, 255}
    assert len(np.unique(draw(pdf, worker, AT_72._replace(grey=True)).pixels)) > 10


def test_form_fields_are_drawn_unless_annotations_are_off(worker):
    pdf = square()
    pdf.content = ""
    field = pdf.annotate(
        "/Subtype /Widget /FT /Tx /T (a) /V (Filled) /F 4 /Rect [110 220 280 260] /DA (/F 20 Tf 1 0 0 rg)"
    )
    fonts = "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >>"
    pdf.catalog["AcroForm"] = f"<< /Fields [{field}] /NeedAppearances true /DR << {fonts} >> >>"
    pixels = draw(pdf, worker).pixels
    assert (pixels == (255, 0, 0)).all(axis=2).any() and (pixels[..., 0] == 255).all()
    assert draw(pdf, worker, AT_72._replace(annotations=False)).pixels.min() == 255


@pytest.mark.parametrize("box", ["[0 0 14400 14400]", "[0 0 14400 0.01]"])
def test_a_huge_page_is_scaled_under_the_limit(worker, box):
    image = draw(square(MediaBox=box, UserUnit="50"), worker, limits=DEFAULT_LIMITS._replace(render_pixels=10_000))
    assert 9_000 < image.pixels.size / 3 <= 10_000 and image.view.dpi < 72


def test_passwords(worker):
    data = encrypted(square().build(), 6, user="pässword")
    assert inked(draw(data, worker, credentials=Credentials("pässword"))) == (20, 50, 50, 70)
    with pytest.raises(LockedError):
        draw(data, worker)


def test_a_file_for_certificate_holders_is_refused_in_plain_words(worker):
    reader = identity("First reader")
    writer = copy_into_new_writer(PdfFileReader(io.BytesIO(square().build())))
    writer.encrypt_pubkey([reader.asn1_certificate], policy=RecipientEncryptionPolicy(ignore_key_usage=True))
    writer.write(output := io.BytesIO())
    with pytest.raises(RenderError, match="certificate holders"):
        draw(output.getvalue(), worker, credentials=Credentials(key=reader.key_file()))


def test_a_wrong_count_is_no_obstacle_but_doubt_about_the_order_is(worker):
    pdf = square()
    pdf.pages["Count"] = "5"
    assert inked(draw(pdf, worker)) == (20, 50, 50, 70)
    pdf.pages["Kids"] = f"[null {pdf.PAGE}]"
    with pytest.raises(RenderError, match="page tree is damaged"):
        draw(pdf, worker)


def test_a_mapped_file_is_sent_by_its_path(worker, tmp_path, monkeypatch):
    monkeypatch.setattr("validator.cos.source.MAP_FROM", 1)
    (tmp_path / "big.pdf").write_bytes(square().build())
    with PageRenderer.open(tmp_path / "big.pdf", worker=worker) as renderer:
        assert inked(renderer.render(1, AT_72)) == (20, 50, 50, 70)


def test_a_crash_or_a_hang_costs_one_call():
    with Worker(DEFAULT_LIMITS._replace(render_seconds=2)) as worker:
        with pytest.raises(LimitError, match="render_seconds"):
            worker.run(time.sleep, [], 600)
        worker.limits = DEFAULT_LIMITS
        with pytest.raises(RenderError, match="crashed"):
            worker.run(os.abort, [])
        assert inked(draw(square(), worker)) == (20, 50, 50, 70)


@pytest.mark.skipif(
    "fork" not in multiprocessing.get_all_start_methods(), reason="the test's function must be inherited"
)
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_pool_worker_can_render():
    def render():
        assert inked(draw(square(), None)) == (20, 50, 50, 70)

    process = multiprocessing.get_context("fork").Process(target=render, daemon=True)
    process.start()
    process.join()
    assert process.exitcode == 0
