"""What 2D and 3D map algebra share."""

from __future__ import annotations

from typing import Any

from ..exceptions import CalledModuleError
from ._commands import write_command
from ._messages import fatal


def fill(expression: str, values: dict[str, Any]) -> str:
    """Puts values in place of `$name` and `${name}`."""
    from string import Template

    return Template(expression).substitute(values)


def pick_seed(seed: int | str | None) -> int | str | None:
    if seed != "auto":
        return seed
    import random

    return random.SystemRandom().randrange(2**31)


def calculate(command: str, expression: str, **options: Any) -> None:
    try:
        write_command(command, file="-", stdin=expression, **options)
    except CalledModuleError as error:
        fatal(f"{command} failed on: {expression}\n{error.errors or ''}".rstrip(), options["env"])
