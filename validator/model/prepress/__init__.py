"""What a printer needs to know: page boxes, inks, what is really painted, and the PDF/X declarations."""
