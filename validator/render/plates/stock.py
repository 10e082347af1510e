"""What the pages of one document share while they are separated."""

from __future__ import annotations

from collections import OrderedDict
from typing import TYPE_CHECKING, Any

from validator.limits import MIB
from validator.model.content.outline import Outliner
from validator.model.prepress.visibility import Visibility
from validator.model.subject import per_document
from validator.render.plates.press import Press

if TYPE_CHECKING:
    from validator.cos.stream import Stream
    from validator.grammar.content import InlineImage
    from validator.grammar.objects import Dict
    from validator.model.colour.spaces import ColourSpace
    from validator.model.document import Document
    from validator.model.pages import Page
    from validator.render.plates.gradients import Gradient
    from validator.render.plates.pictures import Picture
    from validator.render.plates.script import Script


class Shelf:
    """Keeps what was made last, up to a size. The newest always stays."""

    def __init__(self, room: int) -> None:
        self._room = room
        self._kept: OrderedDict[object, tuple[Any, int]] = OrderedDict()

    def get(self, key: object) -> Any:
        return self._kept.get(key, (None,))[0]

    def put(self, key: object, value: object, size: int) -> None:
        self._room -= size
        while self._room < 0 and self._kept:
            self._room += self._kept.popitem(last=False)[1][1]
        self._kept[key] = value, size


class Stock:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.visibility = Visibility(document)
        self.outliner = Outliner()
        self.shapes: dict[tuple[Stream, Dict | None], Script] = {}
        """The Type 3 glyphs that are the same in any colour and on any page."""
        self.inked_pages: set[int] = set()
        """Those on which some drawing has shown ink inside the trim."""
        self.scripts = Shelf(16 * MIB)
        self.pixels = Shelf(96 * MIB)
        self._presses: dict[object, Press] = {}
        self._gradients: dict[object, Gradient] = {}
        self._pictures: dict[object, Picture] = {}

    def press(self, page: Page, for_mask: bool) -> Press:
        press = Press(self.document, page.number, for_mask)
        return self._presses.setdefault((press.profile, for_mask), press)

    def gradient(self, press: Press, shading: Dict, space: ColourSpace) -> Gradient:
        from validator.render.plates.gradients import Gradient

        key = press, shading, space
        if key not in self._gradients:
            self._gradients[key] = Gradient(press, shading, space)
        return self._gradients[key]

    def picture(self, press: Press, image: Dict, space: ColourSpace | None, inline: InlineImage | None) -> Picture:
        from validator.render.plates.pictures import Picture

        if inline:
            return Picture(press, image, space, inline.data, self.pixels)
        key = press, image, space
        if key not in self._pictures:
            self._pictures[key] = Picture(press, image, space, b"", self.pixels)
        return self._pictures[key]


@per_document
def stock_of(document: Document) -> Stock:
    return Stock(document)
