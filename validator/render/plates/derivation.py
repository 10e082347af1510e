"""Writes a script as a PDF with one page for each plate, on which every paint is as dark as it has of that ink.

A paint that overprints is left out of the plates of the inks that it does not set; any other knocks them out in white.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from validator.cos.stream import Stream
from validator.grammar.content_writer import write_operation
from validator.grammar.objects import Dict
from validator.model.colour.spaces import PROCESS_INKS
from validator.model.content.geometry import matrix_at
from validator.model.content.state import transparency_group
from validator.render.plates.gradients import Gradient
from validator.render.plates.pictures import Picture
from validator.render.plates.press import ALL, BLACK, SOLID, Tint
from validator.render.plates.script import (
    NONSEPARABLE,
    NORMAL,
    NOT_FOR_SPOTS,
    Brush,
    PageScript,
    Pen,
    Placed,
    Script,
    SoftMask,
    Typeface,
)
from validator.render.plates.writer import Entries, Writer

if TYPE_CHECKING:
    from validator.faults import Box
    from validator.limits import Limits

Plates = tuple[str, ...]
"""The inks of one derived page: one in grey, or cyan, magenta and yellow in red, green and blue."""

_CMY = PROCESS_INKS[:3]
_ANY_PAGE: Box = (-14_400, -14_400, 14_400, 14_400)
_KEEPING_BACKDROP = "Darken"  # of white, that is


def plan_pages(script: PageScript) -> list[Plates]:
    """Give each ink a page, unless a blend mode mixes cyan, magenta and yellow (PDF Reference 1.4, 7.2.4)."""
    inks = script.used_inks
    if script.blends & NONSEPARABLE:
        return [_CMY, *((ink,) for ink in inks if ink not in _CMY)]
    return [(ink,) for ink in inks]


def derive(script: PageScript, pages: Sequence[Plates], media: Box, longest: int, limits: Limits) -> bytes:
    """Return the PDF. Its images have at most `longest` pixels a side."""
    writer = Writer(limits)
    tree = writer.reserve()
    # The page is an isolated group (7.3.6). That shows only under modes for which bare paper is not like white.
    is_isolated = bool(script.blends - {"Multiply", "Darken"})
    kids = []
    for plates in pages:
        sheet = _Sheet(writer, plates, longest)
        content = sheet.content(script, is_isolated)
        if is_isolated:
            entries = {"Subtype": "Form", "BBox": media, "Resources": sheet.resources, "Group": _group(True)}
            content = sheet.listed("XObject", writer.add(entries, content)) + b" Do"
        page = {"Type": "Page", "Parent": tree, "MediaBox": media, "Resources": sheet.resources}
        kids.append(writer.add(page | {"Contents": writer.add({}, content)}))
        sheet.finish()
    writer.put(tree, {"Type": "Pages", "Kids": kids, "Count": len(kids)})
    return writer.finish(writer.add({"Type": "Catalog", "Pages": tree}))


def _group(is_isolated: bool, is_knockout: bool = False) -> Entries:
    return {"S": "Transparency", "CS": "DeviceRGB", "I": is_isolated, "K": is_knockout}


def _stands_alone(script: Script) -> bool:
    """Tell whether a form's content means the same inside its parent: it has no pattern, mask or further form."""
    for item in script.items:
        pens = item[:2] if isinstance(item, Brush) else (item.pen,) if isinstance(item, Placed) else ()
        if isinstance(item, SoftMask) or any(pen and (pen.pattern or isinstance(pen.source, Script)) for pen in pens):
            return False
    return True


def _entering(form: Dict) -> bytes:
    matrix = write_operation("cm", matrix_at(form))
    if (box := form.rectangle("BBox")) is None:
        return matrix
    return matrix + write_operation("re", [box[0], box[1], box[2] - box[0], box[3] - box[1]]) + b"W n\n"


class _Sheet:
    """One derived page. All its streams share one resource dictionary."""

    def __init__(self, writer: Writer, plates: Plates, longest: int, for_mask: bool = False) -> None:
        self.resources = writer.reserve()
        self._writer = writer
        self._plates = plates
        self._longest = longest
        self._for_mask = for_mask
        self._listed: dict[str, Entries] = {}
        self._names: dict[object, bytes] = {}
        self._forms: dict[object, object] = {}
        self._masks: _Sheet | None = self if for_mask else None

    def finish(self) -> None:
        self._writer.put(self.resources, self._listed)
        if self._masks and not self._for_mask:
            self._masks.finish()

    def listed(self, category: str, value: object) -> bytes:
        names = self._listed.setdefault(category, {})
        name = f"R{len(names)}"
        names[name] = value
        return b"/" + name.encode()

    def content(self, script: Script, is_isolated: bool) -> bytes:
        """`is_isolated` tells whether the backdrop is that of an isolated group, and not the page."""
        parts = []
        known: dict[object, bytes] = {}
        for item in script.items:
            if isinstance(item, bytes):
                parts.append(item)
            elif isinstance(item, Typeface):
                parts.append(self._typeface(item, is_isolated))
            else:
                key = type(item), item
                if key not in known:
                    known[key] = self._operations(item, is_isolated)
                parts.append(known[key])
        return b"\n".join(parts)

    def _operations(self, item: Brush | Placed | SoftMask, is_isolated: bool) -> bytes:
        if isinstance(item, Placed):
            return self._placed(item, is_isolated)
        if isinstance(item, SoftMask):
            return self._soft_mask(item)
        (fill, fill_blend), (stroke, stroke_blend) = (
            self._compositing(pen, item.blend, is_isolated) for pen in (item.fill, item.stroke)
        )
        if fill and stroke and fill_blend != stroke_blend:  # one mode serves both: leave out the one that overprints
            fill, stroke = (0, stroke) if fill_blend != self._blend(item.blend) else (fill, 0)
        parts = [self._state(fill, stroke, fill_blend if fill else stroke_blend)]
        parts += [self._colour(item.fill, False)] if item.fill and fill else []
        parts += [self._colour(item.stroke, True)] if item.stroke and stroke else []
        return b" ".join(parts)

    def _blend(self, blend: str) -> str:
        if self._for_mask or len(self._plates) > 1 or blend not in NOT_FOR_SPOTS:
            return blend
        if self._plates[0] not in PROCESS_INKS or blend == "Luminosity":
            return NORMAL
        return "" if blend in NONSEPARABLE else blend  # under the other three, black is the backdrop's

    def _compositing(self, pen: Pen | None, blend: str, is_isolated: bool) -> tuple[float, str]:
        """Return the opacity and the blend mode on this sheet: CompatibleOverprint (7.6.3), in effect."""
        if pen is None:
            return 0, NORMAL
        blend = self._blend(blend)
        if not blend:
            return pen.alpha, "Color"  # between two greys, that keeps the backdrop
        if self._for_mask or not pen.overprints or isinstance(pen.source, Script | Stream) or ALL in pen.source.inks:
            return pen.alpha, blend
        is_set = [plate in pen.source.inks for plate in self._plates]
        if all(is_set):
            return pen.alpha, blend
        if any(is_set):
            return pen.alpha, _KEEPING_BACKDROP if blend == NORMAL else blend
        # In an isolated group it still has a shape, with which the group knocks out what is below.
        return (pen.alpha, _KEEPING_BACKDROP) if is_isolated else (0, NORMAL)

    def _state(self, fill: float, stroke: float, blend: str) -> bytes:
        key = fill, stroke, blend
        if key not in self._names:
            self._names[key] = self.listed("ExtGState", {"ca": fill, "CA": stroke, "BM": blend})
        return self._names[key] + b" gs"

    def _greys(self, tint: Tint) -> list[float]:
        # A little over, since PDFium cuts off some values and rounds others.
        return [round(min((SOLID - tint.level(plate) + 0.25) / SOLID, 1), 5) for plate in self._plates]

    def _colour(self, pen: Pen, strokes: bool) -> bytes:
        source, pattern = pen.source, pen.pattern or Dict()
        if isinstance(source, Tint):
            operator = "g" if len(self._plates) == 1 else "rg"
            return write_operation(operator.upper() if strokes else operator, self._greys(source))
        entries: Entries = {key: pattern.get(key) for key in ("PatternType", "Matrix", "BBox", "XStep", "YStep")}
        if isinstance(source, Script):
            entries |= {"PaintType": 1, "TilingType": 1, "Resources": self.resources}
            written = self._writer.add(entries, self._cell(source, pen.alpha))
        else:
            assert isinstance(source, Gradient)
            written = self._writer.add(entries | {"Shading": self._gradient(source)})
        return (b"/Pattern CS %b SCN" if strokes else b"/Pattern cs %b scn") % self.listed("Pattern", written)

    def _cell(self, script: Script, alpha: float) -> bytes:
        if alpha < 1:  # PDFium hands the opacity down to the cell, whose brushes would undo it
            cell = self._writer.add(self._form_entries(script, _group(False)) | {"Matrix": None}, self._cell(script, 1))
            return b"%b %b Do" % (self._state(alpha, alpha, NORMAL), self.listed("XObject", cell))
        if script not in self._names:
            self._names[script] = self.content(script, False)
        return self._names[script]

    def _gradient(self, gradient: Gradient) -> object:
        if gradient not in self._forms:
            self._forms[gradient] = gradient.write(self._writer, self._plates)
        return self._forms[gradient]

    def _placed(self, item: Placed, is_isolated: bool) -> bytes:
        source = item.pen.source
        if isinstance(source, Stream):
            return self.listed("XObject", self._writer.copy(source)) + b" Do"
        alpha, blend = self._compositing(item.pen, item.blend, is_isolated)
        if alpha <= 0:
            return b""
        state = self._state(alpha, alpha, blend)
        if isinstance(source, Gradient):
            return b"%b %b sh" % (state, self.listed("Shading", self._gradient(source)))
        if isinstance(source, Picture):
            if source not in self._forms:
                self._forms[source] = source.write(self._writer, self._plates, self._longest)
            return b"%b %b Do" % (state, self.listed("XObject", self._forms[source]))
        assert isinstance(source, Script)
        stated, group = transparency_group(source.owner), None
        on_backdrop = False
        if stated is None and item.is_masked and _stands_alone(source):
            # A mask applies to each object of a plain form, and PDFium would apply it to them as a whole.
            return b"q %b%b\nQ" % (_entering(source.owner), self.content(source, is_isolated))
        if stated is not None:
            isolated, knockout = stated.boolean("I") is True, stated.boolean("K") is True
            # Any other group comes out as its objects would, one by one (7.3.3).
            if isolated or knockout or alpha < 1 or blend != NORMAL or item.is_masked:
                group, is_isolated = _group(isolated, knockout), is_isolated or isolated
                on_backdrop = source.reads_backdrop and not isolated and blend == NORMAL
        return b"%b %b Do" % (state, self.listed("XObject", self._form(source, group, is_isolated, on_backdrop)))

    def _form(self, script: Script, group: Entries | None, is_isolated: bool, on_backdrop: bool = False) -> object:
        key = script, group is None, is_isolated, on_backdrop
        if key not in self._forms:
            start = self._backdrop_copy(script.owner) if on_backdrop else b""
            content = start + self.content(script, is_isolated)
            self._forms[key] = self._writer.add(self._form_entries(script, group), content)
        return self._forms[key]

    def _backdrop_copy(self, form: Dict) -> bytes:
        """Start a non-isolated group with what lies beneath it, for its objects to blend with (7.3.3).

        PDFium starts every group empty, but copies the backdrop in wherever a form is blended, even an invisible one.
        """
        left, bottom, right, top = box = form.rectangle("BBox") or _ANY_PAGE
        nothing = self._state(0, 0, NORMAL) + b" " + write_operation("re", [left, bottom, right - left, top - bottom])
        blank = self._writer.add({"Subtype": "Form", "BBox": box, "Resources": self.resources}, nothing + b"f")
        return b"q %b %b Do Q\n" % (self._state(1, 1, "Multiply"), self.listed("XObject", blank))

    def _form_entries(self, script: Script, group: Entries | None) -> Entries:
        entries: Entries = {name: script.owner.get(name) for name in ("BBox", "Matrix")}
        return entries | {"Subtype": "Form", "Resources": self.resources, "Group": group}

    def _soft_mask(self, mask: SoftMask) -> bytes:
        entry: object = "None"
        if mask.group and mask.entries:
            sheet = self._masks = self._masks or _Sheet(self._writer, (BLACK,), self._longest, for_mask=True)
            entry = {
                "S": mask.entries.get("S"),
                "TR": mask.entries.get("TR"),
                "G": sheet._form(mask.group, _group(True), False),
                "BC": sheet._greys(mask.backdrop) * 3 if mask.backdrop else None,
            }
        return self.listed("ExtGState", {"SMask": entry}) + b" gs"

    def _typeface(self, item: Typeface, is_isolated: bool) -> bytes:
        key = item.font, id(item.glyphs), is_isolated
        if key not in self._names:
            if item.glyphs is None:
                font = self._writer.copy(item.font)
            else:
                glyphs = {name: self._writer.add({}, self.content(glyph, is_isolated)) for name, glyph in item.glyphs}
                font = self._writer.add({**item.font, "CharProcs": glyphs, "Resources": self.resources})
            self._names[key] = self.listed("Font", font)
        return b"%b %b%d Tr" % (self._names[key], write_operation("Tf", [item.size]), item.mode)
