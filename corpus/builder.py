"""Writes a PDF from PDF source text, so that a test case reads like the standard's own examples."""

import zlib
from collections.abc import Callable

Source = str | bytes
"""PDF syntax. A `str` is written as Latin-1, one byte a character."""


def to_bytes(source: Source) -> bytes:
    return source if isinstance(source, bytes) else source.encode("latin-1")


class Entries(dict[str, str]):
    """A dictionary whose values are PDF source: `page["Rotate"] = "90"`."""

    def __str__(self) -> str:
        return "<< " + "".join(f"/{key} {value} " for key, value in self.items()) + ">>"


def stream_source(entries: str, data: Source, *, compress: bool = False) -> bytes:
    """Return a stream object with the right Length. `entries` is the rest of its dictionary."""
    body = zlib.compress(to_bytes(data)) if compress else to_bytes(data)
    head = f"<< {entries}{' /Filter /FlateDecode' if compress else ''} /Length {len(body)} >>\nstream\n"
    return to_bytes(head) + body + b"\nendstream"


class Sample:
    """A valid, empty, one-page PDF, for a case to change."""

    CATALOG, PAGES, PAGE, CONTENT = "1 0 R", "2 0 R", "3 0 R", "4 0 R"

    def __init__(self, version: str = "1.7") -> None:
        self.version = version
        self.content: Source = ""
        self.resources: dict[str, Entries] = {}
        self.catalog = Entries(Type="/Catalog", Pages=self.PAGES)
        self.pages = Entries(Type="/Pages", Kids=f"[{self.PAGE}]", Count="1")
        self.page = Entries(Type="/Page", Parent=self.PAGES, MediaBox="[0 0 595 842]", Contents=self.CONTENT)
        self.page["Resources"] = _RESOURCES
        self.info = Entries()
        self.trailer = Entries(Root=self.CATALOG, ID=f"[<{'5a' * 16}> <{'5a' * 16}>]")
        self.objects: dict[int, Source | Entries | None] = {1: self.catalog, 2: self.pages, 3: self.page, 4: None}
        self.password: str | None = None
        """What a test should open the finished file with."""
        self._edits: list[Callable[[bytes], bytes]] = []

    def add(self, source: Source | Entries = "null") -> str:
        """Add an indirect object, and return a reference to it. An `Entries` can still be changed afterwards."""
        number = len(self.objects) + 1
        while number in self.objects:
            number += 1
        self.objects[number] = source
        return f"{number} 0 R"

    def put(self, reference: str, source: Source | Entries) -> None:
        """Replace an object, such as one that `add()` reserved."""
        self.objects[int(reference.split()[0])] = source

    def add_stream(self, entries: str, data: Source = "", *, compress: bool = False) -> str:
        return self.add(stream_source(entries, data, compress=compress))

    def add_form(self, content: Source, entries: str = "/Resources << >>") -> str:
        return self.add_stream(f"/Type /XObject /Subtype /Form /BBox [0 0 100 100] {entries}", content)

    def resource(self, category: str, name: str, source: str) -> None:
        """List a resource: `resource("ExtGState", "G", "<< /CA 0.5 >>")`."""
        self.resources.setdefault(category, Entries())[name] = source

    def add_page(self, content: Source = "", **entries: str) -> str:
        """Add a page like the first, with the same resources."""
        page = self.add(Entries(self.page, Contents=self.add_stream("", content), **entries))
        self.pages["Kids"] = f"{self.pages['Kids'][:-1]} {page}]"
        self.pages["Count"] = str(int(self.pages["Count"]) + 1)
        return page

    def annotate(self, entries: str) -> str:
        """Add an annotation to the first page."""
        annotation = self.add(f"<< /Type /Annot {entries} >>")
        self.page["Annots"] = f"{self.page.get('Annots', '[]')[:-1]} {annotation}]"
        return annotation

    def edit(self, change: Callable[[bytes], bytes]) -> None:
        """Change the finished bytes, after the offsets have been written."""
        self._edits.append(change)

    def replace(self, old: bytes, new: bytes) -> None:
        """Replace the last `old` in the finished bytes."""

        def change(data: bytes) -> bytes:
            before, found, after = data.rpartition(old)
            if not found:
                raise ValueError(f"the sample does not hold {old!r}")
            return before + new + after

        self.edit(change)

    def bodies(self) -> dict[int, bytes]:
        """Return each object's source by number."""
        if self.info and "Info" not in self.trailer:
            self.trailer["Info"] = self.add(self.info)
        resources = str(Entries({category: str(names) for category, names in self.resources.items()}))
        bodies = {}
        for number, source in self.objects.items():
            if isinstance(source, Entries):
                bodies[number] = to_bytes(str(source).replace(_RESOURCES, resources))
            else:
                bodies[number] = stream_source("", self.content) if source is None else to_bytes(source)
        return bodies

    def build(self) -> bytes:
        data = bytearray(f"%PDF-{self.version}\n%\xb5\xed\xae\xfb\n", "latin-1")
        bodies = self.bodies()
        rows = ["0000000000 65535 f \n"]
        for number, body in sorted(bodies.items()):
            rows.append(f"{len(data):010} 00000 n \n")
            data += b"%d 0 obj\n%b\nendobj\n" % (number, body)
        trailer = Entries({"Size": str(len(rows))} | self.trailer)
        data += to_bytes(f"xref\n0 {len(rows)}\n{''.join(rows)}trailer\n{trailer}\nstartxref\n{len(data)}\n%%EOF\n")
        finished = bytes(data)
        for change in self._edits:
            finished = change(finished)
        return finished


_RESOURCES = "<<the shared resources>>"
