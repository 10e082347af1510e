from pathlib import Path

import pytest
from PIL import Image

from corpus.parts.encryption import encrypted
from corpus.parts.price_list import price_list

PRICES = price_list(is_revised=True).build()


def shape(path):
    with Image.open(path) as image:
        return image.mode, image.size


def test_pages_are_written_under_their_numbers(pdfvet):
    Path("prices.pdf").write_bytes(PRICES)
    code, printed, _ = pdfvet("render", "prices.pdf", "--pages", "1,3-", "--dpi", "72")
    assert (code, printed.split()) == (0, ["prices-1.png", "prices-3.png"])
    assert shape("prices-3.png") == ("RGB", (420, 595))
    pdfvet("render", "prices.pdf", "--pages", "2", "--dpi", "144", "--grey", "--rotate", "90", "-o", "new/{page}.png")
    assert shape("new/2.png") == ("L", (1190, 840))


def test_permissions_are_honoured(pdfvet):
    Path("draft.pdf").write_bytes(encrypted(PRICES, 6, allow={"print_highres": False}))
    code, _, logged = pdfvet("render", "draft.pdf", "--pages", "1", "--dpi", "300")
    assert code == 0 and "150 dpi" in logged and shape("draft-1.png")[1] == (875, 1240)
    Path("shut.pdf").write_bytes(encrypted(PRICES, 6, allow={"print_highres": False, "print_lowres": False}))
    code, _, logged = pdfvet("render", "shut.pdf")
    assert code == 2 and "does not permit printing" in logged
    assert pdfvet("render", "shut.pdf", "--pages", "1", "--password", "owner")[0] == 0


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [(["--pages", "4"], "the file has 3 pages"), (["--pages", "0"], "no range"), (["-o", "one.png"], "put {page}")],
)
def test_wrong_usage(pdfvet, arguments, complaint):
    Path("prices.pdf").write_bytes(PRICES)
    code, _, logged = pdfvet("render", "prices.pdf", *arguments)
    assert code == 2 and complaint in logged and not list(Path().glob("*.png"))
