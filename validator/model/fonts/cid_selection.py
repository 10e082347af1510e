"""Which glyph of a program each CID selects, and what CIDSet says of that (ISO 32000-1, 9.7.4.2 and Table 124)."""

import struct

from validator.cos.stream import Stream
from validator.lazy import lazy
from validator.model.fonts.programs.program import FontProgram

_CID_COUNT = 0x10000


class CidSelector:
    """Goes by CIDToGIDMap if that is a stream, by the charset of a CID-keyed program, or else takes CIDs as indices."""

    def __init__(self, program: FontProgram, glyph_map: Stream | None, is_truetype: bool) -> None:
        cff, sfnt = program.contents.cff, program.contents.sfnt
        self._sfnt = sfnt
        self._count = cff.glyph_count if cff else sfnt.glyph_count if sfnt else 0
        self._charset = cff.cids if cff and cff.is_cid_keyed and not is_truetype else None
        self._indices: tuple[int, ...] | range = range(self._count)
        if glyph_map is not None:
            data = glyph_map.data()[: 2 * _CID_COUNT]
            self._indices = struct.unpack_from(f">{len(data) // 2}H", data)

    def index_of(self, cid: int) -> int | None:
        if self._charset is not None:
            return self._charset.get(cid)
        return self._indices[cid] if 0 <= cid < len(self._indices) and self._indices[cid] < self._count else None

    def has_outline(self, cid: int) -> bool:
        """Tell whether the CID selects a glyph that is neither .notdef nor an empty TrueType one."""
        index = self.index_of(cid)
        return bool(index and not (self._sfnt and self._sfnt.is_blank(index)))

    def cids(self) -> set[int]:
        """Return every CID that selects a glyph, even if that glyph is .notdef."""
        if self._charset is not None:
            return set(self._charset)
        return {cid for cid, index in enumerate(self._indices) if index < self._count}


class CidSet:
    """A CIDSet stream, held against the program. CID 0 is always there, listed or not."""

    def __init__(self, stream: Stream, selector: CidSelector) -> None:
        bits = enumerate(stream.data()[: _CID_COUNT // 8])
        self.listed = {8 * place + bit for place, byte in bits if byte for bit in range(8) if byte & (0x80 >> bit)}
        self._selector = selector
        present = selector.cids()
        self.missing = sorted(present - self.listed - {0})
        self.excess = sorted(self.listed - present - {0})

    @lazy
    def missing_with_outline(self) -> list[int]:
        return list(filter(self._selector.has_outline, self.missing))
