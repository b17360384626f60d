"""The errors that the library raises on purpose."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the remedy."""


class LimitError(InputError):
    """Input beyond one of the stated limits."""
