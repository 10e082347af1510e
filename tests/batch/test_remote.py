import io
import os
import re
import subprocess
import zipfile

import pytest

from corpus.builder import Sample
from validator.batch.entries import without_secrets

GOOD = Sample().build()
BAD = GOOD.replace(b"/Count 1", b"/Count 2")
PAGE = 5


@pytest.fixture
def bucket(start, trap, eventually, monkeypatch, tmp_path):
    """A client of an S3 server on loopback, whose listing pages are short. It has the bucket `vault`."""
    boto3 = pytest.importorskip("boto3")
    pytest.importorskip("s3fs")
    for name in [name for name in os.environ if re.match(r"AWS_|FSSPEC_|.*_proxy", name, re.IGNORECASE)]:
        monkeypatch.delenv(name)
    settings = {"ACCESS_KEY_ID": "test", "SECRET_ACCESS_KEY": "test", "DEFAULT_REGION": "us-east-1"}
    settings |= {"EC2_METADATA_DISABLED": "true", "CONFIG_FILE": os.devnull, "SHARED_CREDENTIALS_FILE": os.devnull}
    for name, value in settings.items():
        monkeypatch.setenv(f"AWS_{name}", value)
    monkeypatch.setenv("MOTO_S3_DEFAULT_MAX_KEYS", str(PAGE))
    log = tmp_path / "moto.log"
    with log.open("wb") as output:
        start("-H", "127.0.0.1", "-p", 0, module="moto.server", stderr=output)
    endpoint = eventually(lambda: re.search(r"(http://127.0.0.1:\d+)\s", log.read_text()))[1]
    monkeypatch.setenv("AWS_ENDPOINT_URL", endpoint)
    monkeypatch.setenv("FSSPEC_S3_ENDPOINT_URL", endpoint)
    client = boto3.Session().client("s3", endpoint_url=endpoint)
    client.create_bucket(Bucket="vault")
    return client


def test_s3_with_more_keys_than_one_listing_page(bucket, start, statuses):
    def audit():
        command = start("audit", "s3://vault/in", "--store", "s.db", "-j", 1, stderr=subprocess.PIPE, text=True)
        return command.communicate()[1]

    with zipfile.ZipFile(box := io.BytesIO(), "w") as archive:
        archive.writestr("z.pdf", BAD)
    pdfs = {f"in/{number}.pdf": GOOD for number in range(2 * PAGE)} | {"in/deep/größe *1": GOOD}
    for key, data in (pdfs | {"in/box.zip": box.getvalue(), "in/deep/": b"", "inner.pdf": BAD}).items():
        bucket.put_object(Bucket="vault", Key=key, Body=data)
    assert bucket.list_objects_v2(Bucket="vault", Prefix="in/")["IsTruncated"]
    assert "checked 12 files" in audit()
    assert statuses() == {f"s3://vault/{key}": "pass" for key in pdfs} | {"s3://vault/in/box.zip!/z.pdf": "fail"}
    bucket.put_object(Bucket="vault", Key="in/0.pdf", Body=BAD)
    assert "checked 1 file," in audit()
    assert statuses()["s3://vault/in/0.pdf"] == "fail"


def test_any_other_file_system_is_walked(pdfvet, write, statuses, tmp_path):
    pytest.importorskip("fsspec")
    write({"in/a.pdf": GOOD, "in/sub/b": BAD})
    url = f"file://{tmp_path.as_posix()}/in"
    pdfvet("audit", f"{url}/", "--store", "s.db")
    assert "checked 0 files" in pdfvet("audit", f"{url}/a.pdf", "--store", "s.db")[2]
    assert statuses() == {f"{url}/a.pdf": "pass", f"{url}/sub/b": "fail"}
    assert f"cannot open {url}/typo" in pdfvet("audit", f"{url}/typo", "--store", "s.db")[2]


@pytest.mark.parametrize(
    ("url", "shown"),
    [
        ("ftp://me:p@ss@files.example/a.pdf", "ftp://me@files.example/a.pdf"),
        ("https://token@files.example:8/a@b.pdf", "https://files.example:8/a@b.pdf"),
        ("https://files.example/get?id=7&X-Amz-Signature=abc", "https://files.example/get?id=7&X-Amz-Signature="),
    ],
)
def test_a_url_is_stored_without_its_secrets(url, shown):
    assert without_secrets(url) == shown
