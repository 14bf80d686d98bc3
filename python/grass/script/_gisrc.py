"""The file that GISRC names, read without starting a command."""

from __future__ import annotations

import os
from collections.abc import Mapping

from .utils import KeyValue, parse_key_val


def read_gisrc(env: Mapping[str, str]) -> KeyValue:
    """Empty outside a session."""
    try:
        with open(env.get("GISRC", ""), "rb") as file:
            return parse_key_val(file.read(), ":")
    except OSError:
        return KeyValue()


def mapset_path(env: Mapping[str, str]) -> str | None:
    variables = read_gisrc(env)
    steps = [variables.get(key, "") for key in ("GISDBASE", "LOCATION_NAME", "MAPSET")]
    return str(os.path.realpath(os.path.join(*steps))) if all(steps) else None
