"""A Module's options and flags."""

from __future__ import annotations

import re
from typing import Any
from xml.etree.ElementTree import Element

from ..._interface import text_of
from ...script._commands import option_text

_TYPES = {"integer": int, "float": float, "double": float}
_NUMBER = r"-?\d*\.?\d+(?:[eE][-+]?\d+)?"
_RANGE = re.compile(f"({_NUMBER})?-({_NUMBER})?")


class Parameter:
    """An option. `value` has the option's type, and is a list if the option takes several."""

    def __init__(self, element: Element) -> None:
        self.name = element.get("name", "")
        self.required = element.get("required") == "yes"
        self.multiple = element.get("multiple") == "yes"
        self.type: type = _TYPES.get(element.get("type", ""), str)
        self.description = text_of(element, "label") or text_of(element, "description")
        self.keydesc = tuple((it.text or "").strip() for it in element.iterfind("keydesc/item"))
        self.input = element.find("gisprompt[@age='new']") is None
        self.values = [text_of(it, "name") or "" for it in element.iterfind("values/value")]
        self.min = self.max = None
        limits = self.type is not str and len(self.values) == 1 and _RANGE.fullmatch(self.values[0])
        if limits:
            self.min, self.max = (None if it is None else float(it) for it in limits.groups())
            self.values = []
        self.rawvalue: Any = None
        self._value: Any = None
        default = text_of(element, "default") or None
        try:
            self.value = default.split(",") if default and self._takes_list else default
        except ValueError:
            # The command knows best what its own default means.
            self._value = default
        self.default = self._value
        # A default is not passed on: to the command, it would look like the caller's choice.
        self.rawvalue = None

    @property
    def _takes_list(self) -> bool:
        return self.multiple or len(self.keydesc) > 1

    @property
    def value(self) -> Any:
        return self._value

    @value.setter
    def value(self, given: Any) -> None:
        is_list = isinstance(given, (list, tuple))
        if given is None:
            self._value = None
        elif self._takes_list:
            self._value = [self._check(it) for it in (given if is_list else [given])]
        elif is_list:
            raise TypeError(f"{self.name}= takes one value, not {given!r}.")
        else:
            self._value = self._check(given)
        self.rawvalue = given

    def _check(self, given: Any) -> Any:
        if isinstance(given, (list, tuple)):
            return tuple(map(self._check, given))
        if isinstance(given, str) and "," in given and self._takes_list:
            parts = [self._check(it) for it in given.split(",")]
            return given if self.type is str else tuple(parts)
        try:
            value = option_text(given) if self.type is str else self.type(given)
        except (TypeError, ValueError):
            kind = "an integer" if self.type is int else "a number"
            raise ValueError(f"{self.name}= takes {kind}, not {given!r}.") from None
        number: Any = value
        if self.min is not None and number < self.min:
            raise ValueError(f"{self.name}= must be at least {self.min:g}, not {given}.")
        if self.max is not None and number > self.max:
            raise ValueError(f"{self.name}= must be at most {self.max:g}, not {given}.")
        if self.values and value not in map(self.type, self.values):
            raise ValueError(f"{self.name}= takes {', '.join(self.values)}, not {given!r}.")
        return value

    def get_bash(self) -> str:
        return "" if self.rawvalue is None else f"{self.name}={option_text(self.rawvalue)}"

    def __repr__(self) -> str:
        return f"Parameter({self.name!r}, {self.value!r})"


class Flag:
    """A letter, or a switch that every command has, such as `overwrite`."""

    def __init__(self, name: str, description: str | None = None, excuses: bool = False) -> None:
        self.name = name
        self.description = description
        self.special = len(name) > 1
        self.suppress_required = excuses
        self.value = False

    def get_bash(self) -> str:
        if not self.value:
            return ""
        if self.special:
            return "--qq" if self.name == "superquiet" else f"--{self.name[0]}"
        return f"-{self.name}"

    def __repr__(self) -> str:
        return f"Flag({self.name!r}, {self.value!r})"


class Captured:
    """What a command printed on one stream."""

    value = ""


class Values(dict[str, Any]):
    """`values["map"]` is the option or flag, and `values.map` is its value."""

    def __getattr__(self, name: str) -> Any:
        return self._find(name).value

    def __setattr__(self, name: str, value: Any) -> None:
        self._find(name).value = value

    def _find(self, name: str) -> Any:
        found = self.get(name.removesuffix("_"))
        if found is None:
            raise AttributeError(f'There is no "{name}" among: {", ".join(self)}.')
        return found
