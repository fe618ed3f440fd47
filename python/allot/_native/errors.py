"""The library's failures as exceptions, and its notes as warnings."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Optional


class Note(str):
    """A guess, a repair or something that was left out, in words."""

    #: What it is about, as one word such as "skipped".
    code: str = "other"


class Error(Exception):
    """The library could not do what was asked."""

    #: What went wrong, as one word such as "no_land". Test this, and not the message.
    code: str = "failed"
    #: What it had noted about the input until then.
    notes: Sequence[Note] = ()

    def __init__(self, *args: object, code: Optional[str] = None) -> None:
        super().__init__(*args)
        if code:
            self.code = code


class OptionError(Error, ValueError):
    """An unknown parameter or id, or a value that cannot be taken."""

    code = "bad_option"


class DataError(Error, ValueError):
    """An input that cannot be used, or a file that cannot be read or written."""

    code = "bad_file"


class GeometryError(DataError):
    """A shape that cannot be worked on."""

    code = "bad_geometry"


class TooLargeError(Error):
    """The job is past a documented limit."""

    code = "too_large"


class Cancelled(Error):
    """The `progress` function asked to stop."""

    code = "cancelled"


class AllotWarning(UserWarning):
    """Guesses, repairs and features left out. The message has the first few, `notes` all."""

    notes: Sequence[Note] = ()


_BY_STATUS: dict[int, type[Error]] = {
    2: OptionError,
    3: OptionError,
    4: GeometryError,
    5: TooLargeError,
    6: Cancelled,
    8: DataError,
}
_NO_MEMORY = 1


def error_of(status: int, code: str, message: str, notes: Sequence[Note]) -> Exception:
    if status == _NO_MEMORY:
        return MemoryError(message)
    error = _BY_STATUS.get(status, Error)(message, code=code)
    error.notes = notes
    return error
