"""The files that are not PDFs: what users write, what pdfvet writes, and the cache."""
