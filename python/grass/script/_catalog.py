"""Listing and finding maps."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._types import Env
from ..exceptions import CalledModuleError
from ._commands import PIPE, pipe_command, read_command
from ._facts import parse_facts
from ._messages import warning
from ._session import mapsets
from .utils import KeyValue

__all__ = ["find_file", "legal_name", "list_grouped", "list_pairs", "list_strings"]


def find_file(
    name: str, element: str = "cell", mapset: str | None = None, env: Env = None
) -> KeyValue:
    """A map's name, mapset, fullname and file. All are empty if there is no such map."""
    element = "cell" if element in ("raster", "rast") else element
    process = pipe_command(
        "g.findfile", flags="n", element=element, file=name, mapset=mapset, stderr=PIPE, env=env
    )
    output, messages = process.communicate()
    # The command fails for a missing map too, but then it has printed the empty values.
    if not output:
        raise CalledModuleError("g.findfile", f"file={name}", process.returncode, messages)
    return parse_facts(output)


def list_strings(
    type: str | Sequence[str],
    pattern: str | None = None,
    mapset: str | None = None,
    exclude: str | None = None,
    flag: str = "",
    env: Env = None,
) -> list[str]:
    """Maps as `name@mapset`. `flag` is "r" or "e" if the patterns are regular expressions."""
    text: str = read_command(
        "g.list",
        flags=f"m{flag}",
        type=type,
        pattern=pattern,
        exclude=exclude,
        mapset=mapset,
        quiet=True,
        env=env,
    )
    return text.splitlines()


def list_pairs(
    type: str | Sequence[str],
    pattern: str | None = None,
    mapset: str | None = None,
    exclude: str | None = None,
    flag: str = "",
    env: Env = None,
) -> list[tuple[str, str]]:
    """Maps as (name, mapset)."""
    names = list_strings(type, pattern, mapset, exclude, flag, env)
    return [(name, place) for name, _, place in (it.partition("@") for it in names)]


def list_grouped(
    type: str | Sequence[str],
    pattern: str | None = None,
    check_search_path: bool = True,
    exclude: str | None = None,
    flag: str = "",
    env: Env = None,
) -> dict[str, Any]:
    """Names by mapset, and by type within that for several types.

    With `check_search_path`, mapsets that have no such map are listed too.
    """
    types = [type] if isinstance(type, str) else list(type)
    by_type = len(types) > 1 or types == ["all"]
    groups: dict[str, Any] = {}
    if check_search_path:
        groups = {name: {} if by_type else [] for name in mapsets(search_path=True, env=env)}
    for kind_and_name, mapset in list_pairs(types, pattern, None, exclude, f"t{flag}", env):
        kind, _, name = kind_and_name.partition("/")
        if by_type:
            groups.setdefault(mapset, {}).setdefault(kind, []).append(name)
        else:
            groups.setdefault(mapset, []).append(name)
    return groups


def legal_name(s: str) -> bool:
    """Whether a map may have this name. If not, a warning says why."""
    if not s or s.startswith("."):
        warning(f'"{s}" is no name for a map: it is empty or starts with a dot.')
        return False
    wrong = [it for it in s if it in "/\"'@,=*~" or not " " < it <= "~"]
    if wrong:
        warning(f'"{s}" is no name for a map: it has {wrong[0]!r}.')
    return not wrong
