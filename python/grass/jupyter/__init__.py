"""Sessions and maps in notebooks."""

from .._missing import explain_missing
from ._map import Map
from ._session import init

__all__ = ["Map", "init"]

explain_missing(__name__)
