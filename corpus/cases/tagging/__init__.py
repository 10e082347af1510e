"""Cases for tagged PDF, PDF/UA and level A of PDF/A."""
