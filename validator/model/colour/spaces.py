"""Colour spaces (PDF Reference 1.4, 4.5)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from validator.cos.stream import Stream
from validator.cos.text import name_text
from validator.errors import LimitError
from validator.grammar.objects import Dict, Object, Ref, resolve
from validator.lazy import lazy
from validator.model.colour.icc import IccProfile, icc_profile
from validator.model.subject import Facts, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document

DEVICE_COMPONENTS = {"DeviceGray": 1, "DeviceRGB": 3, "DeviceCMYK": 4}
PROCESS_INKS = ("Cyan", "Magenta", "Yellow", "Black")
_COMPONENTS = DEVICE_COMPONENTS | {"CalGray": 1, "CalRGB": 3, "Lab": 3, "Indexed": 1, "Separation": 1}
_FAMILIES = {*_COMPONENTS, "ICCBased", "DeviceN", "Pattern"}
_ABBREVIATIONS = {"G": "DeviceGray", "RGB": "DeviceRGB", "CMYK": "DeviceCMYK", "I": "Indexed"}
_BASE_POSITION = {"Indexed": 1, "Pattern": 1, "Separation": 2, "DeviceN": 2}
_MODEL_BY_COMPONENTS: dict[int | None, str] = {1: "Gray", 3: "RGB", 4: "CMYK"}


class ColourSpace(Facts):
    """A colour space. What a malformed definition leaves out is null."""

    family: str
    """DeviceGray, DeviceRGB, DeviceCMYK, CalGray, CalRGB, Lab, ICCBased, Indexed, Separation, DeviceN or Pattern."""
    base: ColourSpace | None = None
    """The base of an Indexed or Pattern space; the stated alternate of a Separation, DeviceN or ICCBased one."""

    def __init__(self, family: str, array: list[Object] | None = None, document: Document | None = None) -> None:
        self.family = family
        self.array = array or []
        """The definition as written; empty for a space that is only a name."""
        self.number: int | None = None
        """The array's object number, if it is indirect."""
        self.depth = 0
        """How many spaces it is built on, one below the other."""
        self.closes_loop = False
        """Whether its base is itself, or a space that is built on it."""
        self._document = document

    def __repr__(self) -> str:
        return f"ColourSpace({self.description})"

    def item(self, index: int) -> Object:
        """Return one item of the definition, resolved."""
        return resolve(self.array[index]) if index < len(self.array) else None

    @fact
    def components(self) -> int | None:
        """How many numbers make a colour. A Pattern space has those of its base, or 0."""
        if self.family == "ICCBased":
            count = self.parameters.integer("N") if self.parameters else None
            return count if count in _MODEL_BY_COMPONENTS else None
        if self.family == "DeviceN":
            names = self.item(1)
            return len(names) if type(names) is list and names else None
        if self.family == "Pattern":
            return self.base.components if self.base else None if len(self.array) > 1 else 0
        return _COMPONENTS[self.family]

    @fact
    def parameters(self) -> Dict | None:
        """The dictionary of a CIE-based space, the stream of an ICCBased one, or the attributes of a DeviceN one."""
        found = self.item(4 if self.family == "DeviceN" else 1)
        return found if isinstance(found, Dict) else None

    @fact
    def colorants(self) -> list[str]:
        """The colorant names of a Separation or DeviceN space."""
        names = self.item(1) if self.family in ("Separation", "DeviceN") else None
        items = [resolve(name) for name in names] if type(names) is list else [names]
        return [name for name in items if type(name) is str]

    @fact
    def process(self) -> Dict | None:
        """The dictionary that says which colorants of a DeviceN space are process inks."""
        return self.parameters.dictionary("Process") if self.family == "DeviceN" and self.parameters else None

    @fact
    def process_space(self) -> ColourSpace | None:
        """The space that those process inks make up."""
        return self._read(self.process.get("ColorSpace")) if self.process else None

    @lazy
    def separations(self) -> dict[str, ColourSpace | None]:
        """The entries of a DeviceN space's Colorants dictionary."""
        described = self.parameters.dictionary("Colorants") if self.family == "DeviceN" and self.parameters else None
        return {name: self._read(value) for name, value in (described or {}).items() if resolve(value) is not None}

    @property
    def described_spaces(self) -> list[ColourSpace]:
        """The spaces in the attributes of a DeviceN space."""
        described = (self.process_space, *self.separations.values())
        return [space for space in described if space and space.family != "DeviceN"]

    @fact
    def spot_inks(self) -> list[str]:
        """Its colorants other than the process inks, All and None."""
        process = self.process.array("Components") if self.process else None
        others = {*PROCESS_INKS, "All", "None", *(name for name in process or () if type(name) is str)}
        return [name for name in self.colorants if name not in others]

    def _read(self, value: Object) -> ColourSpace | None:
        return colour_space(self._document, value) if self._document else None

    @fact
    def tint_transform(self) -> Dict | None:
        """The function that turns tints into a colour in the alternate space."""
        found = self.item(3) if self.family in ("Separation", "DeviceN") else None
        return found if isinstance(found, Dict) else None

    @fact
    def profile(self) -> IccProfile | None:
        """The profile of an ICCBased space."""
        if self.family == "ICCBased" and self._document and type(self.parameters) is Stream:
            return icc_profile(self._document, self.parameters)
        return None

    @fact
    def highest_index(self) -> int | None:
        """The last entry of an Indexed space's colour table."""
        found = self.item(2) if self.family == "Indexed" else None
        return found if type(found) is int else None

    @lazy
    def lookup(self) -> bytes | None:
        """The colour table of an Indexed space."""
        table = self.item(3) if self.family == "Indexed" else None
        return table.data() if type(table) is Stream else table if type(table) is bytes else None

    @fact
    def is_device(self) -> bool:
        """Whether it is DeviceGray, DeviceRGB or DeviceCMYK."""
        return self.family in DEVICE_COMPONENTS

    @fact
    def is_cie_based(self) -> bool:
        """Whether it defines its colours independently of any device."""
        return self.family in ("CalGray", "CalRGB", "Lab", "ICCBased")

    @fact
    def model(self) -> str | None:
        """Gray, RGB, CMYK or Lab. An Indexed or Pattern space has its base's; Separation and DeviceN have none."""
        if self.family in ("Indexed", "Pattern"):
            return self.base.model if self.base else None
        if self.family == "ICCBased":
            is_lab = self.components == 3 and self.profile is not None and self.profile.space == "Lab"
            return "Lab" if is_lab else _MODEL_BY_COMPONENTS.get(self.components)
        return (
            None if self.family in ("Separation", "DeviceN") else self.family.removeprefix("Device").removeprefix("Cal")
        )

    @fact
    def description(self) -> str:
        """A few words for a message: `ICCBased RGB`, `Separation Gold`, `Indexed DeviceRGB`."""
        if self.colorants:
            return f"{self.family} {', '.join(map(name_text, self.colorants))}"
        if self.family == "ICCBased":
            return f"ICCBased {_MODEL_BY_COMPONENTS.get(self.components, '')}".rstrip()
        return f"{self.family} {self.base.description}" if self.base else self.family

    @lazy
    def ranges(self) -> list[tuple[float, float]]:
        """The least and greatest value of each component."""
        count = self.components or 0
        if self.family == "Indexed":
            return [(0, self.highest_index or 0)]
        if self.family == "Pattern" and self.base:
            return self.base.ranges
        bounds: list[float] = [0, 1] * count
        if self.family == "Lab":
            bounds = [0, 100, *((self.parameters and self.parameters.numbers("Range", 4)) or [-100, 100] * 2)]
        elif self.family == "ICCBased" and self.parameters:
            bounds = self.parameters.numbers("Range", 2 * count) or bounds
        return list(zip(bounds[::2], bounds[1::2], strict=True))

    @lazy
    def initial_colour(self) -> tuple[float, ...]:
        """The colour that `cs` and `CS` select (Table 4.21)."""
        if self.family == "Pattern":
            return ()
        if self.family == "DeviceCMYK":
            return (0, 0, 0, 1)
        if self.family in ("Separation", "DeviceN"):
            return (1,) * (self.components or 0)
        return tuple(min(max(0, low), high) for low, high in self.ranges)


DEVICE_GRAY, DEVICE_RGB, DEVICE_CMYK = (ColourSpace(family) for family in DEVICE_COMPONENTS)
PATTERN = ColourSpace("Pattern")
_NAMED = {space.family: space for space in (DEVICE_GRAY, DEVICE_RGB, DEVICE_CMYK, PATTERN)}


def colour_space(document: Document, value: Object, resources: Dict | None = None) -> ColourSpace | None:
    """Return the space that a name or array stands for, or None. One definition always gives the same instance.

    `resources` is the resource dictionary in which other names are looked up. Default spaces are not applied.
    """
    if type(value) is str and value in _NAMED:
        return _NAMED[value]
    return _reader(document).read(value, resources)


def default_space(document: Document, space: ColourSpace, resources: Dict | None) -> ColourSpace | None:
    """Return the DefaultGray, DefaultRGB or DefaultCMYK that stands in for a device space here (4.5.4), or None."""
    listed = resources.dictionary("ColorSpace") if resources and space.is_device else None
    return colour_space(document, listed.get(space.family.replace("Device", "Default"))) if listed else None


class _Reader:
    def __init__(self, document: Document) -> None:
        self.document = document
        # Each space keeps its array alive, so no id is used twice.
        self.known: dict[tuple[int, Dict | None], ColourSpace] = {}
        self.open: set[ColourSpace] = set()

    def read(self, value: Object, resources: Dict | None) -> ColourSpace | None:
        definition = resolve(value)
        if type(definition) is str:
            listed = resources.dictionary("ColorSpace") if resources and definition not in _NAMED else None
            if listed and listed.has(definition):
                return self.read(listed[definition], None)
            return _NAMED.get(_ABBREVIATIONS.get(definition, definition))
        if type(definition) is not list or not definition or type(name := resolve(definition[0])) is not str:
            return None
        family = "DeviceCMYK" if name == "CalCMYK" else _ABBREVIATIONS.get(name, name)  # never completed (4.5.4)
        if family in DEVICE_COMPONENTS or (family == "Pattern" and len(definition) == 1):
            return _NAMED[family]
        if family not in _FAMILIES:
            return None
        # Only the base of an inline image's Indexed space can name a resource (4.8.6).
        base = definition[1] if family == "Indexed" and len(definition) > 1 else None
        key = id(definition), resources if type(base) is str and base not in _NAMED else None
        space = self.known.get(key)
        if space is None:
            space = self.known[key] = ColourSpace(family, definition, self.document)
            try:
                self._read_base(space, key[1])
            except LimitError:
                del self.known[key]  # so that the next to ask is refused too
                raise
        if type(value) is Ref:
            space.number = value.number
        return space

    def _read_base(self, space: ColourSpace, resources: Dict | None) -> None:
        position = _BASE_POSITION.get(space.family, len(space.array))
        written = space.array[position] if position < len(space.array) else None
        if space.family == "ICCBased" and space.parameters:
            written = space.parameters.get("Alternate")
        self._check_depth(len(self.open))
        self.open.add(space)
        try:
            base = self.read(written, resources)
            space.closes_loop = base in self.open
        finally:
            self.open.discard(space)
        # A base that loops, or that no colour could be given in (4.5.5), is left out. So every chain ends.
        if base and not space.closes_loop and base.family != "Pattern" and not base.family == space.family == "Indexed":
            space.base, space.depth = base, base.depth + 1
            self._check_depth(space.depth)

    def _check_depth(self, depth: int) -> None:
        if depth >= self.document.limits.nesting:
            raise self.document.limits.exceeded("nesting", "the chain of colour spaces that are based on one another")


@per_document
def _reader(document: Document) -> _Reader:
    return _Reader(document)
