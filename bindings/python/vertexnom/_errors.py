"""The package's exception and warning."""


class VertexnomError(Exception):
    """The input was refused, or runexp could not do the work."""


class VertexnomWarning(UserWarning):
    """There is a reason to doubt the input or the list."""
