"""Makes the preview of a file that has been checked. Whatever fails here is noted, and changes no verdict."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from validator.cos.permissions import may_quote, may_render
from validator.cos.text import text_at
from validator.engine.inventories import MAKERS, make_inventory
from validator.engine.page_previews import PagePreviewer, choose_pages
from validator.engine.plan import Plan
from validator.engine.runner import cause_of
from validator.model.document import Document
from validator.model.metadata.packet import main_packet
from validator.previews import MOST_FILES_PICTURED, Listing, Preview
from validator.printable import printable
from validator.results import Finding

MOST_ROWS = 2000


def make_preview(document: Document, plan: Plan, findings: Sequence[Finding], picture_bytes: int) -> Preview:
    preview = Preview()
    preview.profile_titles = plan.titles
    for name in ("encryption",) if document.file.is_locked else MAKERS:
        with _noting(preview, f"The list of {name} is missing"):
            inventory = make_inventory(name, document)
            total, inventory.rows = len(inventory.rows), inventory.rows[:MOST_ROWS]
            preview.listings += [Listing(inventory, total)] if total else []
    if document.file.is_locked:
        preview.notes.append("The pages are not shown, because the file could not be decrypted.")
        return preview
    with _noting(preview, "The title is missing"):
        preview.title = _title(document)
    if not may_render(document.file):
        preview.notes.append("The pages are not shown: without its owner password, the file forbids printing.")
    elif not picture_bytes:
        preview.notes.append(f"The pages are not shown in a report on more than {MOST_FILES_PICTURED} files.")
    else:
        with _noting(preview, "The pages could not be drawn"):
            PagePreviewer(document, plan, preview, picture_bytes).add(choose_pages(findings, len(document.pages)))
    preview.pages.sort(key=lambda page: page.number)
    return preview


@contextmanager
def _noting(preview: Preview, loss: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # noqa: BLE001 - reported as the cause
        preview.notes.append(f"{loss}: {cause_of(error).rstrip('.')}.")


def _title(document: Document) -> str | None:
    if not may_quote(document.file):
        return None
    title = text_at(document.info, "Title")
    if not title and (packet := main_packet(document)) and (stated := packet.get("dc:title")):
        title = stated.default_text
    return printable(title[:200]) if title else None
