"""Annotations and their appearances (ISO 32000-1, 12.5)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from validator.cos.stream import Stream, stream_at
from validator.cos.text import text_at
from validator.faults import Box, Place, Quoted
from validator.grammar.objects import Dict
from validator.model.content.sources import normal_appearance
from validator.model.interactive.forms import FormField, field_tree, inherited_entries
from validator.model.interactive.optional_content import is_visible
from validator.model.pages import Page
from validator.model.subject import DictSubject, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document

# In the order of their bits (Table 165).
FLAGS = (
    "Invisible",
    "Hidden",
    "Print",
    "NoZoom",
    "NoRotate",
    "NoView",
    "ReadOnly",
    "Locked",
    "ToggleNoView",
    "LockedContents",
)


class Annotation(DictSubject):
    """A dictionary in a page's Annots."""

    page: Page
    """The first page that lists it."""
    second_page: Page | None = None
    """Another page that lists it too."""
    is_listed_twice: bool = False
    """Whether the Annots of its first page hold it more than once."""

    def __init__(self, page: Page, dictionary: Dict) -> None:
        super().__init__(page.document, dictionary)
        self.page = page

    @classmethod
    def find(cls, document: Document) -> Iterable[Annotation]:
        return page_annotations(document).values()

    def place(self) -> Place:
        return Place(self.dict, self.page.number, self.rect)

    @fact
    def subtype(self) -> str | None:
        """Its kind, such as Link or Widget."""
        return self.dict.name("Subtype")

    @fact
    def label(self) -> str:
        """What a message calls it: "Link annotation"."""
        return f"{self.subtype} annotation" if self.subtype else "annotation"

    @fact
    def rect(self) -> Box | None:
        """Rect, as left, bottom, right and top."""
        return self.dict.rectangle("Rect")

    @fact
    def width(self) -> float | None:
        """The width of Rect."""
        return self.rect[2] - self.rect[0] if self.rect else None

    @fact
    def height(self) -> float | None:
        """The height of Rect."""
        return self.rect[3] - self.rect[1] if self.rect else None

    @fact
    def is_outside_crop_box(self) -> bool:
        """Whether no part of it lies inside the page's crop box."""
        rect, crop = self.rect, self.page.crop_box
        if rect is None or crop is None:
            return False
        return rect[2] <= crop[0] or rect[3] <= crop[1] or rect[0] >= crop[2] or rect[1] >= crop[3]

    @fact
    def flags(self) -> list[str] | None:
        """The names of the flags that are set, such as Print and Hidden; null without an F entry."""
        bits = self.dict.number("F")
        if bits is None or abs(bits) == float("inf"):
            return None
        return [name for index, name in enumerate(FLAGS) if int(bits) >> index & 1]

    @fact
    def is_hidden(self) -> bool:
        """Whether the Hidden flag is set."""
        return "Hidden" in (self.flags or ())

    @fact
    def is_printed(self) -> bool:
        """Whether its flags and its layer let it print."""
        if self.is_hidden or "Print" not in (self.flags or ()):
            return False
        return is_visible(self.document, self.dict.dictionary("OC"), "Print")

    @fact
    def contents(self) -> str | None:
        """The text of Contents."""
        text = text_at(self.dict, "Contents")
        return None if text is None else Quoted(text)

    @fact
    def appearance_kinds(self) -> list[str] | None:
        """The keys of its appearance dictionary (N, R, D); null if it has none."""
        appearances = self.dict.dictionary("AP")
        return None if appearances is None else sorted(key for key in appearances if appearances.has(key))

    @fact
    def normal_appearance(self) -> Dict | None:
        """The N entry of AP: a stream, or a dictionary with a stream for each state."""
        appearances = self.dict.dictionary("AP")
        return None if appearances is None else appearances.dictionary("N")

    @fact
    def appearance_states(self) -> list[str] | None:
        """The states that have a normal appearance; null unless N is a dictionary of states."""
        normal = self.normal_appearance
        if normal is None or type(normal) is Stream:
            return None
        return [state for state in normal if type(normal.value(state)) is Stream]

    @fact
    def appearance(self) -> Dict | None:
        """The stream that draws it at rest, in its present state."""
        return normal_appearance(self.dict)

    @fact
    def field(self) -> FormField | None:
        """The field of the interactive form that this widget shows."""
        members = field_tree(self.document).members
        member = members.get(self.dict)
        if member is None and (parent := self.dict.dictionary("Parent")) is not None:
            member = members.get(parent)
        return member.field if member else None

    @fact
    def is_in_form(self) -> bool:
        """Whether Fields and Kids lead from the interactive form to this dictionary."""
        return self.dict in field_tree(self.document).members

    @fact
    def field_type(self) -> str | None:
        """A widget's FT, own or inherited: Btn, Tx, Ch or Sig."""
        return inherited_entries(self.document, self.dict).name("FT") if self.subtype == "Widget" else None

    @fact
    def artwork(self) -> Dict | None:
        """The 3D stream of a 3D annotation, directly or through a 3D reference (13.6.3)."""
        artwork = self.dict.dictionary("3DD") if self.subtype == "3D" else None
        return artwork if artwork is None or type(artwork) is Stream else stream_at(artwork, "3D")

    @fact
    def archival_output_space(self) -> str | None:
        """The colour space of the document's PDF/A output intent: RGB, CMYK or GRAY."""
        from validator.model.colour.intents import output_profile

        profile = output_profile(self.document)
        return profile.space if profile else None

    @fact
    def stated_page_number(self) -> int | None:
        """The number of the page that P leads to."""
        stated = self.dict.dictionary("P")
        return None if stated is None else self.document.page_numbers.get(stated)


@per_document
def page_annotations(document: Document) -> dict[Dict, Annotation]:
    """Return every annotation by its dictionary, in page order."""
    found: dict[Dict, Annotation] = {}
    readings: dict[int, int] = {}
    for page in document.pages:
        listed = page.dict.value("Annots")
        if type(listed) is not list:
            continue
        # Pages can share one array, and a third reading of it would tell nothing new.
        readings[id(listed)] = readings.get(id(listed), 0) + 1
        if readings[id(listed)] > 2:
            continue
        for dictionary in page.dict.dictionaries("Annots"):
            known = found.get(dictionary)
            if known is None:
                found[dictionary] = Annotation(page, dictionary)
            elif known.page is page:
                known.is_listed_twice = True
            elif known.second_page is None:
                known.second_page = page
    return found
