"""The names here are those that QGIS calls."""

from __future__ import annotations

from typing import Optional

from qgis.core import QgsApplication, QgsProcessingProvider

from ._native.library import VERSION
from .algorithm import Algorithm
from .sheet import Sheet
from .tools import TOOLS


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "allot"

    def name(self) -> str:
        return "allot"

    def versionInfo(self) -> str:
        return VERSION

    def loadAlgorithms(self) -> None:
        for tool in TOOLS:
            self.addAlgorithm(Algorithm(tool))
        self.addAlgorithm(Sheet())


class Plugin:
    def __init__(self) -> None:
        self.provider: Optional[Provider] = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
