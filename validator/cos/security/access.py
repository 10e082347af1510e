"""What a security handler hands back."""

from typing import Literal, NamedTuple

Role = Literal["owner", "user", "anyone", "recipient"]


class Access(NamedTuple):
    """The keys that the credentials unlock."""

    role: Role
    """`anyone` if the user password is empty."""
    keys: dict[str, bytes]
    """By the name of the crypt filter."""
    flags: int | None
    """The permission bits, as far as the handler can vouch for them."""
    seal: bytes | None = None
    """The Perms entry, decrypted."""

    def __repr__(self) -> str:
        return f"Access({self.role})"
