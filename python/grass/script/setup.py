"""Opening a session from a plain Python process, such as a notebook's."""

from __future__ import annotations

import atexit
import os
import sys

from .._missing import explain_missing
from .._types import MutableEnv, PathName
from ..exceptions import ScriptError
from ._gisrc import mapset_path
from ._keeper import Keeper
from ._launcher import find_sward
from ._projects import is_project
from ._regions import del_temp_region

_open: list[SessionHandle] = []


class SessionHandle:
    """A session, open until `finish`, the end of its with-block or Python's exit."""

    def __init__(self, env: MutableEnv) -> None:
        self.env = env
        self._keeper: Keeper | None = None
        self._earlier: dict[str, str | None] = {}

    @property
    def active(self) -> bool:
        return self in _open

    def _enter(self, mapset: str, grass_path: PathName | None, force: bool) -> None:
        """Leaves things as they were if the mapset cannot be had."""
        replaced = [it for it in _open if it.env is self.env]
        outside = dict(self.env)
        for session in replaced:
            _assign(outside, session._earlier)
        keepers = (it._keeper for it in _open if it._keeper and it._keeper.is_alive)
        keeper = next((it for it in keepers if mapset_path(it.variables) == mapset), None)
        # A session that started this process holds the lock already, and is simply joined.
        if keeper is None and mapset_path(outside) != mapset:
            keeper = Keeper(find_sward(grass_path, outside), mapset, outside, force)
        if keeper:
            keeper.users += 1
        for session in replaced:
            session.finish()
        variables = keeper.variables if keeper else {}
        self._keeper = keeper
        self._earlier = {name: self.env.get(name) for name in variables}
        self.env.update(variables)
        _open.append(self)

    def finish(self) -> None:
        """Frees the mapset, and puts the environment back as it was."""
        if not self.active:
            raise ValueError("The session is finished already.")
        _open.remove(self)
        keeper = self._keeper
        try:
            if keeper and keeper.is_alive and self.env is os.environ:
                del_temp_region()
        finally:
            _assign(self.env, self._earlier)
            if keeper and keeper.owner == os.getpid():
                keeper.users -= 1
                if keeper.users == 0:
                    sys.stderr.write(keeper.close())

    def __enter__(self) -> SessionHandle:
        if not self.active:
            raise ValueError("The session is finished. Call init again.")
        return self

    def __exit__(self, *error: object) -> None:
        if self.active:
            self.finish()


def _assign(env: MutableEnv, values: dict[str, str | None]) -> None:
    for name, value in values.items():
        if value is None:
            env.pop(name, None)
        else:
            env[name] = value


def _find_mapset(path: PathName, location: str | None, mapset: str | None) -> str:
    full = os.path.realpath(os.path.join(os.path.expanduser(path), location or "", mapset or ""))
    if is_project(full):
        return os.path.realpath(os.path.join(full, "PERMANENT"))
    if not os.path.isdir(full):
        raise ValueError(f'There is no mapset or project "{full}". create_project makes one.')
    if not is_project(os.path.dirname(full)):
        raise ValueError(f'"{full}" is neither a project nor a mapset in one.')
    return full


def init(
    path: PathName,
    location: str | None = None,
    mapset: str | None = None,
    grass_path: PathName | None = None,
    *,
    env: MutableEnv | None = None,
    lock: bool = True,
    force_unlock: bool = False,
) -> SessionHandle:
    """Opens a mapset, or a project's PERMANENT, by setting variables in `env` or `os.environ`.

    It takes the place of an earlier session in that environment, so a cell can be run again.
    """
    if not lock:
        raise ScriptError("lock=False is not supported: Sward always locks the mapset.")
    session = SessionHandle(os.environ if env is None else env)
    session._enter(_find_mapset(path, location, mapset), grass_path, force_unlock)
    return session


def finish(*, env: MutableEnv | None = None) -> None:
    """Finishes the session that `init` opened in `env` or `os.environ`."""
    for session in [it for it in _open if it.env is (os.environ if env is None else env)]:
        session.finish()


@atexit.register
def _finish_all() -> None:
    while _open:
        _open[-1].finish()


explain_missing(__name__)
