"""The exceptions, one for each status of the library, and its warning."""

import errno
import functools
import os
import re
from typing import Any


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
    """A file could not be opened, read or written. Where the system gave the cause, this has
    `errno` and `filename`, and is also a FileNotFoundError, a PermissionError or the like."""

    def __str__(self) -> str:
        return Exception.__str__(self)  # OSError would show `errno` in place of the message.

    def __reduce__(self) -> tuple[Any, ...]:
        return _file_error, (str(self), self.file, self.line, self.offset), self.__dict__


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


@functools.cache
def _file_error_class(builtin: type[OSError]) -> type[FileError]:
    if builtin is OSError:
        return FileError
    return type(builtin.__name__, (FileError, builtin), {"__module__": __name__})


def _system_cause(cause: str) -> tuple[int | None, str | None]:
    """The errno that a message tells of, and the file if that is not the one being read. It goes by
    the words, which are all that comes through a plugin or from another rank."""
    cause = re.sub(r" \(on rank \d+\)$", "", cause)
    missing = re.search(r"the (?:coordinate file|included file|geometry) (.*) is missing$", cause)
    if missing or re.search(r"there is no \.\w+ beside it$", cause):
        return errno.ENOENT, missing[1] if missing else None
    if cause.endswith(("found a folder", "it is a folder")):
        return errno.EISDIR, None
    return next((n for n in errno.errorcode if cause.endswith(f": {os.strerror(n)}")), None), None


def _file_error(message: str, file: str | None, line: int | None, offset: int | None) -> FileError:
    """Pickles name this function."""
    number, other = _system_cause(message)
    builtin: Any = type(OSError(number, ""))
    error = _file_error_class(builtin)(message, file, line, offset)
    error.filename = other or file
    if number is not None:
        error.errno, error.strerror = number, os.strerror(number)
    return error
