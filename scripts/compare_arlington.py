"""Compares our dictionary tables with the Arlington PDF Model.

    python -m scripts.compare_arlington ARLINGTON_TSV_FOLDER [--up-to 2.0] [--settled]

Tables are paired by following the same keys from the trailer in both models. Differences that we mean to keep are
listed, with their reasons, in arlington_differences.toml. The exit code is 1 if there is any other.
"""

import argparse
import sys
import tomllib
from collections import defaultdict, deque
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path

from scripts.arlington.ours import OurTables
from scripts.arlington.outline import Key, Outline
from scripts.arlington.theirs import read_model

SETTLED = Path(__file__).with_name("arlington_differences.toml")
FILTERS = ("CCITTFaxDecode", "Crypt", "DCTDecode", "FlateDecode", "JBIG2Decode", "LZWDecode")
ROOTS = {"FileTrailer": "Trailer", "LinearizationParameterDict": "Linearization"}
ROOTS |= {f"Filter{name}": f"{name}Parameters" for name in FILTERS}
WHOLE_FAMILIES = {"StructureAttributesDict": "Attributes"}
"""Where Arlington has one table for all members of a family of ours."""
STREAM_KEYS = {"Length", "Filter", "DecodeParms", "F", "FFilter", "FDecodeParms", "DL"}

Differences = dict[str, dict[str, list[str]]]
"""By `Table.Key aspect`, then by what differs: the Arlington tables that show it."""


def likeness(ours: Outline, theirs: Outline) -> tuple[float, int, int]:
    """Rank a candidate: by the names that tell kinds apart, then by the keys in common."""
    shared = ours.keys.keys() & theirs.keys.keys()
    agreement = 0.0
    for key in shared:
        mine, other = ours.keys[key].names, theirs.keys[key].names
        if mine and other and not mine & other:
            agreement -= 10
        elif mine and other and other <= mine:
            agreement += 1 + 1 / len(mine)
    return agreement, len(shared), -len(ours.keys)


def pair_tables(ours: OurTables, theirs: dict[str, Outline]) -> dict[str, Outline]:
    """Return our counterpart of each Arlington table that the same path of keys leads to."""
    candidates: dict[str, set[str]] = defaultdict(set)
    pairs: dict[str, Outline] = {}
    waiting = deque((name, {mine}) for name, mine in ROOTS.items() if name in theirs and mine in ours.outlines)
    while waiting:
        name, offered = waiting.popleft()
        if offered <= candidates[name]:
            continue
        candidates[name] |= ours.with_variants(offered)
        best = max(sorted(candidates[name]), key=lambda each: likeness(ours.outlines[each], theirs[name]))
        beside = [*(each for each in sorted(candidates[name]) if best in ours.companions(each)), *ours.companions(best)]
        if name in WHOLE_FAMILIES:
            best = WHOLE_FAMILIES[name]
            beside = sorted(ours.with_variants({best}), key=lambda each: -ours.outlines[each].since)
        table = ours.outlines[best]
        keys = {key: entry for each in beside for key, entry in ours.outlines[each].keys.items()} | table.keys
        if theirs[name].is_stream:
            keys = ours.outlines["Stream"].keys | keys
        pairs[name] = Outline(best, keys, table.since)
        for key, entry in theirs[name].keys.items():
            if mine := keys.get(key) or keys.get("*"):
                waiting += [(link, mine.links) for link in sorted(entry.links)]
    return pairs


def _listed(items: set[str] | None) -> str:
    return " ".join(sorted(items)) if items else "any"


def compare_keys(ours: Key, theirs: Key, floor: float, up_to: float) -> Iterator[tuple[str, object, object]]:
    """Yield each aspect that differs. `floor` is the version that brought the dictionary itself."""
    mine, other = (key.types - {"integer"} if "number" in key.types else key.types for key in (ours, theirs))
    if mine != other:
        yield "type", _listed(mine), _listed(other)
    elif "name" in mine and ours.names != theirs.names:
        if not ours.names or not theirs.names:
            yield "names", _listed(ours.names), _listed(theirs.names)
        elif theirs.names - ours.names or len(theirs.names) > 1:  # one of our tables may stand for several
            only_ours, only_theirs = sorted(ours.names - theirs.names), sorted(theirs.names - ours.names)
            yield "names", f"also {only_ours}", f"also {only_theirs}"
    if ours.need != theirs.need:
        yield "required", ours.need, theirs.need
    if max(ours.since, floor) != max(theirs.since, floor):
        yield "since", max(ours.since, floor), theirs.since
    if ours.deprecated != theirs.deprecated and 0 < min(ours.deprecated or 9, theirs.deprecated or 9) <= up_to:
        yield "deprecated", ours.deprecated or "never", theirs.deprecated or "never"
    if ours.is_inheritable != theirs.is_inheritable:
        yield "inheritable", ours.is_inheritable, theirs.is_inheritable
    if ours.is_indirect != theirs.is_indirect and "dictionary" in mine & other:
        yield "indirect", ours.is_indirect, theirs.is_indirect


def compare(ours: OurTables, theirs: dict[str, Outline], up_to: float) -> Differences:
    found: Differences = defaultdict(lambda: defaultdict(list))
    pairs = pair_tables(ours, theirs)
    known: dict[str, set[str]] = defaultdict(set)
    for name, table in pairs.items():
        known[table.name] |= theirs[name].keys.keys()
    for name, other in theirs.items():
        if other.since > up_to:
            continue
        if name not in pairs:
            found[f"{name} unpaired"]["no path of keys leads to a table of ours"].append(name)
            continue
        table = pairs[name]
        if table.since > other.since:
            found[f"{table.name} since"][f"ours {table.since}, theirs {other.since}"].append(name)
        for key, entry in other.keys.items():
            if entry.since > up_to or (other.is_stream and key in STREAM_KEYS):
                continue
            mine = table.keys.get(key) or table.keys.get("*")
            if mine is None:
                found[f"{table.name}.{key} missing"][f"theirs since {entry.since}"].append(name)
                continue
            for aspect, left, right in compare_keys(mine, entry, other.since, up_to):
                found[f"{mine.owner}.{key} {aspect}"][f"ours {left}, theirs {right}"].append(name)
        for key, mine in table.keys.items():
            if mine.owner == table.name and key not in known[table.name] and mine.since <= up_to:
                found[f"{table.name}.{key} extra"]["only ours has it"].append(name)
    return found


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="the folder of Arlington's TSV files")
    parser.add_argument("--up-to", type=float, default=1.7, metavar="VERSION", help="default: 1.7")
    parser.add_argument("--settled", action="store_true", help="show the differences that we keep, too")
    options = parser.parse_args(arguments)
    theirs = read_model(options.folder)
    if "FileTrailer" not in theirs:
        parser.error(f"{options.folder} holds no FileTrailer.tsv")
    kept = tomllib.loads(SETTLED.read_text(encoding="utf-8"))["kept"]
    reasons = {pattern: each["reason"] for each in kept for pattern in each["differences"]}
    differences = compare(OurTables(), theirs, options.up_to)
    used, unsettled = set(), 0
    for label, details in sorted(differences.items()):
        patterns = [pattern for pattern in reasons if fnmatchcase(label, pattern)]
        used.update(patterns)
        unsettled += not patterns
        if options.settled or not patterns:
            for detail, names in details.items():
                print(f"{label}: {detail} ({names[0]}{f' and {len(names) - 1} more' if names[1:] else ''})")
            if patterns:
                print(f"    kept: {reasons[patterns[0]]}")
    for pattern in sorted(reasons.keys() - used):
        print(f"{SETTLED.name}: nothing matches {pattern!r}")
    print(f"{len(differences)} differences up to PDF {options.up_to}, {unsettled} of them not settled")
    return 1 if unsettled else 0


if __name__ == "__main__":
    sys.exit(main())
