"""Attribute tables."""

from __future__ import annotations

from subprocess import DEVNULL
from typing import Any

from .._missing import explain_missing
from .._types import Env, PathName
from ._catalog import list_strings
from ._commands import read_command, run_command
from ._facts import parse_facts
from ._messages import fatal
from ._rows import BETWEEN, split_rows
from .utils import KeyValue, separator
from .vector import vector_db

__all__ = [
    "db_begin_transaction",
    "db_commit_transaction",
    "db_connection",
    "db_describe",
    "db_select",
    "db_table_exist",
    "db_table_in_vector",
]


def db_describe(table: str, env: Env = None, **args: Any) -> dict[str, Any]:
    """`ncols`, `nrows`, and `cols` as [name, type, width]. Keywords are db.describe's."""
    text = read_command("db.describe", flags="c", table=table, env=env, **args)
    facts: dict[str, Any] = {}
    columns = []
    for line in text.splitlines():
        key, _, value = line.partition(":")
        if key.startswith("Column "):
            columns.append(value.strip().rsplit(":", 2))
        elif key in ("ncols", "nrows"):
            facts[key] = int(value)
    return {**facts, "cols": columns}


def db_table_exist(table: str, env: Env = None, **args: Any) -> bool:
    status = run_command(
        "db.describe",
        flags="c",
        table=table,
        errors="status",
        stdout=DEVNULL,
        stderr=DEVNULL,
        env=env,
        **args,
    )
    return bool(status == 0)


def db_connection(force: bool = False, env: Env = None) -> KeyValue | None:
    """The mapset's driver, database, schema and group, or None. `force` sets the default first."""
    if force:
        run_command("db.connect", flags="c", quiet=True, env=env)
    text = read_command("db.connect", flags="g", errors="ignore", stderr=DEVNULL, env=env)
    settings = parse_facts(text)
    return settings if settings.get("driver") else None


def db_select(
    sql: str | None = None,
    filename: PathName | None = None,
    table: str | None = None,
    env: Env = None,
    **args: Any,
) -> tuple[tuple[str, ...], ...]:
    """The rows, as text, of a statement, of a file's statement or of a table."""
    if not (sql or filename or table):
        fatal("db_select needs sql=, filename= or table=.", env)
    between = separator(args.pop("sep", None) or args.pop("separator", BETWEEN))
    text = read_command(
        "db.select",
        flags="c",
        sql=sql,
        input=filename,
        table=table,
        separator=between,
        quiet=True,
        errors="fatal",
        env=env,
        **args,
    )
    return tuple(map(tuple, split_rows(text, between)))


def db_table_in_vector(table: str, mapset: str = ".", env: Env = None) -> list[str] | None:
    """The vector maps that use a table, or None."""
    users = [
        name
        for name in list_strings("vector", mapset=mapset, env=env)
        if any(link["table"] == table for link in vector_db(name, env).values())
    ]
    return users or None


def db_begin_transaction(driver: str) -> str:
    """The SQL that starts a transaction; empty if the driver has none."""
    return {"sqlite": "BEGIN", "pg": "BEGIN", "mysql": "START TRANSACTION"}.get(driver, "")


def db_commit_transaction(driver: str) -> str:
    """The SQL that commits a transaction; empty if the driver has none."""
    return "COMMIT" if db_begin_transaction(driver) else ""


explain_missing(__name__)
