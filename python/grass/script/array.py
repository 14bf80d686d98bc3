"""Rasters and 3D rasters as NumPy arrays, on the region's grid."""

from __future__ import annotations

import os
import tempfile
from typing import TYPE_CHECKING, Any

import numpy

from .._missing import explain_missing
from .._types import Env
from ..exceptions import CalledModuleError
from ._commands import run_command
from ._messages import error
from ._regions import region
from .raster import raster_info
from .raster3d import raster3d_info

if TYPE_CHECKING:
    _Array = numpy.ndarray[Any, Any]
else:
    _Array = numpy.ndarray

_CELL_TYPES = {"CELL": "int32", "FCELL": "float32", "DCELL": "float64"}
_CELL_LIMIT = 2**31 - 1


class _Cells(_Array):
    _env: Env

    def __array_finalize__(self, source: Any) -> None:
        self._env = getattr(source, "_env", None)

    def __array_wrap__(self, result: Any, *args: Any, **kwargs: Any) -> Any:
        # So that `cells.max()` is a number, as for a plain array.
        return result[()] if result.ndim == 0 else super().__array_wrap__(result, *args, **kwargs)

    def _check_shape(self, shape: tuple[int, ...]) -> None:
        if self.shape != shape:
            raise ValueError(f"The array has the shape {self.shape}, but the region has {shape}.")

    def _import(self, command: str, **options: Any) -> int:
        try:
            run_command(command, env=self._env, **options)
        except CalledModuleError as failure:
            # A status is easy to miss, so captured messages must not be lost too.
            if failure.errors:
                error(failure.errors.strip().removeprefix("ERROR: "))
            return 1
        return 0


def _number_type(dtype: Any) -> numpy.dtype[Any]:
    kind: numpy.dtype[Any] = numpy.dtype(dtype)
    if kind.kind not in "iuf" or not kind.isnative or kind.char in "eg":
        raise ValueError(f"dtype takes integers, float32 or float64, not {kind}.")
    return kind


def _scratch() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="sward-")


class array(_Cells):
    """A raster's cells, or zeros, by row from the north. Null is read as `null`, by default 0.

    The cells are mapped from a file, so they need not fit in memory. `dtype=None` follows the map.
    """

    def __new__(
        cls,
        mapname: str | None = None,
        null: Any = None,
        dtype: Any = numpy.double,
        env: Env = None,
    ) -> array:
        if dtype is None and mapname:
            dtype = _CELL_TYPES[raster_info(mapname, env)["datatype"]]
        kind, grid = _number_type(dtype), region(env=env)
        with _scratch() as folder:
            path = os.path.join(folder, "cells")
            if mapname:
                run_command(
                    "r.out.bin",
                    flags="f" if kind.kind == "f" else "i",
                    input=mapname,
                    output=path,
                    bytes=kind.itemsize,
                    null=null,
                    quiet=True,
                    env=env,
                )
            # The mapping outlives the file's name.
            mapped: Any = numpy.memmap(
                path, kind, "r+" if mapname else "w+", 0, (grid.rows, grid.cols)
            )
        cells: array = mapped.view(cls)
        cells._env = env
        return cells

    def write(
        self,
        mapname: str,
        title: str | None = None,
        null: Any = None,
        overwrite: bool | None = None,
        quiet: bool | None = None,
    ) -> int:
        """Writes a raster, with `null` and NaN as null. Gives 0, or 1 if the command failed."""
        grid = region(env=self._env)
        self._check_shape((grid.rows, grid.cols))
        kind = self._stored_type()
        with _scratch() as folder:
            path = os.path.join(folder, "cells")
            self.astype(kind, copy=False).tofile(path)
            return self._import(
                "r.in.bin",
                flags="s" if kind.kind == "i" else "d" if kind.itemsize == 8 else "f",
                input=path,
                output=mapname,
                title=title,
                bytes=kind.itemsize,
                anull=null,
                north=grid.n,
                south=grid.s,
                east=grid.e,
                west=grid.w,
                rows=grid.rows,
                cols=grid.cols,
                overwrite=overwrite,
                quiet=quiet,
            )

    def _stored_type(self) -> numpy.dtype[Any]:
        if self.dtype.kind == "f":
            return numpy.dtype("float32" if self.itemsize <= 4 else "float64")
        if self.dtype.kind not in "biu":
            raise ValueError(f"A raster holds integers or reals, not {self.dtype}.")
        if int(self.max()) > _CELL_LIMIT or int(self.min()) < -_CELL_LIMIT - 1:
            raise ValueError("The integers do not fit in 32 bits. Write them with astype(float).")
        return numpy.dtype("int32")


class array3d(_Cells):
    """As `array`, for a 3D raster: by depth from the bottom, then by row from the north."""

    def __new__(
        cls,
        mapname: str | None = None,
        null: Any = None,
        dtype: Any = numpy.double,
        env: Env = None,
    ) -> array3d:
        if dtype is None and mapname:
            dtype = _CELL_TYPES[raster3d_info(mapname, env)["datatype"].strip('"')]
        kind, grid = _number_type(dtype), region(region3d=True, env=env)
        with _scratch() as folder:
            shape = (grid.depths, grid.rows3, grid.cols3)
            mapped: Any = numpy.memmap(os.path.join(folder, "cells"), kind, "w+", 0, shape)
            if mapname:
                path = os.path.join(folder, "text")
                run_command(
                    "r3.out.ascii",
                    flags="h",
                    input=mapname,
                    output=path,
                    precision=20,
                    null_value=0 if null is None else null,
                    quiet=True,
                    env=env,
                )
                with open(path) as lines:
                    for row, line in zip(mapped.reshape(-1, grid.cols3), lines):
                        row[:] = [float(it) for it in line.split()]
        cells: array3d = mapped.view(cls)
        cells._env = env
        return cells

    def write(
        self,
        mapname: str,
        null: Any = None,
        overwrite: bool | None = None,
        quiet: bool | None = None,
    ) -> int:
        """Writes a 3D raster, with `null` and NaN as null. Gives 0, or 1 if the command failed."""
        grid = region(region3d=True, env=self._env)
        self._check_shape((grid.depths, grid.rows3, grid.cols3))
        header = {
            "north": grid.n,
            "south": grid.s,
            "east": grid.e,
            "west": grid.w,
            "top": grid.t,
            "bottom": grid.b,
            "rows": grid.rows3,
            "cols": grid.cols3,
            "levels": grid.depths,
        }
        with _scratch() as folder:
            path = os.path.join(folder, "text")
            with open(path, "w") as file:
                file.writelines(f"{key}: {value}\n" for key, value in header.items())
                for row in numpy.asarray(self).reshape(-1, grid.cols3):
                    values = row.astype(float)
                    if null is not None:
                        values[row == float(null)] = numpy.nan
                    print(" ".join(map(repr, values.tolist())).replace("nan", "*"), file=file)
            return self._import(
                "r3.in.ascii",
                input=path,
                output=mapname,
                type="float" if self.dtype == numpy.float32 else "double",
                overwrite=overwrite,
                quiet=quiet,
            )


explain_missing(__name__)
