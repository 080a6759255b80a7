"""The exceptions, one for each status of the library, and its warning."""


class Error(Exception):
    """A failure of the library. `file`, `line` and `offset` are None where they are not known."""

    def __init__(self, message: str, file: str | None = None, line: int | None = None,
                 offset: int | None = None) -> None:
        super().__init__(message)
        self.file = file
        self.line = line
        self.offset = offset


class ArgumentError(Error, ValueError):
    """An argument is out of range or at odds with another, or its owner was closed."""


class UnknownNameError(ArgumentError, KeyError):
    """No block, condition or the like has this name."""

    def __str__(self) -> str:
        return Exception.__str__(self)  # KeyError would put the message in quotes.


class OutOfMemoryError(Error, MemoryError):
    """Memory ran out."""


class FileError(Error, OSError):
    """A file could not be opened, read or written."""


class DataError(Error, ValueError):
    """The input is malformed, cut short or inconsistent."""


class UnsupportedError(Error):
    """The input is sound, but this format or call cannot take it."""


class NoPointsError(Error):
    """The call needs coordinates, and the model has none."""


class LimitError(Error):
    """The input exceeds one of the context's limits."""


class CancelledError(Error):
    """The progress callback asked to stop."""


class GridWarning(UserWarning):
    """The library repaired something, or had to leave something out."""
