"""Reads the RDF/XML forms that XMP allows into XMP's data model (ISO 16684-1, clauses 6 and 7)."""

from __future__ import annotations

import re

from validator.faults import Quoted
from validator.limits import Limits
from validator.model.metadata.xml import Element
from validator.model.subject import Facts, fact

RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
ARRAYS = ("Bag", "Seq", "Alt")
DEFAULT_LANGUAGE = "x-default"

_ID, _NODE_ID, _ABOUT, _RESOURCE = f"{RDF}ID", f"{RDF}nodeID", f"{RDF}about", f"{RDF}resource"
_DATATYPE, _PARSE_TYPE, _VALUE, _ITEM = f"{RDF}datatype", f"{RDF}parseType", f"{RDF}value", f"{RDF}li"
_DESCRIPTION = f"{RDF}Description"
_WITHDRAWN = {f"{RDF}aboutEach", f"{RDF}aboutEachPrefix", f"{RDF}bagID"}
_SYNTAX_TERMS = {f"{RDF}RDF", _ID, _NODE_ID, _ABOUT, _RESOURCE, _DATATYPE, _PARSE_TYPE, *_WITHDRAWN}
# Early writers left these two without a prefix, which RDF still accepts (RDF/XML Syntax, 6.1.4).
_UNPREFIXED = {"about": _ABOUT, "ID": _ID}
_EARLY_DUBLIN_CORE = {"http://purl.org/dc/1.1/": "http://purl.org/dc/elements/1.1/"}
# Change notes that Acrobat 5 left in packets; they are not properties.
_CHANGE_NOTES = "{http://ns.adobe.com/iX/1.0/}changes"


class RdfError(Exception):
    """The XML is not RDF of the kind that XMP allows. The message says why, in words for the user."""


class XmpValue(Facts):
    """A property, a field of a structure, or an item of an array."""

    namespace: str
    """The namespace of its name."""
    local_name: str
    """Its name without the prefix."""
    prefix: str | None
    """The prefix that it is written with."""
    form: str
    """text, structure, Bag, Seq or Alt."""
    text: str | None
    """Its value, if that is text."""
    language: str | None
    """Its xml:lang."""
    items: list[XmpValue]
    """The items of an array."""

    def __init__(self, tag: str, prefix: str | None, text: str | None = None) -> None:
        namespace, _, self.local_name = tag[1:].rpartition("}")
        self.namespace = _EARLY_DUBLIN_CORE.get(namespace, namespace)
        self.prefix = prefix
        self.form = "structure" if text is None else "text"
        self.text = None if text is None else Quoted(text)
        self.language = None
        self.items = []
        self.fields: dict[tuple[str, str], XmpValue] = {}

    @fact
    def name(self) -> str:
        """Its name as written, such as dc:title."""
        return f"{self.prefix}:{self.local_name}" if self.prefix else self.local_name

    @fact
    def default_text(self) -> str | None:
        """Its text; of an array, that of the x-default item, or else of the first."""
        for item in self.items:
            if (item.language or "").lower() == DEFAULT_LANGUAGE:
                return item.text
        return self.items[0].text if self.items else self.text

    @fact
    def integer(self) -> int | None:
        """Its text as a whole number, if it is one."""
        return int(self.text) if self.text and re.fullmatch(r"[+-]?[0-9]{1,18}", self.text) else None

    @fact
    def description(self) -> str:
        """What a message calls its value: the text in quotation marks, or "a Bag"."""
        if self.text is not None:
            return Quoted(f'"{self.text[:60]}{"…" * (len(self.text) > 60)}"')
        return "an Alt" if self.form == "Alt" else f"a {self.form}"


def read_rdf(root: Element, limits: Limits) -> XmpValue:
    """Return the packet's properties as the fields of one structure."""
    rdf = next(root.iter(f"{RDF}RDF"), None)
    if rdf is None:
        raise RdfError("it has no rdf:RDF element")
    properties = XmpValue(f"{RDF}RDF", rdf.prefix)
    reader = _Reader(limits)
    subjects = set()
    for description in _children(rdf):
        if description.tag != _DESCRIPTION:
            raise _error(description, "stands directly in rdf:RDF, where only rdf:Description may")
        subjects.add(description.get(_ABOUT) or description.get("about") or "")
        if len(subjects - {""}) > 1:
            raise _error(description, "has an rdf:about that differs from an earlier one")
        reader.read_node(description, properties, 0)
    return properties


class _Reader:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits

    def read_node(self, node: Element, into: XmpValue, depth: int) -> None:
        """Read an rdf:Description, an array or a typed node."""
        if node.tag in _SYNTAX_TERMS or node.tag == _ITEM:
            raise _error(node, "stands where rdf:Description, rdf:Bag, rdf:Seq or rdf:Alt must")
        attributes = _attributes(node)
        identifiers = [attributes.pop(tag) for tag in (_ABOUT, _ID, _NODE_ID) if tag in attributes]
        if len(identifiers) > 1:
            raise _error(node, "has more than one of rdf:about, rdf:ID and rdf:nodeID")
        self._add_attributes(node, attributes, into, depth)
        self._add_elements(node, into, depth)

    def _add_attributes(self, element: Element, attributes: dict[str, str], into: XmpValue, depth: int) -> None:
        prefixes = _attribute_prefixes(element) if attributes else {}
        for tag, text in attributes.items():
            if tag in _SYNTAX_TERMS or tag in (_ITEM, _DESCRIPTION) or not tag.startswith("{"):
                raise _error(element, f"has the attribute {tag.replace(RDF, 'rdf:')}, which is not allowed there")
            _add(element, XmpValue(tag, prefixes.get(tag), text), tag, into, depth)

    def _add_elements(self, parent: Element, into: XmpValue, depth: int) -> None:
        if 3 * depth > self.limits.nesting:  # each level of values takes up to three calls
            raise self.limits.exceeded("nesting", "the depth of XMP values")
        for element in _children(parent):
            if element.tag != _CHANGE_NOTES:
                _add(element, self._read_property(element, depth + 1), element.tag, into, depth)

    def _read_property(self, element: Element, depth: int) -> XmpValue:
        if not element.tag.startswith("{"):
            raise _error(element, "is in no namespace")
        if element.tag in _SYNTAX_TERMS or element.tag == _DESCRIPTION:
            raise _error(element, "stands where a property must")
        attributes = _attributes(element)
        language = attributes.pop(XML_LANG, None)
        attributes.pop(_ID, None)
        value = XmpValue(element.tag, element.prefix)
        if _PARSE_TYPE in attributes:
            if attributes != {_PARSE_TYPE: "Resource"}:
                raise _error(element, 'has an rdf:parseType other than "Resource", or other attributes beside it')
            self._add_elements(element, value, depth)
        elif len(element) and not attributes:
            nodes = _children(element)
            if len(nodes) > 1:
                raise _error(element, "holds several elements, and no rdf:Description or array around them")
            value.form = next((form for form in ARRAYS if nodes[0].tag == RDF + form), "structure")
            self.read_node(nodes[0], value, depth)
        elif not len(element) and attributes.keys() <= {_DATATYPE}:
            value = XmpValue(element.tag, element.prefix, element.text or "")
        else:
            value = self._read_empty_element(element, attributes, depth)
        if (qualified := value.fields.get((RDF[1:-1], "value"))) is not None:
            # The other fields are qualifiers of rdf:value, and no part of the value (7.8).
            value.form, value.text, value.language = qualified.form, qualified.text, qualified.language
            value.items, value.fields = qualified.items, qualified.fields
        value.language = value.language if language is None else language
        return value

    def _read_empty_element(self, element: Element, attributes: dict[str, str], depth: int) -> XmpValue:
        if len(element) or element.text:
            raise _error(element, "has both content and attributes that give its value")
        if _RESOURCE in attributes:
            if _VALUE in attributes or _NODE_ID in attributes:
                raise _error(element, "has rdf:resource together with rdf:value or rdf:nodeID")
            return XmpValue(element.tag, element.prefix, attributes[_RESOURCE])
        attributes.pop(_NODE_ID, None)
        value = XmpValue(element.tag, element.prefix, None if attributes else "")
        self._add_attributes(element, attributes, value, depth)
        return value


def _add(element: Element, value: XmpValue, tag: str, into: XmpValue, depth: int) -> None:
    if tag == _ITEM and into.form not in ARRAYS:
        raise _error(element, "stands outside any rdf:Bag, rdf:Seq or rdf:Alt")
    if tag == _VALUE and (depth == 0 or into.form in ARRAYS):
        raise _error(element, "gives an rdf:value that belongs to no property")
    if tag == XML_LANG:
        return
    if into.form in ARRAYS:
        into.items.append(value)
    elif into.fields.setdefault((value.namespace, value.local_name), value) is not value:
        raise RdfError(f"{value.name} is given a second time on line {element.sourceline}")


def _children(element: Element) -> list[Element]:
    if any((text or "").strip() for text in (element.text, *(child.tail for child in element))):
        raise _error(element, "holds text where only elements may stand")
    return list(element)


def _attributes(element: Element) -> dict[str, str]:
    # `items` looks each name up again, which is quadratic; XPath is linear, but slow to start.
    many = len(element.attrib) > 100
    pairs = zip(element.keys(), element.xpath("@*"), strict=True) if many else element.items()  # type: ignore[arg-type]
    attributes = {str(tag): str(text) for tag, text in pairs}
    if element.tag == _DESCRIPTION:
        return {_UNPREFIXED.get(tag, tag): text for tag, text in attributes.items()}
    return attributes


def _attribute_prefixes(element: Element) -> dict[str, str]:
    """Return the prefix that each attribute is written with, which lxml tells only through XPath."""
    prefixes: dict[str, str] = {}

    def note(context: object, namespace: str, name: str) -> bool:
        prefix, _, local_name = name.rpartition(":")
        prefixes[f"{{{namespace}}}{local_name}"] = prefix
        return False

    element.xpath("@*[note(namespace-uri(), name())]", extensions={(None, "note"): note})
    return prefixes


def _error(element: Element, problem: str) -> RdfError:
    local_name = element.tag.rpartition("}")[2]
    name = f"{element.prefix}:{local_name}" if element.prefix else local_name
    return RdfError(f"<{name}> on line {element.sourceline} {problem}")
