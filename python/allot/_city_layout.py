"""The layout that a city is making."""

from __future__ import annotations

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Optional

from geopandas import GeoDataFrame

from ._city_handle import Handle, Length, Line, Place
from ._frames import to_frame
from ._native import editing as c
from ._native.errors import OptionError
from ._native.layout import SCORES
from ._native.library import Field, encode, lib
from ._native.tables import Shape, Type


class Layout:
    """The moves of a layout, from `City.layout`. Each is one step of the city's history, and the
    city's streets, blocks and parcels follow it. A plot is named by any place inside it."""

    def __init__(self, handle: Handle, crs: Any) -> None:
        self._handle = handle
        self._crs = crs

    def _call(self, function: Any, *arguments: Any) -> None:
        self._handle.job.call(function, self._handle.job.context, *arguments)

    @contextmanager
    def _copy(self) -> Iterator[ctypes.c_void_p]:
        layout = ctypes.c_void_p()
        with self._handle.lock:
            try:
                self._handle.call(lib.allot_city_get_layout, ctypes.byref(layout))
                yield layout
            finally:
                lib.allot_layout_free(layout)

    @contextmanager
    def _move(self) -> Iterator[ctypes.c_void_p]:
        with self._copy() as layout:
            yield layout
            self._handle.call(lib.allot_city_set_layout, layout)

    def _plot(self, layout: ctypes.c_void_p, place: Place) -> int:
        plot: int = lib.allot_layout_plot_at(layout, self._handle.point(place))
        if not plot:
            raise OptionError(f"there is no plot at {place}")
        return plot

    # Reading

    @property
    def plots(self) -> GeoDataFrame:
        """The parcels out to the centre lines of their streets. `plot_id` is the parcel's id."""
        with self._handle.lock:
            if not lib.allot_city_has_layout(self._handle.city):
                return GeoDataFrame({"plot_id": []}, geometry=[], crs=self._crs)
            return to_frame(self._handle.read("plots").tables["plots"], self._crs)

    @property
    def finished(self) -> bool:
        """True from the last level until the next edit."""
        with self._copy() as layout:
            return bool(lib.allot_layout_is_finished(layout))

    def candidates(self, place: Place) -> GeoDataFrame:
        """The ways to split a plot, best first, with their scores. The index is for `choose`."""
        found = ctypes.c_void_p()
        with self._copy() as layout:
            try:
                plot = self._plot(layout, place)
                self._call(lib.allot_layout_candidates, layout, plot, ctypes.byref(found))
                return self._frame_of(found)
            finally:
                lib.allot_candidates_free(found)

    def _frame_of(self, candidates: ctypes.c_void_p) -> GeoDataFrame:
        """By way of a writer, which takes the lines from the working plane to the city's system."""
        job, table, index = self._handle.job, ctypes.c_void_p(), 0
        fields = (Field * len(SCORES))(*(Field(encode(name), Type.REAL) for name in SCORES))
        row = (c.Value * len(SCORES))()
        with job.writer(None) as writer:
            layer = b"candidates", Shape.LINE, fields, len(fields), ctypes.byref(table)
            job.check(lib.allot_io_writer_declare(writer, *layer))
            while one := lib.allot_candidates_get(candidates, index):
                for value, name in zip(row, SCORES):
                    value.type, value.content.real = Type.REAL, getattr(one[0], name)
                ends = (ctypes.c_int32 * 1)(one[0].point_count)
                job.check(lib.allot_io_table_add(table, c.Polygon(one[0].points, ends, 1), row))
                index += 1
            job.check(lib.allot_io_writer_commit(writer))
            return to_frame(job.result(writer).tables["candidates"], self._crs)

    # Moves

    def step(self) -> None:
        """Makes one level: splits every plot that can be split, and lays the streets they need."""
        with self._move() as layout:
            self._call(lib.allot_layout_step, layout)

    def finish(self) -> None:
        """Makes all the levels that are left."""
        with self._move() as layout:
            while not lib.allot_layout_is_finished(layout):
                self._call(lib.allot_layout_step, layout)

    def optimize(self) -> None:
        """Smooths the streets and squares up the plots."""
        with self._move() as layout:
            self._call(lib.allot_layout_optimize, layout)

    def choose(self, place: Place, index: int = 0) -> None:
        """Splits a plot by one of its `candidates`."""
        with self._move() as layout:
            self._call(lib.allot_layout_choose, layout, self._plot(layout, place), index)

    def unsplit(self, place: Place) -> None:
        """Undoes the split that made a plot, with all that was made inside it since."""
        with self._move() as layout:
            self._call(lib.allot_layout_unsplit, layout, self._plot(layout, place), None)

    def park(self, place: Place, park: bool = True) -> None:
        """A park is not split, and stays whole when the rest is cut into lots."""
        with self._move() as layout:
            self._call(lib.allot_layout_set_park, layout, self._plot(layout, place), bool(park))

    def add_street(self, through: Line, width: Optional[Length] = None) -> None:
        """Lays a street along the plots' sides, through the corner nearest to each place."""
        # Below 0: as the streets of this level.
        metres = -1 if width is None else self._handle.width(width)
        with self._move() as layout:
            points = self._handle.points(through)
            self._call(lib.allot_layout_add_street, layout, points, len(points), metres)

    def remove_street(self, near: Place) -> None:
        """From junction to junction. Later levels lay it again only if they have to."""
        with self._move() as layout:
            self._call(lib.allot_layout_remove_street, layout, self._handle.point(near))

    def end(self, *, recut: bool = False) -> None:
        """Leaves an ordinary town. With `recut`, the blocks are cut into lots by its parameters."""
        self._handle.call(lib.allot_city_end_layout, bool(recut))
