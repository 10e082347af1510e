"""`python -m validator` is the `pdfvet` command."""

import sys

from validator.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
