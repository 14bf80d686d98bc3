"""A session with the settings that suit a notebook."""

from __future__ import annotations

import os

from .._types import PathName
from ..script import setup
from ..script._commands import set_capture_stderr
from ..script._gisrc import mapset_path
from ..script._messages import set_raise_on_error


class NotebookSession:
    """It stays open until `finish` or the kernel's end, also if it is not kept in a variable."""

    def __init__(self, handle: setup.SessionHandle, grass_path: PathName | None) -> None:
        self._handle = handle
        self._grass_path = grass_path
        self.env = handle.env

    @property
    def active(self) -> bool:
        return self._handle.active

    def switch_mapset(
        self, path: PathName, location: str | None = None, mapset: str | None = None
    ) -> None:
        """Goes to another mapset: by its path, or by its name in this project."""
        current = mapset_path(self.env)
        if current and not location and not mapset:
            sibling = os.path.join(os.path.dirname(current), path)
            path = sibling if os.path.isdir(sibling) else path
        self._handle = setup.init(path, location, mapset, self._grass_path)

    def finish(self) -> None:
        if self.active:
            self._handle.finish()

    def __enter__(self) -> NotebookSession:
        return self

    def __exit__(self, *error: object) -> None:
        self.finish()


def init(
    path: PathName,
    location: str | None = None,
    mapset: str | None = None,
    grass_path: PathName | None = None,
) -> NotebookSession:
    """As `setup.init`. So that cells can be run again, commands overwrite and errors are raised."""
    session = NotebookSession(setup.init(path, location, mapset, grass_path), grass_path)
    os.environ["GRASS_OVERWRITE"] = "1"
    set_raise_on_error(True)
    set_capture_stderr(True)
    return session
