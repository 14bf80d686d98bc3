"""Facts about the running session, and its temporary files."""

from __future__ import annotations

import os

from .._types import Env
from ._commands import parse_command, read_command
from ._facts import parse_facts
from .utils import KeyValue

__all__ = ["gisenv", "locn_is_latlong", "mapsets", "tempdir", "tempfile", "tempname", "version"]

_LATITUDE_LONGITUDE = "3"


def gisenv(env: Env = None) -> KeyValue:
    """GISDBASE, LOCATION_NAME, MAPSET and the other variables of g.gisenv."""
    return parse_facts(read_command("g.gisenv", flags="n", env=env))


def locn_is_latlong(env: Env = None) -> bool:
    return bool(parse_command("g.region", flags="gu", env=env).projection == _LATITUDE_LONGITUDE)


def mapsets(search_path: bool = False, env: Env = None) -> list[str]:
    """The project's mapsets, or only those on the search path."""
    flags = "p" if search_path else "l"
    text: str = read_command("g.mapsets", flags=flags, separator="newline", quiet=True, env=env)
    return text.split()


def version() -> KeyValue:
    """What g.version gives. `version` is the release of GRASS that Sward follows."""
    return parse_facts(read_command("g.version", flags="rge"))


def tempfile(create: bool = True, env: Env = None) -> str:
    """The path of a new file, which goes when the session ends."""
    path: str = read_command("g.tempfile", flags="" if create else "d", pid=os.getpid(), env=env)
    return path.rstrip("\n")


def tempdir(env: Env = None) -> str:
    """The path of a new folder, which goes when the session ends."""
    path = tempfile(create=False, env=env)
    os.mkdir(path)
    return path


def tempname(length: int, lowercase: bool = False) -> str:
    """A name for a map: "tmp_" and `length` random letters and digits."""
    import random
    import string

    letters = string.ascii_lowercase if lowercase else string.ascii_letters
    return "tmp_" + "".join(random.SystemRandom().choices(letters + string.digits, k=length))
