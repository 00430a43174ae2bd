"""Rank a graph's vertices from a few seeds. The work is done by the program runexp."""

from ._api import Network, evaluate, match, nominate, run
from ._errors import VertexnomError, VertexnomWarning

__all__ = ["Network", "VertexnomError", "VertexnomWarning", "evaluate", "match", "nominate", "run"]
