"""What each tool has beside the rows of the library's tables of options and parameters."""

from __future__ import annotations

from dataclasses import dataclass

from ._native.options import COMMANDS, Option, Row
from ._native.parameters import Parameter, parameters
from ._native.tables import Shape


@dataclass(frozen=True)
class Layer:
    name: str
    title: str
    shape: Shape
    on_terrain: bool = False  #: It has heights, and is made only where there is a terrain.


@dataclass(frozen=True)
class Tool:
    command: str
    title: str
    help: str
    street_layer: str  #: The input whose fields are offered for the width.
    common: tuple[str, ...]  #: The form puts all others under "Advanced".
    outputs: tuple[Layer, ...]  #: The first is always made.

    @property
    def main(self) -> Option:
        return COMMANDS[self.command].inputs[0]

    @property
    def options(self) -> list[Option]:
        """Without those about the input's file, which QGIS reads, a parameter's other name, and
        further results, for which a form has no place."""
        offered, hidden = COMMANDS[self.command].offered(), ("no_optimize", "alternatives")
        own = [o for o in offered if not o.flags & Row.COMMON and o.name not in hidden]
        return [o for o in offered if o.name == "units"] + own

    @property
    def parameters(self) -> list[Parameter]:
        return parameters(self.command) if COMMANDS[self.command].scopes else []


_PARCELS = Layer("parcels", "Parcels", Shape.POLYGON)
_BLOCKS = Layer("blocks", "Blocks", Shape.POLYGON)
_STREETS = Layer("streets", "Streets", Shape.LINE)
_PROFILES = Layer("profiles", "Street profiles in 3D", Shape.LINE, on_terrain=True)
_BREACHES = Layer("breaches", "Breaches", Shape.POINT)

TOOLS = (
    Tool(
        "subdivide",
        "Subdivide",
        "Divides street lines or block polygons into parcels. A block's own fields outrank its "
        "zone's, which outrank this form, which outranks the preset.",
        "INPUT",
        (
            "preset",
            "style",
            "area_min",
            "area_max",
            "width_min",
            "width_max",
            "street_width",
            "seed",
        ),
        (_PARCELS, _BLOCKS, _STREETS, _PROFILES),
    ),
    Tool(
        "layout",
        "Lay out",
        "Lays out streets and parcels on bare land.",
        "STREETS",
        ("area_min", "street_width", "pattern", "boundary", "orientation"),
        (_PARCELS, _STREETS, _BLOCKS, _PROFILES),
    ),
    Tool(
        "plan",
        "Plan a site",
        "Plans streets and as many lots as keep the standard. If a rule cannot be kept, the log "
        "and the layer of breaches say where.",
        "STREETS",
        (
            "preset",
            "area_min",
            "width_min",
            "frontage_min",
            "street_width",
            "pattern",
            "open_space",
            "terrain",
            "effort",
        ),
        (_PARCELS, _STREETS, _BLOCKS, _BREACHES, _PROFILES),
    ),
    Tool(
        "fit",
        "Fit",
        "Dissolves surveyed parcels into blocks, each with parameters that make Subdivide divide "
        "it alike. Parameters that are set here are held.",
        "STREETS",
        ("method", "style"),
        (_BLOCKS,),
    ),
    Tool(
        "check",
        "Check",
        "Marks each place where parcels and streets break a standard. Only the limits that are set "
        "here or in the preset are checked. The log says what could not be checked.",
        "STREETS",
        ("preset", "area_min", "width_min", "frontage_min", "aspect_max", "street_width"),
        (_BREACHES,),
    ),
    Tool(
        "stats",
        "Lot schedule",
        "Gives each parcel its number, its street and its rounded measures, and puts the yield "
        "table, in metres, in the log.",
        "STREETS",
        (),
        (Layer("schedule", "Schedule", Shape.POLYGON),),
    ),
)
