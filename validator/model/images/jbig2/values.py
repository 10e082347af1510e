"""The numbers of a symbol dictionary or text region, in either coding. Fields are named as in T.88, 6.4 and 6.5."""

from abc import ABC, abstractmethod
from collections import defaultdict

from validator.model.images.jbig2.arithmetic import ArithmeticDecoder, Contexts
from validator.model.images.jbig2.budget import Budget
from validator.model.images.jbig2.errors import Jbig2Error
from validator.model.images.jbig2.huffman import Table
from validator.model.images.jbig2.reader import Reader

_INTEGER_CONTEXTS = 512
_OPERATIONS_PER_CODE = 3


class Values(ABC):
    @abstractmethod
    def number_or_end(self, field: str) -> int | None:
        """Return the next number, or None where a strip or a height class ends."""

    @abstractmethod
    def small_number(self, field: str, size: int) -> int:
        """Return a number that Huffman coding writes as `size` plain bits."""

    @abstractmethod
    def symbol_id(self) -> int: ...

    @abstractmethod
    def pixel_decoder(self) -> ArithmeticDecoder:
        """Return the decoder for the bitmap that comes next."""

    def number(self, field: str) -> int:
        if (value := self.number_or_end(field)) is None:
            raise Jbig2Error("has an end mark where a number belongs")
        return value


def id_size(symbol_count: int) -> int:
    return max(symbol_count - 1, 0).bit_length()


class ArithmeticValues(Values):
    def __init__(self, data: bytes, symbol_count: int, budget: Budget) -> None:
        self._decoder, self._id_size = ArithmeticDecoder(data, budget), id_size(symbol_count)
        self._contexts = defaultdict[str, Contexts](lambda: bytearray(_INTEGER_CONTEXTS))
        self._id_contexts = defaultdict[int, int](int)  # a table would be as large as the stated count

    def number_or_end(self, field: str) -> int | None:
        return self._decoder.integer(self._contexts[field])

    def small_number(self, field: str, size: int) -> int:
        return self.number(field)

    def symbol_id(self) -> int:
        return self._decoder.symbol_id(self._id_contexts, self._id_size)

    def pixel_decoder(self) -> ArithmeticDecoder:
        return self._decoder


class HuffmanValues(Values):
    def __init__(self, reader: Reader, tables: dict[str, Table], plain_id_size: int, budget: Budget) -> None:
        """Symbol ids come from the table ID or, without one, as `plain_id_size` bits."""
        self._reader, self._tables, self._plain_id_size, self._budget = reader, tables, plain_id_size, budget

    def number_or_end(self, field: str) -> int | None:
        self._budget.spend(_OPERATIONS_PER_CODE)
        return self._tables[field].read(self._reader)

    def small_number(self, field: str, size: int) -> int:
        self._budget.spend(_OPERATIONS_PER_CODE)
        return self._reader.bits(size)

    def symbol_id(self) -> int:
        return self.number("ID") if "ID" in self._tables else self.small_number("ID", self._plain_id_size)

    def pixel_decoder(self) -> ArithmeticDecoder:
        return ArithmeticDecoder(self.block(self.number("RSIZE")), self._budget)

    def block(self, size: int) -> bytes:
        if size < 0:
            raise Jbig2Error(f"gives a bitmap {size:,} bytes")
        return self._reader.take(size)
