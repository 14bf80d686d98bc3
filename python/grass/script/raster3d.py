"""Map algebra on 3D rasters, and facts about them."""

from __future__ import annotations

from typing import Any

from .._missing import explain_missing
from .._types import Env
from ._commands import parse_command
from ._mapcalc import calculate, fill, pick_seed
from .utils import KeyValue, float_or_dms

__all__ = ["mapcalc3d", "raster3d_info"]


def mapcalc3d(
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
    """Runs r3.mapcalc. Keywords fill `$name` in the expression; a failure is `fatal`."""
    calculate(
        "r3.mapcalc",
        fill(exp, kwargs),
        seed=pick_seed(seed),
        nprocs=nprocs,
        overwrite=overwrite,
        quiet=quiet,
        verbose=verbose,
        superquiet=superquiet,
        env=env,
    )


def raster3d_info(map: str, env: Env = None) -> KeyValue:
    """What r3.info -gr prints, with numbers as numbers."""
    info: KeyValue = parse_command("r3.info", flags="gr", map=map, env=env)
    for key, text in info.items():
        if key in ("north", "south", "east", "west", "top", "bottom", "nsres", "ewres", "tbres"):
            info[key] = float_or_dms(text)
        elif key in ("rows", "cols", "depths") or key.startswith(("tilenum", "tiledim")):
            info[key] = int(text)
        elif key in ("min", "max"):
            info[key] = None if text == "NULL" else float(text)
    return info


explain_missing(__name__)
