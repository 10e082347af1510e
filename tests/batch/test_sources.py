import gzip
import io
import os
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

from corpus.builder import Sample

GOOD = Sample().build()
BAD = GOOD.replace(b"/Count 1", b"/Count 2")
STORE = ("--store", "s.db")
MEMBERS = [("a.pdf", GOOD), ("../../up.pdf", BAD), ("/root/scan", GOOD), ("notes.txt", b"hi"), ("a.pdf", BAD)]

pytestmark = pytest.mark.filterwarnings("ignore:Duplicate name")


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", method) as archive:
        for name, data in members:
            archive.writestr(name, data)
    return buffer.getvalue()


def tarred(members, compression=""):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode=f"w:{compression}") as archive:
        for name, data in members:
            header = tarfile.TarInfo(name)
            header.size = len(data)
            archive.addfile(header, io.BytesIO(data))
    return buffer.getvalue()


def tar_header(kind, size):
    header = tarfile.TarInfo("odd")
    header.type, header.size = kind, size
    return header.tobuf(tarfile.GNU_FORMAT)


def test_pdfs_are_found_by_content_as_well_as_by_ending(pdfvet, write, statuses):
    write({"scan": GOOD, "mail.bin": b"From: me\n\n" + GOOD, "empty.pdf": b"", "._a.pdf": b"\0\5\x16\7"})
    write({"howto.txt": b"A PDF starts with %PDF-1.7\n", "a.docx": zipped([("a.pdf", GOOD)], zipfile.ZIP_STORED)})
    out = pdfvet("audit", ".", *STORE)[1]
    assert set(statuses()) == {"./scan", "./mail.bin", "./empty.pdf"}
    assert "3 files passed over as not PDF" in out


@pytest.mark.skipif(sys.platform != "linux", reason="needs links, pipes and names that are not Unicode")
def test_odd_things_in_a_folder(pdfvet, write, statuses):
    write({os.fsdecode(b"in/caf\xe9.pdf"): GOOD})
    os.symlink("..", "in/loop")
    os.symlink("gone", "in/lost.pdf")
    os.symlink("gone", "in/stray")
    os.mkfifo("in/pipe.pdf")
    pdfvet("audit", "in", *STORE)
    assert "checked 1 file," in pdfvet("audit", "in", *STORE)[2]
    assert statuses() == {"in/caf\\udce9.pdf": "pass", "in/lost.pdf": "cannot read the file: No such file or directory"}


@pytest.mark.parametrize(
    "listing",
    [
        "größe 1.pdf\nsub\n".encode(),
        '# from the catalogue\r\n"größe 1.pdf"\r\n\r\n  sub  '.encode("utf-8-sig"),
        "größe 1.pdf\r\nsub\r\n".encode("utf-16"),
        "größe 1.pdf\0sub\0".encode(),
    ],
)
def test_a_list_of_paths_as_people_save_it(pdfvet, write, statuses, monkeypatch, listing):
    write({"größe 1.pdf": GOOD, "sub/b.pdf": BAD, "unlisted.pdf": GOOD, "list.txt": listing})
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(listing)))
    for source in ("-", "list.txt"):
        assert pdfvet("audit", "--paths-from", source, *STORE)[0] == 1
        assert statuses() == {"größe 1.pdf": "pass", "sub/b.pdf": "fail"}


def test_a_list_works_under_an_ascii_locale(write, start):
    write({"größe.pdf": GOOD, "list.txt": "größe.pdf".encode()})
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert start("audit", "--paths-from", "list.txt", *STORE, env=os.environ | locale).wait() == 0


def test_a_list_in_a_code_page_is_refused_and_a_missing_path_is_undecided(pdfvet, write, statuses):
    write({"größe.pdf": GOOD, "old.txt": "a.pdf\ngröße.pdf".encode("cp1252"), "list.txt": b"gone.pdf"})
    assert "old.txt:2: this is not UTF-8" in pdfvet("audit", "--paths-from", "old.txt", *STORE)[2]
    assert pdfvet("audit", "--paths-from", "list.txt", *STORE)[0] == 2
    assert statuses()["gone.pdf"].startswith("cannot read the file")


@pytest.mark.parametrize("name", ["box.zip", "box.tar", "box.tar.gz", "box.tar.bz2", "box.tar.xz"])
def test_members_are_checked_under_any_name_and_nothing_is_unpacked(pdfvet, write, statuses, tmp_path, name):
    write({f"in/{name}": zipped(MEMBERS) if "zip" in name else tarred(MEMBERS, name[8:])})
    pdfvet("audit", "in", *STORE)
    assert "checked 0 files" in pdfvet("audit", "in", *STORE)[2]
    inside = {"!/a.pdf": "pass", "!/../../up.pdf": "fail", "!//root/scan": "pass", "!2/a.pdf": "fail"}
    assert statuses() == {f"in/{name}{member}": status for member, status in inside.items()}
    assert sorted(path.name for path in tmp_path.rglob("*")) == [name, "in", "s.db", "s.db-lock"]


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_a_named_archive_is_known_by_content_and_a_changed_member_is_seen(pdfvet, write, statuses, pack):
    for date, (data, status) in enumerate([(GOOD, "pass"), (BAD, "fail")]):
        write({"delivery": pack([("a.pdf", data), ("b.pdf", GOOD)])})
        os.utime("delivery", (date, date))
        err = pdfvet("audit", "delivery", *STORE)[2]
        assert statuses() == {"delivery!/a.pdf": status, "delivery!/b.pdf": "pass"}
    assert "checked 1 file," in err


@pytest.mark.parametrize("pack", [zipped, lambda members: tarred(members, "gz")])
def test_a_big_member_is_spooled_and_a_bomb_or_an_inner_archive_is_undecided(pdfvet, write, statuses, pack):
    big = Sample()
    big.add_stream("", bytes(18 << 20))
    write({"box": pack([("bomb.pdf", bytes(21 << 20)), ("big.pdf", big.build()), ("more.zip", zipped(MEMBERS))])})
    pdfvet("audit", "box", *STORE, "--limit", "unpacked_bytes=20000000")
    found = statuses()
    assert found["box!/big.pdf"] == "pass"
    assert "--limit unpacked_bytes=N" in found["box!/bomb.pdf"]
    assert "inside an archive" in found["box!/more.zip"]


def test_a_damaged_or_encrypted_zip_member_costs_only_itself(pdfvet, write, statuses):
    data = bytearray(zipped([("locked.pdf", GOOD), ("rotten.pdf", BAD), ("fine.pdf", GOOD)], zipfile.ZIP_STORED))
    data[data.index(b"PK\1\2") + 8] |= 1
    write({"a.zip": data.replace(b"/Count 2", b"/Count 3")})
    pdfvet("audit", "a.zip", *STORE)
    found = statuses()
    assert "encrypted" in found["a.zip!/locked.pdf"]
    assert "CRC" in found["a.zip!/rotten.pdf"]
    assert found["a.zip!/fine.pdf"] == "pass"


FIRST = tarred([("a.pdf", GOOD)])[: 512 + -(-len(GOOD) // 512) * 512]
DAMAGED = {
    "cut short": FIRST,
    "bad header": FIRST + b"x" * 512 + bytes(1024),
    "endless name": FIRST + tar_header(tarfile.GNUTYPE_LONGNAME, 1 << 40) + bytes(1024),
    "circle": FIRST + tar_header(tarfile.REGTYPE, -512) + bytes(1024),
    "bad checksum": gzip.compress(FIRST + bytes(1 << 16))[:-8] + bytes(8),
}


@pytest.mark.parametrize("damage", DAMAGED)
def test_a_damaged_tar_is_undecided_until_it_is_mended(pdfvet, write, statuses, damage):
    write({"a.tar": DAMAGED[damage]})
    assert pdfvet("audit", "a.tar", *STORE)[0] == 2
    assert statuses()["a.tar!/a.pdf"] == "pass"
    assert statuses()["a.tar"].startswith("cannot read the whole archive")
    Path("a.tar").write_bytes(FIRST + bytes(1024))
    assert pdfvet("audit", "a.tar", *STORE)[0] == 0
