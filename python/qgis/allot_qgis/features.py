"""QGIS's features as the library's tables, and back."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from qgis.core import QgsFeature, QgsFeatureRequest, QgsField, QgsFields, QgsGeometry
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, Qt, QTime, QVariant

from ._native.errors import Cancelled
from ._native.tables import Column, Table, Type
from .names import FIELD_TYPES, PREFERRED_WKT, UNCHECKED

_TYPES = {variant: kind for kind, variant in FIELD_TYPES.items()}


def _from_qt(value: Any, kind: Type) -> Any:
    if value is None or isinstance(value, QVariant):  # PyQt unwraps all but NULL.
        return None
    if kind.code:
        return float(value) if kind == Type.REAL else int(value)
    if isinstance(value, QDate):
        return value.toString(Qt.DateFormat.ISODate) or None
    if isinstance(value, (QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODateWithMs) or None
    if isinstance(value, QByteArray):
        return bytes(value).hex()
    return json.dumps(value, default=str) if isinstance(value, (list, dict)) else str(value)


def _to_qt(column: Column) -> list[Any]:
    items = column.items()
    if column.type == Type.DATE:
        return [item and QDate.fromString(item, Qt.DateFormat.ISODate) for item in items]
    if column.type == Type.DATE_TIME:
        return [item and QDateTime.fromString(item, Qt.DateFormat.ISODateWithMs) for item in items]
    if column.type == Type.BINARY:
        return [item and QByteArray(bytes.fromhex(item)) for item in items]
    return items


def read(source: Any, local: bool, feedback: Any) -> Table:
    shapes, rows = [], []
    # The library repairs what it can, and says so.
    for feature in source.getFeatures(QgsFeatureRequest(), UNCHECKED):
        if feedback.isCanceled():
            raise Cancelled("cancelled")
        shapes.append(bytes(feature.geometry().asWkb()))
        rows.append(feature.attributes())
    columns = []
    for index, field in enumerate(source.fields()):
        kind = _TYPES.get(field.type(), Type.TEXT)
        columns.append(Column.of(field.name(), kind, [_from_qt(row[index], kind) for row in rows]))
    crs = source.sourceCrs()
    wkt = crs.toWkt(PREFERRED_WKT) if crs.isValid() else None
    return Table(columns, shapes, "local" if local else wkt)


def _columns(table: Table) -> list[Column]:
    """With `fid` first: anywhere else, QGIS 3.44 writes a GeoPackage's values in wrong fields."""
    return sorted(table.columns, key=lambda column: column.name.lower() != "fid")


def fields_of(table: Table) -> Any:
    fields = QgsFields()
    for column in _columns(table):
        fields.append(QgsField(column.name, FIELD_TYPES[column.type]))
    return fields


def features_of(table: Table) -> Iterator[Any]:
    fields = fields_of(table)
    for wkb, *values in zip(table.wkb or (), *map(_to_qt, _columns(table))):
        geometry = QgsGeometry()
        geometry.fromWkb(wkb)
        feature = QgsFeature(fields)
        feature.setGeometry(geometry)
        feature.setAttributes(values)
        yield feature
