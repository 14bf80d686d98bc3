"""Making projects, inside a session or outside."""

from __future__ import annotations

import os
import subprocess

from .._types import PathName
from ..exceptions import ScriptError
from ._commands import make_command
from ._launcher import complaint, find_sward
from ._messages import warning
from .utils import decode, encode

__all__ = ["create_location", "create_project"]


def is_project(path: str) -> bool:
    return os.path.isfile(os.path.join(path, "PERMANENT", "DEFAULT_WIND"))


def create_project(
    path: PathName,
    name: str | None = None,
    epsg: int | str | None = None,
    proj4: str | None = None,
    filename: PathName | None = None,
    wkt: PathName | None = None,
    datum: str | None = None,
    datum_trans: int | str | None = None,
    desc: str | None = None,
    overwrite: bool = False,
    *,
    crs: PathName | None = None,
) -> None:
    """Makes the project `path`, or `name` in the folder `path`. With no CRS it is an XY project.

    `wkt` is text or a file. `crs` is "XY", "EPSG:n" or a georeferenced file.
    """
    import tempfile

    target = os.path.abspath(os.path.join(os.path.expanduser(path), name or ""))
    sources = {"epsg": epsg, "proj4": proj4, "filename": filename, "wkt": wkt, "crs": crs}
    given = [key for key, value in sources.items() if value]
    if len(given) > 1:
        raise ScriptError(f"Give the CRS in one way, not by both {given[0]}= and {given[1]}=.")
    if os.path.lexists(target):
        if not is_project(target):
            raise ScriptError(f'"{target}" exists, and is not a project.')
        if not overwrite:
            raise ScriptError(f'The project "{target}" exists. overwrite=True replaces it.')
    folder, name = os.path.split(target)
    os.makedirs(folder, exist_ok=True)

    # Made aside, so that a wrong CRS does not cost the project that was to be replaced.
    with tempfile.TemporaryDirectory(prefix=".sward-", dir=folder) as stage:
        made, wkt_text = os.path.join(stage, name), b""
        if proj4 or wkt or datum or datum_trans:
            if crs:
                raise ScriptError("datum= and datum_trans= do not go with crs=.")
            if wkt and not os.path.isfile(wkt):
                wkt, wkt_text = "-", encode(os.fspath(wkt))
            command = make_command(
                "g.proj",
                location=name,
                epsg=epsg,
                proj4=proj4,
                georef=filename,
                wkt=wkt,
                datum=datum,
                datum_trans=datum_trans,
            )
            # g.proj makes a project beside the one that it runs in.
            words = ["-c", "XY", f"{made}_seed", "--exec", *command]
        else:
            source = f"EPSG:{epsg}" if epsg else os.fspath(filename or crs or "XY")
            words = ["-c", source, "-e", made]
        env = {**os.environ, "GRASS_VERBOSE": "0"}
        done = subprocess.run([find_sward(), *words], input=wkt_text, capture_output=True, env=env)
        if done.returncode:
            raise ScriptError(complaint(decode(done.stderr)))
        for line in decode(done.stderr).splitlines():
            warning(line.removeprefix("WARNING: "))
        if desc is not None:
            with open(os.path.join(made, "PERMANENT", "MYNAME"), "wb") as file:
                file.write(encode(f"{desc}\n"))
        if os.path.lexists(target):
            os.rename(target, f"{made}_replaced")
        os.rename(made, target)


def create_location(
    dbase: PathName,
    location: str,
    epsg: int | str | None = None,
    proj4: str | None = None,
    filename: PathName | None = None,
    wkt: PathName | None = None,
    datum: str | None = None,
    datum_trans: int | str | None = None,
    desc: str | None = None,
    overwrite: bool = False,
) -> None:
    """The older `create_project`, which only warns if the project exists."""
    if not overwrite and is_project(os.path.join(os.path.expanduser(dbase), location)):
        warning(f'The project "{location}" exists, and is left as it is.')
        return
    create_project(dbase, location, epsg, proj4, filename, wkt, datum, datum_trans, desc, overwrite)
