"""Commands as objects, whose options are checked before they run."""

from ..._missing import explain_missing
from . import shortcuts
from ._module import Module
from ._parallel import MultiModule, ParallelModuleQueue

__all__ = ["Module", "MultiModule", "ParallelModuleQueue", "shortcuts"]

explain_missing(__name__)
