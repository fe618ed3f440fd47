"""Processing's inputs, made from the library's tables of options and parameters."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Optional, Union

from qgis.core import (
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from ._native.options import Form, Option
from ._native.parameters import Parameter, presets
from .names import ADVANCED, SOURCE_TYPES, Number
from .tools import Layer, Tool

_FORMS = {"number": Form.NUMBER, "integer": Form.INTEGER}
# These are typed as text, so that they may carry a unit.
_QUANTITIES = {"m": "length", "m2": "area"}
_LARGEST_INTEGER = 2**31 - 1  # That Qt's spin box holds.


def output_name(tool: Tool, layer: Layer) -> str:
    return "OUTPUT" if layer == tool.outputs[0] else f"OUTPUT_{layer.name.upper()}"


def _advanced(field: Any) -> Any:
    field.setFlags(field.flags() | ADVANCED)
    return field


def _hints(row: Union[Option, Parameter]) -> list[Optional[str]]:
    if row.unit not in _QUANTITIES:
        return [row.unit, row.default and f"default {row.default}"]
    unit = f" {row.unit}" if row.default and row.default[0].isdigit() else ""
    return [f"default {row.default}{unit}" if row.default else _QUANTITIES[row.unit]]


def _field(row: Union[Option, Parameter]) -> Any:
    """It starts unset, as a default that was filled in would outrank the preset."""
    name = row.name.upper()
    hints = ", ".join(filter(None, _hints(row)))
    title = row.name.replace("_", " ").capitalize() + (f" ({hints})" if hints else "")
    form = row.form if isinstance(row, Option) else _FORMS.get(row.type, Form.TEXT)
    if choices := presets() if form == Form.PRESET else row.choices:
        field = QgsProcessingParameterEnum(name, title, list(choices), optional=True)
        field.setUsesStaticStrings(True)
    elif form == Form.SWITCH:
        field = QgsProcessingParameterBoolean(name, title, False)
    elif form in (Form.FEATURES, Form.PATH):
        field = QgsProcessingParameterFile(name, title, optional=True)
    elif form in (Form.NUMBER, Form.INTEGER) and row.unit not in _QUANTITIES:
        kind = Number.Integer if form == Form.INTEGER else Number.Double
        field = QgsProcessingParameterNumber(name, title, kind, None, optional=True)
        field.setMinimum(max(row.least, 1 - _LARGEST_INTEGER))
        field.setMaximum(min(row.most, _LARGEST_INTEGER))
    else:
        field = QgsProcessingParameterString(name, title, optional=True)
    field.setHelp(row.help)
    return field


def _source(name: str, layer: Option, optional: bool) -> Any:
    kinds = [SOURCE_TYPES[shape] for shape in layer.shapes]
    return QgsProcessingParameterFeatureSource(name, layer.title, kinds, optional=optional)


def form(tool: Tool) -> Iterator[Any]:
    yield _source("INPUT", tool.main, optional=False)
    for option in tool.options:
        if option.shapes:
            yield _source(option.name.upper(), option, optional=True)
    boxes = [o for o in tool.options if not o.shapes and o.name != "width_field"]
    rows: list[Union[Option, Parameter]] = [*boxes, *tool.parameters]
    for row in rows:
        yield _field(row) if row.name in (*tool.common, "units") else _advanced(_field(row))
    if any(option.form == Form.PRESET for option in boxes):
        title = "Preset from a file, such as your town's standard"
        yield QgsProcessingParameterFile("PRESET_FILE", title, extension="json", optional=True)
    title = "Field with the streets' whole width (default width)"
    yield _advanced(
        QgsProcessingParameterField("WIDTH_FIELD", title, None, tool.street_layer, optional=True)
    )
    title = "The coordinates are plain metres, whatever the layers say"
    yield _advanced(QgsProcessingParameterBoolean("LOCAL", title, False))
    for layer in tool.outputs:
        first = layer == tool.outputs[0]
        yield QgsProcessingParameterFeatureSink(
            output_name(tool, layer),
            layer.title,
            SOURCE_TYPES[layer.shape],
            optional=not first,
            createByDefault=first or (tool.command in ("layout", "plan") and not layer.on_terrain),
        )
