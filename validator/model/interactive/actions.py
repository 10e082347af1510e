"""Actions, and the events that trigger them (ISO 32000-1, 12.6)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from validator.cos.trees import name_tree
from validator.faults import Place
from validator.grammar.objects import Dict, Object, resolve
from validator.model.interactive.annotations import Annotation, page_annotations
from validator.model.interactive.forms import FormField
from validator.model.interactive.outlines import outline
from validator.model.subject import DictSubject, fact, per_document

if TYPE_CHECKING:
    from validator.model.document import Document


class Attached(DictSubject):
    """A dictionary that hangs on the document, a page, an annotation, a field or a bookmark."""

    holder_kind: str
    """What it hangs on: document, page, annotation, widget, field or bookmark."""

    def __init__(self, dictionary: Dict, holder: DictSubject, holder_kind: str) -> None:
        super().__init__(holder.document, dictionary)
        self.holder = holder
        self.holder_kind = holder_kind

    @classmethod
    def find(cls, document: Document) -> Iterable[Attached]:
        return [*Triggers.find(document), *Action.find(document)]

    def place(self) -> Place:
        return self.holder.place()._replace(source=self.dict)

    @fact
    def holder_label(self) -> str:
        """What a message calls the thing that it hangs on: "the Link annotation"."""
        return f"the {self.holder.label if isinstance(self.holder, Annotation) else self.holder_kind}"


class Triggers(Attached):
    """An additional-actions dictionary: the AA of anything."""

    @classmethod
    def find(cls, document: Document) -> Iterator[Triggers]:
        for holder, kind in _holders(document):
            if (triggers := holder.dict.dictionary("AA")) is not None:
                yield cls(triggers, holder, kind)

    @fact
    def events(self) -> list[str]:
        """The keys that have a value."""
        return [key for key in self.dict if self.dict.has(key)]


class Action(Attached):
    """An action, wherever it hangs, and those that follow it through Next."""

    trigger: str
    """The entry that starts its chain: A, OpenAction, JavaScript, or a key of AA."""
    leads_back_to: Dict | None = None
    """An entry of Next that is this action, or one that leads to it."""

    @classmethod
    def find(cls, document: Document) -> Iterable[Action]:
        return actions(document)

    @fact
    def kind(self) -> str | None:
        """Its type, such as GoTo or JavaScript."""
        return self.dict.name("S")


@per_document
def _holders(document: Document) -> list[tuple[DictSubject, str]]:
    holders: list[tuple[DictSubject, str]] = [(DictSubject(document, document.catalog), "document")]
    holders += [(page, "page") for page in document.pages]
    on_pages = page_annotations(document)
    holders += [(entry, "widget" if entry.subtype == "Widget" else "annotation") for entry in on_pages.values()]
    holders += [(field, "field") for field in FormField.find(document) if field.dict not in on_pages]
    holders += [(item, "bookmark") for item in outline(document).items]
    return holders


def _starts(holder: Dict, kind: str, seen: set[Dict]) -> Iterator[tuple[str, Object]]:
    """Yield each entry of the holder that can start a chain of actions, with its key."""
    if kind == "document":
        yield "OpenAction", holder.value("OpenAction")
        scripts = (holder.dictionary("Names") or Dict()).dictionary("JavaScript")
        yield from (("JavaScript", resolve(script)) for script in name_tree(scripts).values())
    elif kind == "page":
        # The navigation nodes of a slide show (12.4.4.2).
        node = holder.dictionary("PresSteps")
        while node is not None and node not in seen:
            seen.add(node)
            yield from ((key, node.value(key)) for key in ("NA", "PA"))
            node = node.dictionary("Next")
    else:
        yield "A", holder.value("A")
    triggers = holder.dictionary("AA")
    if triggers is not None and triggers not in seen:
        seen.add(triggers)
        yield from ((key, triggers.value(key)) for key in triggers)


class _Chains:
    """Follows Next, depth first, and meets each action once."""

    def __init__(self) -> None:
        self.found: dict[Dict, Action] = {}
        self._arrays_read: set[int] = set()

    def follow(self, start: Dict, holder: DictSubject, kind: str, trigger: str) -> None:
        running: set[Dict] = set()
        path: list[tuple[Action | None, Iterator[Dict]]] = [(None, iter([start]))]
        while path:
            current, followers = path[-1]
            dictionary = next(followers, None)
            if dictionary is None:
                path.pop()
                if current:
                    running.discard(current.dict)
            elif current and dictionary in running:
                current.leads_back_to = dictionary
            elif dictionary not in self.found:
                action = self.found[dictionary] = Action(dictionary, holder, kind)
                action.trigger = trigger
                running.add(dictionary)
                path.append((action, iter(self._followers(dictionary))))

    def _followers(self, action: Dict) -> list[Dict]:
        following = action.value("Next")
        if type(following) is list:
            if id(following) in self._arrays_read:
                return []  # an array that several actions share
            self._arrays_read.add(id(following))
        return action.dictionaries("Next")


@per_document
def actions(document: Document) -> list[Action]:
    chains = _Chains()
    seen: set[Dict] = set()
    for holder, kind in _holders(document):
        for trigger, start in _starts(holder.dict, kind, seen):
            if isinstance(start, Dict):
                chains.follow(start, holder, kind, trigger)
    return list(chains.found.values())
