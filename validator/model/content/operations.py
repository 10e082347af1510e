"""The plain operations of a page or a stream. `grammar.content_writer.write_operation` turns one back into bytes."""

from __future__ import annotations

from collections.abc import Iterator

from validator.cos.stream import Stream
from validator.grammar.content import Operation
from validator.grammar.objects import Dict
from validator.model.content.resources import inline_components
from validator.model.content.sources import Source, own_resources
from validator.model.document import Document
from validator.model.pages import Page


def page_operations(page: Page) -> Iterator[Operation]:
    """Yield the operations of a page's streams. Faults are recovered from; `content_use` is what reports them."""
    return read_operations(page.document, Source.of_page(page), page.resources)


def stream_operations(document: Document, stream: Stream) -> Iterator[Operation]:
    """Yield the operations of a form, pattern or glyph."""
    return read_operations(document, Source(stream, [stream]), own_resources(stream))


def read_operations(document: Document, source: Source, resources: Dict | None) -> Iterator[Operation]:
    return iter(source.reader(document.limits, None, inline_components(document, resources)))
