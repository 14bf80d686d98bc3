"""Errors for the names and modules of GRASS's package that this one lacks."""

from __future__ import annotations

import sys


def _lack(name: str) -> str:
    return (
        f"{name} is not in Sward's Python package. If it is spelt right, it is part of GRASS's "
        "own package, which `sward MAPSET --exec python3` uses when GRASS is installed."
    )


class MissingModules:
    """The last finder on `sys.meta_path`, so it only hears of modules that were not found."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name.startswith("grass."):
            # With `name=`, `from grass import x` would swap this for a message of its own.
            raise ModuleNotFoundError(_lack(name))


def explain_missing(module: str) -> None:
    """Set at run time, since a plain `__getattr__` would hide typos from type checkers."""

    def refuse(name: str) -> object:
        if name.startswith("__"):
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        from opcode import opmap

        # `from module import name` drops the text of an AttributeError.
        caller = sys._getframe(1)
        is_import = caller.f_code.co_code[caller.f_lasti] == opmap["IMPORT_FROM"]
        is_package = "__path__" in vars(sys.modules[module])
        kind = ImportError if is_import and not is_package else AttributeError
        raise kind(_lack(f"{module}.{name}"))

    vars(sys.modules[module])["__getattr__"] = refuse
