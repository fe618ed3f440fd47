"""One of the library's commands as a Processing algorithm."""

from __future__ import annotations

import html
from collections.abc import Iterable, Mapping
from typing import Any, Optional

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureSink,
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingMultiStepFeedback,
)

from . import features
from ._native.errors import Cancelled, Error
from ._native.job import Request, Result, Source, run
from ._native.options import Form, Option, Row
from ._native.tables import Shape, Table, as_source
from .forms import form, output_name
from .names import Geometry
from .tools import Layer, Tool

Values = Mapping[str, Any]

# A GeoPackage that is written with no system at all reads back as degrees.
_LOCAL = 'LOCAL_CS["Undefined Cartesian SRS",UNIT["metre",1]]'
_GEOMETRIES = {Shape.POINT: Geometry.Point, Shape.LINE: Geometry.LineString}


class Algorithm(QgsProcessingAlgorithm):
    def __init__(self, tool: Tool) -> None:
        super().__init__()
        self.tool = tool

    def createInstance(self) -> Algorithm:
        return Algorithm(self.tool)

    def name(self) -> str:
        return self.tool.command

    def displayName(self) -> str:
        return self.tool.title

    def shortHelpString(self) -> str:
        return html.escape(self.tool.help)

    def initAlgorithm(self, config: Optional[Values] = None) -> None:
        for field in form(self.tool):
            self.addParameter(field)

    def processAlgorithm(self, parameters: Values, context: Any, feedback: Any) -> dict[str, Any]:
        steps = QgsProcessingMultiStepFeedback(2, feedback)
        try:
            result = self._compute(self._request(parameters, context, feedback), steps)
            self._warn(result.notes, feedback)
            self._tell(result.summary, feedback)
            steps.setCurrentStep(1)
            return self._write(result, parameters, context, steps)
        except Cancelled:
            return {}
        except Error as error:
            self._warn(error.notes, feedback)
            raise QgsProcessingException(str(error)) from error

    def _request(self, values: Values, context: Any, feedback: Any) -> Request:
        local = self.parameterAsBoolean(values, "LOCAL", context)

        def source(key: str, name: str) -> Source:
            given = self.parameterAsSource(values, key, context)
            if given is None:
                raise QgsProcessingException(self.invalidSourceError(values, key))
            return as_source(name, features.read(given, local, feedback))

        def text(name: str) -> Optional[str]:
            return self.parameterAsString(values, name.upper(), context) or None

        def value(option: Option) -> object:
            key = option.name.upper()
            if option.shapes:
                return source(key, option.name) if values.get(key) else None
            if option.form == Form.SWITCH:
                return self.parameterAsBoolean(values, key, context)
            given = text(option.name)
            if option.form == Form.PRESET:
                return list(filter(None, [given, text("preset_file")]))
            return given.split(";") if given and option.flags & Row.REPEATS else given

        tool = self.tool
        return Request(
            tool.command,
            {tool.main.name: source("INPUT", tool.main.name)},
            {option.name: value(option) for option in tool.options},
            {row.name: text(row.name) for row in tool.parameters},
        )

    @staticmethod
    def _compute(request: Request, feedback: Any) -> Result:
        stages = [""]

        def progress(stage: str, done: int, total: int) -> bool:
            if stage != stages[-1]:
                stages.append(stage)
                feedback.setProgressText(stage.capitalize())
            if total > 0:
                feedback.setProgress(100 * done / total)
            return bool(feedback.isCanceled())

        return run(request, progress)

    @staticmethod
    def _warn(notes: Iterable[str], feedback: Any) -> None:
        for note in notes:
            feedback.pushWarning(note)

    @staticmethod
    def _tell(summary: Values, feedback: Any) -> None:
        for name, value in summary.get("yield", {}).items():
            feedback.pushInfo(f"{name}: {value:g}")
        for rule, count in summary.get("breaches", {}).items():
            feedback.pushWarning(f"Breaches of {rule}: {count}")
        for rule, lack in summary.get("unchecked", {}).items():
            feedback.pushWarning(f"{rule} is not fully checked: {lack}")

    def _write(self, result: Result, values: Values, context: Any, feedback: Any) -> dict[str, Any]:
        feedback.setProgressText("Write")
        outputs = {}
        for layer in self.tool.outputs:
            name, table = output_name(self.tool, layer), result.tables.get(layer.name)
            if table is not None:
                outputs[name] = self._fill(layer, table, values, context, feedback)
            elif layer.on_terrain and values.get(name):
                feedback.pushWarning("There are no street profiles without streets and a Terrain")
        return {name: place for name, place in outputs.items() if place}

    def _fill(self, layer: Layer, table: Table, values: Values, context: Any, feedback: Any) -> Any:
        name = output_name(self.tool, layer)
        flat = _GEOMETRIES.get(table.shape, Geometry.Polygon)
        crs = self.parameterAsSource(values, "INPUT", context).sourceCrs()
        sink, place = self.parameterAsSink(
            values,
            name,
            context,
            features.fields_of(table),
            Geometry.LineStringZ if layer.on_terrain else flat,
            QgsCoordinateReferenceSystem.fromWkt(_LOCAL) if table.crs == "local" else crs,
            # The parts of one feature share its `fid`.
            QgsFeatureSink.SinkFlag.RegeneratePrimaryKey,
        )
        if sink is None and name == "OUTPUT":
            raise QgsProcessingException(self.invalidSinkError(values, name))
        if sink is None:
            return None
        for done, feature in enumerate(features.features_of(table)):
            if feedback.isCanceled():
                raise Cancelled("cancelled")
            if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                raise QgsProcessingException(self.writeFeatureError(sink, values, name))
            if name == "OUTPUT":
                feedback.setProgress(100 * (done + 1) / len(table))
        return place
