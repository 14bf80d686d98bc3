"""Helpers for text, names and files, which need no session."""

from __future__ import annotations

import contextlib
import os
import re
import shlex
from collections.abc import Callable, Iterable
from typing import Any

from .._missing import explain_missing
from .._types import PathName

__all__ = [
    "KeyValue",
    "append_node_pid",
    "append_random",
    "append_uuid",
    "basename",
    "decode",
    "encode",
    "float_or_dms",
    "get_num_suffix",
    "legalize_vector_name",
    "naturally_sort",
    "naturally_sorted",
    "parse_key_val",
    "separator",
    "split",
    "try_remove",
    "try_rmdir",
]

_SEPARATORS = {
    "pipe": "|",
    "comma": ",",
    "space": " ",
    "tab": "\t",
    "\\t": "\t",
    "newline": "\n",
    "\\n": "\n",
}


class _NoSuchKey(KeyError, AttributeError):
    """Scripts catch the KeyError; `hasattr`, `copy` and `pickle` need the AttributeError."""


class KeyValue(dict[str, Any]):
    """A dictionary whose keys are attributes too."""

    def __getattr__(self, key: str) -> Any:
        if key not in self:
            raise _NoSuchKey(key)
        return self[key]

    def __setattr__(self, key: str, value: Any) -> None:
        self[key] = value


def _codec(encoding: str | None) -> str:
    return "utf-8" if encoding in (None, "default") else str(encoding)


def decode(bytes_: str | bytes, encoding: str | None = None) -> str:
    """Bytes as text, by default from UTF-8. `encode` restores those that were not valid."""
    if isinstance(bytes_, str):
        return bytes_
    if isinstance(bytes_, bytes):
        return bytes_.decode(_codec(encoding), "surrogateescape")
    raise TypeError(f"decode takes bytes or text, not {type(bytes_).__name__}.")


def encode(string: str | bytes, encoding: str | None = None) -> bytes:
    """Text as bytes, by default in UTF-8."""
    if isinstance(string, bytes):
        return string
    if isinstance(string, str):
        return string.encode(_codec(encoding), "surrogateescape")
    raise TypeError(f"encode takes text or bytes, not {type(string).__name__}.")


def parse_key_val(
    s: str | bytes | None,
    sep: str = "=",
    dflt: Any = None,
    val_type: Callable[[Any], Any] | None = None,
    vsep: str | None = None,
) -> KeyValue:
    """Reads `key=value` pairs, one a line or parted by `vsep`. A bare key gets `dflt`."""
    text = decode(s or "")
    pairs = text.split(vsep) if vsep else text.splitlines()
    result = KeyValue()
    for pair in pairs:
        if vsep and not pair.strip():
            continue
        key, found, rest = pair.partition(decode(sep))
        value = rest.strip() if found else dflt
        result[key.strip()] = val_type(value) if val_type else value
    return result


def separator(sep: str) -> str:
    """The character that a `separator=` value such as "pipe" stands for."""
    return _SEPARATORS.get(sep, sep)


def split(s: str) -> list[str]:
    """The words of a command line."""
    return shlex.split(s)


def float_or_dms(s: str) -> float:
    """A number, or degrees:minutes:seconds with a sign or a hemisphere, as a number."""
    text = s.strip().upper()
    is_negative = text.startswith("-") or text.endswith(("S", "W"))
    parts = re.sub(r"(?<=\d)[NSEW]$", "", text).split(":")
    size: float = sum(abs(float(part)) / 60**place for place, part in enumerate(parts))
    return -size if is_negative else size


def try_remove(path: PathName) -> None:
    """Removes a file, if it can."""
    with contextlib.suppress(OSError):
        os.remove(path)


def try_rmdir(path: PathName) -> None:
    """Removes a folder with all that it holds, if it can."""
    import shutil

    shutil.rmtree(path, ignore_errors=True)


def basename(path: PathName, ext: str | None = None) -> str:
    """A file's name, without the ending `ext` (given with no dot) if it has that."""
    name = os.path.basename(path)
    stem, dot, ending = name.rpartition(".")
    return stem if ext and dot and ending.lower() == ext.lower() else name


def get_num_suffix(number: int, max_number: int) -> str:
    """The number, padded with zeros to the width of the largest."""
    return str(number).zfill(len(str(max_number)))


def naturally_sorted(items: Iterable[Any], key: Callable[[Any], str] | None = None) -> list[Any]:
    """Sorted so that a2 comes before a10, whatever the case."""

    def parts(item: Any) -> list[Any]:
        pieces = re.split(r"(\d+)", key(item) if key else item)
        return [int(it) if place % 2 else it.lower() for place, it in enumerate(pieces)]

    return sorted(items, key=parts)


def naturally_sort(items: list[Any], key: Callable[[Any], str] | None = None) -> None:
    """As `naturally_sorted`, in place."""
    items[:] = naturally_sorted(items, key)


def legalize_vector_name(name: str, fallback_prefix: str | None = "x") -> str:
    """The name, made fit for a vector map, a table or a column."""
    if not name:
        raise ValueError("An empty name cannot be made legal.")
    if fallback_prefix and not re.match("[A-Za-z]", fallback_prefix):
        raise ValueError(f"fallback_prefix must start with a letter, not {fallback_prefix!r}.")
    if fallback_prefix and not re.match("[A-Za-z]", name):
        name = fallback_prefix + name
    return re.sub(r"\W", "_", name, flags=re.ASCII)


def append_node_pid(name: str) -> str:
    """The name, made unique to this machine and process."""
    return f"{name}_{legalize_vector_name(f'{os.uname().nodename}_{os.getpid()}', None)}"


def append_uuid(name: str) -> str:
    """The name, made unique everywhere."""
    import uuid

    return f"{name}_{uuid.uuid4().hex}"


def append_random(
    name: str, suffix_length: int | None = None, total_length: int | None = None
) -> str:
    """The name with random letters and digits after it. They follow `random.seed`."""
    import random

    if (suffix_length is None) == (total_length is None):
        raise ValueError("Give either suffix_length or total_length.")
    length = (suffix_length or 0) if total_length is None else total_length - len(name) - 1
    if length < 1:
        raise ValueError(f"That length leaves no room for a suffix after {name!r}.")
    return f"{name}_{''.join(random.choices('abcdefghijklmnopqrstuvwxyz0123456789', k=length))}"


explain_missing(__name__)
