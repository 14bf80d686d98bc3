"""Running commands as methods."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Sequence
from functools import partial
from io import StringIO
from typing import Any

from .._interface import command_names, describe, locate
from .._types import Env
from ..exceptions import ParameterError
from ..script._commands import (
    PIPE,
    POPEN_KEYWORDS,
    Popen,
    check_errors,
    conclude,
    explain_absence,
    make_command,
    relay_warnings,
)
from ..script.utils import decode, encode
from ._arrays import ArrayMaps
from ._result import ToolError, ToolResult

_PACK_ENDINGS = (".grass_raster", ".pack", ".rpack", ".grr")


class Tools:
    """`tools.r_slope_aspect(...)` runs r.slope.aspect, in `env`, in `session` or in this process's.

    A call gives a ToolResult if the command printed something, the arrays that were asked for, or
    else None. With `consistent_return_value` it always gives a ToolResult.
    """

    def __init__(
        self,
        *,
        session: Any = None,
        env: Env = None,
        overwrite: bool | None = None,
        verbose: bool | None = None,
        quiet: bool | None = None,
        superquiet: bool | None = None,
        errors: str | None = None,
        capture_output: bool = True,
        capture_stderr: bool | None = None,
        consistent_return_value: bool = False,
    ) -> None:
        self._env = session.env if env is None and session is not None else env
        self._variables = {}
        if overwrite is not None:
            self._variables["GRASS_OVERWRITE"] = "1" if overwrite else "0"
        for level, is_set in (("3", verbose), ("0", quiet), ("-1", superquiet)):
            if is_set:
                self._variables["GRASS_VERBOSE"] = level
        self._way_to_fail = check_errors(errors)
        self._captures_output = capture_output
        self._captures_stderr = capture_output if capture_stderr is None else capture_stderr
        self._always_gives_result = consistent_return_value

    def _environment(self, given: Env = None) -> dict[str, str]:
        env = self._env if given is None else given
        return {**(os.environ if env is None else env), **self._variables}

    def run(self, tool_name_: str, /, **kwargs: Any) -> Any:
        """Runs a command. A StringIO is fed to it, and NumPy arrays stand for rasters."""
        settings = {name: kwargs.pop(name) for name in POPEN_KEYWORDS & kwargs.keys()}
        texts = [name for name, value in kwargs.items() if isinstance(value, StringIO)]
        if len(texts) > 1:
            raise ParameterError(f"Only one of {' and '.join(texts)} can be a StringIO.")
        for name in texts:
            settings["input"], kwargs[name] = kwargs[name].getvalue(), "-"
        maps = ArrayMaps(self._environment(settings.get("env")))
        try:
            options = {name: maps.substitute(name, value) for name, value in kwargs.items()}
            command = make_command(tool_name_, **options)
            self._refuse_packs(command, settings.get("env"))
            result = self._execute(command, **settings)
            if result.returncode == 0:
                result.arrays = maps.read_outputs()
        finally:
            maps.remove()
        return self._conclude(result)

    def run_cmd(
        self, command: Sequence[str], *, input: str | bytes | None = None, **popen_options: Any
    ) -> Any:
        """Runs a list of words."""
        self._refuse_packs(command, popen_options.get("env"))
        return self.call_cmd(command, input=input, **popen_options)

    def call(self, tool_name_: str, /, **kwargs: Any) -> Any:
        """As `run`, but every value is taken as text."""
        settings = {name: kwargs.pop(name) for name in POPEN_KEYWORDS & kwargs.keys()}
        return self.call_cmd(make_command(tool_name_, **kwargs), **settings)

    def call_cmd(
        self, command: Sequence[str], *, input: str | bytes | None = None, **popen_options: Any
    ) -> Any:
        """Runs a list of words, as they are."""
        return self._conclude(self._execute(list(command), input=input, **popen_options))

    def _refuse_packs(self, command: Sequence[str], env: Env) -> None:
        """Such a path would else be taken as a map's name, and no file be written."""
        for word in command[1:]:
            name, _, value = word.partition("=")
            if not value.endswith(_PACK_ENDINGS):
                continue
            options = describe(command[0], self._environment(env)).iterfind("parameter")
            if any(
                it.get("name") == name and it.find("*[@element='cell']") is not None
                for it in options
            ):
                raise ParameterError(
                    f"{word}: pack files are not supported in place of rasters. "
                    "Use r.unpack and r.pack, or r.import and r.out.gdal."
                )

    def _execute(
        self, command: list[str], input: str | bytes | None = None, env: Env = None, **settings: Any
    ) -> ToolResult:
        settings.setdefault("stdout", PIPE if self._captures_output else None)
        settings.setdefault("stderr", PIPE if self._captures_stderr else None)
        if input is not None:
            settings["stdin"] = PIPE
        with Popen(command, env=self._environment(env), **settings) as process:
            convert = decode if process.universal_newlines else encode
            streams = process.communicate(None if input is None else convert(input))
        output, messages = (None if it is None else decode(it) for it in streams)
        return ToolResult(command, process.returncode, output, messages)

    def _conclude(self, result: ToolResult) -> Any:
        failure = None
        if result.returncode:
            failure = ToolError(result.name, result.command, result.returncode, result.stderr)
            if self._way_to_fail == "exit":
                sys.stderr.write(result.stderr or "")
        else:
            relay_warnings(result.stderr or "")
        value: Any = result
        if not self._always_gives_result:
            if result.arrays:
                value = result.arrays[0] if len(result.arrays) == 1 else result.arrays
            elif not result.stdout:
                value = None
        return conclude(self._way_to_fail, value, failure, self._env)

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name.startswith("_"):
            raise AttributeError(name)
        command = name.rstrip("_").replace("_", ".")
        if not locate(command, self._env):
            import difflib

            near = difflib.get_close_matches(name, dir(self), 1, 0.8)
            hint = f" Did you mean {near[0]}?" if near else ""
            raise AttributeError(explain_absence(command, self._env) + hint)
        return partial(self.run, command)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(it.replace(".", "_") for it in command_names(self._env))]

    def __enter__(self) -> Tools:
        return self

    def __exit__(self, *error: object) -> None:
        """Each call has removed its own temporary maps."""
