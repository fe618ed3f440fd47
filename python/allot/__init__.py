"""Streets into blocks and parcels, and bare land into streets and parcels."""

from ._checks import Check, Stats, check, stats
from ._city import Changes, City
from ._city_layout import Layout
from ._functions import blocks, compare, fit, layout, plan, straight_skeleton, subdivide
from ._layers import Layers
from ._native.errors import (
    AllotWarning,
    Cancelled,
    DataError,
    Error,
    GeometryError,
    Note,
    OptionError,
    TooLargeError,
)
from ._native.library import VERSION
from ._native.parameters import Parameter, parameters, presets
from ._render import render

__version__ = VERSION
__all__ = [
    "AllotWarning",
    "Cancelled",
    "Changes",
    "Check",
    "City",
    "DataError",
    "Error",
    "GeometryError",
    "Layers",
    "Layout",
    "Note",
    "OptionError",
    "Parameter",
    "Stats",
    "TooLargeError",
    "blocks",
    "check",
    "compare",
    "fit",
    "layout",
    "parameters",
    "plan",
    "presets",
    "render",
    "stats",
    "straight_skeleton",
    "subdivide",
]
