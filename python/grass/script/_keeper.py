"""A `sward` child that holds a mapset for a Python process which no session started."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Mapping

from ..exceptions import ScriptError
from ._launcher import complaint
from .utils import decode

# It waits for a line, since forked workers may keep the pipe open, or for the pipe's end, which
# comes however the parent dies.
_PROGRAM = (
    "import json,os,sys; print(json.dumps(dict(os.environ)), flush=True); sys.stdin.readline()"
)

# Set on the way by the launcher's shell and by Python, and no part of the session.
_INCIDENTAL = ("_", "LC_CTYPE", "OLDPWD", "PWD", "SHLVL")


class Keeper:
    def __init__(self, sward: str, mapset: str, env: Mapping[str, str], force: bool) -> None:
        import json
        import tempfile

        self.owner = os.getpid()
        self.users = 0
        # A file, since a pipe that nobody reads would fill.
        self._messages = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            [sward, *["-f"] * force, mapset, "--exec", sys.executable, "-I", "-S", "-c", _PROGRAM],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._messages,
            env=env,
            # Ctrl-C and a notebook's stop button must end a command, and not the session.
            start_new_session=True,
        )
        assert self._process.stdout
        try:
            line = self._process.stdout.readline()
        except BaseException:
            self.close()
            raise
        if not line:
            raise ScriptError(complaint(self.close()))
        self.variables: dict[str, str] = {
            name: value
            for name, value in json.loads(line).items()
            if env.get(name) != value and name not in _INCIDENTAL
        }

    @property
    def is_alive(self) -> bool:
        return self.owner == os.getpid() and self._process.poll() is None

    def close(self) -> str:
        """Returns once the mapset is free, with what Sward had to say."""
        self._process.communicate(b"\n")
        with self._messages as file:
            file.seek(0)
            return decode(file.read())
