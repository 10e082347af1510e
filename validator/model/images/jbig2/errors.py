"""The two ways in which decoding stops, besides a limit."""


class Jbig2Error(Exception):
    """The data is damaged. The message says how."""


class UnreadFeatureError(Exception):
    """The data uses a part of JBIG2 that is not read. The message names it."""
