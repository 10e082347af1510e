"""How much data a stream holds."""

from validator.cos.stream import Stream


def sound_size(stream: object) -> int | None:
    """Return the decoded size, reading the data only if nothing has yet.

    The answer is None where the size says nothing: the data is in another file, or a filter has reported damage.
    """
    if type(stream) is not Stream or stream.has("F"):
        return None
    size = sum(map(len, stream.pieces())) if stream.decoded_size is None else stream.decoded_size
    return None if stream.is_damaged else size
