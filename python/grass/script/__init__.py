"""Running Sward's commands from Python: `import grass.script as gs`."""

# ruff: noqa: F403
from .._missing import explain_missing
from . import setup as setup
from .core import *
from .db import *
from .raster import *
from .raster3d import *
from .utils import *
from .vector import *

explain_missing(__name__)
