"""How the model declares what rules may judge (subjects) and what they may read (facts)."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import wraps
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar, TypeVarTuple

from validator.errors import UndecidableError
from validator.faults import NOWHERE, Fault, Place
from validator.grammar.objects import Dict
from validator.lazy import lazy

if TYPE_CHECKING:
    from validator.model.document import Document

T = TypeVar("T")
Keys = TypeVarTuple("Keys")
Method = TypeVar("Method", bound=Callable[..., Any])


class fact(lazy[T]):
    """Declares a lazy, cached attribute that rules may read. Its docstring and return type go into the manual."""


def query(method: Method) -> Method:
    """Declare a method that rules may call, for a fact that depends on an argument."""
    method.is_query = True  # type: ignore[attr-defined]
    return method


def per_document(compute: Callable[[Document, *Keys], T]) -> Callable[[Document, *Keys], T]:
    """Cache a function on the document that it takes first. Any further arguments must be hashable."""

    @wraps(compute)
    def once(document: Document, *keys: *Keys) -> T:
        return _kept(document, (compute, keys), compute, (document, *keys))

    return once


def shared(document: Document, compute: Callable[..., T], *objects: object) -> T:
    """Return `compute(*objects)`, worked out once for all who ask about the very same objects, such as one array."""
    return _kept(document, (compute, *map(id, objects)), compute, objects)


def _kept(document: Document, key: object, compute: Callable[..., T], arguments: tuple[object, ...]) -> T:
    # The arguments are kept alive beside the result, so that no id in a key is used again.
    entry: tuple[T | UndecidableError, object] | None = document.memo.get(key)
    if entry is None:
        try:
            entry = compute(*arguments), arguments
        except UndecidableError as error:
            entry = error, arguments  # reaching a limit can be slow, so it is reached once
        document.memo[key] = entry
    if isinstance(entry[0], UndecidableError):
        raise entry[0].with_traceback(None)
    return entry[0]


class Facts:
    """Something with facts: its `@fact`s, its `@query`s and the public attributes that its class body annotates."""


class Subject(Facts):
    """A kind of thing that a rule can be `on`. The class's name is the name that rules use."""

    needs_password: ClassVar[bool] = True
    """False if the facts hold even when strings and streams cannot be decrypted."""
    runs_last: ClassVar[bool] = False
    """True if it has less to do once the other subjects have been through the file."""

    def __init__(self, document: Document) -> None:
        self.document = document

    @classmethod
    def find(cls, document: Document) -> Iterable[Self]:
        """Yield each one in the document once, in a fixed order. By default there is exactly one."""
        return [cls(document)]

    def place(self) -> Place:
        """Say where this is. Called only for a location that gets reported, so it may be slow."""
        return NOWHERE

    def faults(self) -> Iterable[Fault]:
        """Read this through and yield the faults met, for the rules on this subject that have no `require`."""
        return ()

    @fact
    def pdf_version(self) -> float:
        """The file's version: the later of the header's and the catalog's."""
        return self.document.version


class DictSubject(Subject):
    """A subject that is one dictionary. A capitalised name in a rule reads that entry."""

    dict: Dict
    """The dictionary itself, for keys that start in lower case: `dict.ca`."""

    def __init__(self, document: Document, dictionary: Dict) -> None:
        self.document = document
        self.dict = dictionary

    def place(self) -> Place:
        return Place(self.dict)
