"""Everything that one page paints, with its geometry."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.model.content.geometry import placed_appearance
from validator.model.content.sources import Source
from validator.model.content.text_layout import TextRun
from validator.model.content.tracer import Paint, Setting, Trace, Tracer

if TYPE_CHECKING:
    from validator.model.pages import Page

__all__ = ["Paint", "TextRun", "paints"]


def paints(page: Page, *, annotations: bool = True) -> Iterator[Paint]:
    """Yield what the page paints, in order, and then what its annotations' normal appearances do. Nothing is cached.

    Hidden annotations and optional content are included: a paint tells what it belongs to.
    """
    trace = Trace(page)
    tracer = Tracer(trace, Source.of_page(page), "page", page.resources, None, Setting())
    for operation in trace.read(tracer):
        tracer.follow(operation)
        if trace.paints:
            yield from trace.take()
    for annotation in page.dict.dictionaries("Annots") if annotations else ():
        if placed := placed_appearance(annotation):
            form, matrix = placed
            state = tracer.initial_state()._replace(ctm=matrix)
            trace.run_form(form, "appearance", state, Setting(annotation=annotation))
            yield from trace.take()
