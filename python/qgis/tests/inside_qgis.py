"""Starts QGIS with a folder of plugins. Runs the tool that is named next, or else the checks."""

import importlib
import sys

import qgis.utils
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsVectorLayer,
)
from qgis.gui import QgsGui, QgsProcessingGui
from qgis.PyQt.QtCore import QDate


def square(side):
    layer = QgsVectorLayer(
        "Polygon?crs=EPSG:32633&field=sold:date&field=lots:integer", "", "memory"
    )
    feature = QgsFeature(layer.fields())
    corners = [(0, 0), (side, 0), (side, side), (0, side), (0, 0)]
    text = ",".join(f"{400_000 + x} {y}" for x, y in corners)
    feature.setGeometry(QgsGeometry.fromWkt(f"POLYGON(({text}))"))
    feature.setAttributes([QDate(2020, 2, 29), 4])
    assert layer.dataProvider().addFeature(feature)
    return layer


def check_forms(registry, context):
    """A box sets nothing until it is filled in, and then just what it shows."""
    tables = importlib.import_module("allot_qgis._native.parameters")
    for command in "subdivide", "layout", "plan", "fit", "check":
        algorithm = registry.algorithmById(f"allot:{command}")
        for row in tables.parameters(command):
            field = algorithm.parameterDefinition(row.name.upper())
            wrapper = QgsGui.processingGuiRegistry().createParameterWidgetWrapper(
                field, QgsProcessingGui.Standard
            )
            widget = wrapper.createWrappedWidget(context)
            assert widget and field.help() == row.help
            for given in None, *(row.choices or [row.default]):
                if given:
                    wrapper.setParameterValue(given, context)
                values = {field.name(): wrapper.parameterValue()}
                assert field.checkValueIsAcceptable(values[field.name()]), values
                text = algorithm.parameterAsString(values, field.name(), context)
                assert text == (given or ""), values


def check_options(registry, context):
    """Those of the library's table reach the job."""
    algorithm = registry.createAlgorithmById("allot:layout")
    assert algorithm.parameterDefinition("CORNERS").type() == "source"
    values = {"INPUT": square(80), "OUTPUT": "memory:"}
    for name, given, word in [
        ("fit", {"K": 3}, "--k is for"),
        ("subdivide", {"PREVIOUS": "none.gpkg"}, "none.gpkg cannot be read"),
        ("subdivide", {"MAP": "lots=a.tif;area_max=b.tif"}, ".tif cannot be read"),
    ]:
        feedback = QgsProcessingFeedback()
        algorithm = registry.createAlgorithmById(f"allot:{name}")
        assert not algorithm.run({**values, **given}, context, feedback)[1]
        assert word in feedback.textLog() and ";" not in feedback.textLog(), feedback.textLog()


def check_progress(registry, context):
    feedback, shown = QgsProcessingFeedback(), []
    feedback.progressChanged.connect(shown.append)
    values = {"INPUT": square(80), "OUTPUT": "memory:", "OUTPUT_BLOCKS": "memory:"}
    made, done = registry.createAlgorithmById("allot:subdivide").run(values, context, feedback)
    assert done and shown[-1] == 100 and len(shown) > 2, feedback.textLog()
    assert context.getMapLayer(made["OUTPUT"]).featureCount() == 4
    (block,) = context.getMapLayer(made["OUTPUT_BLOCKS"]).getFeatures()
    assert block["sold"] == QDate(2020, 2, 29)


def check_profiles_need_a_terrain(registry, context):
    feedback = QgsProcessingFeedback()
    values = {"INPUT": square(80), "OUTPUT": "memory:", "OUTPUT_PROFILES": "memory:"}
    made, done = registry.createAlgorithmById("allot:subdivide").run(values, context, feedback)
    assert done and list(made) == ["OUTPUT"] and "Terrain" in feedback.textLog()


def check_fid_comes_first(registry, context):
    values = {"INPUT": square(80), "OUTPUT": "memory:", "OUTPUT_BLOCKS": "memory:"}
    values["INPUT"].dataProvider().renameAttributes({1: "fid"})
    values["INPUT"].updateFields()
    algorithm = registry.createAlgorithmById("allot:subdivide")
    made, _ = algorithm.run(values, context, QgsProcessingFeedback())
    (block,) = context.getMapLayer(made["OUTPUT_BLOCKS"]).getFeatures()
    assert block.fields().names()[0] == "fid" and block[0] == 4


def check_cancel(registry, context):
    stages = []

    class Impatient(QgsProcessingFeedback):
        def setProgressText(self, text):
            stages.append(text)
            if text != "Read":
                self.cancel()

    values = {"INPUT": square(20_000), "OUTPUT": "memory:"}
    made, _ = registry.createAlgorithmById("allot:layout").run(values, context, Impatient())
    assert not made and len(stages) == 2 and "Write" not in stages, stages


def run_tool(registry, name, *words):
    values = dict(word.split("=", 1) for word in words)
    algorithm, context = registry.createAlgorithmById(name), QgsProcessingContext()
    sound, complaint = algorithm.checkParameterValues(values, context)
    assert sound, complaint
    feedback = QgsProcessingFeedback()
    if not algorithm.run(values, context, feedback)[1]:
        sys.exit(feedback.textLog())


def main(application, folder, *words):
    application.initQgis()
    sys.path.append(folder)
    qgis.utils.plugin_paths = [folder]
    qgis.utils.updateAvailablePlugins()
    assert qgis.utils.pluginMetadata("allot_qgis", "hasProcessingProvider") == "yes"
    assert qgis.utils.pluginMetadata("allot_qgis", "qgisMaximumVersion") == "4.99"
    assert qgis.utils.loadPlugin("allot_qgis") and qgis.utils.startProcessingPlugin("allot_qgis")
    registry = application.processingRegistry()
    if words:
        run_tool(registry, *words)
    else:
        checks = check_forms, check_options, check_progress, check_profiles_need_a_terrain
        for check in *checks, check_fid_comes_first, check_cancel:
            check(registry, QgsProcessingContext())
    qgis.utils.plugins["allot_qgis"].unload()
    assert registry.algorithmById("allot:subdivide") is None
    print("all is well")
    application.exitQgis()


sys.excepthook = sys.__excepthook__  # QGIS's own would wait for a click.
main(QgsApplication([], True), *sys.argv[1:])
