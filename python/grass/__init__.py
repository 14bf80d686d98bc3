"""Sward's `grass` package: GRASS's Python interface for scripts, with no GRASS installed."""

import builtins
import sys

from ._missing import MissingModules, explain_missing

# GRASS's scripts wrap their messages in _() without importing it.
vars(builtins).setdefault("_", lambda text: text)

sys.meta_path.append(MissingModules())
explain_missing(__name__)
