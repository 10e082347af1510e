"""Optional content: layers, their configurations, and what shows by default (ISO 32000-1, 8.11)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Literal

from validator.cos.text import text_at
from validator.faults import Quoted
from validator.grammar.objects import Dict, Object, resolve
from validator.model.subject import DictSubject, fact, per_document, shared

if TYPE_CHECKING:
    from validator.model.document import Document

Event = Literal["View", "Print", "Export"]
GROUPS_SHOWN = 20


def _properties(document: Document) -> Dict:
    return document.catalog.dictionary("OCProperties") or Dict()


@per_document
def _groups(document: Document) -> dict[Dict, None]:
    return dict.fromkeys(_properties(document).dictionaries("OCGs"))


class Layer(DictSubject):
    """An optional content group that OCProperties lists."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Layer]:
        return (cls(document, group) for group in _groups(document))

    @fact
    def name(self) -> str:
        """The name that a viewer shows."""
        return Quoted(text_at(self.dict, "Name") or "")

    @fact
    def is_on(self) -> bool:
        """Whether it shows when the file is opened."""
        return is_visible(self.document, self.dict)

    @fact
    def is_printed(self) -> bool:
        """Whether it prints when nobody has switched it."""
        return is_visible(self.document, self.dict, "Print")


class LayerConfiguration(DictSubject):
    """An optional content configuration: D, or one of Configs."""

    is_default: bool
    """Whether it is D."""
    name: str | None
    """Its Name, decoded."""
    name_count: int = 0
    """How many configurations have this name."""

    def __init__(self, document: Document, dictionary: Dict, is_default: bool) -> None:
        super().__init__(document, dictionary)
        self.is_default = is_default
        name = text_at(dictionary, "Name")
        self.name = None if name is None else Quoted(name)

    @classmethod
    def find(cls, document: Document) -> Iterable[LayerConfiguration]:
        return layer_configurations(document)

    @fact
    def label(self) -> str:
        """What a message calls it."""
        return "the default layer configuration" if self.is_default else "an alternative layer configuration"

    @fact
    def layers_outside_order(self) -> list[str]:
        """The names of the first layers that Order does not list, at any depth."""
        return _group_array(self.document, self.dict.value("Order")).names_left_out

    @fact
    def unlisted_layers(self) -> list[Dict]:
        """The first groups in ON, OFF, Locked and Order that the OCGs array does not list."""
        arrays = (_group_array(self.document, self.dict.value(key)) for key in ("ON", "OFF", "Locked", "Order"))
        return list(dict.fromkeys(group for array in arrays for group in array.unlisted))


class _GroupArray:
    """An array of groups, which may be nested and which configurations may share."""

    def __init__(self, document: Document, array: Object) -> None:
        groups: dict[Dict, None] = {}
        pending, seen = [array], set()
        while pending:
            item = resolve(pending.pop())
            if isinstance(item, Dict):
                groups[item] = None
            elif type(item) is list and id(item) not in seen:
                seen.add(id(item))
                pending.extend(reversed(item))
        self.unlisted = [group for group in groups if group not in _groups(document)][:GROUPS_SHOWN]
        left_out = (layer.name for layer in Layer.find(document) if layer.dict not in groups)
        self.names_left_out = list(islice(left_out, GROUPS_SHOWN))


def _group_array(document: Document, array: Object) -> _GroupArray:
    return shared(document, _GroupArray, document, array)


@per_document
def layer_configurations(document: Document) -> list[LayerConfiguration]:
    properties = _properties(document)
    default = properties.dictionary("D")
    dictionaries = [*properties.dictionaries("D")[:1], *properties.dictionaries("Configs")]
    found = [LayerConfiguration(document, entry, entry is default) for entry in dictionaries]
    counts = Counter(configuration.name for configuration in found)
    for configuration in found:
        configuration.name_count = 0 if configuration.name is None else counts[configuration.name]
    return found


class _Visibility:
    """The state of each group under the default configuration, for one event (8.11.4.5)."""

    def __init__(self, document: Document, event: Event) -> None:
        self.limits = document.limits
        default = _properties(document).dictionary("D") or Dict()
        self.states = dict.fromkeys(_groups(document), default.name("BaseState") != "OFF")
        for key in ("ON", "OFF"):
            self.states.update({group: key == "ON" for group in default.dictionaries(key) if group in self.states})
        for application in default.dictionaries("AS"):
            if application.name("Event") == event and event in application.one_or_many("Category"):
                self._apply_usage(application.dictionaries("OCGs"), event)
        self.memberships: dict[Dict, bool] = {}
        self.expressions: dict[int, bool] = {}

    def _apply_usage(self, groups: list[Dict], event: Event) -> None:
        for group in groups:
            usage = (group.dictionary("Usage") or Dict()).dictionary(event) or Dict()
            if (state := usage.name(f"{event}State")) and group in self.states:
                self.states[group] = state == "ON"

    def shows(self, control: Dict) -> bool:
        if control.name("Type") != "OCMD":
            return self.states.get(control, True)
        if control not in self.memberships:
            self.memberships[control] = self._membership(control)
        return self.memberships[control]

    def _membership(self, membership: Dict) -> bool:
        if type(expression := membership.value("VE")) is list:
            return self._evaluate(expression, 0)
        states = [self.states.get(group, True) for group in membership.dictionaries("OCGs")]
        policies = {"AllOn": all(states), "AnyOff": not all(states), "AllOff": not any(states)}
        return not states or policies.get(membership.name("P") or "", any(states))

    def _evaluate(self, expression: Object, depth: int) -> bool:
        if type(expression) is not list or not expression:
            return self.states.get(expression, True) if isinstance(expression, Dict) else True
        if depth > self.limits.nesting:
            raise self.limits.exceeded("nesting", "a visibility expression")
        if id(expression) not in self.expressions:
            self.expressions[id(expression)] = True  # the value of an expression inside itself
            operands = [self._evaluate(resolve(operand), depth + 1) for operand in expression[1:]]
            operator = resolve(expression[0])
            value = not all(operands) if operator == "Not" else any(operands) if operator == "Or" else all(operands)
            self.expressions[id(expression)] = value
        return self.expressions[id(expression)]


@per_document
def _visibility(document: Document, event: Event) -> _Visibility:
    return _Visibility(document, event)


def is_visible(document: Document, control: Dict | None, event: Event = "View") -> bool:
    """Tell whether content under this group or membership dictionary shows, or prints, by default."""
    return control is None or _visibility(document, event).shows(control)
