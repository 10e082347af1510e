- id: pdfvet
  name: pdfvet
  description: Check that PDF files conform to the standards they claim, or to the profiles you choose.
  entry: pdfvet check
  language: python
  files: (?i)\.pdf$
  # pdfvet shares the files among the cores itself.
  require_serial: true
