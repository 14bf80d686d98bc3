"""Reading the region, and using another region or mask for a while."""

from __future__ import annotations

import atexit
import os
from typing import Any, TypeVar

from .._types import Env, MutableEnv
from ._commands import parse_command, run_command
from .utils import KeyValue, append_uuid

__all__ = [
    "MaskManager",
    "RegionManager",
    "RegionManagerEnv",
    "del_temp_region",
    "region",
    "region_env",
    "use_temp_region",
]

_COUNTS = ("projection", "zone", "rows", "cols", "cells", "rows3", "cols3", "depths", "cells3")

# The keys of a region file, each with the key that g.region prints.
_FLAT_KEYS = {
    "proj": "projection",
    "zone": "zone",
    "north": "n",
    "south": "s",
    "east": "e",
    "west": "w",
    "cols": "cols",
    "rows": "rows",
    "e-w resol": "ewres",
    "n-s resol": "nsres",
}
_VOLUME_KEYS = {
    "top": "t",
    "bottom": "b",
    "cols3": "cols3",
    "rows3": "rows3",
    "depths": "depths",
    "e-w resol3": "ewres3",
    "n-s resol3": "nsres3",
    "t-b resol": "tbres",
}


def region(region3d: bool = False, complete: bool = False, env: Env = None) -> KeyValue:
    """The region, as numbers. `complete` adds its extent and centre."""
    flags = "gu" + "3" * bool(region3d) + "ce" * bool(complete)
    printed = parse_command("g.region", flags=flags, env=env)
    return KeyValue({key: (int if key in _COUNTS else float)(it) for key, it in printed.items()})


def region_env(
    region3d: bool = False, flags: str | None = None, env: Env = None, **kwargs: Any
) -> str:
    """A value for GRASS_REGION: the region as g.region would set it from these options."""
    printed = parse_command("g.region", flags=f"gu3{flags or ''}", env=env, **kwargs)
    keys = {**_FLAT_KEYS, **_VOLUME_KEYS} if region3d else _FLAT_KEYS
    return "".join(f"{stored}: {printed[key]};" for stored, key in keys.items())


def _remove(kind: str, name: str, env: Env) -> None:
    run_command("g.remove", flags="f", type=kind, name=name, superquiet=True, env=env)


_Self = TypeVar("_Self", bound="_Override")


class _Override:
    """Sets variables for the length of a with-block."""

    def __init__(self, env: MutableEnv | None) -> None:
        self.env = os.environ if env is None else env
        self._earlier: dict[str, str | None] = {}

    def _set(self, name: str, value: str | None) -> None:
        self._earlier.setdefault(name, self.env.pop(name, None))
        if value is not None:
            self.env[name] = value

    def activate(self) -> None:
        raise NotImplementedError

    def deactivate(self) -> None:
        while self._earlier:
            name, value = self._earlier.popitem()
            self.env.pop(name, None)
            if value is not None:
                self.env[name] = value

    def __enter__(self: _Self) -> _Self:
        try:
            self.activate()
        except BaseException:
            self.deactivate()
            raise
        return self

    def __exit__(self, *error: object) -> None:
        self.deactivate()


class RegionManager(_Override):
    """A with-block with a region of its own, which g.region changes. Keywords are g.region's."""

    def __init__(self, env: MutableEnv | None = None, **kwargs: Any) -> None:
        super().__init__(env)
        self.region_name = append_uuid("tmp_region")
        self._options = kwargs

    def activate(self) -> None:
        run_command("g.region", flags="u", save=self.region_name, overwrite=True, env=self.env)
        self._set("WIND_OVERRIDE", self.region_name)
        # It would win over the saved region, which now holds what it says.
        self._set("GRASS_REGION", None)
        if self._options:
            self.set_region(**self._options)

    def set_region(self, **kwargs: Any) -> None:
        run_command("g.region", env=self.env, **kwargs)

    def deactivate(self) -> None:
        was_active = bool(self._earlier)
        super().deactivate()
        if was_active:
            _remove("region", self.region_name, self.env)


class RegionManagerEnv(_Override):
    """As RegionManager, but the region is kept in GRASS_REGION, so only `set_region` changes it."""

    def __init__(self, env: MutableEnv | None = None, **kwargs: Any) -> None:
        super().__init__(env)
        self._options = kwargs

    def activate(self) -> None:
        self.set_region(**self._options)

    def set_region(self, **kwargs: Any) -> None:
        self._set("GRASS_REGION", region_env(region3d=True, env=self.env, **kwargs))


class MaskManager(_Override):
    """A with-block whose mask is the raster `mask_name`, or else one that r.mask makes in it.

    `remove` says whether that raster goes afterwards; by default, only if it was not named.
    """

    def __init__(
        self,
        mask_name: str | None = None,
        env: MutableEnv | None = None,
        remove: bool | None = None,
    ) -> None:
        super().__init__(env)
        self.mask_name = mask_name or append_uuid("tmp_mask")
        self._removes = mask_name is None if remove is None else remove

    def activate(self) -> None:
        self._set("GRASS_MASK", self.mask_name)

    def deactivate(self) -> None:
        was_active = bool(self._earlier)
        super().deactivate()
        if was_active and self._removes:
            _remove("raster", self.mask_name, self.env)


# By process, so that a forked child neither shares its parent's region nor removes it.
_temporary: dict[int, RegionManager] = {}


def use_temp_region() -> None:
    """Gives this process a copy of the region, until `del_temp_region` or its end."""
    if os.getpid() not in _temporary:
        _temporary[os.getpid()] = RegionManager().__enter__()
        atexit.register(del_temp_region)


def del_temp_region() -> None:
    """Goes back to the region from before `use_temp_region`."""
    manager = _temporary.pop(os.getpid(), None)
    if manager:
        manager.deactivate()
