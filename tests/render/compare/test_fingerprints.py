import io

import pikepdf
import pytest

import validator
from corpus.builder import Sample, stream_source
from corpus.parts.encryption import encrypted
from corpus.parts.price_list import price_list
from validator.render.compare.fingerprints import Fingerprints


def prints(data):
    document = validator.open(data)
    return list(map(Fingerprints(document).of, document.pages))


def test_rewriting_and_encrypting_change_nothing():
    data = price_list(is_revised=True).build()
    rewritten = io.BytesIO()
    pikepdf.open(io.BytesIO(data)).save(rewritten, object_stream_mode=pikepdf.ObjectStreamMode.generate)
    assert prints(data) == prints(rewritten.getvalue()) == prints(encrypted(data, 6))
    assert len(set(prints(data))) == 3


def layer_state(pdf, is_second):
    layers = [pdf.add("<< /Type /OCG /Name (Layer) >>") for _ in range(2)]
    pdf.catalog["OCProperties"] = f"<< /OCGs [{' '.join(layers)}] /D << /OFF [{layers[0]}] >> >>"
    pdf.resource("Properties", "L", layers[is_second])


def field_value(pdf, is_second):
    pdf.annotate(f"/Subtype /Widget /Rect [0 0 9 9] /Parent << /Parent << /FT /Tx /V ({is_second}) >> >>")


def default_appearance(pdf, is_second):
    pdf.annotate("/Subtype /Widget /Rect [0 0 9 9] /FT /Tx /V (a)")
    pdf.catalog["AcroForm"] = f"<< /Fields [] /DA ({is_second:d} g) >>"


def inherited_rotation(pdf, is_second):
    pdf.pages["Rotate"] = str(180 * is_second)


def codec_parameters(pdf, is_second):
    entries = f"/Subtype /Image /Filter /CCITTFaxDecode /DecodeParms << /BlackIs1 {str(is_second).lower()} >>"
    pdf.resource("XObject", "I", pdf.add_stream(entries, "data"))


def resource_named_like_a_skipped_key(pdf, is_second):
    pdf.resource("XObject", "Metadata", pdf.add_form(f"{is_second:d} g"))


def behind_a_loop(pdf, is_second):
    """The last page reaches the change only through a loop that the first page has walked."""
    outer = pdf.add()
    inner = pdf.add_form("/O Do", f"/Resources << /XObject << /O {outer} >> >>")
    pdf.put(outer, stream_source(f"/Subtype /Form /Resources << /XObject << /I {inner} >> >>", f"{is_second:d} g"))
    pdf.resource("XObject", "O", outer)
    pdf.add_page("/I Do", Resources=f"<< /XObject << /I {inner} >> >>")


def below_any_depth(pdf, is_second):
    form = pdf.add_form(f"{is_second:d} g")
    for _ in range(600):
        form = pdf.add_form("/X Do", f"/Resources << /XObject << /X {form} >> >>")
    pdf.resource("XObject", "X", form)


@pytest.mark.parametrize(
    "change",
    [
        layer_state,
        field_value,
        default_appearance,
        inherited_rotation,
        codec_parameters,
        resource_named_like_a_skipped_key,
        behind_a_loop,
        below_any_depth,
    ],
)
def test_whatever_can_show_changes_the_fingerprint(change):
    def last_print(is_second):
        pdf = Sample()
        change(pdf, is_second)
        return prints(pdf.build())[-1]

    assert last_print(False) != last_print(True)
    assert change is below_any_depth or last_print(True) == last_print(True)
