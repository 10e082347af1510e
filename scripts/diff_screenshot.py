"""Remakes docs/images/diff-report.png: `python -m scripts.diff_screenshot`. It needs chromium on PATH."""

import contextlib
import io
import shutil
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from corpus.parts.price_list import price_list
from validator.cli.main import main as pdfvet

TARGET = Path(__file__).resolve().parent.parent / "docs" / "images" / "diff-report.png"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), sync_playwright() as driver:
        Path("prices.pdf").write_bytes(price_list(is_revised=False).build())
        Path("prices-revised.pdf").write_bytes(price_list(is_revised=True).build())
        pdfvet(["diff", "prices.pdf", "prices-revised.pdf", "-o", "diff.html"])
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1200, "height": 856}, offline=True)
        page.goto(Path("diff.html").resolve().as_uri())
        page.keyboard.press("n")
        screenshot = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        browser.close()
    TARGET.parent.mkdir(exist_ok=True)
    screenshot.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(TARGET, optimize=True)


if __name__ == "__main__":
    main()
