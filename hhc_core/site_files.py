"""Where `app.py`, `pages/` and `sample_data/` are: beside the package, or inside it in a wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
SITE = _PACKAGE / "_site" if (_PACKAGE / "_site").is_dir() else _PACKAGE.parent
