"""NumPy arrays in place of rasters' names."""

from __future__ import annotations

import sys
from collections import namedtuple
from typing import Any

from .._types import Env
from ..exceptions import ScriptError
from ..script._commands import run_command
from ..script.utils import append_uuid


class ArrayMaps:
    """The temporary rasters of one call."""

    def __init__(self, env: Env) -> None:
        self._env = env
        self._names: list[str] = []
        self._outputs: dict[str, str] = {}

    def substitute(self, option: str, value: Any) -> Any:
        """A raster's name for an array, or for `np.array`, which asks for one back."""
        # Whoever has an array has imported NumPy, and nobody else should wait for it.
        numpy = sys.modules.get("numpy")
        if numpy is None:
            return value
        if isinstance(value, (list, tuple)):
            return [self.substitute(option, it) for it in value]
        if value is numpy.array or (isinstance(value, type) and issubclass(value, numpy.ndarray)):
            self._outputs[option] = self._new_name()
            return self._outputs[option]
        if not isinstance(value, numpy.ndarray) or value.ndim < 2:
            return value
        from ..script.array import array

        if numpy.ma.is_masked(value):
            value = value.astype(float).filled(numpy.nan)
        cells, name = numpy.asarray(value).view(array), self._new_name()
        cells._env = self._env
        if cells.write(name, quiet=True):
            raise ScriptError(f"The array for {option}= could not be written as a raster.")
        return name

    def _new_name(self) -> str:
        self._names.append(append_uuid("tmp_array"))
        return self._names[-1]

    def read_outputs(self) -> Any:
        """A tuple whose fields are named for the options."""
        if not self._outputs:
            return ()
        from ..script.array import array

        arrays: Any = namedtuple("arrays", self._outputs, rename=True)  # type: ignore[misc]
        return arrays(*(array(it, dtype=None, env=self._env) for it in self._outputs.values()))

    def remove(self) -> None:
        if self._names:
            run_command(
                "g.remove",
                flags="f",
                type="raster",
                name=self._names,
                superquiet=True,
                env=self._env,
            )
