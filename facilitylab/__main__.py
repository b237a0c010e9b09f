"""Let `python -m facilitylab` do what the `facilitylab` command does."""

import sys

from .cli import main

sys.exit(main())
