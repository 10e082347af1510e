"""The public-key security handlers: adbe.pkcs7.s3, s4 and s5 (ISO 32000-2, 7.6.5)."""

import hashlib
from typing import Any

from asn1crypto import cms
from Crypto.Cipher import PKCS1_OAEP, PKCS1_v1_5
from Crypto.Signature.pss import MGF1

from validator.cos.security.access import Access
from validator.cos.security.asn1 import MALFORMED, UnsupportedError, decipher, hash_module, names_certificate
from validator.cos.security.pkcs12 import Identity, read_identities
from validator.cos.security.settings import AES_256, Settings
from validator.errors import LockedError

_SEED_SIZE = 20
_ALLOWS_EVERYTHING = 1 << 1


def unlock(settings: Settings, key_file: bytes, password: str) -> Access:
    """Derive the key of each crypt filter that lists the key's holder as a recipient."""
    identities = read_identities(key_file, password)
    keys, flags = {}, None
    for crypt in settings.ciphers:
        holder = settings.definitions.dictionary(crypt.name) or settings.dict
        envelopes = [item for item in holder.one_or_many("Recipients") if type(item) is bytes]
        content = next(filter(None, (_open(envelope, identities) for envelope in envelopes)), None)
        if content is None:
            continue
        material = content[:_SEED_SIZE] + b"".join(envelopes)
        if crypt in (settings.streams, settings.strings) and not settings.encrypts_metadata:
            material += b"\xff" * 4
        digest = hashlib.new("sha256" if crypt.method == AES_256 else "sha1", material).digest()
        keys[crypt.name] = digest[: crypt.key_size]
        if flags is None and len(content) >= _SEED_SIZE + 4:
            # High byte first, as ISO 32000-2 and writers have it; ISO 32000-1 says the opposite.
            flags = int.from_bytes(content[_SEED_SIZE : _SEED_SIZE + 4])
    if not keys:
        raise LockedError("the file is encrypted for other recipients than the holder of the key given")
    if flags is None:
        flags = settings.flags
    return Access("recipient", keys, -1 if flags is not None and flags & _ALLOWS_EVERYTHING else flags)


def _open(envelope: bytes, identities: list[Identity]) -> bytes | None:
    """Return the seed and permissions, or None if the envelope is addressed to others."""
    try:
        enveloped = cms.ContentInfo.load(envelope)["content"]
        for recipient in (choice.chosen for choice in enveloped["recipient_infos"] if choice.name == "ktri"):
            for identity in identities:
                if names_certificate(recipient["rid"], identity.certificate):
                    info = enveloped["encrypted_content_info"]
                    key = _unwrap(recipient, identity)
                    return decipher(info["content_encryption_algorithm"], key, info["encrypted_content"].native)
    except UnsupportedError as error:
        raise LockedError(f"the file's key is protected with {error}, which pdfvet does not support") from None
    except MALFORMED:
        raise LockedError("the file's list of recipients is damaged, so no key can open it") from None
    return None


def _unwrap(recipient: Any, identity: Identity) -> bytes:
    algorithm, wrapped = recipient["key_encryption_algorithm"], recipient["encrypted_key"].native
    name = algorithm["algorithm"].native
    if name == "rsaes_pkcs1v15":
        return PKCS1_v1_5.new(identity.key).decrypt(wrapped, b"")
    if name != "rsaes_oaep":
        raise UnsupportedError(name)
    parameters = algorithm["parameters"]
    label_hash = hash_module(parameters["hash_algorithm"]["algorithm"].native)
    mask_hash = hash_module(parameters["mask_gen_algorithm"]["parameters"]["algorithm"].native)
    return PKCS1_OAEP.new(identity.key, label_hash, lambda seed, size: MGF1(seed, size, mask_hash)).decrypt(wrapped)
