"""A short price list in two editions, for comparing: a price, a colour and a line differ, and a page is new."""

from corpus.builder import Sample

_BULBS = [
    ("Allium", "violet, 90 cm", "7.20"),
    ("Anemone", "blue, 15 cm", "3.80"),
    ("Crocus", "gold, 10 cm", "2.90"),
    ("Daffodil", "yellow, 40 cm", "4.50"),
    ("Hyacinth", "white, 25 cm", "6.10"),
    ("Iris", "purple, 50 cm", "5.40"),
    ("Snowdrop", "white, 12 cm", "3.30"),
    ("Tulip", "red, 45 cm", "4.90"),
]
_SEEDS = [("Basil", "sow in May", "1.60"), ("Chard", "sow in April", "1.90"), ("Leek", "sow in March", "2.10")]
_TOOLS = [("Dibber", "ash", "9.00"), ("Trowel", "steel", "14.50"), ("Twine", "jute, 100 m", "3.40")]
_GREEN = "0.13 0.36 0.27"


def pages_sample(*contents: str) -> Sample:
    """Return A5 pages that show these contents, with the fonts F (regular) and B (bold)."""
    pdf = Sample()
    pdf.page["MediaBox"] = "[0 0 420 595]"
    for name, face in (("F", "Helvetica"), ("B", "Helvetica-Bold")):
        pdf.resource("Font", name, pdf.add(f"<< /Type /Font /Subtype /Type1 /BaseFont /{face} >>"))
    pdf.content = contents[0]
    for content in contents[1:]:
        pdf.add_page(content)
    return pdf


def text(x: float, y: float, words: str, size: float = 13, font: str = "F", colour: str = "0 0 0") -> str:
    return f"{colour} rg BT /{font} {size} Tf {x} {y} Td ({words}) Tj ET\n"


def price_list(*, is_revised: bool) -> Sample:
    bulbs = [(name, note, "4.80" if is_revised and name == "Daffodil" else price) for name, note, price in _BULBS]
    offer = f"{'0.98 0.80 0.42' if is_revised else '0.99 0.90 0.62'} rg 300 62 84 44 re f\n"
    offer += text(315, 79, "3 for 2", 17, "B") + text(36, 80, "Prices are for a bag of ten.", 11)
    offer += text(36, 64, f"Order by {'15 October' if is_revised else '30 September'}.", 11)
    tools = [_table("Tools", _TOOLS)] if is_revised else []
    pdf = pages_sample(_table("Spring bulbs", bulbs) + offer, *tools, _table("Seeds", _SEEDS))
    pdf.info["Title"] = f"(Price list, {'second' if is_revised else 'first'} edition)"
    return pdf


def _table(title: str, rows: list[tuple[str, str, str]]) -> str:
    content = f"{_GREEN} rg 0 485 420 110 re f\n" + text(36, 515, title, 32, "B", "1 1 1")
    for index, (name, note, price) in enumerate(rows):
        y = 440 - 40 * index
        content += text(36, y, name, 15, "B", _GREEN) + text(150, y, note, colour="0.35 0.35 0.35")
        content += text(384 - 8.34 * len(price) + 4.17, y, price, 15) + f"0.85 G 36 {y - 14} m 384 {y - 14} l S\n"
    return content
