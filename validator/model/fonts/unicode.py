"""A font's ToUnicode entry (ISO 32000-1, 9.10.3)."""

from validator.model.fonts import adobe
from validator.model.fonts.cmap_streams import stream_chain
from validator.model.fonts.font import Font, Meaning


class ToUnicode:
    """Maps character codes to text."""

    def __init__(self, font: Font) -> None:
        self._streams = stream_chain(font, "ToUnicode")
        # The name is no valid value here, but readers take it to mean that the codes are Unicode.
        self._is_identity = font.dict.name("ToUnicode") in ("Identity-H", "Identity-V")

    def meaning(self, code: int) -> Meaning | None:
        if self._is_identity and code <= 0xFFFF:
            return Meaning(_text(code.to_bytes(2), 0), "ToUnicode")
        for stream in self._streams:
            found = stream.targets.find(code)
            if found is None:
                continue
            target, step = found
            # A range is defined only while its last byte alone changes, though most readers count on.
            is_binding = step <= code & 0xFF and not stream.lacks_entries and stream.announces(code)
            source = "ToUnicode" if is_binding else "convention"
            if type(target) is list:
                if step >= len(target):
                    continue
                target, step = target[step], 0
            if type(target) is str:
                return Meaning(adobe.glyph_list().get(target) or adobe.conventional_text(target), source)
            return Meaning(_text(target, step), source)
        return None


def _text(target: bytes, step: int) -> str:
    if len(target) == 1:
        target = b"\0" + target
    if step and target:
        target = target[:-2] + ((int.from_bytes(target[-2:]) + step) & 0xFFFF).to_bytes(2)
    return target.decode("utf-16-be", "replace")
