"""Of PyGRASS, only `modules`: the rest binds GRASS's C libraries."""

from .._missing import explain_missing

explain_missing(__name__)
