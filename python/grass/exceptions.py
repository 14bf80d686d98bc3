"""The errors that scripts catch."""

from __future__ import annotations

import shlex
import subprocess
from collections.abc import Sequence
from typing import Any

from ._missing import explain_missing


class DBError(Exception):
    """A database refused something."""


class FatalError(Exception):
    """The script cannot go on."""


class FlagError(Exception):
    """A command has no such flag."""


class GrassError(Exception):
    """A command could not be used."""


class ImplementationError(Exception):
    """A script has a bug."""


class OpenError(Exception):
    """A map could not be opened."""


class ParameterError(Exception):
    """An option is unknown or missing."""


class Usage(Exception):
    """A script was called wrongly."""


class ScriptError(Exception):
    """What `fatal` raises after `set_raise_on_error`."""

    def __init__(self, value: object) -> None:
        super().__init__(value)
        self.value = value


class CalledModuleError(subprocess.CalledProcessError):
    """A command failed. `errors` is its standard error, if that was captured."""

    def __init__(
        self,
        module: str | None,
        code: str | Sequence[str],
        returncode: int,
        errors: str | bytes | None = None,
    ) -> None:
        super().__init__(returncode, module or "")
        line = code if isinstance(code, str) else shlex.join(code)
        if module and not line.startswith(module):
            line = f"{module} {line}"
        self.code = code
        self.errors = errors.decode(errors="replace") if isinstance(errors, bytes) else errors
        self.msg = f"`{line}` ended with status {returncode}."
        if self.errors:
            self.msg += f"\n{self.errors.rstrip()}"

    def __str__(self) -> str:
        return self.msg

    def __reduce__(self) -> tuple[Any, ...]:
        # A multiprocessing pool hangs on an error that it cannot unpickle.
        return type(self), (self.cmd, self.code, self.returncode, self.errors)


explain_missing(__name__)
