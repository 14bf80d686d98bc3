"""Reading the rows that v.db.select and db.select print."""

from __future__ import annotations

# ASCII's unit separator, since a value may well hold a "|".
BETWEEN = "\x1f"


def split_rows(text: str, between: str = BETWEEN) -> list[list[str]]:
    # Not `splitlines`, which also breaks at characters that are a value's own.
    return [line.split(between) for line in text.split("\n")[:-1]]
