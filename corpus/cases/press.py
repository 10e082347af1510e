"""The press rules: what is too coarse or too fine, colours, overprinting, and pages."""

from collections.abc import Callable

from corpus.builder import Sample
from corpus.parts.colour import add_output_intent, icc_space
from corpus.parts.fonts import truetype_font
from corpus.parts.prepress import (
    BACKGROUND,
    SHAPE,
    add_layer,
    line,
    make_pdfx,
    paint_in,
    place_image,
    press_page,
    separation,
    text,
)
from corpus.registry import breaks, keeps

SHOP, GWG, PACKAGING = "print-sheetfed", "gwg2022-sheetspot", "gwg2022-packaging-offset"
ORDER = "corpus/profiles/two-ink-booklet.toml"
WHITE, BLACK, BLUE = "0 0 0 0 k 0 0 0 0 K ", "0 0 0 1 k 0 0 0 1 K ", "1 0.5 0 0 k 1 0.5 0 0 K "


def on_page(change: str | Callable[[Sample], object]) -> Callable[[Sample], object]:
    """Return a case that starts from a press page, and gives it this content or makes this change."""

    def case(pdf: Sample) -> None:
        press_page(pdf, change if isinstance(change, str) else "")
        if callable(change):
            change(pdf)

    return lambda pdf: case(pdf)  # a lambda is named after its rule


def two_inks(first: str, second: str, colour: str = "0 0.2 1 0") -> Callable[[Sample], object]:
    def change(pdf: Sample) -> None:
        paint_in(pdf, separation(first))
        paint_in(pdf, separation(second, colour))

    return change


def step(kind: str) -> str:
    return f"/GTS_Metadata << /GTS_ProcStepsGroup /Structural /GTS_ProcStepsType /{kind} >>"


def annotate(pdf: Sample, flags: int) -> None:
    pdf.annotate(f"/Subtype /Stamp /Rect [100 100 200 200] /F {flags} /AP << /N {pdf.add_form('')} >>")


def blend_in(pdf: Sample, space: str) -> None:
    pdf.page["Group"] = f"<< /S /Transparency /CS /{space} >>"
    pdf.resource("ExtGState", "Half", "<< /ca 0.5 >>")
    pdf.content = f"/Half gs {SHAPE}"


def courier(pdf: Sample, name: str) -> None:
    truetype_font(pdf, "F1").rename(name)
    pdf.content = text(12)


Change = str | Callable[[Sample], object]
UNPRINTED = "/Usage << /Print << /PrintState /OFF >> >>", "/AS [<< /Event /Print /Category [/Print] /OCGs [@] >>]"
# For each rule: a page that breaks it, and one that only just keeps it.
PAIRS: dict[str, dict[str, tuple[Change, Change]]] = {
    SHOP: {
        "image-resolution": (lambda pdf: place_image(pdf, 149), lambda pdf: place_image(pdf, 149.9)),
        "image-soft": (lambda pdf: place_image(pdf, 200), lambda pdf: place_image(pdf, 225)),
        "image-oversampled": (lambda pdf: place_image(pdf, 900), lambda pdf: place_image(pdf, 600)),
        "hairline": (line(0.1), line(0.125)),
        "thin-white-line": (BACKGROUND + WHITE + line(0.2), WHITE + line(0.2)),
        "thin-multi-ink-line": (BLUE + line(0.2), BLACK + line(0.2)),
        "small-text": (BLUE + text(7), BLACK + text(5)),
        "small-white-text": (BACKGROUND + WHITE + text(6), BACKGROUND + WHITE + text(8)),
        "text-near-trim": (text(10, x=33), text(10, x=39)),
        "rgb-color": (f"1 0 0 rg {SHAPE}", f"1 0 0 rg 0 g {SHAPE}"),
        "lab-color": (lambda pdf: paint_in(pdf, "[/Lab << /WhitePoint [0.96 1 0.82] >>]", "50 0 0"), SHAPE),
        "spot-alternate": (
            lambda pdf: paint_in(pdf, separation("Gold", "1 0.8 0", "/DeviceRGB")),
            lambda pdf: paint_in(pdf, separation("Gold")),
        ),
        "registration-color": (
            lambda pdf: paint_in(pdf, separation("All"), what=line(1)),
            lambda pdf: paint_in(pdf, separation("All"), what="0.25 w 5 30 m 30 30 l 430 530 m 455 530 l S"),
        ),
        "rich-black-text": (f"0.7 0.7 0.7 0.9 k {text(12)}", f"0.6 0.4 0.4 1 k {text(12)}"),
        "white-overprint": (f"{BACKGROUND}/Over gs {WHITE}{text(12)}", f"{BACKGROUND}/Over0 gs {WHITE}{text(12)}"),
        "black-text-knocks-out": (BACKGROUND + BLACK + text(10), f"{BACKGROUND}/Over gs {BLACK}{text(10)}"),
        "gray-text-on-color": (f"{BACKGROUND}0 g {text(10)}", f"{BACKGROUND}0 g {text(10, y=300)}"),
        "gray-overprint": (f"{BACKGROUND}/Over gs 0.5 g {SHAPE}", f"{BACKGROUND}0.5 g {SHAPE}"),
        "spot-name-clash": (two_inks("Warm#20Red", "WarmRed"), two_inks("Red#20185", "Red#20186")),
        "spot-twins": (two_inks("Gold", "Sun"), two_inks("Gold", "Sun", "0 0 1 0")),
        "transparency": (lambda pdf: blend_in(pdf, "DeviceCMYK"), SHAPE),
        "blend-space": (lambda pdf: blend_in(pdf, "DeviceRGB"), lambda pdf: blend_in(pdf, "DeviceCMYK")),
        "missing-trim-box": (
            lambda pdf: pdf.page.pop("TrimBox"),
            lambda pdf: pdf.page.update(ArtBox=pdf.page.pop("TrimBox")),
        ),
        "missing-bleed": (
            lambda pdf: pdf.page.update(BleedBox="[21 21 435 539]"),
            lambda pdf: pdf.page.update(BleedBox="[21.5 21.5 438.5 538.5]"),
        ),
        "no-bleed-box": (lambda pdf: pdf.page.pop("BleedBox"), ""),
        "page-size-mismatch": (
            lambda pdf: pdf.add_page(TrimBox="[30 30 425 530]"),
            lambda pdf: pdf.add_page(TrimBox="[30 30 429.5 530]"),
        ),
        "page-rotated": (lambda pdf: pdf.add_page(Rotate="90"), lambda pdf: pdf.add_page(Rotate="360")),
        "user-unit": (lambda pdf: pdf.page.update(UserUnit="10"), lambda pdf: pdf.page.update(UserUnit="1")),
        "annotation-prints": (lambda pdf: annotate(pdf, 4), lambda pdf: annotate(pdf, 0)),
        "hidden-layer": (lambda pdf: add_layer(pdf, "", "/OFF [@]"), add_layer),
        "layer-prints-differently": (lambda pdf: add_layer(pdf, *UNPRINTED), add_layer),
    },
    GWG: {
        "color-space": (lambda pdf: paint_in(pdf, icc_space(pdf, "GRAY"), "0"), SHAPE),
        "white-text-overprints": (f"{BACKGROUND}/Over0 gs 1 g {text(12)}", f"/Over0 gs 1 g {text(12)}"),
        "white-path-overprints": (f"{BACKGROUND}/Over0 gs 1 g {SHAPE}", f"{BACKGROUND}1 g {SHAPE}"),
        "black-line-knocks-out": (f"{BACKGROUND}/Over0 gs {BLACK}{line(1)}", BACKGROUND + BLACK + line(2)),
        "gray-line-on-color": (f"{BACKGROUND}0 G {line(1)}", f"0 G {line(1)}"),
        "courier": (lambda pdf: courier(pdf, "ABCDEF+Courier"), lambda pdf: courier(pdf, "CourierNew")),
        "spot-suffix": (two_inks("Red#20185#20C", "Red#20185#20U"), two_inks("Red#20185#20C", "Red#20285#20C")),
        "spot-count": (lambda pdf: paint_in(pdf, separation("Gold")), lambda pdf: paint_in(pdf, separation("Black"))),
        "intent-not-cmyk": (
            lambda pdf: add_output_intent(pdf, "RGB", subtype="GTS_PDFX"),
            lambda pdf: make_pdfx(pdf, "4"),
        ),
        "crop-box": (
            lambda pdf: pdf.pages.update(CropBox="[21 21 439 539]"),
            lambda pdf: pdf.pages.update(CropBox="[460 560 0 0]"),
        ),
    },
    PACKAGING: {
        "page-count": (lambda pdf: pdf.add_page(), ""),
        "layer-configurations": (lambda pdf: add_layer(pdf, properties="/Configs [<< /Name (French) >>]"), add_layer),
        "step-unnamed": (
            lambda pdf: add_layer(pdf, "/GTS_Metadata << >>"),
            lambda pdf: add_layer(pdf, step("Cutting")),
        ),
        "no-cutting-step": (lambda pdf: add_layer(pdf, step("Creasing")), lambda pdf: add_layer(pdf, step("Cutting"))),
        "no-creasing-step": (add_layer, lambda pdf: add_layer(pdf, step("ReverseCreasing"))),
    },
    ORDER: {
        "page-multiple": ("", lambda pdf: pdf.add_page()),
        "ink-count": (BLUE + SHAPE + BLACK + SHAPE, BLUE + SHAPE),
        "ink-not-ordered": (BLUE + SHAPE, lambda pdf: paint_in(pdf, separation("WARM#20RED"))),
    },
}

for profile, pairs in PAIRS.items():
    for name, (breaking, keeping) in pairs.items():
        breaks(f"print/{name}", profile=profile)(on_page(breaking))
        keeps(f"print/{name}", profile=profile)(on_page(keeping))


@breaks("print/gray-overprint", profile=SHOP)
@keeps("print/white-overprint", profile=SHOP)
def grey_white_overprints_but_still_knocks_out(pdf: Sample) -> None:
    press_page(pdf, f"{BACKGROUND}/Over gs 1 g {text(12)}")


@breaks("print/spot-name-clash", profile=SHOP)
def one_ink_has_two_curves_to_the_same_solid(pdf: Sample) -> None:
    press_page(pdf)
    paint_in(pdf, separation("Gold"))
    paint_in(pdf, separation("Gold").replace("/N 1", "/N 2"))


@breaks("print/spot-name-clash", profile=SHOP)
def one_definition_of_an_ink_gives_no_colour(pdf: Sample) -> None:
    press_page(pdf)
    paint_in(pdf, separation("Gold"))
    paint_in(pdf, separation("Gold").replace("/N 1", "/N null"))


@breaks("print/image-resolution", profile="print-sheetfed")
@keeps("print/image-resolution", profile="gwg2022-sheetcmyk")
def icon_blown_up(pdf: Sample) -> None:
    pdf.content = f"q 72 0 0 72 100 100 cm BI /W 8 /H 8 /BPC 8 /CS /G /F /AHx ID {bytes(range(64)).hex()}> EI Q"


@keeps("print/image-resolution", profile="print-sheetfed")
def one_pixel_as_a_tint(pdf: Sample) -> None:
    pdf.content = "q 72 0 0 72 100 100 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID 80> EI Q"
