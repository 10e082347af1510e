"""Names what incremental updates have changed since a revision (ISO 32000-2, 12.8.2.2)."""

from __future__ import annotations

from collections.abc import Iterator
from hashlib import sha256
from typing import TYPE_CHECKING

from validator.cos.stream import Stream
from validator.errors import UnreadableError
from validator.grammar.objects import Dict, Object, resolve
from validator.model.signatures.purposes import MEMBER_LISTS, Purpose, Purposes
from validator.model.subject import per_document

if TYPE_CHECKING:
    from validator.cos.file import PdfFile
    from validator.model.document import Document


class History:
    """Compares earlier revisions with the document as it is now. Objects that nothing uses any more do not count."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._purposes = Purposes(document)
        self._known: dict[int, list[str]] = {}

    def changes_after(self, revision: int) -> list[str]:
        """`revision` counts from 1."""
        if revision not in self._known:
            file, limits = self._document.file, self._document.limits
            if len(self._known) * len(file.index.listed) > limits.objects:
                raise limits.exceeded("objects", "the number of objects in all signed revisions")
            rewritten = {number for later in file.revisions[revision:] for number in later.entries}
            try:
                found = set(self._changes(file.as_of(revision - 1), rewritten))
            except UnreadableError:
                found = {Purpose.CONTENT, Purpose.PAGES}  # what was signed has no catalog, so every page is new
            self._known[revision] = [purpose.value for purpose in Purpose if purpose in found]
        return self._known[revision]

    def _changes(self, then: PdfFile, rewritten: set[int]) -> Iterator[Purpose]:
        document, purposes = self._document, self._purposes
        old_catalog = then.trailer.dictionary("Root") or Dict()
        # Either may have moved to another object, and the form may have been written into the catalog.
        yield from self._compare(old_catalog, document.catalog, "catalog")
        forms = (catalog.dictionary("AcroForm") or Dict() for catalog in (old_catalog, document.catalog))
        yield from self._compare(next(forms), next(forms), "form")
        for number in rewritten:
            earlier = then.indirect(number)
            old, new = earlier.value if earlier else None, document.object(number)
            if number in purposes.list_numbers:
                if old is not None:
                    yield from self._compare_members(old, new)
            elif isinstance(new, Dict) and (role := purposes.roles.get(new)):
                if role in ("catalog", "form"):
                    continue
                if isinstance(old, Dict):
                    yield from self._compare(old, new, role)
                else:
                    yield Purpose.PAGES if role == "page" else purposes.of_member(new)
            elif number in purposes.of_number and _differs(old, new):
                purpose = purposes.of_number[number]
                # A new object shows in what now refers to it, unless it fills a reference that led nowhere.
                if old is not None or purpose in (Purpose.CONTENT, Purpose.METADATA):
                    yield purpose

    def _compare(self, old: Dict, new: Dict, role: str) -> Iterator[Purpose]:
        for key in old.keys() | new.keys():
            before, after = old.get(key), new.get(key)
            if before == after or (role, key) == ("catalog", "AcroForm"):
                continue
            if key == MEMBER_LISTS.get(role):
                yield from self._compare_members(resolve(before), resolve(after))
            elif _differs(resolve(before), resolve(after)):
                yield self._purposes.of_entry(new, role, key)

    def _compare_members(self, old: Object, new: Object) -> Iterator[Purpose]:
        """Name the annotations or fields that only one of two arrays holds."""
        before, after = ({repr(item): item for item in items} if type(items) is list else {} for items in (old, new))
        for written in before.keys() ^ after.keys():
            member = resolve(before.get(written, after.get(written)))
            if isinstance(member, Dict):
                purpose = self._purposes.of_member(member)
                is_removed_field = written in before and purpose != Purpose.ANNOTATIONS
                yield Purpose.FIELDS if is_removed_field else purpose


def _differs(old: Object, new: Object) -> bool:
    """Compare two objects as written; what they refer to is compared in its own turn."""
    if type(old) is not Stream or type(new) is not Stream:
        return old != new or (type(old) is Stream) != (type(new) is Stream)
    entries = ({key: entry for key, entry in stream.items() if key != "Length"} for stream in (old, new))
    return next(entries) != next(entries) or (old.start != new.start and _digest(old) != _digest(new))


def _digest(stream: Stream) -> bytes:
    state = sha256()
    for piece in stream.raw_pieces():
        state.update(piece)
    return state.digest()


@per_document
def history(document: Document) -> History:
    return History(document)
