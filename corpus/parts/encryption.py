"""Encrypts a sample with pikepdf, a writer that shares no code with pdfvet."""

import io
import re
from typing import Any

from corpus.builder import Sample
from corpus.parts.updates import append_update, object_source


def encrypted(data: bytes, revision: int, *, compact: bool = False, **options: Any) -> bytes:
    """`options` are those of `pikepdf.Encryption`, with `allow` as a mapping. `compact` writes object streams."""
    import pikepdf

    settings = {"owner": "owner", "user": "", "aes": revision >= 4, "metadata": revision >= 4} | options
    settings["allow"] = pikepdf.Permissions(**options.get("allow", {}))
    mode = pikepdf.ObjectStreamMode.generate if compact else pikepdf.ObjectStreamMode.disable
    output = io.BytesIO()
    with pikepdf.open(io.BytesIO(data)) as pdf:
        encryption = pikepdf.Encryption(R=revision, **settings)  # type: ignore[arg-type]
        pdf.save(output, encryption=encryption, object_stream_mode=mode, fix_metadata_version=False)
    return output.getvalue()


def encrypt(pdf: Sample, revision: int = 6, **options: Any) -> None:
    pdf.edit(lambda data: encrypted(data, revision, **options))


def with_encrypt_entry(data: bytes, pattern: bytes, replacement: bytes) -> bytes:
    """Return the file with an update that changes its encryption dictionary."""
    number = int(re.findall(rb"/Encrypt (\d+)", data)[-1])
    changed, count = re.subn(pattern, replacement, object_source(data, number))
    if not count:
        raise ValueError(f"the encryption dictionary does not hold {pattern!r}")
    return append_update(data, {number: changed})
