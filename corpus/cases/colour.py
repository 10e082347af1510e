"""Colour spaces, ICC profiles, output intents and device colour."""

from corpus.builder import Sample
from corpus.parts.colour import add_output_intent, add_profile, icc_profile, icc_space
from corpus.parts.images import draw_image, jpeg_2000
from corpus.registry import breaks, keeps

BOX = "0 0 9 9 re f"
RGB, CMYK, GRAY = (f"colour/device-{name}-undefined" for name in ("rgb", "cmyk", "gray"))
TINT = "<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [0 0 0 0] /C1 [0 0.2 1 0] >>"
GOLD = f"[/Separation /Gold /DeviceCMYK {TINT}]"


def select(pdf: Sample, *spaces: str) -> None:
    for space in spaces:
        name = f"C{len(pdf.resources.get('ColorSpace', ()))}"
        pdf.resource("ColorSpace", name, space)
        pdf.content = f"{pdf.content!s} /{name} cs {BOX}"


def device_n(pdf: Sample, names: str, attributes: str = "") -> str:
    count = names.count("/")
    entries = f"/FunctionType 4 /Domain [{'0 1 ' * count}] /Range [0 1 0 1 0 1 0 1]"
    return f"[/DeviceN [{names}] /DeviceCMYK {pdf.add_stream(entries, '{' + 'pop ' * count + '0 0 0 1}')} {attributes}]"


def profiled(pdf: Sample, data: bytes | None = None, entries: str = "") -> None:
    select(pdf, f"[/ICCBased {add_profile(pdf, 'RGB', data, entries)}]")


def intend(pdf: Sample, data: bytes, *, on_page: bool = False) -> None:
    add_output_intent(pdf, profile=add_profile(pdf, "RGB", data), on_page=on_page)


def paint(pdf: Sample, colour: str, intent: str | None = None) -> None:
    pdf.content = f"{colour} {BOX}"
    if intent:
        add_output_intent(pdf, intent)


def draw_form(pdf: Sample, content: str, entries: str = "/Resources << >>") -> None:
    pdf.resource("XObject", "X", pdf.add_form(content, entries))
    pdf.content = "/X Do"


def overprint_icc_cmyk(pdf: Sample, parameters: str) -> None:
    pdf.resource("ExtGState", "G", f"<< {parameters} >>")
    pdf.content = "/G gs"
    select(pdf, icc_space(pdf, "CMYK"))


breaks("colour/lookup-short")(lambda pdf: select(pdf, "[/Indexed /DeviceRGB 1 <000000ffff>]"))
breaks("colour/lookup-long")(lambda pdf: select(pdf, "[/Indexed /DeviceGray 1 <000000ffffff>]"))
breaks("colour/colorant-repeated")(lambda pdf: select(pdf, device_n(pdf, "/Cyan /Cyan")))
breaks("colour/all-in-device-n")(lambda pdf: select(pdf, device_n(pdf, "/Cyan /All")))
breaks("colour/colorant-misfiled")(
    lambda pdf: select(pdf, device_n(pdf, "/Tan", f"<< /Colorants << /Tan {GOLD} >> >>"))
)
breaks("colour/default-space-unfit")(lambda pdf: pdf.resource("ColorSpace", "DefaultCMYK", icc_space(pdf, "RGB")))
breaks("colour/too-many-colorants", profile="pdfa-1b")(lambda pdf: select(pdf, device_n(pdf, "/None" * 9)))
breaks("colour/spot-not-described")(lambda pdf: select(pdf, device_n(pdf, "/Black /Gold")))
breaks("colour/spot-defined-twice")(lambda pdf: select(pdf, GOLD, GOLD.replace("0.2", "0.3")))
breaks("colour/colorant-not-utf8")(lambda pdf: select(pdf, GOLD.replace("Gold", "Gr#FCn")))
breaks("colour/colorant-not-utf8")(lambda pdf: pdf.resource("ColorSpace", "Unused", GOLD.replace("Gold", "Gr#FCn")))
breaks("colour/icc-cmyk-overprint-mode")(lambda pdf: overprint_icc_cmyk(pdf, "/op true /OPM 1"))
keeps("colour/icc-cmyk-overprint-mode")(lambda pdf: overprint_icc_cmyk(pdf, "/OP true /op false /OPM 1"))
breaks("icc/not-a-profile")(lambda pdf: profiled(pdf, b"no profile" * 20))
breaks("icc/truncated")(lambda pdf: profiled(pdf, icc_profile()[:200]))
breaks("icc/components-differ")(lambda pdf: profiled(pdf, icc_profile("CMYK")))
breaks("icc/unfit-for-colour-space")(lambda pdf: profiled(pdf, icc_profile(device_class="link")))
breaks("icc/version-too-new", profile="pdfa-1b")(lambda pdf: profiled(pdf, icc_profile(version=(4, 2))))
keeps("icc/version-too-new", profile="pdfa-2b")(lambda pdf: profiled(pdf, icc_profile(version=(4, 2))))
breaks("icc/alternate-differs")(lambda pdf: profiled(pdf, entries="/Alternate /DeviceCMYK"))
breaks("icc/range-length")(lambda pdf: profiled(pdf, entries="/Range [0 1]"))
breaks("intent/profile-unfit")(lambda pdf: intend(pdf, icc_profile(device_class="scnr")))
breaks("intent/profile-too-new", profile="pdfa-1b")(lambda pdf: intend(pdf, icc_profile(version=(4, 2))))
breaks("intent/profile-unfit", profile="pdfa-4")(lambda pdf: intend(pdf, b"none", on_page=True))
breaks("intent/profiles-differ")(lambda pdf: [add_output_intent(pdf, subtype=s) for s in ("GTS_PDFA1", "GTS_PDFX")])
breaks(RGB)(lambda pdf: paint(pdf, "1 0 0 rg", "CMYK"))
breaks(CMYK)(lambda pdf: paint(pdf, "1 0 0 0 k", "RGB"))
breaks(GRAY)(lambda pdf: paint(pdf, ""))
keeps(RGB)(lambda pdf: paint(pdf, "1 0 0 rg", "RGB"))
keeps(CMYK)(lambda pdf: paint(pdf, "1 0 0 0 k", "CMYK"))
keeps(GRAY)(lambda pdf: paint(pdf, "0.5 g", "CMYK"))


@breaks("colour/space-loop")
def space_based_on_itself(pdf: Sample) -> None:
    space = pdf.add()
    pdf.put(space, f"[/ICCBased {add_profile(pdf, entries=f'/Alternate {space}')}]")
    select(pdf, space)


@breaks("colour/lookup-short")
def short_table_in_an_inline_image(pdf: Sample) -> None:
    pdf.content = "BI /W 1 /H 1 /BPC 8 /CS [/I /RGB 1 <000000>] ID \0 EI"


@breaks("colour/process-components")
def process_colorants_left_out(pdf: Sample) -> None:
    select(pdf, device_n(pdf, "/Cyan", "<< /Process << /ColorSpace /DeviceCMYK /Components [/Cyan] >> >>"))


def many_spaces(pdf: Sample) -> None:
    process = "/Process << /ColorSpace /DeviceCMYK /Components [/C /M /Y /K] >>"
    mixed = device_n(pdf, "/C /Gold /None /None", f"<< /Colorants << /Gold {GOLD} >> {process} >>")
    respelt = f"[/Separation /Gold /DeviceCMYK {pdf.add(TINT.replace('/N 1', '/N 1.0'))}]"
    select(pdf, mixed, respelt, GOLD.replace("Gold", "Gr#C3#BCn"), "[/Indexed /DeviceRGB 1 <000000ffffff>]")
    profiled(pdf, entries="/Alternate /DeviceRGB /Range [0 1 0 1 0 1]")
    pdf.resource("ColorSpace", "DefaultRGB", icc_space(pdf))


keeps(
    *(f"colour/{name}" for name in ("space-loop", "lookup-short", "lookup-long", "colorant-repeated")),
    *(f"colour/{name}" for name in ("all-in-device-n", "colorant-misfiled", "process-components")),
    *(f"colour/{name}" for name in ("default-space-unfit", "too-many-colorants", "spot-not-described")),
    *("colour/spot-defined-twice", "colour/colorant-not-utf8"),
    *(f"icc/{name}" for name in ("not-a-profile", "truncated", "components-differ", "unfit-for-colour-space")),
    *("icc/alternate-differs", "icc/range-length"),
)(many_spaces)


@keeps("intent/profile-unfit", "intent/profile-too-new", "intent/profiles-differ", "intent/profile-outside-file")
def two_intents_that_share_a_profile(pdf: Sample) -> None:
    profile = add_profile(pdf, "CMYK")
    add_output_intent(pdf, profile=profile)
    add_output_intent(pdf, profile=profile, subtype="GTS_PDFX")


@breaks("intent/profile-outside-file")
def profile_by_reference(pdf: Sample) -> None:
    add_output_intent(pdf, subtype="GTS_PDFX")["DestOutputProfileRef"] = "<< /ProfileName (Press) >>"


@breaks("colour/icc-cmyk-repeats-destination")
def copy_of_the_output_profile(pdf: Sample) -> None:
    add_output_intent(pdf, "CMYK")
    select(pdf, icc_space(pdf, "CMYK"))


@keeps("colour/icc-cmyk-repeats-destination")
def profile_of_another_press(pdf: Sample) -> None:
    add_output_intent(pdf, "CMYK")
    select(pdf, icc_space(pdf, "CMYK", icc_profile("CMYK", name="Another")))


@breaks(CMYK)
def alternate_of_a_spot_ink(pdf: Sample) -> None:
    select(pdf, GOLD)


@breaks(CMYK)
def calibrated_cmyk_is_device_cmyk(pdf: Sample) -> None:
    select(pdf, "[/CalCMYK << >>]")


@breaks(CMYK, profile="pdfa-2b")
def cmyk_stated_only_inside_jpeg_2000(pdf: Sample) -> None:
    draw_image(pdf, jpeg_2000("CMYK"), Filter="/JPXDecode", ColorSpace="")


@breaks(RGB)
def print_intent_is_no_archival_intent(pdf: Sample) -> None:
    add_output_intent(pdf, subtype="GTS_PDFX")
    paint(pdf, "1 0 0 rg")


@keeps(RGB, GRAY)
def default_rgb_under_an_inline_indexed_image_on_several_pages(pdf: Sample) -> None:
    pdf.resource("ColorSpace", "DefaultRGB", icc_space(pdf))
    pdf.content = "BI /W 1 /H 1 /BPC 8 /CS [/I /RGB 0 <ff0000>] ID \0 EI"
    pdf.add_page(pdf.content)
    pdf.add_page(pdf.content)


@keeps(RGB, CMYK, "colour/spot-defined-twice", "icc/unfit-for-colour-space", "image/interpolated", profile="pdfa-2b")
def resources_listed_and_never_used(pdf: Sample) -> None:
    select(pdf, GOLD, GOLD.replace("0.2", "0.3"), icc_space(pdf, "RGB", icc_profile(device_class="link")))
    draw_image(pdf, bytes(12), ColorSpace="/DeviceRGB", Interpolate="true")
    pdf.content = ""


@breaks(RGB)
def form_with_resources_takes_no_default_from_the_page(pdf: Sample) -> None:
    pdf.resource("ColorSpace", "DefaultRGB", icc_space(pdf))
    draw_form(pdf, f"1 0 0 rg {BOX}")


@keeps(RGB, GRAY, profile="pdfa-2b")
def colours_that_only_shape_a_soft_mask(pdf: Sample) -> None:
    mask = pdf.add_form(f"1 0 0 rg {BOX}", "/Resources << >> /Group << /S /Transparency /CS /DeviceGray >>")
    pdf.resource("ExtGState", "G", f"<< /SMask << /S /Luminosity /G {mask} >> >>")
    pdf.content = "/G gs"
    profiled(pdf)


def intent_of_the_page(pdf: Sample) -> None:
    paint(pdf, "1 0 0 rg", "CMYK")
    add_output_intent(pdf, "RGB", on_page=True)


keeps(RGB, profile="pdfa-4")(intent_of_the_page)
breaks(RGB, profile="pdfa-2b")(intent_of_the_page)


def rgb_in_a_calibrated_group(pdf: Sample, isolated: str = "true") -> None:
    draw_form(
        pdf, f"1 0 0 rg {BOX}", f"/Resources << >> /Group << /S /Transparency /I {isolated} /CS {icc_space(pdf)} >>"
    )


keeps(RGB, profile="pdfa-4")(rgb_in_a_calibrated_group)
breaks(RGB, profile="pdfa-2b")(rgb_in_a_calibrated_group)


@breaks(RGB, profile="pdfa-4")
def group_that_is_not_isolated_defines_nothing(pdf: Sample) -> None:
    rgb_in_a_calibrated_group(pdf, isolated="false")


@keeps(RGB, profile="pdfa-4")
def device_group_inside_a_calibrated_page(pdf: Sample) -> None:
    pdf.page["Group"] = f"<< /S /Transparency /CS {icc_space(pdf)} >>"
    draw_form(pdf, f"1 0 0 rg {BOX}", "/Resources << >> /Group << /S /Transparency /I true /CS /DeviceRGB >>")


def artwork(pdf: Sample, intent_space: str) -> None:
    add_output_intent(pdf, intent_space)
    stream = pdf.add_stream("/Type /3D /Subtype /U3D /ColorSpace /DeviceRGB")
    pdf.annotate(f"/Subtype /3D /Rect [0 0 9 9] /3DD {stream}")


breaks(RGB, profile="pdfa-4e")(lambda pdf: artwork(pdf, "CMYK"))
keeps(RGB, profile="pdfa-4e")(lambda pdf: artwork(pdf, "RGB"))
