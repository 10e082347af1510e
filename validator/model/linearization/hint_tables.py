"""Unpacks the hint tables (PDF Reference 1.4, F.3)."""

from typing import NamedTuple

from validator.limits import Limits

_WIDEST = 32


class HintError(Exception):
    """The table cannot be read. The message says why."""


class PageHints(NamedTuple):
    """Tables F.3 and F.4. The content offsets are left out, as writers fill them with dummies (notes 126 and 127)."""

    first_offset: int
    object_counts: list[int]
    lengths: list[int]
    greatest_shared_index: int | None


class SharedHints(NamedTuple):
    """Tables F.5 and F.6."""

    first_number: int
    first_offset: int
    first_page_groups: int
    object_counts: list[int]
    lengths: list[int]


class GenericHints(NamedTuple):
    """Table F.9."""

    first_number: int
    first_offset: int
    object_count: int
    length: int


class ThumbnailHints(NamedTuple):
    """Tables F.7 and F.8."""

    first_number: int
    first_offset: int
    object_counts: list[int]
    lengths: list[int]
    shared: GenericHints


class _Bits:
    def __init__(self, data: bytes, start: int) -> None:
        self._data, self._at = data, 8 * start

    def fields(self, *widths: int) -> list[int]:
        return [self.column(1, width)[0] for width in widths]

    def column(self, count: int, width: int, least: int = 0) -> list[int]:
        """Read one item of every entry."""
        if width > _WIDEST:
            raise HintError(f"it gives an item {width} bits, and {_WIDEST} is the most")
        start, mask = self._at, (1 << width) - 1
        self.skip(count * width)
        if not width:
            return [least] * count
        ends = range(start + width, start + width * count + 1, width)
        return [
            least + (int.from_bytes(self._data[(end - width) // 8 : (end + 7) // 8]) >> -end % 8 & mask) for end in ends
        ]

    def skip(self, size: int) -> None:
        """Each column starts on a byte in the files that Acrobat writes and reads, though F.3 does not say so."""
        self._at += size + -size % 8
        if self._at > 8 * len(self._data):
            raise HintError("the hint stream ends before the table does")


def read_page_hints(data: bytes, page_count: int, object_count: int, limits: Limits) -> PageHints:
    bits = _Bits(data, 0)
    least_objects, first_offset, object_bits, least_length, length_bits = bits.fields(32, 32, 16, 32, 16)
    bits.fields(32, 16, 32, 16)
    share_bits, index_bits, _, _ = bits.fields(16, 16, 16, 16)
    counts = bits.column(page_count, object_bits, least_objects)
    lengths = bits.column(page_count, length_bits, least_length)
    shares = bits.column(page_count, share_bits)
    if max(shares) > object_count:
        raise HintError(f"it has a page use {max(shares)} shared objects, more than the file holds")
    if sum(shares) > limits.objects:
        raise limits.exceeded("objects", "the number of shared object references in the hint tables")
    indices = bits.column(sum(shares), index_bits)
    return PageHints(first_offset, counts, lengths, max(indices, default=None))


def read_shared_hints(data: bytes, start: int, object_count: int) -> SharedHints:
    bits = _Bits(data, start)
    first_number, first_offset, first_page_groups, groups = bits.fields(32, 32, 32, 32)
    count_bits, least_length, length_bits = bits.fields(16, 32, 16)
    if not first_page_groups <= groups <= object_count:
        raise HintError(f"it lists {groups} groups, {first_page_groups} on the first page, for {object_count} objects")
    lengths = bits.column(groups, length_bits, least_length)
    bits.skip(128 * sum(bits.column(groups, 1)))
    return SharedHints(first_number, first_offset, first_page_groups, bits.column(groups, count_bits, 1), lengths)


def read_generic_hints(data: bytes, start: int) -> GenericHints:
    return GenericHints(*_Bits(data, start).fields(32, 32, 32, 32))


def read_thumbnail_hints(data: bytes, start: int, page_count: int) -> ThumbnailHints:
    bits = _Bits(data, start)
    first_number, first_offset, count, gap_bits = bits.fields(32, 32, 32, 16)
    least_length, length_bits, least_objects, object_bits = bits.fields(32, 16, 32, 16)
    shared = GenericHints(*bits.fields(32, 32, 32, 32))
    if count > page_count:
        raise HintError(f"it lists {count} thumbnails for {page_count} pages")
    bits.column(count, gap_bits)
    counts = bits.column(count, object_bits, least_objects)
    return ThumbnailHints(first_number, first_offset, counts, bits.column(count, length_bits, least_length), shared)
