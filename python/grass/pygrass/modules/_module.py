"""A command with its options."""

from __future__ import annotations

import keyword
import shlex
import time
from typing import Any

from ..._interface import describe, text_of
from ..._types import Env
from ...exceptions import CalledModuleError, FlagError, ParameterError
from ...script._commands import PIPE, Popen
from ...script.utils import decode, encode
from ._parameters import Captured, Flag, Parameter, Values

_SETTINGS = ("run_", "finish_", "check_", "stdin_", "stdout_", "stderr_", "env_")


class Module:
    """`Module("r.info", map="dem", flags="g", stdout_=PIPE).outputs.stdout`

    Given any argument, it runs at once unless `run_=False`, and waits unless `finish_=False`.
    `stdin_` is text to feed it. `check_=False` leaves missing options to the command.
    """

    def __init__(self, cmd: str, *args: Any, **kargs: Any) -> None:
        task = describe(cmd, kargs.get("env_"))
        self.name = cmd
        self.label = text_of(task, "label")
        self.description = text_of(task, "description")
        self.keywords = text_of(task, "keywords")
        self.params_list = [Parameter(it) for it in task.iterfind("parameter")]
        self.required = [it.name for it in self.params_list if it.required]
        self.inputs = Values({it.name: it for it in self.params_list if it.input})
        self.outputs = Values({it.name: it for it in self.params_list if not it.input})
        self.outputs.update(stdout=Captured(), stderr=Captured())
        self.flags = Values()
        for element in task.iterfind("flag"):
            name, excuses = element.get("name", ""), element.find("suppress_required") is not None
            self.flags[name] = Flag(name, text_of(element, "description"), excuses)
        for name in ("overwrite", "verbose", "quiet", "superquiet"):
            self.flags.setdefault(name, Flag(name))

        self.run_ = self.finish_ = self.check_ = True
        self.stdin_: Any = None
        self.stdout_: Any = None
        self.stderr_: Any = None
        self.env_: Env = None
        self.returncode: int | None = None
        self.start_time = 0.0
        self.time: float | None = None
        self._running: tuple[Popen, bytes | None] | None = None
        if args or kargs:
            self(*args, **kargs)

    def __call__(self, *args: Any, **kargs: Any) -> Module:
        self.update(*args, **kargs)
        if self.run_ or not (args or kargs):
            if self.check_:
                self.check()
            self.run()
        return self

    def update(self, *args: Any, **kargs: Any) -> None:
        """Sets options, in their order or by name, and runs nothing."""
        if len(args) > len(self.params_list):
            raise ParameterError(f"{self.name} has only {len(self.params_list)} options.")
        for parameter, value in zip(self.params_list, args):
            parameter.value = value
        options = {it.name: it for it in self.params_list}
        for name, value in kargs.items():
            if name in _SETTINGS:
                setattr(self, name, value)
            elif name == "flags":
                self._set_flags(value or "")
            elif name.removesuffix("_") in options:
                options[name.removesuffix("_")].value = value
            elif name in self.flags:
                self.flags[name].value = bool(value)
            else:
                raise ParameterError(
                    f'{self.name} has no option "{name}". It has: {", ".join(options)}.'
                )

    def _set_flags(self, letters: str) -> None:
        for letter in letters:
            if letter not in self.flags:
                raise FlagError(f"{self.name} has no flag -{letter}.")
            self.flags[letter].value = True

    def check(self) -> None:
        """Raises ParameterError if a required option is not set."""
        if any(it.value and it.suppress_required for it in self.flags.values()):
            return
        for parameter in self.params_list:
            if parameter.required and parameter.value is None:
                raise ParameterError(f"{self.name} needs {parameter.name}=.")

    def make_cmd(self) -> list[str]:
        options = sorted(self.params_list, key=lambda it: not it.input)
        words = [it.get_bash() for it in [*options, *self.flags.values()]]
        return [self.name, *filter(None, words)]

    def get_bash(self) -> str:
        return shlex.join(self.make_cmd())

    def get_python(self) -> str:
        """The call, as it is written with the shortcuts."""
        family, _, rest = self.name.partition(".")
        flags = [it for it in self.flags.values() if it.value]
        keywords = {it.name: it.value for it in self.params_list if it.value is not None}
        keywords["flags"] = "".join(it.name for it in flags if not it.special) or None
        keywords.update({it.name: True for it in flags if it.special})
        given = [f"{_identifier(key)}={it!r}" for key, it in keywords.items() if it is not None]
        return f"{family}.{_identifier(rest.replace('.', '_'))}({', '.join(given)})"

    def get_dict(self) -> dict[str, Any]:
        given = [it for it in self.params_list if it.value is not None]
        return {
            "name": self.name,
            "inputs": [(it.name, it.value) for it in given if it.input],
            "outputs": [(it.name, it.value) for it in given if not it.input],
            "flags": [name for name, it in self.flags.items() if it.value],
        }

    def run(self) -> Module:
        text = encode(self.stdin_) if isinstance(self.stdin_, (str, bytes)) else None
        self.returncode, self.start_time = None, time.time()
        process = Popen(
            self.make_cmd(),
            stdin=self.stdin_ if text is None else PIPE,
            stdout=self.stdout_,
            stderr=self.stderr_,
            env=self.env_,
        )
        self._running = process, text
        return self.wait() if self.finish_ else self

    def wait(self) -> Module:
        """Waits for the command, and raises CalledModuleError if it failed."""
        if self._running is None:
            return self
        process, text = self._running
        self._running = None
        output, messages = process.communicate(text)
        self.outputs.stdout, self.outputs.stderr = decode(output or ""), decode(messages or "")
        self.returncode, self.time = process.returncode, time.time() - self.start_time
        if process.returncode:
            raise CalledModuleError(self.name, self.make_cmd(), process.returncode, messages)
        return self

    def __str__(self) -> str:
        return self.get_bash()

    def __repr__(self) -> str:
        return f"Module({self.name!r})"


def _identifier(name: str) -> str:
    return f"{name}_" if keyword.iskeyword(name) else name
