"""Which paints reach the plates: none in a hidden layer, processing step, soft mask or screen-only annotation."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from validator.cos.text import name_text, text_at
from validator.grammar.objects import Dict
from validator.model.interactive.optional_content import Layer, is_visible
from validator.model.subject import fact

if TYPE_CHECKING:
    from validator.model.content.paints import Paint
    from validator.model.document import Document

_STEP_KEY = "GTS_Metadata"


class ProcessingStep(Layer):
    """A layer that holds a die line, a varnish or another step that is not printed artwork (ISO 19593-1)."""

    @classmethod
    def find(cls, document: Document) -> Iterator[ProcessingStep]:
        return (cls(document, layer.dict) for layer in Layer.find(document) if _is_step(layer.dict))

    @fact
    def step_group(self) -> str | None:
        """Its GTS_ProcStepsGroup, such as Structural."""
        return self._stated("GTS_ProcStepsGroup")

    @fact
    def step_type(self) -> str | None:
        """Its GTS_ProcStepsType, such as Cutting."""
        return self._stated("GTS_ProcStepsType")

    def _stated(self, key: str) -> str | None:
        metadata = self.dict.dictionary(_STEP_KEY) or Dict()
        name = metadata.name(key)
        return name_text(name) if name else text_at(metadata, key)


def _is_step(layer: Dict) -> bool:
    return layer.dictionary(_STEP_KEY) is not None


class Visibility:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._has_layers = document.catalog.has("OCProperties")
        self._controls: dict[Dict | None, bool] = {None: True}

    def prints(self, paint: Paint) -> bool:
        """Tell whether nothing around the paint keeps it off the plates. Its own colour and opacity still may."""
        if paint.within == "soft mask" or paint.is_faded_out:
            return False
        if paint.annotation is not None and not self._prints_annotation(paint.annotation):
            return False
        if not self._has_layers:
            return True
        holders = (*paint.forms, paint.source, paint.annotation)
        controls = [holder.dictionary("OC") for holder in holders if holder is not None]
        controls += [mark.properties for mark in paint.marks if mark.tag == "OC"]
        return all(map(self.prints_layer, controls))

    def _prints_annotation(self, annotation: Dict) -> bool:
        from validator.model.interactive.annotations import page_annotations

        known = page_annotations(self._document).get(annotation)
        return known is not None and known.is_printed

    def prints_layer(self, control: Dict | None) -> bool:
        if control is not None and control not in self._controls:
            layers = control.dictionaries("OCGs") or [control]
            self._controls[control] = is_visible(self._document, control, "Print") and not all(map(_is_step, layers))
        return self._controls[control]
