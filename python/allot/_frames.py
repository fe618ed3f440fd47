"""GeoDataFrames as the library's tables, and back."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any, Optional

import numpy
import pandas
from geopandas import GeoDataFrame, GeoSeries
from geopandas.array import from_wkb

from ._native.tables import Column, Table, Type

_LARGEST_INTEGER = 2**63 - 1


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, (numpy.ndarray, numpy.generic)) else str(value)


def _text(value: Any) -> str:
    if isinstance(value, (list, tuple, dict, numpy.ndarray)):
        return json.dumps(value, default=_plain, ensure_ascii=False, separators=(",", ":"))
    return str(value)


# By the names that pandas.api.types.infer_dtype() gives.
_NUMBERS = {
    "integer": Type.INTEGER,
    "boolean": Type.BOOLEAN,
    "floating": Type.REAL,
    "mixed-integer-float": Type.REAL,
    "decimal": Type.REAL,
}
_TEXTS: dict[str, tuple[Type, Callable[[Any], str]]] = {
    "date": (Type.DATE, lambda value: str(value.isoformat())),
    "datetime": (Type.DATE_TIME, lambda value: str(value.isoformat())),
    "datetime64": (Type.DATE_TIME, lambda value: str(value.isoformat())),
    "bytes": (Type.BINARY, bytes.hex),
}


def _column(name: str, series: pandas.Series) -> Column:
    if series.dtype.name in ("category", "geometry"):
        series = pandas.Series(list(series), dtype=object)
    nulls = series.isna().to_numpy()
    known = series[~nulls]
    kind = pandas.api.types.infer_dtype(known)
    too_long = (
        kind == "integer"
        and len(known) > 0
        and not (-_LARGEST_INTEGER <= int(known.min()) and int(known.max()) <= _LARGEST_INTEGER)
    )
    if kind in _NUMBERS and not too_long:
        values = numpy.zeros(len(series), _NUMBERS[kind].code)
        values[~nulls] = known.to_numpy(values.dtype)
        return Column(name, _NUMBERS[kind], values.tobytes(), nulls.tobytes())
    field, spell = _TEXTS.get(kind, (Type.TEXT, _text))
    return Column.of(name, field, [None if null else spell(v) for v, null in zip(series, nulls)])


def crs_text(crs: Any) -> Optional[str]:
    """From anything that GeoPandas takes as a system, or "local"."""
    if crs is None or isinstance(crs, str):
        return crs
    return str(GeoSeries([], crs=crs).crs.to_wkt())


def plain_frame(frame: GeoDataFrame | GeoSeries) -> GeoDataFrame:
    """With a named index as columns."""
    if isinstance(frame, GeoSeries):
        frame = GeoDataFrame(geometry=frame.rename("geometry"))
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    if levels:
        frame = frame.reset_index(level=levels)
    return frame.reset_index(drop=True)


def to_table(frame: GeoDataFrame | GeoSeries) -> Table:
    frame = plain_frame(frame)
    shapes = frame.geometry
    columns = [_column(str(name), data) for name, data in frame.items() if name != shapes.name]
    return Table(columns, shapes.to_wkb().tolist(), crs_text(frame.crs))


def _times(texts: list[Optional[str]]) -> pandas.Series:
    return pandas.Series([pandas.Timestamp(text) for text in texts])


def _series(column: Column) -> Any:
    if not column.type.code:
        items = column.items()
        if column.type == Type.DATE_TIME:
            return _times(items)
        if column.type == Type.DATE:
            items = [item and pandas.Timestamp(item).date() for item in items]
        if column.type == Type.BINARY:
            items = [None if item is None else bytes.fromhex(item) for item in items]
        # From pandas 3 on, text has a type of its own.
        return pandas.Series(items, dtype=object).infer_objects()
    values = numpy.frombuffer(column.values, numpy.dtype(column.type.code).str).copy()
    nulls = numpy.frombuffer(column.nulls, bool).copy()
    if column.type == Type.REAL:
        return numpy.where(nulls, numpy.nan, values)
    if column.type == Type.BOOLEAN:
        return pandas.arrays.BooleanArray(values != 0, nulls) if nulls.any() else values != 0
    return pandas.arrays.IntegerArray(values, nulls) if nulls.any() else values


def geometries(table: Table) -> Any:
    return from_wkb(numpy.array(table.wkb, dtype=object))


def to_frame(table: Table, crs: Any) -> GeoDataFrame:
    # The user's own column may have the name that the shapes need.
    data = {
        "input_geometry" if column.name == "geometry" else column.name: _series(column)
        for column in table.columns
    }
    return GeoDataFrame(data, geometry=geometries(table), crs=crs)
