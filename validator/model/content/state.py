"""The graphics state (ISO 32000-1, 8.4) and the text state (9.3), as immutable values."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from validator.faults import Box
from validator.grammar.objects import Dict, Object

if TYPE_CHECKING:
    from validator.model.colour.spaces import ColourSpace

Matrix = tuple[float, float, float, float, float, float]
IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)
OPAQUE_MODES = ("Normal", "Compatible")


class Space:
    """A colour space as content selects it. Pages and forms that agree on their default spaces share one `Space`."""

    __slots__ = ("components", "family", "initial_colour", "resources", "value")

    def __init__(self, value: Object, known: ColourSpace | None, resources: Dict | None) -> None:
        self.value = value
        """A family's name or a colour space array; never a resource name or a reference."""
        self.family = known.family if known else None
        """Before any default space is applied. None if `value` is no colour space."""
        self.components = known.components if known else None
        """The numbers in one colour; for Pattern, those of the underlying space. None if unknown."""
        self.initial_colour = known.initial_colour if known else ()
        self.resources = resources
        """Where DefaultGray, DefaultRGB and DefaultCMYK come from: the stream's own resources, else the page's."""

    def __repr__(self) -> str:
        return f"Space({self.family})"


class Colour(NamedTuple):
    """The current colour for filling or for stroking."""

    space: Space | None
    """None where the space is not defined."""
    components: tuple[float, ...] = ()
    """Filled in by `paints` only."""
    pattern: Dict | None = None


class GraphicsState(NamedTuple):
    """Everything that `q` saves. The fields from `ctm` on are kept up by `paints` only."""

    fill: Colour
    stroke: Colour
    is_colour_fixed: bool = False
    """Inside a `d1` glyph or an uncoloured pattern, where colour operators are ignored (8.6.8)."""
    fill_overprint: bool = False
    stroke_overprint: bool = False
    overprint_mode: int = 0
    fill_alpha: float = 1.0
    stroke_alpha: float = 1.0
    blend_mode: str = "Normal"
    soft_mask: Dict | None = None
    group: Dict | None = None
    """The attributes of the innermost transparency group form that states a colour space. None: the page's group."""
    shapes_mask: bool = False
    """Inside the group of a soft mask, at any depth."""
    font: Dict | None = None
    has_font: bool = False
    """Whether a font was set, even one that the resources lack."""
    render_mode: int = 0
    ctm: Matrix = IDENTITY
    """From the current user space to the page's default user space."""
    clip: Box | None = None
    """The bounds of the clipping path in default user space; None if nothing clips. No area: all is clipped away."""
    line_width: float = 1.0
    font_size: float = 0.0
    character_spacing: float = 0.0
    word_spacing: float = 0.0
    horizontal_scale: float = 1.0
    leading: float = 0.0
    rise: float = 0.0


def with_parameters(state: GraphicsState, parameters: Dict) -> GraphicsState:
    """Return the state after `gs` (Table 58). An entry of the wrong type changes nothing."""
    stroke_overprint, fill_overprint = parameters.boolean("OP"), parameters.boolean("op")
    blend_modes = [mode for mode in parameters.one_or_many("BM") if type(mode) is str]
    given: dict[str, Any] = {
        "stroke_overprint": stroke_overprint,
        "fill_overprint": stroke_overprint if fill_overprint is None else fill_overprint,
        "overprint_mode": parameters.integer("OPM"),
        "fill_alpha": parameters.number("ca"),
        "stroke_alpha": parameters.number("CA"),
        "blend_mode": blend_modes[0] if blend_modes else None,
    }
    changes = {field: value for field, value in given.items() if value is not None}
    if parameters.has("SMask"):
        changes["soft_mask"] = parameters.dictionary("SMask")
    if font := parameters.array("Font"):
        changes.update(font=font[0] if isinstance(font[0], Dict) else None, has_font=True)
    return state._replace(**changes)


def transparency_group(form: Dict) -> Dict | None:
    """Return a form's group attributes, if it is a transparency group."""
    group = form.dictionary("Group")
    return group if group is not None and group.name("S") == "Transparency" else None


def entering_form(state: GraphicsState, form: Dict) -> GraphicsState:
    """Return the state that a form inherits. A group is composited as a whole, and so starts opaque (11.6.6)."""
    group = transparency_group(form)
    if group is None:
        return state
    blending = group if group.has("CS") else state.group
    return state._replace(fill_alpha=1.0, stroke_alpha=1.0, blend_mode="Normal", soft_mask=None, group=blending)
