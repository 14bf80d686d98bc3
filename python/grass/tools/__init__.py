"""Commands as methods, as in GRASS 8.5: `Tools().r_univar(map="dem", format="json")["mean"]`."""

from .._missing import explain_missing
from ._result import ToolError, ToolResult
from ._tools import Tools

__all__ = ["ToolError", "ToolResult", "Tools"]

explain_missing(__name__)
