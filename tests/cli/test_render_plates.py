"""`pdfvet render --plates`."""

from pathlib import Path

from PIL import Image, ImageColor

from corpus.builder import Sample
from corpus.parts.plates import draw, ramp
from validator.render.plates.export import OVER_LIMIT


def middle(path):
    with Image.open(path) as image:
        return image.convert("RGB").getpixel((image.width // 2, image.height // 2))


def test_each_ink_and_the_heat_map_are_written(pdfvet):
    pdf = Sample()
    draw(pdf, "1 0.6 0.6 0 k 10 10 40 40 re f")
    Path("job.pdf").write_bytes(pdf.build())
    code, out, _ = pdfvet("render", "job.pdf", "--plates", "--dpi", "20", "--max-ink", "200")
    assert code == 0
    assert out.split() == [f"job-1-{name}.png" for name in ("total", "Cyan", "Magenta", "Yellow", "Black")]
    assert [middle(path)[0] for path in out.split()[1:]] == [0, 102, 102, 255]
    assert middle("job-1-total.png") == ImageColor.getrgb(OVER_LIMIT)
    pdfvet("render", "job.pdf", "--plates", "--dpi", "20")
    assert middle("job-1-total.png") != ImageColor.getrgb(OVER_LIMIT)


def test_ink_names_neither_leave_the_folder_nor_collide(pdfvet):
    pdf = Sample()
    for index, name in enumerate(["..#2F..#2Fout", "CYAN", "total"]):
        pdf.resource("ColorSpace", f"S{index}", f"[/Separation /{name} /DeviceGray {ramp('1', '0')}]")
    draw(pdf, "".join(f"/S{index} cs {index}0 0 9 9 re f " for index in range(3)))
    Path("job.pdf").write_bytes(pdf.build())
    _, out, _ = pdfvet("render", "job.pdf", "--plates", "--dpi", "20", "-o", "plates")
    assert len({path.name.lower() for path in Path("plates").iterdir()}) == len(out.split()) == 8


def test_a_page_that_cannot_be_separated_does_not_stop_the_others(pdfvet):
    pdf = Sample()
    pdf.content = "/Missing cs 0 0 9 9 re f"
    pdf.add_page("0 0 9 9 re f")
    Path("job.pdf").write_bytes(pdf.build())
    code, out, error = pdfvet("render", "job.pdf", "--plates", "--dpi", "20")
    assert code == 2
    assert "page 1 cannot be separated" in error
    assert "job-2-Black.png" in out
