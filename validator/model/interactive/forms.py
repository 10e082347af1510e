"""The interactive form and its tree of fields (ISO 32000-1, 12.7)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from validator.cos.text import decode_text, text_at
from validator.faults import Fault, Place, Quoted
from validator.grammar.objects import Dict, Object, resolve
from validator.grammar.terminals import pattern
from validator.grammar.tokens import name_value
from validator.model.subject import DictSubject, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document

INHERITABLE = ("FT", "Ff", "V", "DV", "DA", "Q", "MaxLen", "Opt", "RV", "DS", "DR")
NAME_PARTS_SHOWN = 32


@per_document
def _inheritance(document: Document) -> dict[Dict, Dict]:
    return {}


def inherited_entries(document: Document, dictionary: Dict) -> Dict:
    """Return the inheritable entries of a field or widget, each from the nearest Parent that has it (12.7.3.1)."""
    known = _inheritance(document)
    chain: dict[Dict, None] = {}
    above: Dict | None = dictionary
    while above is not None and above not in known and above not in chain:
        chain[above] = None
        above = above.dictionary("Parent")
    entries = Dict() if above is None else known.get(above, Dict())
    for link in reversed(chain):
        own = {key: link[key] for key in INHERITABLE if link.has(key)}
        entries = known[link] = Dict(entries | own) if own else entries
    return entries


class FieldTreeMember(DictSubject):
    """A field or a widget that Fields and Kids lead to."""

    listed_by: FormField | None
    """The field whose Kids hold it; null for an entry of Fields."""
    field: FormField
    """Itself if it is a field, else the field that it shows."""

    def __init__(self, document: Document, dictionary: Dict, parent: FormField | None) -> None:
        super().__init__(document, dictionary)
        self.listed_by = parent
        if parent:
            self.field = parent

    @classmethod
    def find(cls, document: Document) -> Iterable[FieldTreeMember]:
        return field_tree(document).members.values()

    def place(self) -> Place:
        from validator.model.interactive.annotations import page_annotations

        for dictionary in (self.dict, *self.dict.dictionaries("Kids")):
            if widget := page_annotations(self.document).get(dictionary):
                return widget.place()._replace(source=self.dict)
        return Place(self.dict)


class FormField(FieldTreeMember):
    """A field of the interactive form, with or without fields below it."""

    is_terminal: bool = True
    """Whether no field lies below it."""
    namesake: FormField | None = None
    """An earlier field with a T entry and the same fully qualified name."""

    def __init__(self, document: Document, dictionary: Dict, parent: FormField | None) -> None:
        super().__init__(document, dictionary, parent)
        self.field = self
        self.widgets: list[Dict] = [dictionary] if dictionary.name("Subtype") == "Widget" else []
        self.name_holder: FormField | None = parent.name_holder if parent else None
        """The first field with this one's fully qualified name; None while no ancestor has a name."""

    @classmethod
    def find(cls, document: Document) -> Iterable[FormField]:
        return [member for member in field_tree(document).members.values() if isinstance(member, FormField)]

    @fact
    def name(self) -> str:
        """The fully qualified name (12.7.3.2)."""
        parts: list[str] = []
        holder = self.name_holder
        while holder and len(parts) < NAME_PARTS_SHOWN:
            parts.append(text_at(holder.dict, "T") or "")
            holder = holder.listed_by.name_holder if holder.listed_by else None
        return Quoted(("…" if holder else "") + ".".join(reversed(parts)))

    @fact
    def is_page_widget(self) -> bool:
        """Whether it is also a widget annotation that a page lists."""
        from validator.model.interactive.annotations import page_annotations

        return self.dict.name("Subtype") == "Widget" and self.dict in page_annotations(self.document)

    @fact
    def form(self) -> Dict:
        """The interactive form dictionary."""
        return field_tree(self.document).dict

    @fact
    def inherited(self) -> Dict:
        """The inheritable entries, own or from a parent: `inherited.V`."""
        return inherited_entries(self.document, self.dict)

    @fact
    def field_type(self) -> str | None:
        """FT, own or inherited: Btn, Tx, Ch or Sig."""
        return self.inherited.name("FT")

    @fact
    def default_appearance(self) -> bytes | None:
        """DA: its own, a parent's, the form's, or else that of its widgets if each has one."""
        for holder in (self.inherited, self.form):
            if (stated := holder.string("DA")) is not None:
                return stated
        of_widgets = [widget.string("DA") for widget in self.widgets]
        return of_widgets[0] if of_widgets and None not in of_widgets else None

    @fact
    def default_font(self) -> str | None:
        """The resource name that the last Tf of the default appearance selects."""
        select_font = pattern("objects", "({NAME}){GAP}(?:{INTEGER}|{REAL}){GAP}Tf{TOKEN_END}")
        names = select_font.findall(self.default_appearance or b"")
        return name_value(names[-1]) if names else None

    @fact
    def default_resources(self) -> list[Dict]:
        """Each DR that applies: the form's, and as PDF 1.4 allows, its own, a parent's or a widget's."""
        holders = (self.form, self.inherited, *self.widgets)
        return [resources for holder in holders if (resources := holder.dictionary("DR")) is not None]

    @fact
    def differences_from_namesake(self) -> list[str]:
        """Which of FT, V and DV differ from those of `namesake`."""
        other = self.namesake
        if other is None or not (self.is_terminal and other.is_terminal):
            return []
        return [
            key for key in ("FT", "V", "DV") if _plain(self.inherited.value(key)) != _plain(other.inherited.value(key))
        ]


def _plain(value: Object, is_item: bool = False) -> object:
    """Return a field's value in a form that compares by meaning."""
    if type(value) is bytes:
        return decode_text(value)
    if type(value) is list and not is_item:
        return [_plain(resolve(item), True) for item in value]
    return id(value) if isinstance(value, Dict | list) else value


class InteractiveForm(DictSubject):
    """The catalog's AcroForm."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, document.catalog.dictionary("AcroForm") or Dict())
        self.members: dict[Dict, FieldTreeMember] = {}
        self._faults: list[Fault] = []
        self._name_holders: dict[tuple[FormField | None, str], FormField] = {}
        self._walk()

    @classmethod
    def find(cls, document: Document) -> Iterable[InteractiveForm]:
        return [field_tree(document)] if document.catalog.dictionary("AcroForm") else []

    def faults(self) -> Iterable[Fault]:
        return self._faults

    @fact
    def has_xfa(self) -> bool:
        """Whether it carries an XFA form."""
        return self.dict.has("XFA")

    @fact
    def xfa_dynamic_render(self) -> str | None:
        """The XFA configuration's dynamicRender; "required" marks a dynamic form."""
        if not self.has_xfa:
            return None
        from validator.model.interactive.xfa import dynamic_render

        return dynamic_render(self.document, self.dict)

    @fact
    def stray_calculations(self) -> list[Dict]:
        """The entries of CO that are not in the tree of fields."""
        return [entry for entry in self.dict.dictionaries("CO") if entry not in self.members]

    def _walk(self) -> None:
        pending: list[tuple[Dict, FormField | None]] = [(root, None) for root in self.dict.dictionaries("Fields")[::-1]]
        arrays_read: set[int] = set()
        while pending:
            dictionary, parent = pending.pop()
            if dictionary in self.members:
                self._faults.append(Fault("form/field-listed-twice", Place((parent or self).dict), kid=dictionary))
            elif parent and _is_bare_widget(dictionary):
                self.members[dictionary] = FieldTreeMember(self.document, dictionary, parent)
                parent.widgets.append(dictionary)
            else:
                field = self.members[dictionary] = self._add_field(dictionary, parent)
                kids = dictionary.value("Kids")
                if type(kids) is list and id(kids) in arrays_read:
                    # One kid is enough to report an array that several fields share.
                    pending.extend((kid, field) for kid in map(resolve, kids[:1]) if isinstance(kid, Dict))
                else:
                    arrays_read.add(id(kids))
                    pending.extend((kid, field) for kid in reversed(dictionary.dictionaries("Kids")))

    def _add_field(self, dictionary: Dict, parent: FormField | None) -> FormField:
        field = FormField(self.document, dictionary, parent)
        if parent:
            parent.is_terminal = False
        if (partial := text_at(dictionary, "T")) is not None:
            field.name_holder = self._name_holders.setdefault((field.name_holder, partial), field)
            field.namesake = None if field.name_holder is field else field.name_holder
        return field


def _is_bare_widget(dictionary: Dict) -> bool:
    """A kid with neither a name nor kids is a widget of its parent, not a field (ISO 32000-2, 12.7.4.2)."""
    return not dictionary.has("T") and not dictionary.has("Kids")


@per_document
def field_tree(document: Document) -> InteractiveForm:
    return InteractiveForm(document)
