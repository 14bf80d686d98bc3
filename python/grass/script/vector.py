"""Facts about vector maps, and their attributes."""

from __future__ import annotations

import os
import shlex
import sys
from collections.abc import Sequence
from typing import Any

from .._missing import explain_missing
from .._types import Env
from ._commands import option_text, parse_command, read_command, run_command
from ._facts import parse_facts
from ._messages import fatal
from ._rows import BETWEEN, split_rows
from .utils import KeyValue, float_or_dms

__all__ = [
    "vector_columns",
    "vector_db",
    "vector_db_select",
    "vector_history",
    "vector_info",
    "vector_info_topo",
    "vector_layer_db",
    "vector_what",
]


def vector_db(map: str, env: Env = None, **kwargs: Any) -> dict[int, dict[str, Any]]:
    """The table of each layer: its layer, name, table, key, database and driver."""
    text = read_command(
        "v.db.connect", flags="g", map=map, separator=BETWEEN, quiet=True, env=env, **kwargs
    )
    links = {}
    for layer, *rest in split_rows(text):
        number, _, name = layer.partition("/")
        link = dict(zip(("table", "key", "database", "driver"), rest))
        links[int(number)] = {"layer": int(number), "name": name, **link}
    return links


def vector_layer_db(map: str, layer: int | str, env: Env = None) -> dict[str, Any]:
    """The table of one layer, by number or name. It is `fatal` if there is none."""
    for link in vector_db(map, env).values():
        if str(layer) in (str(link["layer"]), link["name"]):
            return link
    return fatal(f'The vector "{map}" has no table in layer {layer}.', env)


def vector_columns(
    map: str, layer: int | str | None = None, getDict: bool = True, env: Env = None, **kwargs: Any
) -> Any:
    """`{name: {type, index}}`, or without `getDict` a list of the names."""
    text = read_command("v.info", flags="c", map=map, layer=layer, quiet=True, env=env, **kwargs)
    columns = {
        name: {"type": kind, "index": index}
        for index, (kind, _, name) in enumerate(it.partition("|") for it in text.splitlines())
    }
    return columns if getDict else list(columns)


def vector_info_topo(map: str, layer: int | str = 1, env: Env = None) -> KeyValue:
    """The counts of points, lines, areas and so on, and `map3d`."""
    printed = parse_command("v.info", flags="t", map=map, layer=layer, env=env)
    counts = KeyValue({key: int(text) for key, text in printed.items()})
    counts["map3d"] = bool(counts["map3d"])
    return counts


def vector_info(map: str, layer: int | str = 1, env: Env = None) -> KeyValue:
    """What v.info -get prints, with the edges and counts as numbers."""
    info = parse_facts(read_command("v.info", flags="ge", map=map, layer=layer, env=env))
    for key in ("north", "south", "east", "west", "top", "bottom"):
        info[key] = float_or_dms(info[key])
    for key in info.keys() & {"level", "num_dblinks"}:
        info[key] = int(info[key])
    info.update(vector_info_topo(map, layer, env))
    return info


def vector_db_select(
    map: str, layer: int | str = 1, env: Env = None, **kwargs: Any
) -> dict[str, Any]:
    """`{"columns": names, "values": {category: row}}`. Keywords are v.db.select's."""
    key = vector_layer_db(map, layer, env)["key"]
    wanted = option_text(kwargs.pop("columns", None) or "")
    # The key comes last, whether or not it is among the wanted columns too.
    columns = f"{wanted},{key}" if wanted else None
    text = read_command(
        "v.db.select", map=map, layer=layer, columns=columns, separator=BETWEEN, env=env, **kwargs
    )
    names, *rows = split_rows(text)
    place, end = (-1, -1) if wanted else ([it.lower() for it in names].index(key.lower()), None)
    return {"columns": names[:end], "values": {int(row[place]): row[:end] for row in rows}}


def vector_history(map: str, replace: bool = False, env: Env = None) -> None:
    """Adds this script's command line to a map's history, by v.support."""
    line = os.environ.get("CMDLINE") or shlex.join(sys.argv)
    run_command("v.support", flags="h" if replace else "", map=map, cmdhist=line, env=env)


def vector_what(
    map: str | Sequence[str],
    coord: Sequence[Any],
    distance: float = 0.0,
    ttype: str | Sequence[str] | None = None,
    encoding: str | None = None,
    skip_attributes: bool = False,
    layer: int | str | Sequence[int | str] | None = None,
    multiple: bool = False,
    env: Env = None,
) -> list[dict[str, Any]]:
    """What v.what finds at a point, or at each of a list: a dictionary for each category."""
    import json

    names = option_text(map).split(",")
    layers = option_text(layer or -1).split(",")
    found = []
    for point in coord if isinstance(coord[0], (list, tuple)) else [coord]:
        text = read_command(
            "v.what",
            flags="j" + "a" * (not skip_attributes) + "m" * multiple,
            map=names,
            layer=layers * len(names) if len(layers) == 1 else layers,
            coordinates=point,
            distance=distance,
            type=ttype,
            encoding=encoding or "default",
            quiet=True,
            env=env,
        )
        for entry in json.loads(text)["Maps"]:
            for feature in entry.pop("Features", None) or [{}]:
                facts = {**entry, **feature}
                categories = facts.pop("Categories", None) or [{}]
                found += [{**facts, **category} for category in categories]
    return found


explain_missing(__name__)
