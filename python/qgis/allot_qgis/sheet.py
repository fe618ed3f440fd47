"""The tool that draws a plan sheet. Unlike the others, it makes a file and no layers."""

from __future__ import annotations

from typing import Any, Optional

from qgis.core import (
    QgsProcessingException,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFileDestination,
)

from . import features
from ._native.errors import Cancelled, Error
from ._native.job import Request
from ._native.tables import Shape
from .algorithm import Algorithm, Values
from .forms import form
from .names import SOURCE_TYPES
from .tools import Tool

SHEET = Tool(
    "render",
    "Draw a sheet",
    "Draws parcels to scale with their numbers, areas and lengths, a yield table and a title "
    "block. A file that ends in .dxf is a layered CAD drawing.",
    "STREETS",
    ("title", "subtitle", "sheet", "scale", "units", "labels"),
    (),
)

# By the names that a result gives these layers.
_LAND = {"boundary": "Boundary of the site", "exclusions": "Land that is left out"}
_FORMATS = "PDF (*.pdf);;DXF (*.dxf);;SVG (*.svg);;PNG (*.png)"


class Sheet(Algorithm):
    def __init__(self) -> None:
        super().__init__(SHEET)

    def createInstance(self) -> Sheet:
        return Sheet()

    def initAlgorithm(self, config: Optional[Values] = None) -> None:
        for field in form(self.tool):
            if field.name() == "LABELS":
                field.setDefaultValue(True)
            if field.name() != "WIDTH_FIELD":
                self.addParameter(field)
            if field.name() == "INPUT":
                self._add_land()
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Sheet", _FORMATS))

    def _add_land(self) -> None:
        kinds = [SOURCE_TYPES[Shape.POLYGON]]
        for name, title in _LAND.items():
            field = QgsProcessingParameterFeatureSource(name.upper(), title, kinds, optional=True)
            self.addParameter(field)

    def processAlgorithm(self, parameters: Values, context: Any, feedback: Any) -> dict[str, Any]:
        path = self.parameterAsFileOutput(parameters, "OUTPUT", context)
        try:
            request = self._gathered(parameters, context, feedback)
            # QGIS has asked already whether to replace the file.
            request.options = {**request.options, "output": path, "overwrite": True}
            self._warn(self._compute(request, feedback).notes, feedback)
        except Cancelled:
            return {}
        except Error as error:
            self._warn(error.notes, feedback)
            raise QgsProcessingException(str(error)) from error
        return {"OUTPUT": path}

    def _gathered(self, values: Values, context: Any, feedback: Any) -> Request:
        """With the land beside the parcels, as a result's file would have it."""
        request = self._request(values, context, feedback)
        ((name, given),) = request.inputs.items()
        assert isinstance(given, dict)
        (parcels,) = given.values()
        layers = {"parcels": parcels}
        local = self.parameterAsBoolean(values, "LOCAL", context)
        for layer in _LAND:
            if values.get(layer.upper()):
                source = self.parameterAsSource(values, layer.upper(), context)
                if source is None:
                    raise QgsProcessingException(self.invalidSourceError(values, layer.upper()))
                layers[layer] = features.read(source, local, feedback)
        request.inputs = {name: layers}
        return request
