"""What the functions take, and what they give back."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Optional, Union

import pandas
from geopandas import GeoDataFrame, GeoSeries
from shapely.geometry.base import BaseGeometry

from ._frames import crs_text, geometries, to_frame, to_table
from ._native.errors import AllotWarning, Note
from ._native.job import Result, Source
from ._native.tables import RECORD, Shape, Table, as_source, record_table

_NOTES_SHOWN = 10


class Layers(Mapping[str, GeoDataFrame]):
    """A whole result, as a GeoPackage would hold it: `result["parcels"]` or `result.parcels`.

    Every function takes one as the command line takes an earlier result, with any changes that
    were made to its frames.
    """

    def __init__(self, result: Result, crs: Any) -> None:
        # Tables with no shapes say which blocks are kept or locked, and are only handed on.
        self._marks = {name: t for name, t in result.tables.items() if t.wkb is None}
        self._frames = {
            name: to_frame(t, crs) for name, t in result.tables.items() if t.wkb is not None
        }
        self._shapes = {name: table.shape for name, table in result.tables.items()}
        #: The parameters that were set, and other facts about the run.
        self.settings: dict[str, str] = result.settings
        #: The figures that the command line prints with --json.
        self.summary: dict[str, Any] = result.summary
        self.notes: list[Note] = result.notes
        #: The further plans that `allot.plan` was asked for, the best first.
        self.alternatives: list[Layers] = [Layers(other, crs) for other in result.alternatives]

    def __getitem__(self, name: str) -> GeoDataFrame:
        return self._frames[name]

    def __getattr__(self, name: str) -> GeoDataFrame:
        if name.startswith("_") or name not in self._frames:
            raise AttributeError(f"the result has no layer {name!r}")
        return self._frames[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._frames)

    def __len__(self) -> int:
        return len(self._frames)

    def __repr__(self) -> str:
        return f"<Layers: {', '.join(f'{len(frame)} {name}' for name, frame in self.items())}>"

    def _tables(self) -> dict[str, Table]:
        tables = {name: to_table(frame) for name, frame in self.items()}
        for name, table in tables.items():
            table.shape = self._shapes.get(name, Shape.UNKNOWN)
            table.crs = table.crs or "local"
        return {**tables, **self._marks, RECORD: record_table(self.settings)}


FilePath = Union[str, "os.PathLike[str]"]
#: Shapely geometries, one or many.
Shapes = Union[BaseGeometry, Sequence[BaseGeometry]]
Features = Union[GeoDataFrame, GeoSeries, Layers, FilePath, Shapes]


def is_shapely(features: Features) -> bool:
    return not isinstance(features, (GeoDataFrame, GeoSeries, Layers, str, os.PathLike))


def _shapes_table(name: str, features: Any) -> Table:
    many = isinstance(features, Iterable) and not isinstance(features, BaseGeometry)
    shapes = list(features) if many else [features]
    if isinstance(features, pandas.DataFrame) or not all(
        shape is None or isinstance(shape, BaseGeometry) for shape in shapes
    ):
        raise TypeError(
            f"{name} must be a GeoDataFrame, a GeoSeries, Shapely geometries, a result or a path, "
            f"not {type(features).__name__}"
        )
    return Table([], [None if shape is None else shape.wkb for shape in shapes])


def source_of(name: str, features: Features) -> Source:
    if isinstance(features, (str, os.PathLike)):
        return features
    if isinstance(features, Layers):
        return features._tables()
    table = _shapes_table(name, features) if is_shapely(features) else to_table(features)
    return as_source(name, table)


def sources_of(**layers: Optional[Features]) -> dict[str, Source]:
    return {name: source_of(name, given) for name, given in layers.items() if given is not None}


def stated_crs(features: Features, crs: Any) -> Optional[str]:
    """Bare geometries are in metres unless the caller says otherwise."""
    return "local" if crs is None and is_shapely(features) else crs_text(crs)


def result_crs(features: Features, crs: Any, result: Result) -> Any:
    """The caller's own object where there is one, as a trip through WKT can lose its code."""
    if isinstance(features, Layers):
        features = next(iter(features.values()))
    if crs is None and isinstance(features, (GeoDataFrame, GeoSeries)):
        crs = features.crs
    written = next(iter(result.tables.values())).crs
    if written == "local":
        return None
    return written if crs is None else crs


def main_layer(features: Features, crs: Any, result: Result) -> Any:
    (table,) = result.tables.values()
    if is_shapely(features):
        return list(geometries(table))
    return to_frame(table, result_crs(features, crs, result))


def warn(notes: Sequence[Note]) -> None:
    """One warning for all, laid at the first caller outside this package."""
    if not notes:
        return
    lines: list[str] = list(notes[:_NOTES_SHOWN])
    if len(notes) > _NOTES_SHOWN:
        lines.append(f"and {len(notes) - _NOTES_SHOWN} more, in this warning's `notes`")
    warning = AllotWarning("\n".join(lines))
    warning.notes = notes
    level, caller = 1, sys._getframe()
    while caller.f_back and caller.f_globals.get("__name__", "").startswith(f"{__package__}."):
        level, caller = level + 1, caller.f_back
    warnings.warn(warning, stacklevel=level)
