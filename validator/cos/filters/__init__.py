"""Stream filters (ISO 32000-1, 7.4), decoded in bounded pieces."""

from validator.cos.filters.chain import IMAGE_CODECS, decode
from validator.cos.filters.pieces import HARMLESS_FAULTS

__all__ = ["HARMLESS_FAULTS", "IMAGE_CODECS", "decode"]
