"""Where the bundled bank and templates are: inside the wheel, or beside a checkout's package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

BANK = _ROOT / "bank"
TEMPLATES = _ROOT / "templates"
