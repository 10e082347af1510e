"""pdfvet: a PDF conformance validator and preflight checker."""

__version__ = "0.1.0"
