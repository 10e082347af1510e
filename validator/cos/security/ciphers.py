"""RC4 and AES as PDF applies them to strings and streams (ISO 32000-2, 7.6.3)."""

from collections.abc import Iterable, Iterator
from hashlib import md5 as _md5

from validator.cos.security.settings import AES_128, AES_256, CryptFilter

BLOCK = 16


def md5(data: bytes) -> bytes:
    return _md5(data, usedforsecurity=False).digest()


def rc4(key: bytes, data: bytes) -> bytes:
    from Crypto.Cipher import ARC4

    return ARC4.new(key).decrypt(data)


def aes_blocks(key: bytes, data: bytes, vector: bytes = bytes(BLOCK)) -> bytes:
    """Decrypt whole blocks in CBC mode, leaving any padding on."""
    from Crypto.Cipher import AES

    return AES.new(key, AES.MODE_CBC, vector).decrypt(data)


def object_key(crypt: CryptFilter, file_key: bytes, number: int, generation: int) -> bytes:
    """Algorithm 1. AES-256 uses the file's key as it is."""
    if crypt.method == AES_256:
        return file_key
    seed = file_key + (number & 0xFFFFFF).to_bytes(3, "little") + (generation & 0xFFFF).to_bytes(2, "little")
    if crypt.method == AES_128:
        return md5(seed + b"sAlT")
    return md5(seed)[: len(seed)]


def padding_size(data: bytes) -> int:
    """Return how many bytes of PKCS#5 padding end the data, or 0 if it has none."""
    size = data[-1] if data else 0
    return size if 0 < size <= BLOCK and data.endswith(data[-1:] * size) else 0


def decrypt(crypt: CryptFilter, key: bytes, pieces: Iterable[bytes]) -> Iterator[bytes]:
    """Yield the data decrypted. A partial AES block is dropped, and wrong padding is left on."""
    if not crypt.is_aes:
        from Crypto.Cipher import ARC4

        yield from map(ARC4.new(key).decrypt, pieces)
        return
    held = last = b""
    for piece in pieces:
        held += piece
        whole = len(held) - len(held) % BLOCK
        if whole > BLOCK:
            plain = last + aes_blocks(key, held[BLOCK:whole], held[:BLOCK])
            held, last = held[whole - BLOCK :], plain[-BLOCK:]
            yield plain[:-BLOCK]
    yield last[: BLOCK - padding_size(last)]
