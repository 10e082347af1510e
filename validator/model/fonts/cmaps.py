"""How a composite font turns codes into CIDs: predefined and embedded CMaps (ISO 32000-1, 9.7.5)."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from validator.cos.text import text_at
from validator.data import load_data
from validator.grammar.objects import Dict
from validator.lazy import lazy
from validator.model.fonts import adobe
from validator.model.fonts.cmap_streams import MAX_CODE_BYTES, code_key, stream_chain
from validator.model.fonts.codespace import Codespace
from validator.model.subject import Facts, fact

if TYPE_CHECKING:
    from validator.model.fonts.font import Font

IDENTITY = ("Identity-H", "Identity-V")


class CharacterCollection(Facts):
    """What CIDs mean: a CIDSystemInfo dictionary."""

    registry: str | None
    """Who issued it."""
    ordering: str | None
    """Its name within the registry."""
    supplement: int
    """Its edition."""

    def __init__(self, registry: str | None, ordering: str | None, supplement: int) -> None:
        self.registry, self.ordering, self.supplement = registry, ordering, supplement

    @fact
    def name(self) -> str | None:
        """Registry and ordering, such as Adobe-Japan1; null unless both are given."""
        return None if self.registry is None or self.ordering is None else f"{self.registry}-{self.ordering}"

    @fact
    def is_standard(self) -> bool:
        """Whether it is one of Adobe's, whose CIDs have known Unicode values."""
        return self.registry == "Adobe" and self.ordering in load_data("cmaps")["supplements"]


def collection_of(holder: Dict) -> CharacterCollection:
    """Read CIDSystemInfo, which PDF 1.4 lets a CMap wrap in an array."""
    info = next(iter(holder.dictionaries("CIDSystemInfo")), Dict())
    return CharacterCollection(text_at(info, "Registry"), text_at(info, "Ordering"), info.integer("Supplement") or 0)


class CMap(Facts):
    """The Encoding of a composite font, with the CMaps that it builds on."""

    name: str | None
    """The predefined name, or the stream's CMapName."""
    is_embedded: bool
    """Whether it is a stream."""

    def __init__(self, font: Font) -> None:
        self._font = font
        self._streams = stream_chain(font, "Encoding")
        self._predefined: dict[str, dict[str, Any]] = load_data("cmaps")["predefined"]
        self.is_embedded = bool(self._streams)
        self.name = self._streams[0].dict.name("CMapName") if self._streams else font.dict.name("Encoding")

    @fact
    def is_identity(self) -> bool:
        """Whether its name is Identity-H or Identity-V."""
        return self.name in IDENTITY

    @fact
    def external_names(self) -> list[str]:
        """The CMaps that the reader must supply: this one, or those that it builds on and the file does not hold."""
        if not self._streams:
            return [self.name] if self.name else []
        embedded = [each.dict.name("CMapName") for each in self._streams[1:]]
        return [name for name in self.referenced_names if name not in embedded]

    @fact
    def referenced_names(self) -> list[str]:
        """The CMaps that it builds on, through UseCMap or usecmap."""
        names = [each.dict.name("CMapName") or f"object {each.stream.owner}" for each in self._streams[1:]]
        for each in self._streams:
            names += filter(None, [each.dict.name("UseCMap"), *each.used_names])
        return list(dict.fromkeys(names))

    @fact
    def has_loop(self) -> bool:
        """Whether UseCMap leads back to a CMap already met."""
        return bool(self._streams) and self._streams[-1].dict.dictionary("UseCMap") in {
            each.dict for each in self._streams
        }

    @fact
    def collection(self) -> CharacterCollection | None:
        """The character collection whose CIDs it yields; null for a name that is not predefined."""
        if self._streams:
            return collection_of(self._streams[0].dict)
        entry = self._predefined.get(self.name or "")
        if entry is None:
            return None
        supplement = entry["supplement"]
        if self._font.document.version >= 2.0:
            supplement = load_data("cmaps")["supplements"].get(entry["ordering"], supplement)
        return CharacterCollection("Adobe", entry["ordering"], supplement)

    @lazy
    def is_vertical(self) -> bool:
        if not self._streams:
            return (self.name or "").rpartition("-")[2] == "V"
        stated = self._streams[0].dict.integer("WMode")
        return (self._streams[0].file_mode if stated is None else stated) == 1

    @lazy
    def _bases(self) -> list[str]:
        """The predefined CMaps to consult after the streams, in order."""
        names = [name for name in self.external_names if name in self._predefined]
        return [each for name in names for each in (name, self._predefined[name].get("base")) if each]

    @lazy
    def is_known(self) -> bool:
        """Whether all its mappings are at hand."""
        return bool(self._streams or self._bases) and all(name in self._predefined for name in self.external_names)

    @lazy
    def codespace(self) -> Codespace:
        ends = [(low, high) for each in self._streams for low, high in each.entries("codespacerange")]
        for name in self._bases:
            codes = list(
                map(bytes.fromhex, load_data("cmaps")["codespaces"][self._predefined[name]["codespace"]].split())
            )
            ends += zip(codes[::2], codes[1::2], strict=True)
        ranges = [(low, high) for low, high in dict.fromkeys(ends) if 0 < len(low) == len(high) <= MAX_CODE_BYTES]
        limits = self._font.document.limits
        if len(ranges) > limits.codespace_ranges:
            raise limits.exceeded("codespace_ranges", f"the CMap of {self._font.name}")
        return Codespace(ranges or [(b"\0\0", b"\xff\xff")])

    def cid(self, code: bytes) -> int | None:
        """Return the CID, which is 0 for a code that is invalid or not mapped; None if the CMap is not known."""
        if self.codespace.holds(code):
            for each in self._streams:
                if found := each.cids.find(code_key(code)):
                    return found[0] + found[1]
            for name in self._bases:
                if (cid := _predefined_cid(name, code)) is not None:
                    return cid
            for each in self._streams:
                if found := each.notdef_cids.find(code_key(code)):
                    return found[0]
        return 0 if self.is_known else None


def _predefined_cid(name: str, code: bytes) -> int | None:
    if name in IDENTITY:
        return int.from_bytes(code) if len(code) == 2 else None
    node: Any = adobe.cid_tree(name)
    for byte in code:
        node = node.get(byte) if type(node) is dict else None
    return node if type(node) is int else None
