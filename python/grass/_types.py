"""Types that several modules share."""

import os
from collections.abc import Mapping, MutableMapping
from typing import Optional, Union

Env = Optional[Mapping[str, str]]
MutableEnv = MutableMapping[str, str]
PathName = Union[str, "os.PathLike[str]"]
