"""PDF/X. Each case starts from a file that conforms to an edition."""

from collections.abc import Callable

from corpus.builder import Entries, Sample
from corpus.parts.colour import add_output_intent, add_profile, icc_profile, icc_space
from corpus.parts.images import add_image, colour_box, draw_image, jpeg_2000
from corpus.parts.prepress import SHAPE, add_layer, make_pdfx, paint_in, separation
from corpus.registry import breaks, keeps

Change = Callable[[Sample, Entries], object]
"""Changes a sample, or its output intent."""
REGISTRY = "(http://www.color.org)"


def unchanged(pdf: Sample, intent: Entries) -> None:
    """Leave the conforming file as it is."""


def case(edition: str, change: Change | dict[str, str]) -> Callable[[Sample], object]:
    if isinstance(change, dict):
        return lambda pdf: make_pdfx(pdf, edition, **change)
    return lambda pdf: change(pdf, make_pdfx(pdf, edition))


def info(**entries: str) -> Change:
    return lambda pdf, _: pdf.info.update(entries)


def page(**entries: str) -> Change:
    return lambda pdf, _: pdf.page.update(entries)


def catalog(**entries: str) -> Change:
    return lambda pdf, _: pdf.catalog.update(entries)


def intent(**entries: str) -> Change:
    return lambda _, output_intent: output_intent.update(entries)


def registered(name: str) -> Change:
    return intent(DestOutputProfile="null", RegistryName=REGISTRY, OutputConditionIdentifier=f"({name})")


def content(source: str) -> Change:
    return lambda pdf, _: setattr(pdf, "content", source)


def annotation(entries: str) -> Change:
    return lambda pdf, _: pdf.annotate(entries)


def state(entries: str, *, is_used: bool = True) -> Change:
    def change(pdf: Sample, _: Entries) -> None:
        pdf.resource("ExtGState", "G", f"<< {entries} >>")
        pdf.content = f"{'/G gs' * is_used} {SHAPE}"

    return change


def trapped(trap_state: str = "True", model: str = "CMYK", entries: str = "") -> Change:
    def change(pdf: Sample, _: Entries) -> None:
        pdf.info["Trapped"] = f"/{trap_state}"
        network = pdf.add_form("", f"/PCM /Device{model}")
        pdf.annotate(f"/Subtype /TrapNet /Rect [0 0 460 560] /AS /A /AP << /N << /A {network} >> >> {entries}")

    return change


def device_n(*attributes: str) -> Change:
    def change(pdf: Sample, _: Entries) -> None:
        for entries in attributes:
            function = pdf.add_stream("/FunctionType 4 /Domain [0 1 0 1] /Range [0 1 0 1 0 1 0 1]", "{ 0 0 }")
            paint_in(pdf, f"[/DeviceN [/Cyan /Magenta] /DeviceCMYK {function} << {entries} >>]", "1 1")

    return change


def hints(*entries: str) -> Change:
    return device_n(*(f"/MixingHints << {each} >>" for each in entries))


def form(entries: str) -> Change:
    def change(pdf: Sample, _: Entries) -> None:
        pdf.resource("XObject", "X", pdf.add_form(SHAPE, entries))
        pdf.content = "/X Do"

    return change


def attachment(pdf: Sample, _: Entries) -> None:
    pdf.add(f"<< /Type /Filespec /F (job.txt) /EF << /F {pdf.add_stream('', 'rush')} >> >>")


def alternate(prints: str) -> Change:
    return lambda pdf, _: draw_image(pdf, Alternates=f"[<< /Image {add_image(pdf)} /DefaultForPrinting {prints} >>]")


def jpx(boxes: bytes) -> Change:
    return lambda pdf, _: draw_image(pdf, jpeg_2000("L", boxes), Filter="/JPXDecode")


def managed_colour(pdf: Sample, _: Entries) -> None:
    paint_in(pdf, icc_space(pdf), "1 0 0")


def with_default_rgb(pdf: Sample, _: Entries) -> None:
    pdf.resource("ColorSpace", "DefaultRGB", icc_space(pdf))
    pdf.content = f"1 0 0 rg {SHAPE}"


def both(first: Change, second: Change) -> Change:
    return lambda pdf, output_intent: (first(pdf, output_intent), second(pdf, output_intent))


BLEED_MARK = annotation("/Subtype /PrinterMark /Rect [10 100 28 120]")
CROPPED_BLEED = page(CropBox="[30 30 430 530]")
TRIMMED_VIEW = catalog(ViewerPreferences="<< /PrintArea /TrimBox >>")
FAX_DATA: Change = lambda pdf, _: pdf.add_stream("/Filter /CCITTFaxDecode")  # noqa: E731
Side = tuple[str, Change | dict[str, str]]
# For each rule: an edition and a change that break it, and the same that keep it.
PAIRS: list[tuple[str, Side, Side]] = [
    ("not-identified", ("1a:2001", info(GTS_PDFXConformance="null")), ("1a:2003", unchanged)),
    ("not-identified", ("3:2002", info(GTS_PDFXVersion="(PDF/X-3)")), ("3:2003", unchanged)),
    ("not-identified-in-xmp", ("4", {"pdfxid_GTS_PDFXVersion": "PDF/X-4p"}), ("4", unchanged)),
    ("extra-identification", ("4", info(GTS_PDFXConformance="(PDF/X-4)")), ("4", info(GTS_PDFXVersion="(PDF/X-4)"))),
    ("info-incomplete", ("1a:2001", info(Title="( )")), ("1a:2001", info(ModDate="(20240506)"))),
    ("xmp-incomplete", ("4", {"xmpMM_VersionID": ""}), ("4", unchanged)),
    ("trapping-unknown", ("3:2002", info(Trapped="/Unknown")), ("3:2002", info(Trapped="/True"))),
    ("trapping-unknown", ("4", {"pdf_Trapped": ""}), ("4", {"pdf_Trapped": "True"})),
    ("info-differs-from-xmp", ("4", info(Trapped="/True")), ("4", info(Trapped="/False"))),
    ("version-too-new", ("1a:2001", catalog(Version="/1.4")), ("1a:2003", catalog(Version="/1.4"))),
    (
        "intent-count",
        ("4", lambda pdf, _: add_output_intent(pdf, "CMYK", subtype="GTS_PDFX")),
        ("4", lambda pdf, _: add_output_intent(pdf, "CMYK")),
    ),
    ("intent-unnamed", ("4", intent(OutputConditionIdentifier="()")), ("4", unchanged)),
    ("intent-without-profile", ("1a:2001", intent(DestOutputProfile="null")), ("1a:2001", registered("FOGRA39"))),
    ("intent-without-profile", ("4", registered("FOGRA39")), ("4", unchanged)),
    ("condition-unknown", ("1a:2001", registered("House press")), ("1a:2001", registered("CGATS TR 001"))),
    ("registry-not-url", ("4", intent(RegistryName="(ICC)")), ("4", intent(RegistryName=REGISTRY))),
    ("condition-undescribed", ("4", intent(Info="null")), ("4", intent(Info="null", RegistryName=REGISTRY))),
    (
        "intent-profile-unfit",
        ("4", lambda pdf, it: it.update(DestOutputProfile=add_profile(pdf, "RGB"))),
        ("4", lambda pdf, it: it.update(DestOutputProfile=add_profile(pdf, "RGB", icc_profile(device_class="prtr")))),
    ),
    ("trap-network", ("1a:2003", trapped("False")), ("1a:2003", trapped())),
    ("trap-network-fonts", ("1a:2003", trapped(entries="/FontFauxing [<< >>]")), ("1a:2003", trapped())),
    ("trap-network-colours", ("1a:2003", trapped(model="RGB")), ("1a:2003", trapped())),
    (
        "no-media-box",
        ("4", page(MediaBox="null")),
        ("4", lambda pdf, _: pdf.pages.update(MediaBox=pdf.page.pop("MediaBox"))),
    ),
    ("trim-and-art-box", ("4", page(ArtBox="[30 30 430 530]")), ("4", page(ArtBox="[30 30 430 530]", TrimBox="null"))),
    ("boxes-not-nested", ("1a:2003", CROPPED_BLEED), ("1a:2001", CROPPED_BLEED)),
    ("boxes-not-nested", ("4", page(BleedBox="[35 21 439 539]")), ("4", page(BleedBox="[430 530 30.4 30]"))),
    ("viewer-area", ("3:2003", TRIMMED_VIEW), ("3:2002", TRIMMED_VIEW)),
    ("viewer-area", ("4", TRIMMED_VIEW), ("4", catalog(ViewerPreferences="<< /ViewClip /BleedBox >>"))),
    ("separated-page", ("4", page(SeparationInfo="<< /DeviceColorant /Cyan >>")), ("4", unchanged)),
    ("annotation-on-page", ("1a:2001", BLEED_MARK), ("1a:2003", BLEED_MARK)),
    (
        "annotation-on-page",
        ("4", annotation("/Subtype /Link /Rect [100 100 200 120]")),
        ("4", annotation("/Subtype /Text /Rect [0 0 21 21]")),
    ),
    ("colour-not-inks", ("1a:2001", content(f"1 0 0 rg {SHAPE}")), ("1a:2001", content(f"1 0 0 rg 0 g {SHAPE}"))),
    (
        "colour-not-inks",
        ("1a:2001", lambda pdf, _: paint_in(pdf, separation("Gold", "1 1 0", "/DeviceRGB"))),
        ("1a:2001", lambda pdf, _: paint_in(pdf, separation("Gold"))),
    ),
    ("device-colour-undefined", ("3:2002", content(f"1 0 0 rg {SHAPE}")), ("3:2002", with_default_rgb)),
    (
        "device-colour-undefined",
        ("4", page(Group="<< /S /Transparency /CS /DeviceRGB >>")),
        ("4", page(Group="<< /S /Transparency /CS /DeviceCMYK >>")),
    ),
    (
        "managed-colour-without-profile",
        ("3:2002", both(registered("FOGRA39"), managed_colour)),
        ("3:2002", managed_colour),
    ),
    (
        "process-inks-differ",
        ("4", device_n("/Process << /ColorSpace /DeviceRGB /Components [/Cyan /Magenta /Blue] >>")),
        ("4", device_n("/Process << /ColorSpace /DeviceCMYK /Components [/Cyan /Magenta /Yellow /Black] >>")),
    ),
    ("dot-gain-hint", ("4", hints("/DotGain << >>")), ("4", hints(""))),
    (
        "mixing-hints-differ",
        ("4", hints("/PrintingOrder [/Cyan /Magenta]", "/PrintingOrder [/Magenta /Cyan]")),
        ("4", hints("/PrintingOrder [/Cyan /Magenta]", "/PrintingOrder [/Cyan /Gold /Magenta]")),
    ),
    ("transparency-group", ("1a:2001", form("/Group << /S /Transparency >>")), ("1a:2001", form(""))),
    ("page-group", ("1a:2003", page(Group="<< /S /Transparency >>")), ("1a:2003", unchanged)),
    ("second-transfer-function", ("3:2003", state("/TR2 /Default")), ("3:2003", state("/LW 1"))),
    (
        "switchable-layers",
        ("1a:2003", lambda pdf, _: add_layer(pdf, "", "/OFF [@]")),
        ("1a:2003", lambda pdf, _: add_layer(pdf)),
    ),
    ("layers", ("1a:2003", lambda pdf, _: add_layer(pdf)), ("1a:2003", unchanged)),
    ("image-filter-on-other-data", ("1a:2001", FAX_DATA), ("1a:2003", FAX_DATA)),
    ("jpx-not-plain", ("4", jpx(colour_box(17) * 2)), ("4", jpx(colour_box(17)))),
    ("alternate-prints", ("4", alternate("true")), ("4", alternate("false"))),
    (
        "unused-but-forbidden",
        ("4", state("/TR /Identity", is_used=False)),
        ("4", state("/TR2 /Default", is_used=False)),
    ),
    ("embedded-file", ("1a:2003", attachment), ("1a:2001", attachment)),
    ("embedded-file-doubtful", ("1a:2001", attachment), ("1a:2003", attachment)),
    ("permissions", ("4", catalog(Perms="<< /DocMDP << >> >>")), ("4", catalog(Perms="<< /UR3 << >> >>"))),
]

for name, *sides in PAIRS:
    for register, (edition, change) in zip((breaks, keeps), sides, strict=True):
        register(f"pdfx/{name}", profile=f"pdfx-{edition.partition(':')[0]}")(case(edition, change))
