"""`run_command` and its family. Options are keywords, and never pass through a shell."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Iterable, Mapping, Sequence
from subprocess import PIPE, STDOUT
from typing import TYPE_CHECKING, Any, NoReturn

from .._types import Env
from ..exceptions import CalledModuleError, ScriptError
from ._messages import fatal
from .utils import decode, encode, parse_key_val, separator

__all__ = [
    "PIPE",
    "STDOUT",
    "Popen",
    "call",
    "exec_command",
    "feed_command",
    "find_program",
    "get_capture_stderr",
    "make_command",
    "parse_command",
    "pipe_command",
    "read_command",
    "run_command",
    "set_capture_stderr",
    "start_command",
    "write_command",
]

# These keywords go to Popen. A command's option of the same name takes a trailing underscore.
POPEN_KEYWORDS = frozenset(
    {
        "bufsize",
        "close_fds",
        "creationflags",
        "cwd",
        "env",
        "executable",
        "preexec_fn",
        "startupinfo",
        "stderr",
        "stdin",
        "stdout",
        "universal_newlines",
    }
)
_WAYS_TO_FAIL = ("raise", "fatal", "exit", "status", "ignore")

_captures_stderr = False

if TYPE_CHECKING:
    _Process = subprocess.Popen[Any]
else:
    _Process = subprocess.Popen


class Popen(_Process):
    """A process. If its command is missing, the error says what to do."""

    def __init__(self, args: Any, **kwargs: Any) -> None:
        try:
            super().__init__(args, **kwargs)
        except FileNotFoundError as error:
            name = args if isinstance(args, str) else args[0]
            if error.filename != name:
                raise
            raise FileNotFoundError(error.errno, explain_absence(name, kwargs.get("env"))) from None


def explain_absence(name: str, env: Env) -> str:
    if "GISRC" in (os.environ if env is None else env):
        return f'There is no command "{name}". `sward help` lists those that are built in.'
    return (
        f'There is no session to run "{name}" in. Call grass.script.setup.init(MAPSET) first, '
        "or start the script with: sward MAPSET --exec python3 SCRIPT"
    )


def call(*args: Any, **kwargs: Any) -> int:
    """Runs a list of words, and gives the exit status."""
    return Popen(*args, **kwargs).wait()


def find_program(pgm: str, *args: str) -> bool:
    """Whether the program can be started. Give arguments, such as --help, that make it harmless."""
    nothing = subprocess.DEVNULL
    try:
        call([pgm, *args], stdin=nothing, stdout=nothing, stderr=nothing)
    except OSError:
        return False
    return True


def set_capture_stderr(capture: bool = True) -> bool:
    """Puts failed commands' messages in their errors, for notebooks. Gives the earlier setting."""
    global _captures_stderr
    earlier, _captures_stderr = _captures_stderr, capture
    return earlier


def get_capture_stderr() -> bool:
    return _captures_stderr


def option_text(value: object) -> str:
    """A value as it is typed, with commas between the items of lists."""
    if isinstance(value, (str, bytes)):
        return decode(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    # A NumPy array of no dimensions claims to be iterable, and is not.
    if isinstance(value, Iterable) and getattr(value, "ndim", None) != 0:
        return ",".join(map(option_text, value))
    return str(value)


def make_command(
    prog: str,
    flags: str | None = "",
    overwrite: bool | None = False,
    quiet: bool | None = False,
    verbose: bool | None = False,
    superquiet: bool | None = False,
    **options: Any,
) -> list[str]:
    """The words of a command. An option that is None is left out, and `lambda_` is `lambda`."""
    switches = {"--o": overwrite, "--q": quiet, "--v": verbose, "--qq": superquiet}
    words = [decode(prog), *(word for word, is_set in switches.items() if is_set)]
    if flags:
        letters = option_text(flags)
        if "-" in letters:
            raise ScriptError(f'flags takes letters with no "-", not "{letters}".')
        words.append(f"-{letters}")
    words += [
        f"{name.strip('_')}={option_text(value)}"
        for name, value in options.items()
        if value is not None
    ]
    return words


def start_command(
    prog: str,
    flags: str | None = "",
    overwrite: bool | None = False,
    quiet: bool | None = False,
    verbose: bool | None = False,
    superquiet: bool | None = False,
    **kwargs: Any,
) -> Popen:
    """Starts a command. Popen's keywords, such as `stdout` and `env`, go to Popen."""
    if "errors" in kwargs:
        raise TypeError("errors= is for the functions that wait, such as run_command.")
    settings = {name: kwargs.pop(name) for name in POPEN_KEYWORDS & kwargs.keys()}
    words = make_command(prog, flags, overwrite, quiet, verbose, superquiet, **kwargs)
    return Popen(words, **settings)


def pipe_command(*args: Any, **kwargs: Any) -> Popen:
    """Starts a command whose output is read, as bytes, from `.stdout`."""
    kwargs["stdout"] = PIPE
    return start_command(*args, **kwargs)


def feed_command(*args: Any, **kwargs: Any) -> Popen:
    """Starts a command whose input is written, as bytes, to `.stdin`."""
    kwargs["stdin"] = PIPE
    return start_command(*args, **kwargs)


def check_errors(errors: str | None) -> str:
    way = (errors or "raise").lower()
    if way not in _WAYS_TO_FAIL:
        raise ValueError(f"errors= takes {', '.join(_WAYS_TO_FAIL)}, not {errors!r}.")
    return way


def conclude(way: str, result: Any, failure: CalledModuleError | None, env: Env) -> Any:
    """What a finished command gives, for each value of `errors=`."""
    if way == "status":
        return failure.returncode if failure else 0
    if failure is None or way == "ignore":
        return result
    if way == "fatal":
        fatal(str(failure), env)
    if way == "exit":
        sys.exit(failure.returncode)
    raise failure


def relay_warnings(messages: str) -> None:
    """Captured messages are dropped if all goes well, but a warning may tell of lost data."""
    sys.stderr.writelines(f"{it}\n" for it in messages.splitlines() if it.startswith("WARNING:"))


def _complete(args: Sequence[Any], kwargs: dict[str, Any], text: str | bytes | None = None) -> Any:
    way = check_errors(kwargs.pop("errors", None))
    encoding = kwargs.pop("encoding", "default")
    captures = _captures_stderr and "stderr" not in kwargs
    if captures:
        kwargs["stderr"] = PIPE
    if text is not None:
        text = (
            decode(text, encoding) if kwargs.get("universal_newlines") else encode(text, encoding)
        )
    with start_command(*args, **kwargs) as process:
        output, messages = process.communicate(text)
    failure = None
    if process.returncode:
        words: Any = process.args
        failure = CalledModuleError(words[0], words, process.returncode, messages)
        if captures and way not in ("raise", "fatal"):
            sys.stderr.write(decode(messages))
    elif captures:
        relay_warnings(decode(messages))
    if output is not None and encoding is not None:
        output = decode(output, encoding)
    return conclude(way, output, failure, kwargs.get("env"))


def run_command(*args: Any, **kwargs: Any) -> Any:
    """Runs a command. `errors=` is "raise", the default, "fatal", "exit", "status" or "ignore"."""
    result = _complete(args, kwargs)
    return result if isinstance(result, int) else None


def read_command(*args: Any, **kwargs: Any) -> Any:
    """Runs a command, and gives its output as text, or as bytes with `encoding=None`."""
    return _complete(args, {**kwargs, "stdout": PIPE})


def write_command(*args: Any, stdin: str | bytes, **kwargs: Any) -> Any:
    """Runs a command with `stdin` as its input."""
    result = _complete(args, {**kwargs, "stdin": PIPE}, stdin)
    return result if isinstance(result, int) else None


def parse_command(*args: Any, **kwargs: Any) -> Any:
    """Runs a command and parses its output: `key=value` lines, or by its `format=` JSON or CSV.

    `delimiter=` replaces the "=", and `parse=(function, keywords)` the whole parser.
    """
    parse, delimiter = kwargs.pop("parse", None), kwargs.pop("delimiter", None)
    output = read_command(*args, **kwargs)
    if isinstance(output, int):
        return output
    if parse:
        function, keywords = (parse, {}) if callable(parse) else parse
        return function(output, **keywords)
    if delimiter is None and kwargs.get("format") == "json":
        import json

        return json.loads(output)
    if delimiter is None and kwargs.get("format") == "csv":
        import csv
        import io

        between = separator(kwargs.get("separator") or ",")
        return list(csv.DictReader(io.StringIO(decode(output)), delimiter=between))
    return parse_key_val(output, delimiter or "=")


def exec_command(
    prog: str,
    flags: str | None = "",
    overwrite: bool | None = False,
    quiet: bool | None = False,
    verbose: bool | None = False,
    superquiet: bool | None = False,
    env: Mapping[str, str] | None = None,
    **kwargs: Any,
) -> NoReturn:
    """Replaces this process with a command."""
    words = make_command(prog, flags, overwrite, quiet, verbose, superquiet, **kwargs)
    sys.stdout.flush()
    os.execvpe(prog, words, os.environ if env is None else env)
