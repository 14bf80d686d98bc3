"""Commands by family: `raster.slope_aspect(...)` runs r.slope.aspect."""

from __future__ import annotations

from collections.abc import Callable

from ..._interface import command_names
from ..._missing import explain_missing
from ._module import Module


class MetaModule:
    """The commands that start with `prefix`. A Python keyword takes an underscore: `import_`."""

    def __init__(self, prefix: str, cls: Callable[[str], Module] | None = None) -> None:
        self.prefix = prefix
        self.cls = cls or Module

    def __getattr__(self, name: str) -> Module:
        if name.startswith("_"):
            raise AttributeError(name)
        return self.cls(f"{self.prefix}.{name.rstrip('_').replace('_', '.')}")

    def __dir__(self) -> list[str]:
        parts = (it.partition(".") for it in command_names())
        return [rest.replace(".", "_") for family, _, rest in parts if family == self.prefix]


database = MetaModule("db")
display = MetaModule("d")
general = MetaModule("g")
imagery = MetaModule("i")
miscellaneous = MetaModule("m")
postscript = MetaModule("ps")
raster = MetaModule("r")
raster3d = MetaModule("r3")
temporal = MetaModule("t")
vector = MetaModule("v")

explain_missing(__name__)
