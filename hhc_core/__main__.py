import sys

from hhc_core.cli import main

sys.exit(main())
