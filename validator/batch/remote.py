"""Lists files behind a URL, through fsspec."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from validator.batch.entries import Container, Entry, Origin, describe, without_secrets
from validator.errors import UsageError

_STAMP_KEYS = ("LastModified", "last_modified", "Last-Modified", "mtime", "updated", "modify", "ETag", "etag")


@lru_cache(maxsize=16)
def file_system(url: str) -> tuple[Any, str]:
    """Return the file system, and the URL's path in it. fsspec's own settings give endpoints and credentials."""
    from fsspec.core import url_to_fs

    system, path = url_to_fs(url)
    system.dircache.use_listings_cache = False  # it would come to hold the whole archive's names
    return system, path


def probe(url: str) -> None:
    """Raise `UsageError` unless something can be found at the URL."""
    try:
        next(_files(url), None)
    except ImportError as error:
        advice = "pdfvet[s3]" if url.startswith("s3") or error.name == "fsspec" else None
        cause = f"install the extra {advice}" if advice else describe(error)
        raise UsageError(f"cannot open {without_secrets(url)}: {cause}") from None
    except Exception as error:  # noqa: BLE001 - each file system has errors of its own
        raise UsageError(f"cannot open {without_secrets(url)}: {describe(error)}") from None


def entries(url: str) -> Iterator[Entry | Container]:
    shown = without_secrets(url)
    first, separator, chain = shown.partition("::")
    try:
        yield Container(shown.rstrip("/"))
        root = file_system(url)[1].strip("/")
        for details in _files(url):
            below = details["name"].lstrip("/").removeprefix(root).removeprefix("/")
            name = f"{first.removesuffix('/')}/{below}{separator}{chain}" if below else shown
            modified = " ".join(str(details[key]) for key in _STAMP_KEYS if details.get(key))
            yield Entry(name, name, details.get("size"), modified or None, Origin(details["name"], url))
    except Exception as error:  # noqa: BLE001 - each file system has errors of its own
        yield Entry(shown.rstrip("/"), shown, problem=f"cannot list the URL: {describe(error)}", hides_files=True)


def _files(url: str) -> Iterator[dict[str, Any]]:
    system, root = file_system(url)
    details = system.info(root)
    if details["type"] != "directory":  # a web page is a file too, so its links are never followed
        yield details | {"name": root}
    elif hasattr(system, "call_s3"):
        yield from _keys(system, root)
    else:
        for _, _, files in system.walk(root, detail=True, on_error="raise"):
            yield from files.values()


def _keys(system: Any, root: str) -> Iterator[dict[str, Any]]:
    """Page through S3 here, since `find` and `ls` gather every key before they return one."""
    bucket, _, prefix = root.rstrip("/").partition("/")
    query = {"Bucket": bucket, "Prefix": f"{prefix}/" if prefix else "", **system.req_kw}
    while True:
        page = system.call_s3("list_objects_v2", **query)
        for found in page.get("Contents", ()):
            if not found["Key"].endswith("/"):
                yield found | {"name": f"{bucket}/{found['Key']}", "size": found["Size"]}
        if not page.get("IsTruncated"):
            return
        query["ContinuationToken"] = page["NextContinuationToken"]
