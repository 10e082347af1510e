"""The W and W2 arrays of a CIDFont (ISO 32000-1, 9.7.4.3)."""

from validator.grammar.objects import Object, as_number, as_numbers, resolve
from validator.model.fonts.ranges import RangeMap


class CidMetrics:
    """The first number that an array gives for each CID: the width in W, the vertical advance in W2."""

    def __init__(self, array: Object, size: int) -> None:
        """`size` is the count of numbers for one glyph."""
        items = [resolve(item) for item in array] if type(array) is list else []
        self.fault: str | None = None
        """What is wrong with the array. The groups before the fault still count, and all around a backward range."""
        ranges: list[tuple[int, int, float | list[float]]] = []
        lists: dict[int, list[float] | None] = {}
        position, backward = 0, None
        while position < len(items) and not self.fault:
            first, *rest = items[position : position + 2 + size]
            # Some producers write a CID as a real.
            low, high = _cid(first), _cid(rest[0]) if rest else None
            if low is None:
                self.fault = f"item {position + 1} should be a CID, since it starts a group"
            elif rest and type(rest[0]) is list:
                if id(rest[0]) not in lists:
                    numbers = as_numbers(rest[0])
                    lists[id(rest[0])] = None if numbers is None or len(numbers) % size else numbers[::size]
                if (values := lists[id(rest[0])]) is None:
                    self.fault = (
                        f"the list for CID {low} should hold {'numbers' if size == 1 else 'triples of numbers'}"
                    )
                else:
                    ranges.append((low, low + len(values) - 1, values))
                position += 2
            elif high is None or as_numbers(rest[1:], size) is None:
                wanted = "a width" if size == 1 else "three numbers"
                self.fault = f"CID {low} should be followed by a list, or by a last CID and {wanted}"
            else:
                if high < low:
                    backward = backward or f"the range from CID {low} to {high} runs backwards"
                ranges.append((low, high, as_number(rest[1]) or 0.0))
                position += 2 + size
        self.fault = backward or self.fault
        self._ranges = RangeMap(ranges)

    def get(self, cid: int, default: float) -> float:
        found = self._ranges.find(cid)
        if found is None:
            return default
        value, step = found
        return value[step] if isinstance(value, list) else value


def _cid(item: Object) -> int | None:
    value = as_number(item)
    return int(value) if value is not None and value >= 0 and value == int(value) else None
