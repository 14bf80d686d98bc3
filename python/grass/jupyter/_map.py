"""A picture that d.* commands draw on."""

from __future__ import annotations

import importlib
import os
import shutil
import tempfile
import weakref
from collections.abc import Callable
from functools import partial
from typing import Any

from .._interface import describe, locate
from .._types import Env, PathName
from ..exceptions import ScriptError
from ..script._commands import explain_absence, run_command
from ..script._regions import region, region_env
from ..script.raster import raster_info
from ..script.utils import try_remove

_WIDTH = 600
_FONT, _TEXT_SIZE = "sans", 12

# The option that names the raster which a command draws.
_RASTER_OPTIONS = {"d.rast": "map", "d.rgb": "red", "d.shade": "shade", "d.his": "hue"}


class Map:
    """`m = Map(); m.d_rast(map="dem"); m.d_vect(map="roads"); m.show()`

    It shows the extent of its first map, or with `use_region` the region, or `saved_region`.
    A width or height that is not given follows from that shape. `read_file` draws on `filename`
    as it is.
    """

    def __init__(
        self,
        width: int | None = None,
        height: int | None = None,
        filename: PathName | None = None,
        env: Env = None,
        font: str = _FONT,
        text_size: float = _TEXT_SIZE,
        renderer: str = "cairo",
        use_region: bool = False,
        saved_region: str | None = None,
        read_file: bool = False,
    ) -> None:
        if renderer not in ("cairo", "png"):
            raise ValueError(f'renderer takes "cairo" or "png", not {renderer!r}.')
        if filename is None:
            folder = tempfile.mkdtemp(prefix="sward-")
            weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
            filename = os.path.join(folder, "map.png")
        self.filename = os.path.abspath(filename)
        if not self.filename.lower().endswith(".png"):
            raise ValueError(f'filename must end in .png, and "{filename}" does not.')
        if not read_file:
            try_remove(self.filename)
        self._size = width, height
        self._env = {
            **(os.environ if env is None else env),
            "GRASS_RENDER_IMMEDIATE": renderer,
            "GRASS_RENDER_FILE": self.filename,
            "GRASS_RENDER_FILE_READ": "TRUE",
            "GRASS_RENDER_TRANSPARENT": "TRUE",
            "GRASS_FONT": font,
            "GRASS_RENDER_TEXT_SIZE": str(text_size),
        }
        self._text_options: dict[str, object] = {}
        if font != _FONT:
            self._text_options["font"] = font
        if text_size != _TEXT_SIZE:
            self._text_options.update(fontsize=round(text_size), label_size=round(text_size))
        self._has_extent = self._has_resolution = bool(use_region or saved_region)
        if self._has_extent:
            self._set_region(region=saved_region)

    def _set_region(self, **options: Any) -> None:
        self._env["GRASS_REGION"] = region_env(env=self._env, **options)

    def _frame(self, module: str, options: dict[str, Any]) -> None:
        raster = options.get(_RASTER_OPTIONS.get(module, ""))
        if raster and not self._has_extent:
            self._set_region(raster=raster)
        elif raster and not self._has_resolution:
            # Only the resolution, as what is drawn already must stay in its place.
            info = raster_info(raster, self._env)
            grid = region(env=self._env)
            self._set_region(
                rows=max(1, round((grid.n - grid.s) / info.nsres)),
                cols=max(1, round((grid.e - grid.w) / info.ewres)),
            )
        elif module == "d.vect" and options.get("map") and not self._has_extent:
            self._set_region(vector=options["map"])
        else:
            return
        self._has_extent, self._has_resolution = True, bool(raster)

    def _fit(self) -> None:
        width, height = self._size
        if os.path.exists(self.filename):
            with open(self.filename, "rb") as file:
                header = file.read(24)
            width = width or int.from_bytes(header[16:20], "big")
            height = height or int.from_bytes(header[20:24], "big")
        if not (width and height):
            grid = region(env=self._env)
            shape = (grid.e - grid.w) / (grid.n - grid.s)
            width = width or (max(1, round(height * shape)) if height else _WIDTH)
            height = height or max(1, round(width / shape))
        self._env.update(GRASS_RENDER_WIDTH=str(width), GRASS_RENDER_HEIGHT=str(height))

    def run(self, module: str, **kwargs: Any) -> None:
        """Draws with a d.* command."""
        if not module.startswith("d."):
            raise ValueError(f'A Map runs only d.* commands, not "{module}".')
        self._frame(module, kwargs)
        self._fit()
        if self._text_options:
            # Sward's commands take these as options, and not from the environment.
            names = {it.get("name") for it in describe(module, self._env).iterfind("parameter")}
            kwargs = {**{k: v for k, v in self._text_options.items() if k in names}, **kwargs}
        run_command(module, env=self._env, **kwargs)

    def __getattr__(self, name: str) -> Callable[..., None]:
        if not name.startswith("d_"):
            raise AttributeError(f'A Map has no "{name}". It draws with d_rast, d_vect and so on.')
        command = name.replace("_", ".")
        if not locate(command, self._env):
            raise AttributeError(explain_absence(command, self._env))
        return partial(self.run, command)

    def _picture(self) -> str:
        if not os.path.exists(self.filename):
            raise ScriptError("Nothing is drawn yet. Call d_rast or d_vect first.")
        return self.filename

    def show(self) -> None:
        """Shows the picture in the notebook."""
        notebook = importlib.import_module("IPython.display")
        notebook.display(notebook.Image(filename=self._picture()))

    def save(self, filename: PathName) -> None:
        """Copies the picture, a PNG, to a file."""
        shutil.copy(self._picture(), filename)
