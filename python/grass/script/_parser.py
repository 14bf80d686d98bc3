"""A script's own arguments, read by its #%module header."""

from __future__ import annotations

import os
import shlex
import sys

from ._commands import PIPE, Popen
from .utils import decode

__all__ = ["parser"]


def parser() -> tuple[dict[str, str], dict[str, bool]]:
    """Gives the options and the flags. It exits after --help, or if the arguments are wrong."""
    script, *args = sys.argv
    os.environ["CMDLINE"] = shlex.join([os.path.basename(script), *args])
    process = Popen(["g.parser", "-n", os.path.abspath(script), *args], stdout=PIPE)
    output = decode(process.communicate()[0])
    mark, *pairs = output.split("\0")
    if mark != "@ARGS_PARSED@":
        sys.stdout.write(output)
        sys.exit(process.returncode)
    options, flags = {}, {}
    for pair in filter(None, pairs):
        name, _, value = pair.partition("=")
        if name.startswith("opt_"):
            options[name.removeprefix("opt_")] = value
        elif name.startswith("flag_"):
            flags[name.removeprefix("flag_")] = value == "1"
        else:
            # --overwrite and the verbosity hold for the commands that the script runs.
            os.environ[name] = value
    return options, flags
