"""The library's tables of parameters, and Python's values as the text that it reads."""

from __future__ import annotations

import enum
import os
from collections.abc import Iterable, Sequence
from ctypes import c_char_p
from dataclasses import dataclass
from typing import Any, Optional

from .errors import OptionError
from .library import decode, encode, lib
from .options import COMMANDS, Command, words


class Scope(enum.IntEnum):
    LOTS = 0
    STREETS = 1
    LAYOUT = 2


_WITH_PARAMETERS = ("subdivide", "city", "blocks", "layout", "plan", "fit", "check", "stats")
_TYPES = ("number", "integer", "choice", "text", "list")


@dataclass(frozen=True)
class Parameter:
    """One row of a table of parameters."""

    name: str
    alias: Optional[str]  #: CityEngine's name for it.
    type: str  #: "number", "integer", "choice", "text" or "list".
    least: float
    most: float
    choices: tuple[str, ...]
    default: Optional[str]  #: None if leaving it unset has a meaning of its own.
    unit: str
    help: str


def command_of(function: str) -> Command:
    return COMMANDS["open" if function == "city" else function]


def _parameter(row: Any) -> Parameter:
    return Parameter(
        decode(row.name),
        row.alias and decode(row.alias),
        _TYPES[row.type],
        row.least,
        row.most,
        words(row.choices.__getitem__) if row.choices else (),
        row.default_value and decode(row.default_value),
        decode(row.unit),
        decode(row.help),
    )


def table(scope: int) -> list[Parameter]:
    return [
        _parameter(lib.allot_param_at(scope, i)[0]) for i in range(lib.allot_param_count(scope))
    ]


def taken_by(function: str) -> list[Parameter]:
    command = command_of(function)
    rows = (
        lib.allot_command_param(command.number, scope, encode(row.name))
        for scope in command.scopes
        for row in table(scope)
    )
    return [_parameter(row[0]) for row in rows if row]


def parameters(function: str = "subdivide") -> list[Parameter]:
    """The parameters of "subdivide", "city", "blocks", "layout", "plan", "fit" or "check"."""
    if function not in _WITH_PARAMETERS:
        raise OptionError(f"only {', '.join(_WITH_PARAMETERS)} have parameters, not {function!r}")
    return taken_by(function)


def presets() -> tuple[str, ...]:
    """The names of the built-in presets."""
    return words(lib.allot_io_preset_name)


def find(function: str, name: str, among: Sequence[str] = ()) -> Parameter:
    """`among` are other words that a misspelt name may have meant."""
    for scope in command_of(function).scopes:
        if row := lib.allot_param_find(scope, encode(name)):
            return _parameter(row[0])
    rows = [row for scope in command_of(function).scopes for row in table(scope)]
    names = [*(encode(row.name) for row in rows), *map(encode, among)]
    nearest = lib.allot_io_nearest_word(encode(name), (c_char_p * (len(names) + 1))(*names))
    message = f'{function} has no parameter "{name}"; the nearest is "{decode(nearest)}"'
    raise OptionError(message, code="unknown_option")


def spell(value: object, separator: str = ",") -> str:
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, Iterable):
        return separator.join(spell(item) for item in value)
    return str(int(value)) if isinstance(value, bool) else str(value)


def spell_parameter(row: Parameter, value: object) -> str:
    if isinstance(value, bool) and "yes" in row.choices:
        return "yes" if value else "no"
    return spell(value, ";" if row.type == "list" else ",")
