"""The library's table of commands and their options."""

from __future__ import annotations

import enum
import functools
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Optional

from .library import decode, lib
from .tables import Shape


class Form(enum.IntEnum):
    """What an option holds."""

    SWITCH = 0
    NUMBER = 1
    INTEGER = 2
    POINT = 3
    PIXELS = 4
    TEXT = 5
    CHOICE = 6
    FEATURES = 7
    PATH = 8
    PRESET = 9
    MAP = 10


class Row(enum.IntFlag):
    """As ALLOT_ROW_... in allot_jobs.h."""

    INPUT = 1
    REQUIRED = 2
    REPEATS = 4
    COMMON = 8
    WRITES = 16
    UNLISTED = 32
    FOR_SAVED = 64


@dataclass(frozen=True)
class Option:
    number: int
    name: str
    form: Form
    help: str
    flags: Row
    shapes: tuple[Shape, ...]
    title: str
    least: float
    most: float
    choices: tuple[str, ...]
    default: Optional[str]
    unit: str

    @property
    def takes_features(self) -> bool:
        """A terrain may be a raster's path, or else contours and spot heights."""
        return self.form == Form.FEATURES or self.name == "terrain"


@dataclass(frozen=True)
class Command:
    number: int
    name: str
    scopes: tuple[int, ...]
    inputs: tuple[Option, ...]
    options: dict[str, Option]  #: By their names.

    def offered(self) -> list[Option]:
        """The options for a user whose result stays in memory."""
        hidden = Row.WRITES | Row.UNLISTED
        return [option for option in self.options.values() if not option.flags & hidden]


def _items(item_at: Callable[[int], Any]) -> Iterator[Any]:
    return itertools.takewhile(bool, map(item_at, itertools.count()))


def words(word_at: Callable[[int], Optional[bytes]]) -> tuple[str, ...]:
    """Those of a list that ends in NULL."""
    return tuple(map(decode, _items(word_at)))


def _option(row: Any) -> Option:
    return Option(
        row.option,
        decode(row.name),
        Form(row.form),
        decode(row.help),
        Row(row.flags),
        tuple(shape for shape in Shape if shape & row.shapes),
        decode(row.title or row.help),
        row.least,
        row.most,
        words(row.choices.__getitem__) if row.choices else (),
        row.default_value and decode(row.default_value),
        decode(row.unit or b""),
    )


def _command(number: int, info: Any) -> Command:
    rows = [_option(row[0]) for row in _items(functools.partial(lib.allot_option_at, number))]
    return Command(
        number,
        decode(info.name),
        tuple(scope for scope in range(info.scopes.bit_length()) if info.scopes >> scope & 1),
        tuple(row for row in rows if row.flags & Row.INPUT),
        {row.name: row for row in rows if not row.flags & Row.INPUT},
    )


#: By their names.
COMMANDS = {
    decode(info[0].name): _command(number, info[0])
    for number, info in enumerate(_items(lib.allot_command_at))
}
