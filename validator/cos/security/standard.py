"""The standard, password-based security handler, revisions 2 to 6 (ISO 32000-2, 7.6.4)."""

import hashlib
from collections.abc import Callable

from validator.cos.security.access import Access, Role
from validator.cos.security.ciphers import aes_blocks, md5, rc4
from validator.cos.security.passwords import spellings
from validator.cos.security.settings import AES_256, Settings
from validator.errors import LockedError

REVISIONS = range(2, 7)
SEAL_MARK = b"adb"
_PADDING = bytes.fromhex("28BF4E5E4E758A4164004E56FFFA01082E2E00B6D0683E802F0CA9FE6453697A")


def entry_sizes(revision: int) -> dict[str, int]:
    """Return the size in bytes of each string that the revision keeps in the encryption dictionary."""
    return {"O": 48, "U": 48, "OE": 32, "UE": 32, "Perms": 16} if revision >= 5 else {"O": 32, "U": 32}


def unlock(settings: Settings, file_id: bytes, password: str | None) -> Access:
    """Open the file with the password or with none, as its owner if either allows it."""
    revision = settings.revision
    if revision is None:
        raise LockedError("no password can open the file: its encryption dictionary has no R")
    if revision not in REVISIONS:
        raise LockedError(f"the file is encrypted with an unknown revision ({revision}) of the standard handler")
    checker = _Sha2Checker(settings, revision) if revision >= 5 else _Md5Checker(settings, revision, file_id)
    given = spellings(password, revision) if password else []
    attempts: list[tuple[Role, Callable[[bytes], bytes | None], list[bytes]]] = [
        ("owner", checker.as_owner, [b"", *given]),
        ("anyone", checker.as_user, [b""]),
        ("user", checker.as_user, given),
    ]
    for role, attempt, candidates in attempts:
        for candidate in candidates:
            if key := attempt(candidate):
                return _access(settings, role, key)
    if password:
        raise LockedError("the file is encrypted, and the password given is neither its user nor its owner password")
    raise LockedError("the file is encrypted and needs a password; give it with --password or --password-file")


def _access(settings: Settings, role: Role, key: bytes) -> Access:
    keys = {crypt.name: key for crypt in settings.ciphers if crypt.method != AES_256 or len(key) == 32}
    flags, seal = settings.flags, None
    sealed = settings.dict.string("Perms") or b""
    if len(key) == 32 and len(sealed) >= 16:
        seal = aes_blocks(key, sealed[:16])
        if flags is not None and seal[9:12] == SEAL_MARK:
            flags &= int.from_bytes(seal[:4], "little")  # P can be edited without the key, so it grants no more
    return Access(role, keys, flags, seal)


def _entry(settings: Settings, key: str, size: int) -> bytes:
    value = settings.dict.string(key)
    if value is None or len(value) < size:
        raise LockedError(f"no password can open the file: {key} in its encryption dictionary is missing or too short")
    return value[:size]


class _Md5Checker:
    """Revisions 2 to 4: Algorithms 2 to 7."""

    def __init__(self, settings: Settings, revision: int, file_id: bytes) -> None:
        if settings.flags is None:
            raise LockedError("no password can open the file: its encryption dictionary has no P")
        self.revision, self.file_id = revision, file_id
        self.owner_entry = _entry(settings, "O", 32)
        self.user_entry = _entry(settings, "U", 32 if revision == 2 else 16)
        self.size = min(16, next((crypt.key_size for crypt in settings.ciphers), 16))
        self.salt = self.owner_entry + (settings.flags & 0xFFFFFFFF).to_bytes(4, "little") + file_id
        if revision >= 4 and not settings.encrypts_metadata:
            self.salt += b"\xff" * 4

    def as_user(self, password: bytes) -> bytes | None:
        key = self._stretch(md5((password + _PADDING)[:32] + self.salt), self.size)
        expected = _PADDING if self.revision == 2 else md5(_PADDING + self.file_id)
        return key if self._undo_rc4(key, self.user_entry) == expected else None

    def as_owner(self, password: bytes) -> bytes | None:
        # Algorithm 3 rehashes the whole digest; for short keys, many writers cut it as Algorithm 2 does.
        for kept in dict.fromkeys((16, self.size)):
            key = self._stretch(md5((password + _PADDING)[:32]), kept)
            if found := self.as_user(self._undo_rc4(key, self.owner_entry)):
                return found
        return None

    def _stretch(self, digest: bytes, kept: int) -> bytes:
        for _ in range(50 if self.revision >= 3 else 0):
            digest = md5(digest[:kept])
        return digest[: self.size]

    def _undo_rc4(self, key: bytes, data: bytes) -> bytes:
        for turn in range(20 if self.revision >= 3 else 1):
            data = rc4(bytes(byte ^ turn for byte in key), data)
        return data


class _Sha2Checker:
    """Revisions 5 and 6: Algorithms 2.A and 2.B."""

    def __init__(self, settings: Settings, revision: int) -> None:
        self.revision = revision
        self.entries = {
            key: _entry(settings, key, size) for key, size in entry_sizes(revision).items() if key != "Perms"
        }

    def as_user(self, password: bytes) -> bytes | None:
        return self._unwrap(password, self.entries["U"], self.entries["UE"], b"")

    def as_owner(self, password: bytes) -> bytes | None:
        return self._unwrap(password, self.entries["O"], self.entries["OE"], self.entries["U"])

    def _unwrap(self, password: bytes, check: bytes, wrapped_key: bytes, extra: bytes) -> bytes | None:
        if self._hash(password, check[32:40], extra) != check[:32]:
            return None
        return aes_blocks(self._hash(password, check[40:48], extra), wrapped_key)

    def _hash(self, password: bytes, salt: bytes, extra: bytes) -> bytes:
        from Crypto.Cipher import AES

        digest = hashlib.sha256(password + salt + extra).digest()
        rounds = 0
        while self.revision >= 6:
            mixed = AES.new(digest[:16], AES.MODE_CBC, digest[16:32]).encrypt((password + digest + extra) * 64)
            digest = hashlib.new(("sha256", "sha384", "sha512")[sum(mixed[:16]) % 3], mixed).digest()
            rounds += 1
            if rounds >= 64 and mixed[-1] <= rounds - 32:
                break
        return digest[:32]
