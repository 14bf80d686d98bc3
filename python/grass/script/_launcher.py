"""Finding the `sward` program."""

from __future__ import annotations

import os

from .._types import Env, PathName
from ..exceptions import ScriptError


def find_sward(given: PathName | None = None, env: Env = None) -> str:
    """`given` is the program, or the folder that `sward --config path` prints."""
    import shutil
    from pathlib import Path

    def program(name: PathName) -> str | None:
        found = shutil.which(name, path=os.pathsep.join(os.get_exec_path(env)))
        return None if found is None else os.path.abspath(found)

    def under(root: Path) -> str | None:
        # npm's package has this one in dist/, and the launcher beside dist/.
        return program((root.parent if root.name == "dist" else root) / "bin" / "sward")

    if given is not None:
        path = os.path.expanduser(given)
        found = under(Path(path).resolve()) if os.path.isdir(path) else program(path)
        if not found:
            raise ScriptError(f'grass_path "{given}" is neither the sward program nor its folder.')
        return found
    found = under(Path(__file__).resolve().parents[3]) or program("sward")
    if not found:
        raise ScriptError("Cannot find the sward program. Put it on the PATH, or give grass_path=.")
    return found


def complaint(messages: str) -> str:
    """What the program said as it failed, to be the text of an exception."""
    return messages.strip().removeprefix("ERROR: ") or "sward ended without saying why."
