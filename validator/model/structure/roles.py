"""Follows role maps from a structure type to a standard one (ISO 32000-1, 14.7.3; ISO 32000-2, 14.8.6)."""

from __future__ import annotations

import re
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from validator.cos.text import text_at
from validator.data import load_data
from validator.grammar.objects import Dict, resolve
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.model.document import Document

PDF_1_7 = "http://iso.org/pdf/ssn"
PDF_2_0 = "http://iso.org/pdf2/ssn"
MATHML = "http://www.w3.org/1998/Math/MathML"


class TypeName(NamedTuple):
    """A structure type. Without a namespace dictionary, it is in the namespace of PDF 1.7."""

    name: str
    namespace: Dict | None = None

    @property
    def uri(self) -> str:
        return PDF_1_7 if self.namespace is None else text_at(self.namespace, "NS") or ""


class Chain(NamedTuple):
    """What lies ahead of a type in the role maps, the type itself included."""

    first_standard: TypeName | None = None
    loops: bool = False
    mapped_within_namespace: TypeName | None = None


@cache
def _standard_names(edition: float) -> frozenset[str]:
    types = load_data("structure-types")
    later = types["since_1_5"] if edition >= 1.5 else []
    return frozenset(types["every_edition"] + later + types["since_2_0" if edition >= 2 else "until_1_7"])


def heading_level(role: str | None) -> int | None:
    """Return 3 for H3, and None for anything but a numbered heading."""
    return int(role[1:]) if role and re.fullmatch("H[1-9][0-9]{0,8}", role) else None


class RoleMaps:
    """The role maps as one edition reads them. Before PDF 2.0, namespaces mean nothing."""

    def __init__(self, role_map: Dict, edition: float) -> None:
        self.role_map = role_map
        self.edition = edition
        self._chains: dict[TypeName, Chain] = {}

    def read(self, written: TypeName) -> TypeName:
        return written if self.edition >= 2 else TypeName(written.name)

    def is_standard(self, type_: TypeName) -> bool:
        uri = type_.uri
        if uri == PDF_1_7:
            return type_.name in _standard_names(min(self.edition, 1.7))
        if uri == PDF_2_0:
            return type_.name in _standard_names(2.0) or heading_level(type_.name) is not None
        return uri == MATHML

    def step(self, type_: TypeName) -> TypeName | None:
        """Return the type that this one is mapped to directly."""
        own_map = None if type_.namespace is None else type_.namespace.dictionary("RoleMapNS")
        if own_map is None:
            target = self.role_map.name(type_.name) if type_.uri == PDF_1_7 else None
            return None if target is None else TypeName(target)
        entry = own_map.value(type_.name)
        name, namespace = map(resolve, [*entry[:2], None, None][:2]) if type(entry) is list else (entry, None)
        return TypeName(name, namespace if isinstance(namespace, Dict) else None) if type(name) is str else None

    def standard_type(self, type_: TypeName) -> TypeName | None:
        """Return the standard type that it stands for. From PDF 1.5, even a standard type follows its mapping."""
        target = self.step(type_)
        if self.is_standard(type_) and (target in (None, type_) or self.edition < 1.5):
            return type_
        found = None if target is None else self.chain(target).first_standard
        return None if found == type_ else found

    def chain(self, start: TypeName) -> Chain:
        path: dict[TypeName, int] = {}
        current: TypeName | None = start
        while current is not None and current not in self._chains and current not in path:
            path[current] = len(path)
            current = self.step(current)
        types = list(path)
        if current is not None and current in path:
            # A second lap lets each member of the loop see all the others.
            types += types[path[current] :]
            ahead = Chain(loops=True)
        else:
            ahead = Chain() if current is None else self._chains[current]
        for type_ in reversed(types):
            ahead = self._chains[type_] = self._prepend(type_, ahead)
        return ahead

    def _prepend(self, type_: TypeName, ahead: Chain) -> Chain:
        target = self.step(type_)
        within = None
        if target is not None:
            # Leaving the namespace and ending up in it again counts as well.
            explicit = (later.uri for later in (target, ahead.first_standard) if later and later.namespace is not None)
            if type_.namespace is not None and type_.uri in explicit:
                within = type_
            elif not self.is_standard(target):
                within = ahead.mapped_within_namespace
        return Chain(type_ if self.is_standard(type_) else ahead.first_standard, ahead.loops, within)


class Roles:
    """The standard type of each of a document's structure types."""

    def __init__(self, document: Document) -> None:
        role_map = (document.catalog.dictionary("StructTreeRoot") or Dict()).dictionary("RoleMap") or Dict()
        self._editions = {edition: RoleMaps(role_map, edition) for edition in (1.4, 1.7, 2.0)}
        self._preference = (2.0, 1.7) if document.version >= 2 else (1.7, 2.0)
        self._known: dict[tuple[str, Dict | None], str | None] = {}

    def under(self, edition: float) -> RoleMaps:
        return self._editions[2.0 if edition >= 2 else 1.7 if edition >= 1.5 else 1.4]

    def role(self, name: str, namespace: Dict | None) -> str | None:
        """Return the standard type under the file's own edition, else under the other. All of MathML is "MathML"."""
        key = name, namespace
        if key not in self._known:
            readings = (self._editions[edition] for edition in self._preference)
            found = next(filter(None, (maps.standard_type(maps.read(TypeName(*key))) for maps in readings)), None)
            self._known[key] = None if found is None else "MathML" if found.uri == MATHML else found.name
        return self._known[key]

    def role_of(self, element: Dict) -> str | None:
        return self.role(element.name("S") or "", element.dictionary("NS"))


@per_document
def roles(document: Document) -> Roles:
    return Roles(document)
