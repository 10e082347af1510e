"""Outlines, destinations and article threads."""

from corpus.builder import Entries, Sample
from corpus.cases.annotations import link
from corpus.registry import breaks, keeps


def add_outline(pdf: Sample) -> dict[str, Entries]:
    """Add two bookmarks: `one` is open over `inner`, which is closed over `deep`."""
    nodes = {name: Entries(Title=f"({name})") for name in ("root", "one", "inner", "deep", "two")}
    root, one, inner, deep, two = map(pdf.add, nodes.values())
    del nodes["root"]["Title"]
    nodes["root"].update(First=one, Last=two, Count="3")
    nodes["one"].update(Parent=root, Next=two, First=inner, Last=inner, Count="1")
    nodes["inner"].update(Parent=one, First=deep, Last=deep, Count="-1")
    nodes["deep"].update(Parent=inner)
    nodes["two"].update(Parent=root, Prev=one)
    pdf.catalog["Outlines"] = root
    return nodes


OUTLINE_RULES = ("loop", "wrong-parent", "wrong-previous", "wrong-last", "wrong-count", "count-missing")
keeps(*(f"outline/{name}" for name in OUTLINE_RULES))(add_outline)
breaks("outline/count-missing")(lambda pdf: add_outline(pdf)["inner"].pop("Count"))
breaks("outline/wrong-last")(lambda pdf: add_outline(pdf)["inner"].pop("Last"))
breaks("outline/wrong-previous")(lambda pdf: add_outline(pdf)["two"].pop("Prev"))
breaks("outline/wrong-count")(lambda pdf: add_outline(pdf)["root"].update(Count="4"))
breaks("outline/wrong-count")(lambda pdf: (root := add_outline(pdf)["root"]).update(Count=f"-{root['Count']}"))
breaks("outline/wrong-parent")(lambda pdf: add_outline(pdf)["deep"].update(Parent=pdf.catalog["Outlines"]))


@breaks("outline/loop")
@keeps("outline/wrong-count", "outline/wrong-last")
def next_returns_to_the_first(pdf: Sample) -> None:
    nodes = add_outline(pdf)
    nodes["two"]["Next"] = nodes["root"]["First"]


@breaks("outline/wrong-last")
def last_is_the_first(pdf: Sample) -> None:
    root = add_outline(pdf)["root"]
    root["Last"] = root["First"]


@keeps(*(f"destination/{name}" for name in ("undefined-name", "no-page", "page-removed", "stale-name")))
def every_form_of_destination(pdf: Sample) -> None:
    view = f"[{pdf.PAGE} /Fit]"
    pdf.catalog["OpenAction"] = view
    pdf.catalog["Dests"] = pdf.add(f"<< /old {view} >>")
    pdf.catalog["Names"] = f"<< /Dests << /Names [(new) << /D {view} >> (spare) {view}] >> >>"
    link(pdf, "/Dest /old")
    link(pdf, "/A << /S /GoTo /D (new) >>")
    link(pdf, "/A << /S /GoToR /F (other.pdf) /D [3 /Fit] >>")


breaks("destination/undefined-name")(lambda pdf: link(pdf, "/Dest (nowhere)"))
breaks("destination/no-page")(lambda pdf: link(pdf, "/A << /S /GoTo /D [0 /Fit] >>"))
breaks("destination/no-page")(lambda pdf: link(pdf, "/Dest [99 0 R /Fit]"))
breaks("destination/page-removed")(lambda pdf: link(pdf, f"/Dest [{pdf.add('<< /Type /Page >>')} /Fit]"))
breaks("destination/stale-name")(lambda pdf: pdf.catalog.update(Dests=pdf.add("<< /gone [null /Fit] >>")))


def add_thread(pdf: Sample) -> list[Entries]:
    beads = [Entries(P=pdf.PAGE, R="[0 0 100 100]") for _ in range(3)]
    references = [pdf.add(bead) for bead in beads]
    for index, bead in enumerate(beads):
        bead.update(N=references[(index + 1) % 3], V=references[index - 1])
    beads[0]["T"] = pdf.add(f"<< /F {references[0]} >>")
    pdf.catalog["Threads"] = pdf.add(f"[{beads[0]['T']}]")
    pdf.page["B"] = f"[{' '.join(references)}]"
    return beads


keeps("thread/open-ring", "thread/wrong-previous", "thread/wrong-thread", "thread/not-on-page")(add_thread)
breaks("thread/wrong-thread")(lambda pdf: add_thread(pdf)[0].pop("T"))


@breaks("thread/open-ring")
def ring_closes_on_the_second_bead(pdf: Sample) -> None:
    first, _, last = add_thread(pdf)
    last["N"] = first["N"]


@breaks("thread/wrong-previous")
def first_bead_points_back_at_the_second(pdf: Sample) -> None:
    first = add_thread(pdf)[0]
    first["V"] = first["N"]


@breaks("thread/not-on-page")
def page_lists_no_beads(pdf: Sample) -> None:
    add_thread(pdf)
    del pdf.page["B"]
