"""The exceptions that cross package borders."""

import os


class PdfvetError(Exception):
    """Base of every error whose message is meant for the user."""


class UsageError(PdfvetError):
    """An option, a profile or another file that the user supplied is wrong."""


class UnreadableError(PdfvetError):
    """The bytes are no PDF, or too broken to hold any object."""


class UndecidableError(PdfvetError):
    """A check cannot run. The profiles that need it become `undecided`, with this message as the cause."""


class LockedError(UndecidableError):
    """The data is encrypted, and nothing that was given opens it."""


class RenderError(UndecidableError):
    """A page, or a whole file, cannot be drawn."""


class DamagedContentError(RenderError):
    """Something that a page paints is too malformed to be drawn."""


class LimitError(UndecidableError):
    """The file asks for more than one of the limits allows."""

    def __init__(self, name: str, value: int, what: str) -> None:
        super().__init__(f"{what} exceeds the limit {name} ({value:,}); raise it with --limit {name}=N")
        self.name, self.value, self.what = name, value, what

    def __reduce__(self) -> tuple[type["LimitError"], tuple[str, int, str]]:
        return LimitError, (self.name, self.value, self.what)


def own_fault(error: Exception) -> str:
    """Word an exception that no input should cause. PDFVET_DEBUG=1 lets it through, with its traceback.

    Its own message is left out, since that may quote a document whose permissions forbid it.
    """
    if os.environ.get("PDFVET_DEBUG"):
        raise error
    trace = error.__traceback__
    while trace and trace.tb_next:
        trace = trace.tb_next
    where = f" in {os.path.basename(trace.tb_frame.f_code.co_filename)}:{trace.tb_lineno}" if trace else ""
    return f"a fault in pdfvet itself ({type(error).__name__}{where}); please report it"
