"""Map algebra, and facts about rasters."""

from __future__ import annotations

import os
import shlex
import sys
from collections.abc import Sequence
from typing import Any

from .._missing import explain_missing
from .._types import Env
from ._catalog import find_file
from ._commands import Popen, feed_command, read_command, run_command
from ._facts import parse_facts
from ._mapcalc import calculate, fill, pick_seed
from ._messages import warning
from ._regions import MaskManager, RegionManager, RegionManagerEnv
from ._session import tempfile
from .utils import KeyValue, encode, float_or_dms, try_remove

__all__ = [
    "MaskManager",
    "RegionManager",
    "RegionManagerEnv",
    "mapcalc",
    "mapcalc_start",
    "raster_history",
    "raster_info",
    "raster_what",
]

_QUOTED_FACTS = (
    "date",
    "creator",
    "title",
    "timestamp",
    "units",
    "vdatum",
    "semantic_label",
    "source1",
    "source2",
    "description",
    "comments",
)


def mapcalc(
    exp: str,
    quiet: bool = False,
    verbose: bool = False,
    overwrite: bool = False,
    seed: int | str | None = None,
    env: Env = None,
    *,
    superquiet: bool = False,
    nprocs: int | None = None,
    **kwargs: Any,
) -> None:
    """Runs r.mapcalc. Keywords fill `$name` in the expression; a failure is `fatal`."""
    calculate(
        "r.mapcalc",
        fill(exp, kwargs),
        seed=pick_seed(seed),
        nprocs=nprocs,
        overwrite=overwrite,
        quiet=quiet,
        verbose=verbose,
        superquiet=superquiet,
        env=env,
    )


def mapcalc_start(
    exp: str,
    quiet: bool = False,
    verbose: bool = False,
    overwrite: bool = False,
    seed: int | str | None = None,
    env: Env = None,
    *,
    superquiet: bool = False,
    nprocs: int | None = None,
    **kwargs: Any,
) -> Popen:
    """As `mapcalc`, but it does not wait."""
    expression = encode(fill(exp, kwargs))
    process = feed_command(
        "r.mapcalc",
        file="-",
        seed=pick_seed(seed),
        nprocs=nprocs,
        overwrite=overwrite,
        quiet=quiet,
        verbose=verbose,
        superquiet=superquiet,
        env=env,
    )
    assert process.stdin
    with process.stdin as pipe:
        pipe.write(expression)
    # Otherwise `communicate` would flush the closed pipe.
    process.stdin = None
    return process


def raster_info(map: str, env: Env = None) -> KeyValue:
    """What r.info -gre prints. Edges, resolutions and the range are numbers; the rest is text."""
    info = parse_facts(read_command("r.info", flags="gre", map=map, env=env), _QUOTED_FACTS)
    for key in ("north", "south", "east", "west", "nsres", "ewres"):
        info[key] = float_or_dms(info[key])
    for key in ("min", "max"):
        info[key] = None if info[key] == "NULL" else float(info[key])
    return info


def raster_history(map: str, overwrite: bool = False, env: Env = None) -> bool:
    """Adds this script's command line to a map's history, or with `overwrite` replaces that."""
    if not find_file(map, mapset=".", env=env)["name"]:
        warning(f'There is no raster "{map}" in this mapset to write the history of.', env)
        return False
    line = os.environ.get("CMDLINE") or shlex.join(sys.argv)
    if not overwrite:
        run_command("r.support", map=map, history=line, env=env)
        return True
    path = tempfile(env=env)
    try:
        with open(path, "wb") as file:
            file.write(encode(f"{line}\n"))
        run_command("r.support", map=map, loadhistory=path, env=env)
    finally:
        try_remove(path)
    return True


def raster_what(
    map: str | Sequence[str], coord: Sequence[Any], env: Env = None, localized: bool = False
) -> list[dict[str, dict[str, str]]]:
    """`{map: {value, label, color}}` for each point and then each map.

    Sward has only English, so `localized` gives the same keys.
    """
    names = map.split(",") if isinstance(map, str) else list(map)
    # A label may hold any of the usual separators.
    between = "\x1f"
    text = read_command(
        "r.what",
        flags="rf",
        map=names,
        coordinates=coord,
        null_value="No data",
        separator=between,
        quiet=True,
        env=env,
    )
    found = []
    for line in text.splitlines():
        fields = line.split(between)[3:]
        for name in names:
            value, label, color = [*fields, "", "", ""][:3]
            found.append({name: {"value": value, "label": label, "color": color}})
            del fields[:3]
    return found


explain_missing(__name__)
