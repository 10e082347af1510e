"""Work that is done once for all the fonts that refer to the same objects."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from validator.errors import UndecidableError

if TYPE_CHECKING:
    from validator.model.document import Document

T = TypeVar("T")


def shared(document: Document, compute: Callable[..., T], *objects: object) -> T:
    """Return `compute(*objects)`. A limit that it reaches is kept too, or every rule would run into it afresh."""
    key = (compute, *map(id, objects))
    if key not in document.memo:
        try:
            document.memo[key] = compute(*objects), objects
        except UndecidableError as error:
            document.memo[key] = error, objects
    result: T | UndecidableError = document.memo[key][0]
    if isinstance(result, UndecidableError):
        raise result.with_traceback(None)
    return result
