"""Sample PDFs, written as readable source."""
