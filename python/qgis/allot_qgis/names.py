"""The constants that QGIS moved on its way from Qt 5 to Qt 6, under one name each.

From 3.38 on, QGIS has them all where QGIS 4 does. Before that it always ran on Qt 5.
"""

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsProcessing,
    QgsProcessingFeatureSource,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterNumber,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QMetaType, QVariant

from ._native.tables import Shape, Type

_MODERN = Qgis.QGIS_VERSION_INT >= 33800

if _MODERN:
    _points = Qgis.ProcessingSourceType.VectorPoint
    _lines = Qgis.ProcessingSourceType.VectorLine
    _polygons = Qgis.ProcessingSourceType.VectorPolygon
    Geometry = Qgis.WkbType
    Number = Qgis.ProcessingNumberParameterType
    ADVANCED = Qgis.ProcessingParameterFlag.Advanced
    UNCHECKED = Qgis.ProcessingFeatureSourceFlag.SkipGeometryValidityChecks
    PREFERRED_WKT = Qgis.CrsWktVariant.Preferred
else:
    _points = QgsProcessing.SourceType.TypeVectorPoint
    _lines = QgsProcessing.SourceType.TypeVectorLine
    _polygons = QgsProcessing.SourceType.TypeVectorPolygon
    Geometry = QgsWkbTypes.Type
    Number = QgsProcessingParameterNumber.Type
    ADVANCED = QgsProcessingParameterDefinition.Flag.FlagAdvanced
    UNCHECKED = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    PREFERRED_WKT = QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED

SOURCE_TYPES = {Shape.POINT: _points, Shape.LINE: _lines, Shape.POLYGON: _polygons}

# Qt 5's QVariant has types of its own, with the same numbers.
FIELD_TYPES = {
    kind: meta if _MODERN else QVariant.Type(int(meta))
    for kind, meta in {
        Type.INTEGER: QMetaType.Type.LongLong,
        Type.INTEGER32: QMetaType.Type.Int,
        Type.REAL: QMetaType.Type.Double,
        Type.BOOLEAN: QMetaType.Type.Bool,
        Type.TEXT: QMetaType.Type.QString,
        Type.DATE: QMetaType.Type.QDate,
        Type.DATE_TIME: QMetaType.Type.QDateTime,
        Type.BINARY: QMetaType.Type.QByteArray,
    }.items()
}
