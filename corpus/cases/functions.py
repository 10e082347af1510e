"""Functions and shadings. Nothing here is painted: listed resources are judged too."""

from corpus.builder import Sample
from corpus.registry import breaks, keeps

RAMP = "<< /FunctionType 2 /Domain [0 1] /N 1 >>"
RGB_RAMP = "<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [0 0 0] /C1 [1 1 1] /Range [0 1 0 1 0 1] >>"


def shade(pdf: Sample, function: str, space: str = "/DeviceGray", entries: str = "") -> None:
    shading = f"<< /ShadingType 2 /ColorSpace {space} /Coords [0 0 1 1] /Function {function} {entries} >>"
    pdf.resource("Shading", f"S{len(pdf.objects)}", pdf.add(shading))


def mesh(pdf: Sample, decode: str = "0 1 " * 5, kind: int = 4, data: bytes = bytes(18), flag_bits: int = 8) -> None:
    entries = f"/ShadingType {kind} /ColorSpace /DeviceRGB /BitsPerCoordinate 8 /BitsPerComponent 8 /Decode [{decode}]"
    layout = "/VerticesPerRow 2" if kind == 5 else f"/BitsPerFlag {flag_bits}"
    pdf.resource("Shading", f"S{len(pdf.objects)}", pdf.add_stream(f"{entries} {layout}", data))


def sampled(pdf: Sample, entries: str, size: int = 2, domain: str = "0 1") -> str:
    return pdf.add_stream(f"/FunctionType 0 /Domain [{domain}] /Range [0 1] /BitsPerSample 8 {entries}", bytes(size))


def stitched(parts: str, bounds: str = "0.5", encode: str = "0 1 0 1") -> str:
    return f"<< /FunctionType 3 /Domain [0 1] /Functions [{parts}] /Bounds [{bounds}] /Encode [{encode}] >>"


def calculator(pdf: Sample, program: str, domain: str = "0 1") -> str:
    return pdf.add_stream(f"/FunctionType 4 /Domain [{domain}] /Range [0 1]", program)


def state(pdf: Sample, entries: str) -> None:
    pdf.resource("ExtGState", "G", f"<< {entries} >>")


def halftone(spot: str) -> str:
    return f"/HT << /HalftoneType 1 /Frequency 60 /Angle 45 /SpotFunction {spot} >>"


breaks("function/wrong-inputs")(lambda pdf: state(pdf, halftone(RAMP)))
breaks("function/wrong-outputs")(lambda pdf: shade(pdf, RGB_RAMP, "/DeviceCMYK"))
breaks("function/wrong-array")(lambda pdf: shade(pdf, f"[{RAMP} {RAMP}]", "/DeviceRGB"))
breaks("function/bounds-reversed")(lambda pdf: shade(pdf, "<< /FunctionType 2 /Domain [0 1] /Range [1 0] /N 1 >>"))
breaks("function/not-one-input")(lambda pdf: shade(pdf, "<< /FunctionType 2 /Domain [0 1 0 1] /N 1 >>"))
breaks("function/size-length")(lambda pdf: shade(pdf, sampled(pdf, "/Size [2 1]")))
breaks("function/encode-length")(lambda pdf: shade(pdf, stitched(RAMP * 2, encode="0 1")))
breaks("function/decode-length")(lambda pdf: shade(pdf, sampled(pdf, "/Size [2] /Decode [0 1 0 1]")))
breaks("function/samples-short")(lambda pdf: shade(pdf, sampled(pdf, "/Size [3]")))
breaks("function/ends-differ")(lambda pdf: shade(pdf, "<< /FunctionType 2 /Domain [0 1] /N 1 /C1 [1 1 1] >>"))
breaks("function/range-length")(lambda pdf: shade(pdf, "<< /FunctionType 2 /Domain [0 1] /N 1 /Range [0 1 0 1] >>"))
breaks("function/power-undefined")(lambda pdf: shade(pdf, "<< /FunctionType 2 /Domain [-1 1] /N 0.5 >>"))
breaks("function/bounds-length")(lambda pdf: shade(pdf, stitched(RAMP * 2, bounds="")))
breaks("function/bounds-out-of-order")(lambda pdf: shade(pdf, stitched(RAMP * 2, bounds="1.5")))
breaks("function/parts-differ")(lambda pdf: shade(pdf, stitched(RAMP + RGB_RAMP)))
breaks("function/part-inputs")(lambda pdf: shade(pdf, stitched(RAMP + calculator(pdf, "{add}", "0 1 0 1"))))
breaks("function/calculator-syntax")(lambda pdf: shade(pdf, calculator(pdf, "{ 2 power }")))
breaks("function/calculator-fails")(lambda pdf: shade(pdf, calculator(pdf, "{ dup 0.5 gt { dup } if }")))
breaks("shading/function-domain")(lambda pdf: shade(pdf, RAMP, entries="/Domain [0 2]"))
breaks("shading/indexed-with-function")(lambda pdf: shade(pdf, RAMP, "[/Indexed /DeviceGray 1 <00ff>]"))
breaks("shading/background-length")(lambda pdf: shade(pdf, RAMP, entries="/Background [1 1 1]"))
breaks("shading/decode-length")(lambda pdf: mesh(pdf, "0 1 0 1 0 1"))
breaks("shading/mesh-malformed")(lambda pdf: mesh(pdf, data=bytes(12)))
breaks("shading/mesh-malformed")(lambda pdf: mesh(pdf, data=bytes(18) + b"\3" * 6))
breaks("shading/mesh-malformed")(lambda pdf: mesh(pdf, kind=5, data=bytes(15)))
breaks("shading/mesh-malformed")(lambda pdf: mesh(pdf, kind=6, data=b"\1" * 23))
breaks("shading/mesh-malformed")(lambda pdf: mesh(pdf, kind=7, data=bytes(37)))


@keeps("shading/mesh-malformed")
def every_kind_of_mesh(pdf: Sample) -> None:
    mesh(pdf, data=bytes(18) + b"\2" * 6)
    mesh(pdf, kind=5, data=bytes(20))
    mesh(pdf, kind=6, data=bytes(37) + b"\3" * 23)
    mesh(pdf, kind=7, data=bytes(45 * 8), flag_bits=2)
    mesh(pdf, kind=7, data=bytes(354), flag_bits=2)


@breaks("function/wrong-outputs")
def tint_transform_for_another_space(pdf: Sample) -> None:
    pdf.resource("ColorSpace", "Gold", f"[/Separation /Gold /DeviceCMYK {RGB_RAMP}]")


@breaks("function/wrong-outputs")
def one_of_four_transfer_functions(pdf: Sample) -> None:
    state(pdf, f"/TR [{RAMP} {RAMP} {RGB_RAMP} /Identity]")


@breaks("function/wrong-outputs")
def soft_mask_inside_a_form(pdf: Sample) -> None:
    group = pdf.add_form("", "/Group << /S /Transparency >>")
    mask = f"<< /SMask << /S /Alpha /G {group} /TR {RGB_RAMP} >> >>"
    pdf.resource("XObject", "X", pdf.add_form("", f"/Resources << /ExtGState << /G {mask} >> >>"))


@breaks("function/loop")
def functions_that_stitch_each_other(pdf: Sample) -> None:
    outer = pdf.add()
    pdf.put(outer, stitched(pdf.add(stitched(outer, "", "0 1")), "", "0 1"))
    shade(pdf, outer)


@keeps(
    *(f"function/{name}" for name in ("wrong-inputs", "wrong-outputs", "wrong-array", "bounds-reversed", "loop")),
    *(f"function/{name}-length" for name in ("size", "encode", "decode", "range", "bounds")),
    *(f"function/{name}" for name in ("not-one-input", "samples-short", "ends-differ", "power-undefined")),
    *(f"function/{name}" for name in ("bounds-out-of-order", "parts-differ", "part-inputs")),
    *("function/calculator-syntax", "function/calculator-fails"),
    *(f"shading/{name}" for name in ("function-domain", "indexed-with-function", "background-length", "decode-length")),
)
def every_kind_of_function(pdf: Sample) -> None:
    table = sampled(pdf, "/Size [2] /Encode [1 0] /Decode [1 0]")
    program = calculator(pdf, "{ dup .5 lt { 2 mul } { 1 exch div } ifelse } % a comment")
    hard_stop = stitched(f"{table} {table} {program}", "0.5 0.5", "0 1 0 1 0 1")
    shade(pdf, f"[{table} {program} {hard_stop}]", "/DeviceRGB", "/Background [1 1 1] /Domain [1 0]")
    shade(pdf, RGB_RAMP, "/DeviceRGB")
    mesh(pdf, "0 1 0 1 0 1 0 1 0 1")
    state(pdf, f"/BG {RAMP} /TR /Identity {halftone(calculator(pdf, '{mul abs}', '-1 1 -1 1'))}")
