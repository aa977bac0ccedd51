"""`python -m sitesupply.headless` is the `sitesupply` command."""

import sys

from sitesupply.headless.command.main import main

if __name__ == "__main__":
    sys.exit(main())
