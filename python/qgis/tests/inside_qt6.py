"""Loads the plugin on PyQt6, as QGIS 4 would. QGIS itself is a mock, for Debian has no QGIS 4."""

import ast
import functools
import importlib
import sys
from pathlib import Path
from unittest.mock import MagicMock

from PyQt6 import QtCore
from PyQt6.QtCore import QByteArray, QDate, QDateTime, QMetaType, QTime, QVariant

# Only QGIS before 3.38 comes to this one.
QT5_ALONE = {"names.py: QVariant.Type"}


def qt_names(path):
    """Each dotted name that starts with something from Qt, and the module that it is from."""
    nodes, modules = list(ast.walk(ast.parse(path.read_text()))), {}
    for node in nodes:
        if isinstance(node, ast.Import):
            assert not any("qt" in name.name.lower() for name in node.names), path
        elif isinstance(node, ast.ImportFrom) and "PyQt" in (node.module or ""):
            assert node.module.startswith("qgis.PyQt."), path
            module = importlib.import_module(node.module.replace("qgis.PyQt", "PyQt6"))
            modules.update({name.name: module for name in node.names})
    for node in nodes:
        if isinstance(node, (ast.Name, ast.Attribute)):
            words = ast.unparse(node).split(".")
            if words[0] in modules:
                yield modules[words[0]], words


def check_names(plugin):
    found, missing = 0, set()
    for path in plugin.glob("*.py"):
        for module, words in qt_names(path):
            found += 1
            if functools.reduce(lambda at, word: getattr(at, word, None), words, module) is None:
                missing.add(f"{path.name}: {'.'.join(words)}")
    assert found > 20 and missing == QT5_ALONE, missing


def check_values(features):
    """Each type of field goes to the library and comes back."""
    kinds = QMetaType.Type
    cells = {
        kinds.LongLong: 2**40,
        kinds.Int: 4,
        kinds.Double: 0.5,
        kinds.Bool: True,
        kinds.QString: "Straße",
        kinds.QDate: QDate(2020, 2, 29),
        kinds.QDateTime: QDateTime(QDate(2020, 2, 29), QTime(1, 2, 3, 4)),
        kinds.QByteArray: QByteArray(b"\0\xff"),
    }
    rows = [list(cells.values()), [None] * len(cells), [QVariant()] * len(cells)]
    source = MagicMock()
    source.fields.return_value = [MagicMock(**{"type.return_value": kind}) for kind in cells]
    source.getFeatures.return_value = [MagicMock(**{"attributes.return_value": r}) for r in rows]
    table = features.read(source, True, MagicMock(**{"isCanceled.return_value": False}))
    features.fields_of(table)
    assert [call.args[1] for call in features.QgsField.call_args_list] == list(cells)
    made = [feature.setAttributes.call_args.args[0] for feature in features.features_of(table)]
    assert made == [rows[0], rows[1], rows[1]], made


def main(folder):
    core = MagicMock(QgsProcessingAlgorithm=object, QgsProcessingProvider=object)
    core.Qgis.QGIS_VERSION_INT = 40000
    sys.modules.update({"qgis": MagicMock(), "qgis.core": core, "qgis.PyQt.QtCore": QtCore})
    sys.path.append(folder)
    check_names(Path(folder) / "allot_qgis")
    importlib.import_module("allot_qgis.plugin")
    check_values(importlib.import_module("allot_qgis.features"))
    assert "PyQt5" not in sys.modules
    print("all is well")


main(sys.argv[1])
