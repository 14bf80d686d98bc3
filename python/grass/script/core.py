"""Commands, messages, regions, lists of maps and projects."""

# ruff: noqa: F401, F403
from .._missing import explain_missing
from ..exceptions import CalledModuleError, ScriptError
from ._catalog import *
from ._commands import *
from ._messages import *
from ._parser import *
from ._projects import *
from ._regions import *
from ._session import *
from .utils import KeyValue, basename, decode, encode, parse_key_val, try_remove

explain_missing(__name__)
