"""A city in the library: making it, calling it, and carrying shapes in and layers out."""

from __future__ import annotations

import ctypes
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Optional, Union

from shapely.geometry import LineString, MultiLineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from ._layers import FilePath, warn
from ._native import editing as c
from ._native.errors import OptionError
from ._native.job import Job, Progress, Request, Result
from ._native.library import decode, encode, lib
from ._native.parameters import Scope, find, spell_parameter

Place = Union[Point, Sequence[float]]
#: A number in the city's `units`, or text with its own, such as "50ft".
Length = Union[float, str]
Line = Union[LineString, Sequence[Place]]


def layer_number(layer: str) -> int:
    if layer not in c.LAYERS:
        raise OptionError(f"there is no layer {layer!r}; there are {', '.join(c.LAYERS)}")
    return c.LAYERS.index(layer)


def id_array(ids: Iterable[int]) -> Any:
    items = list(ids)
    return (ctypes.c_int64 * len(items))(*items)


class Handle:
    def __init__(self, request: Request) -> None:
        self.job = Job()
        # The GIL is let go in each call, so it does not keep other threads out.
        self.lock = threading.RLock()
        self._in_batch = False
        request.to_tables = False
        warn(self.job.run(request).notes)
        self.city = lib.allot_python_city(self.job.handle)

    def call(self, function: Any, *arguments: Any) -> None:
        with self.lock:
            self.job.call(function, self.job.context, self.city, *arguments)
            warn(self.job.take_notes())

    def run(self, request: Request, progress: Optional[Progress]) -> Result:
        """For a job that edits the city."""
        with self.lock:
            result = self.job.run(request, progress)
        warn(result.notes)
        return result

    def make(self, function: Any, *arguments: Any) -> int:
        """For an edit whose last argument receives an id."""
        made = ctypes.c_int64()
        self.call(function, *arguments, made)
        return made.value

    @contextmanager
    def batch(self) -> Iterator[None]:
        with self.lock:
            if self._in_batch:
                yield
                return
            try:
                self._in_batch = True
                self.call(lib.allot_city_begin, 0)
                yield
                self.call(lib.allot_city_commit)
            finally:
                lib.allot_city_cancel(self.city)
                self._in_batch = False

    def typed(self, name: str, value: object) -> str:
        """A parameter's value, given in the city's `units`, as text in metres."""
        row, params = find("city", name), ctypes.c_void_p()
        scope = Scope.LOTS if lib.allot_param_find(Scope.LOTS, encode(name)) else Scope.STREETS
        with self.lock:
            context = self.job.context
            self.job.check(lib.allot_params_new(context, scope, params))
            try:
                given = encode(row.name), encode(spell_parameter(row, value))
                units = lib.allot_context_units(context)
                self.job.check(lib.allot_params_set_in(context, params, *given, units))
                return decode(lib.allot_params_get(params, given[0]) or b"")
            finally:
                lib.allot_params_free(params)

    def width(self, width: Length) -> float:
        """Of a street, in metres."""
        return float(self.typed("street_width", width))

    def metres(self, length: Length) -> float:
        """Any length, given in the city's `units` or with its own."""
        metres = ctypes.c_double()
        units = lib.allot_context_units(self.job.context)
        if not lib.allot_units_read(units, encode(str(length)), b"m", metres):
            raise ValueError(f"{length!r} is no length, such as 15 or '50ft'")
        return metres.value

    def points(self, line: Line) -> Any:
        """In the working plane."""
        if isinstance(line, MultiLineString) and len(line.geoms) == 1:
            line = line.geoms[0]  # As many formats hold every line.
        if isinstance(line, BaseGeometry) and not isinstance(line, LineString):
            raise TypeError(f"a line must be one LineString, not a {line.geom_type}")
        places = line.coords if isinstance(line, LineString) else line
        pairs = [(p.x, p.y) if isinstance(p, Point) else (p[0], p[1]) for p in places]
        points = (c.Point * len(pairs))(*(c.Point(*pair) for pair in pairs))
        with self.lock:
            self.job.check(lib.allot_io_place_points(self.job.io, points, len(points)))
        return points

    def point(self, place: Place) -> Any:
        return self.points([place])[0]

    def polygon(self, polygon: Polygon) -> c.Polygon:
        if not isinstance(polygon, Polygon) or polygon.is_empty:
            raise TypeError("a block must be one Shapely polygon that is not empty")
        places: list[Place] = []
        ends = []
        for ring in polygon.exterior, *polygon.interiors:
            places += ring.coords[:-1]
            ends.append(len(places))
        return c.Polygon(self.points(places), (ctypes.c_int32 * len(ends))(*ends), len(ends))

    def read(self, layer: Optional[str]) -> Result:
        with self.lock:
            if layer != "nodes":
                return self.job.run(Request("export", {}, only_layer=layer))
            with self.job.writer(layer) as writer:
                self.job.call(lib.allot_python_write_nodes, self.job.handle, writer)
                return self.job.result(writer)

    def save(self, path: FilePath, overwrite: bool) -> None:
        with self.lock:
            if self._in_batch:
                raise OptionError("a city cannot be saved inside a batch")
            options = {"output": path, "overwrite": overwrite}
            warn(self.job.run(Request("export", {}, options, to_tables=False)).notes)
