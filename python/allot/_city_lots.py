"""The methods of a city that edit its parcels by hand."""

from __future__ import annotations

import ctypes
import math
import numbers
from collections.abc import Iterable
from typing import Any, Optional, Union

from ._city_handle import Handle, Length, Line, Place, id_array
from ._native import editing as c
from ._native.errors import OptionError
from ._native.library import lib

#: A parcel's line: the id of the neighbour beyond it, or a place near it.
Side = Union[int, Place]

#: Each measure is typed as these parameters are.
_TYPED_LIKE = {"area": "area_min", "width": "width_min", "frontage": "frontage_min"}


class LotEdits:
    """Each edit leaves its block tiled and makes it a kept one, so the new lines stretch with its
    streets until `recut`. One that would change a locked parcel is refused."""

    _handle: Handle

    def split_parcel(self, id: int, line: Line) -> list[int]:
        """Cuts a parcel along a line, which may bend and may run on beyond it.

        Returns the ids of the pieces. The first is the largest, which keeps the id and the fields.
        """
        return self.split_parcels(line, [id])

    def split_parcels(self, line: Line, ids: Optional[Iterable[int]] = None) -> list[int]:
        """The same for every parcel that the line goes right across, or for those among `ids`."""
        chosen = None if ids is None else id_array(ids)
        pieces, count = ctypes.POINTER(ctypes.c_int64)(), ctypes.c_int64()
        with self._handle.lock:
            points = self._handle.points(line)
            given = chosen, len(chosen or ()), points, len(points)
            self._handle.call(lib.allot_city_split_parcels, *given, pieces, count)
            return list(pieces[: count.value])

    def merge_parcels(self, ids: Iterable[int]) -> int:
        """Makes one parcel of neighbours in a block, and returns its id: that of the largest lot.

        The others' fields fill those that it lacks. A parcel that has a different value in some
        field is retired with its fields instead, with a warning.
        """
        chosen = id_array(ids)
        return self._handle.make(lib.allot_city_merge_parcels, chosen, len(chosen))

    def set_use(self, id: int, use: str) -> None:
        """Makes a parcel a "lot", or open land: "park", "steep" or "remainder"."""
        if use not in c.USES:
            raise OptionError(f"there is no use {use!r}; there are {', '.join(c.USES)}")
        self._handle.call(lib.allot_city_set_parcel_use, id, c.USES.index(use))

    def renumber(self, blocks: Optional[Iterable[int]] = None) -> None:
        """Numbers the lots of these blocks, or of all, in order along their streets. Locked lots
        keep their numbers. No id changes, and no block becomes a kept one."""
        ids = None if blocks is None else id_array(blocks)
        self._handle.call(lib.allot_city_renumber, ids, len(ids or ()))

    def move_corner(self, id: int, near: Place, to: Place) -> None:
        """Moves the parcel's corner that is nearest to `near`, for its neighbours too.

        A corner on the block's outline slides along it, to the point nearest `to`.
        """
        places = self._handle.point(near), self._handle.point(to)
        self._handle.call(lib.allot_city_move_corner, id, *places)

    def move_line(self, id: int, side: Side, to: Place) -> None:
        """Moves one of the parcel's lines, parallel to itself, until it passes through `to`.

        `side` is the id of the neighbour beyond the line, or a place near the line.
        """
        with self._handle.lock:
            places = self._near(id, side), self._handle.point(to)
            self._handle.call(lib.allot_city_move_line, id, *places)

    def slide_line(
        self,
        id: int,
        side: Side,
        *,
        area: Optional[Length] = None,
        width: Optional[Length] = None,
        frontage: Optional[Length] = None,
    ) -> None:
        """Moves a line as `move_line` does, until the parcel has one of these measures.

        The width is taken across the line, so for a rear line it is the depth. Numbers are in the
        city's `units`, and text may have its own, as in "0.25ac".
        """
        given = [(n, v) for n, v in zip(c.SLIDES, (area, width, frontage)) if v is not None]
        if len(given) != 1:
            raise OptionError("give exactly one of area, width and frontage")
        name, value = given[0]
        try:
            wanted = float(self._handle.typed(_TYPED_LIKE[name], value))
        except (OptionError, ValueError):
            raise OptionError(f"the {name} cannot be {value!r}") from None
        with self._handle.lock:
            near = self._near(id, side)
            self._handle.call(lib.allot_city_slide_line, id, near, c.SLIDES.index(name), wanted)

    def _near(self, id: int, side: Any) -> c.Point:
        """In the working plane. For a neighbour, the middle of the longest edge shared."""
        if not isinstance(side, numbers.Integral):
            near: c.Point = self._handle.point(side)
            return near
        theirs = {(b, a) for a, b in self._edges(int(side))}
        shared = [edge for edge in self._edges(id) if edge in theirs]
        if not shared:
            raise OptionError(f"parcels {id} and {side} share no line")
        a, b = max(shared, key=lambda edge: math.dist(*edge))
        return c.Point((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)

    def _edges(self, id: int) -> list[tuple[Any, Any]]:
        """The straight pieces of the lines that the parcel shares, with it on their left."""
        lines, index = ctypes.c_void_p(), 0
        edges: list[tuple[Any, Any]] = []
        self._handle.call(lib.allot_city_parcel_lines, id, lines)
        try:
            while line := lib.allot_parcel_lines_get(lines, index):
                points = [(p.x, p.y) for p in line[0].points[: line[0].point_count]]
                edges += zip(points, points[1:])
                index += 1
        finally:
            lib.allot_parcel_lines_free(lines)
        return edges
