"""Messages, written straight to standard error: a process for each would be slow."""

from __future__ import annotations

import os
import sys
from typing import NoReturn

from .._types import Env
from ..exceptions import ScriptError
from ._gisrc import read_gisrc

__all__ = [
    "debug",
    "debug_level",
    "error",
    "fatal",
    "get_raise_on_error",
    "info",
    "message",
    "overwrite",
    "percent",
    "set_raise_on_error",
    "verbose",
    "verbosity",
    "warning",
]

_raises_on_error = False
_debug_level: int | None = None


def verbosity(env: Env = None) -> int:
    """From -1, as --qq, to 3, as --verbose."""
    try:
        return int((os.environ if env is None else env).get("GRASS_VERBOSE", ""))
    except ValueError:
        return 2


def overwrite() -> bool:
    """Whether existing maps may be replaced."""
    return os.environ.get("GRASS_OVERWRITE", "0") not in ("", "0")


def _say(text: object) -> None:
    print(text, file=sys.stderr, flush=True)


def message(msg: object, flag: str | None = None, env: Env = None) -> None:
    """Prints a message, or the kind that a flag of g.message selects."""
    if not flag:
        if verbosity(env) >= 2:
            _say(msg)
    elif flag == "d":
        debug(msg, env=env)
    elif flag == "p":
        done, total, step = map(int, str(msg).split())
        percent(done, total, step, env)
    elif flag in ("i", "v", "w", "e"):
        {"i": info, "v": verbose, "w": warning, "e": error}[flag](msg, env)
    else:
        raise ValueError(f"flag takes d, e, i, p, v or w, not {flag!r}.")


def info(msg: object, env: Env = None) -> None:
    """Prints important news, which only --quiet hides."""
    if verbosity(env) >= 1:
        _say(msg)


def verbose(msg: object, env: Env = None) -> None:
    """Prints a detail, with --verbose only."""
    if verbosity(env) >= 3:
        _say(msg)


def warning(msg: object, env: Env = None) -> None:
    """Prints a warning, which only --qq hides."""
    if verbosity(env) >= 0:
        _say(f"WARNING: {msg}")


def error(msg: object, env: Env = None) -> None:
    """Prints an error at any verbosity, and goes on."""
    _say(f"ERROR: {msg}")


def fatal(msg: object, env: Env = None) -> NoReturn:
    """Prints an error and exits with 1, or raises ScriptError after `set_raise_on_error`."""
    if _raises_on_error:
        raise ScriptError(msg)
    error(msg, env)
    sys.exit(1)


def debug_level(force: bool = False) -> int:
    """The variable DEBUG of g.gisenv. It is read once, or again with `force`."""
    global _debug_level
    if force or _debug_level is None:
        _debug_level = _read_debug_level(None)
    return _debug_level


def _read_debug_level(env: Env) -> int:
    text = read_gisrc(os.environ if env is None else env).get("DEBUG") or ""
    return int(text) if text.isdigit() else 0


def debug(msg: object, debug: int = 1, env: Env = None) -> None:
    """Prints if the debug level is at least `debug`."""
    level = debug_level() if env is None else _read_debug_level(env)
    if level >= debug:
        _say(f"D{debug}/{level}: {msg}")


def percent(i: float, n: float, s: int, env: Env = None) -> None:
    """Shows on a terminal that `i` of `n` are done, in steps of `s` percent."""
    if verbosity(env) < 1 or not sys.stderr.isatty():
        return
    step = max(s, 1)
    if i >= n:
        _say(" 100%")
    elif i <= 0 or 100 * i / n // step != 100 * (i - 1) / n // step:
        print(f"{int(100 * i / n):4}%", end="\r", file=sys.stderr, flush=True)


def set_raise_on_error(raise_exp: bool = True) -> bool:
    """Makes `fatal` raise instead of exit. Gives the earlier setting."""
    global _raises_on_error
    earlier, _raises_on_error = _raises_on_error, raise_exp
    return earlier


def get_raise_on_error() -> bool:
    return _raises_on_error
