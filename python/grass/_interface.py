"""A command's options and flags, as its --interface-description gives them."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from xml.etree.ElementTree import Element, ParseError, fromstring

from ._types import Env
from .exceptions import GrassError
from .script._commands import Popen, explain_absence

_known: dict[tuple[str, int], Element] = {}


def command_names(env: Env = None) -> list[str]:
    """The programs on the PATH that are named as commands are."""
    folders = filter(os.path.isdir, os.get_exec_path(env))
    names = {it for folder in folders if os.access(folder, os.R_OK) for it in os.listdir(folder)}
    return sorted(it for it in names if re.match(r"(db|ps|r3|[dgimrtv])\.\w", it))


def locate(name: str, env: Env = None) -> str | None:
    return shutil.which(name, path=os.pathsep.join(os.get_exec_path(env)))


def describe(name: str, env: Env = None) -> Element:
    """The `task` element. It is shared, and must not be changed."""
    path = locate(name, env)
    if path is None:
        raise GrassError(explain_absence(name, env))
    # With the time, as a user's own script may be edited between calls.
    version = (path, os.stat(path).st_mtime_ns)
    if version not in _known:
        words = [path, "--interface-description"]
        process = Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=env)
        xml, errors = process.communicate()
        try:
            _known[version] = fromstring(xml)
        except ParseError:
            reason = errors.decode(errors="replace").strip()
            raise GrassError(f"{name} does not describe its options. {reason}".strip()) from None
    return _known[version]


def text_of(element: Element, tag: str) -> str | None:
    text = element.findtext(tag)
    return None if text is None else text.strip()
