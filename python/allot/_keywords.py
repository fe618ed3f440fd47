"""A function's keywords are the options and parameters in the library's tables."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from keyword import iskeyword
from typing import Any, Optional, TypeVar, Union

from ._layers import is_shapely, source_of
from ._native.options import Form, Option
from ._native.parameters import Parameter, command_of, find, taken_by

#: What a parameter may be set to. None leaves it unset.
Value = Union[float, str, bool, Sequence[str], Sequence[float], None]

_Function = TypeVar("_Function", bound=Callable[..., Any])

_KINDS = {Form.SWITCH: "bool", Form.MAP: "mapping of parameters to raster files"}


def _options(function: str, without: Collection[str]) -> dict[str, Option]:
    """By keyword. That for rasters is a plural, as it takes them all at once; `as` is `as_`."""
    return {
        option.name + "s" * (option.form == Form.MAP) + "_" * iskeyword(option.name): option
        for option in command_of(function).offered()
        if option.name not in without
    }


def _sources(name: str, value: Any) -> object:
    """A list holds either shapes, which are one layer, or several files or frames."""
    if isinstance(value, (list, tuple)) and value and not any(map(is_shapely, value)):
        return [source_of(name, item) for item in value]
    return source_of(name, value)


def sort_keywords(
    function: str, keywords: Mapping[str, Any], without: Collection[str] = ()
) -> tuple[dict[str, object], dict[str, object]]:
    """Into the options and the parameters of a request. Refuses a name that is neither."""
    known = _options(function, without)
    options: dict[str, object] = {}
    parameters: dict[str, object] = {}
    for name, value in keywords.items():
        if name in known:
            features = known[name].takes_features and value is not None
            options[known[name].name] = _sources(name, value) if features else value
        elif command_of(function).scopes:
            find(function, name, among=list(known))
            parameters[name] = value
        else:
            raise TypeError(f"{function} got an unexpected keyword argument {name!r}")
    return options, parameters


def _describe(name: str, kind: str, row: Union[Option, Parameter]) -> str:
    facts: list[Optional[str]] = [kind, " | ".join(row.choices), row.unit]
    facts.append(row.default and f"default {row.default}")
    return f"{name} : {', '.join(filter(None, facts))}\n    {row.help}."


def keywords_of(command: str, without: Collection[str] = ()) -> Callable[[_Function], _Function]:
    """Shows them in help() and in completion, but for those that the function names itself."""

    def decorate(function: _Function) -> _Function:
        signature = inspect.signature(function)
        *own, rest = signature.parameters.values()
        added: dict[str, tuple[Optional[bool], str]] = {}
        for name, option in _options(command, without).items():
            kind = _KINDS.get(option.form, option.form.name.lower())
            unset = False if option.form == Form.SWITCH else None
            added[name] = unset, _describe(name, kind, option)
        for row in taken_by(command):
            added.setdefault(row.name, (None, _describe(row.name, row.type, row)))
        added = {name: facts for name, facts in added.items() if name not in signature.parameters}
        own += [inspect.Parameter(k, rest.KEYWORD_ONLY, default=v[0]) for k, v in added.items()]
        setattr(function, "__signature__", signature.replace(parameters=[*own, rest]))
        heading = f"{inspect.getdoc(function)}\n\nOther Parameters\n----------------"
        function.__doc__ = "\n".join([heading, *(text for _, text in added.values())])
        return function

    return decorate
