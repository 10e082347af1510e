import re

import pytest

from validator.cos import source
from validator.cos.source import Source


@pytest.mark.parametrize("offset", range(40))
def test_a_search_by_windows_finds_what_one_search_does(offset, monkeypatch, tmp_path):
    monkeypatch.setattr(source, "WINDOW", 16)
    monkeypatch.setattr(source, "MAP_FROM", 1)
    path = tmp_path / "data"
    path.write_bytes(b"." * offset + b"endobj" + b"." * (39 - offset))
    mapped = Source.from_path(path)
    assert mapped.search(re.compile(b"end(obj)?"), 0).span() == (offset, offset + 6)
    assert mapped.search(re.compile(b"endobj"), offset + 1) is None
    assert (mapped.rfind(b"endobj"), mapped.rfind(b"xref")) == (offset, -1)
    mapped.close()
