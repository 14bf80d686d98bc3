"""Reading `key=value` lines, where Sward quotes any value that a shell would split or expand."""

from __future__ import annotations

import re
from collections.abc import Container

from .utils import KeyValue, parse_key_val


def parse_facts(text: str | bytes, quoted: Container[str] = ()) -> KeyValue:
    """The values as GRASS prints them: bare, or for the keys of `quoted` between plain quotes."""
    facts = parse_key_val(text)
    for key, value in facts.items():
        inner = _unquote(value or "")
        if inner is not None:
            facts[key] = f'"{inner}"' if key in quoted else inner
    return facts


def _unquote(word: str) -> str | None:
    if re.fullmatch(r'".*"', word):
        return re.sub(r'\\(["$`\\])', r"\1", word[1:-1])
    if re.fullmatch(r"\$'.*'", word):
        return re.sub(
            r"\\n|\\x(\w\w)", lambda it: chr(int(it[1], 16)) if it[1] else "\n", word[2:-1]
        )
    return None
