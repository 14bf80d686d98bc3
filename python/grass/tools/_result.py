"""What a command gave."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from ..exceptions import CalledModuleError
from ..script.utils import KeyValue, parse_key_val


class ToolError(CalledModuleError):
    """A command of `Tools` failed."""


class ToolResult:
    """A command's output. Indexing it, or looping over it, reads that as JSON."""

    def __init__(self, command: list[str], returncode: int, stdout: Any, stderr: Any) -> None:
        self.name = command[0]
        self.command = command
        self.returncode = returncode
        self.stdout = stdout
        self.stderr = stderr
        self.arrays: Any = ()

    @property
    def text(self) -> str:
        """The output, without the white space around it."""
        return str(self.stdout or "").strip()

    @cached_property
    def json(self) -> Any:
        try:
            return json.loads(self.text)
        except json.JSONDecodeError as error:
            reason = f'{self.name} did not print JSON. Try format="json"'
            raise json.JSONDecodeError(reason, error.doc, error.pos) from None

    @property
    def keyval(self) -> KeyValue:
        """The `key=value` lines, with numbers as numbers."""
        return parse_key_val(self.text, val_type=_number_or_text)

    @property
    def comma_items(self) -> list[str]:
        return self.text_split(",")

    @property
    def space_items(self) -> list[str]:
        return self.text_split()

    def text_split(self, separator: str | None = None) -> list[str]:
        return self.text.split(separator) if self.text else []

    def __getitem__(self, key: Any) -> Any:
        return self.json[key]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.json)

    def __len__(self) -> int:
        return len(self.json)

    def __bool__(self) -> bool:
        # Else `if result:` would ask for the length, and so for JSON.
        return True

    def __repr__(self) -> str:
        return f"ToolResult(returncode={self.returncode}, stdout={self.stdout!r})"


def _number_or_text(text: Any) -> Any:
    for kind in (int, float):
        # Python would read a name such as 2020_01 as a number.
        with contextlib.suppress(TypeError, ValueError):
            return text if "_" in text else kind(text)
    return text
