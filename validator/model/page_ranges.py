"""Page numbers in short."""

from itertools import groupby


def page_ranges(pages: list[int]) -> str:
    """Return rising numbers in the form "1-3, 7"."""
    runs = ([page for _, page in run] for _, run in groupby(enumerate(pages), lambda item: item[1] - item[0]))
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)
