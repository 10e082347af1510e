"""Every bound on the work that an untrusted file can cause. Each is set above real use."""

from collections.abc import Mapping
from typing import NamedTuple

from validator.errors import LimitError, UsageError
from validator.phrases import did_you_mean

MIB = 1 << 20


class Limits(NamedTuple):
    """The bounds of one run. `--limit NAME=N` changes one."""

    nesting: int = 256
    """Arrays, dictionaries, colour spaces, functions or XML elements inside one another."""
    objects: int = 16_000_000
    """Cross-reference entries in one file."""
    faults: int = 100_000
    """Syntax faults that one parser recovers from before it gives up."""
    repair_steps: int = 500_000
    """Tokens of malformed objects and operations in one file, and one more for each 32 bytes of the file."""
    decoded_bytes: int = 256 * MIB
    """Decoded size of all the streams of one file, on top of 1,500 times its size, which Flate alone cannot reach."""
    content_bytes: int = 32 * MIB
    """Decoded size of all the content streams of one file, on top of 100 times its size."""
    parsed_bytes: int = 8 * MIB
    """The same for object and cross-reference streams, XML, CMaps, and the data between two filters."""
    stream_bytes: int = 4096 * MIB
    """Decoded size of one stream that is read in pieces."""
    buffer_bytes: int = 512 * MIB
    """Decoded size of one stream that must be held whole, such as a font program or the bitmaps of a JBIG2 image."""
    postscript_bytes: int = 8 * MIB
    """Decoded size of one CMap or Type 1 font program."""
    calculator_bytes: int = 1 * MIB
    """Decoded size of one PostScript calculator function."""
    codespace_ranges: int = 1000
    """Codespace ranges in one CMap."""
    operations: int = 4_000_000
    """Operations in one file, on top of 100 for each of its bytes. A run of path or text operators counts once.
    Decoding JBIG2 counts too."""
    marked_sequences: int = 4_000_000
    """Marked-content sequences in one file."""
    saved_states: int = 100_000
    """Open `q` operators or marked-content sequences."""
    form_depth: int = 64
    """Forms, patterns, glyphs and soft masks that draw one another."""
    form_runs: int = 100_000
    """Times that a form, pattern or glyph is interpreted in one file, on top of once for each of its bytes."""
    form_draws: int = 1_000_000_000
    """Forms and images that a viewer has to draw for one page, with all that those draw."""
    glyph_steps: int = 100_000
    """Operators run for one glyph of a font program."""
    function_inputs: int = 16
    """Inputs that a sampled function, or colorants that a mesh, interpolates between. The work doubles with each."""
    header_fields: int = 100_000
    """Fields in the header of one JPEG, JPEG 2000 or JBIG2 image."""
    image_pixels: int = 500_000_000
    """Pixels of one image that is decoded."""
    render_pixels: int = 64_000_000
    """Pixels of one rendered page. A larger page is scaled down."""
    render_seconds: int = 120
    """Time to render one page."""
    render_bytes: int = 4096 * MIB
    """Memory of one rendering process, on systems that can cap it."""
    table_cells: int = 10_000_000
    """Slots in the grid of one tagged table."""
    attachment_depth: int = 4
    """PDFs embedded in one another that are checked in turn."""
    check_seconds: int = 900
    """Time to check one file in a worker. `check` of a single file has a worker only if this or the next is set."""
    check_bytes: int = 4096 * MIB
    """Memory to check one file in a worker."""
    unpacked_bytes: int = 4096 * MIB
    """Size of one file that an audit takes out of an archive, or fetches from a URL."""
    attachments: int = 2000
    """Embedded PDFs that are checked for one file, at all depths together."""

    def exceeded(self, name: str, what: str) -> LimitError:
        """Return the error to raise when `what` is over the limit called `name`."""
        return LimitError(name, getattr(self, name), what)


DEFAULT_LIMITS = Limits()

GROWTH_PER_FILE_BYTE = {
    "decoded_bytes": 1500,
    "content_bytes": 100,
    "parsed_bytes": 100,
    "repair_steps": 1 / 32,
    "operations": 100,
    "form_runs": 1,
}
"""The limits on a file as a whole grow with its size, so a big file passes where a small bomb does not.

These rates go with the default limits, and change in proportion to them.
"""


def limits_with(changes: Mapping[str, int]) -> Limits:
    """Return the default limits with some changed."""
    for name, value in changes.items():
        if name not in Limits._fields:
            raise UsageError(f"there is no limit {name}{did_you_mean(name, Limits._fields)}")
        if type(value) is not int or value < 1:
            raise UsageError(f"the limit {name} must be a whole number above 0, not {value!r}")
    return DEFAULT_LIMITS._replace(**changes)
