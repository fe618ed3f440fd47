"""A town that can be edited."""

from __future__ import annotations

import ctypes
import math
import numbers
from collections.abc import Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, Optional, Union

import numpy
from geopandas import GeoDataFrame
from shapely.geometry import Polygon

from ._checks import Check, check_of, to_file
from ._city_handle import Handle, Length, Line, Place, id_array, layer_number
from ._city_layout import Layout
from ._city_lots import LotEdits
from ._frames import to_frame
from ._functions import layout as lay_out
from ._functions import request_of
from ._keywords import Value, keywords_of, sort_keywords
from ._layers import Features, FilePath, Layers, result_crs
from ._native import editing as c
from ._native.errors import OptionError
from ._native.job import Progress, Request
from ._native.library import Field, decode, encode, lib
from ._native.parameters import find
from ._native.tables import Type


@dataclass(frozen=True)
class Changes:
    """The ids of what the last edit, undo or redo did to one layer."""

    made: list[int]
    changed: list[int]
    retired: list[int]


#: The options of a check that say how to read its files, which a city has no need of.
_OF_FILES = (
    "layer crs axis_order drawing_unit streets zones width_field classes boundary keep exclude "
    "exclude_width entrances zone_table"
).split()


def _value(value: object) -> tuple[Optional[Type], c.Value]:
    """The type of field that would suit it, and the value itself."""
    out = c.Value()
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return None, out
    if isinstance(value, (numbers.Integral, numpy.bool_)):
        out.type, out.content.integer = Type.INTEGER, int(value)
        if out.content.integer != value:
            raise OverflowError(f"{value} is too large for a field")
    elif isinstance(value, numbers.Real):
        out.type, out.content.real = Type.REAL, float(value)
    elif isinstance(value, str):
        out.type, out.content.text = Type.TEXT, encode(value)
    else:
        raise TypeError(f"a value must be a number, text or None, not {type(value).__name__}")
    return Type.BOOLEAN if isinstance(value, (bool, numpy.bool_)) else Type(out.type), out


class City(LotEdits):
    """Streets, blocks and parcels. An edit redoes only the blocks that it touches, and their
    parcels keep their ids, seeds and fields.

    It is made as `subdivide` makes its result, or opened from an earlier one. Places are in the
    input's system, and lengths are metres. Each edit is one step that can be undone.
    """

    @keywords_of("city")
    def __init__(self, land: Features, **keywords: Any) -> None:
        """An earlier result opens as it was saved, and takes only `crs` and `threads`."""
        self._handle = Handle(request_of("city", {"land": land}, keywords))
        self._crs = result_crs(land, keywords.get("crs"), self._handle.read("nodes"))

    @classmethod
    def from_site(cls, site: Features, **keywords: Any) -> City:
        """Bare land to lay out move by move, through `layout`. It takes the keywords of
        `allot.layout`, but makes no level and does not optimise unless they say so."""
        if not keywords.get("no_optimize"):
            keywords.setdefault("optimize", False)
        keywords.setdefault("levels", 0)
        return cls(lay_out(site, **keywords), threads=keywords.get("threads"))

    @property
    def layout(self) -> Optional[Layout]:
        """The moves of its layout; None if it has no site."""
        with self._handle.lock:
            has_site = lib.allot_city_site(self._handle.city)
        return Layout(self._handle, self._crs) if has_site else None

    # Reading. Each frame is a new copy, which edits do not change and which changes nothing.

    def _frame(self, layer: str) -> GeoDataFrame:
        with self._handle.lock:
            empty = lib.allot_city_count(self._handle.city, layer_number(layer)) == 0
            if empty and layer in ("streets", "retired"):  # The library writes no such layer.
                key = "street_id" if layer == "streets" else "parcel_id"
                return GeoDataFrame({key: []}, geometry=[], crs=self._crs)
            return to_frame(self._handle.read(layer).tables[layer], self._crs)

    @property
    def nodes(self) -> GeoDataFrame:
        """Where streets end: `node_id`, and the number of `streets` there."""
        return self._frame("nodes")

    @property
    def streets(self) -> GeoDataFrame:
        return self._frame("streets")

    @property
    def blocks(self) -> GeoDataFrame:
        return self._frame("blocks")

    @property
    def parcels(self) -> GeoDataFrame:
        return self._frame("parcels")

    @property
    def retired(self) -> GeoDataFrame:
        """Parcels with fields that have lost their land. They come back when it does."""
        return self._frame("retired")

    def layers(self) -> Layers:
        return Layers(self._handle.read(None), self._crs)

    def save(self, path: FilePath, *, overwrite: bool = False) -> None:
        """A GeoPackage holds all that is needed to go on, here or in the editor."""
        self._handle.save(path, overwrite)

    @keywords_of("check", without=_OF_FILES)
    def check(
        self, *, report: Optional[FilePath] = None, overwrite: bool = False, **keywords: Any
    ) -> Check:
        """As `allot.check`, against the limits that are given, or else the city's own."""
        request = Request("check", {}, *sort_keywords("check", keywords, _OF_FILES))
        with self._handle.lock:
            if report:
                self._handle.job.run(to_file(request, report, overwrite))
            return check_of(self._handle.job.run(request), self._crs)

    def nearest(self, layer: str, place: Place, reach: float = 50) -> Optional[int]:
        """The id of the nearest of the "nodes", "streets", "blocks" or "parcels" within `reach`."""
        with self._handle.lock:
            where = layer_number(layer), self._handle.point(place), reach
            return int(lib.allot_city_nearest(self._handle.city, *where, None)) or None

    def changes(self, layer: str = "parcels") -> Changes:
        lists, count = [], ctypes.c_int64()
        with self._handle.lock:
            for change in range(3):
                ids = lib.allot_city_changes(self._handle.city, layer_number(layer), change, count)
                lists.append(sorted(ids[: count.value]) if count.value else [])
        return Changes(*lists)

    # Steps

    def batch(self) -> AbstractContextManager[None]:
        """Makes one step of the edits in a `with`, or none if it raises. Blocks and parcels
        follow when it ends."""
        return self._handle.batch()

    def undo(self) -> None:
        self._handle.call(lib.allot_city_undo)

    def redo(self) -> None:
        self._handle.call(lib.allot_city_redo)

    @keywords_of("plan", without=("layer", "crs", "axis_order", "drawing_unit", "alternatives"))
    def plan(self, *, progress: Optional[Progress] = None, **keywords: Any) -> dict[str, Any]:
        """Plans the site again, as one step, and returns the figures of `allot plan --json`.

        Streets that you drew, edited or locked stay. Keywords outrank the city's parameters.
        """
        request = Request("plan", {}, *sort_keywords("plan", keywords), to_tables=False)
        return self._handle.run(request, progress).summary

    # Streets

    def move_node(self, node: int, to: Place) -> None:
        self._handle.call(lib.allot_city_move_node, node, self._handle.point(to))

    def add_node(self, street: int, near: Place) -> int:
        """Splits the street at its point nearest to `near`."""
        return self._handle.make(lib.allot_city_add_node, street, self._handle.point(near))

    def delete_node(self, node: int) -> None:
        """With its streets. If just two meet there, they become one."""
        self._handle.call(lib.allot_city_delete_node, node)

    def merge_nodes(self, node: int, into: int) -> None:
        self._handle.call(lib.allot_city_merge_nodes, node, into)

    def add_street(
        self,
        line: Line,
        *,
        width: Optional[Length] = None,
        access: bool = True,
        curved: bool = False,
    ) -> int:
        """It is split where it meets others, and the id is that of its first part.

        With `curved`, the 3n + 1 points are the controls of n cubic Bezier curves.
        With no `width` it has the city's `street_width`, and follows that.
        """
        with self._handle.lock:
            points = self._handle.points(line)
            flags = (0 if access else c.NO_ACCESS) | (c.BEZIER if curved else 0)
            flags |= c.USUAL_WIDTH if width is None else 0
            metres = 0 if width is None else self._handle.width(width)
            street = c.Street(ctypes.sizeof(c.Street), points, len(points), flags, metres)
            return self._handle.make(lib.allot_city_add_street, street)

    def delete_street(self, street: int) -> None:
        self._handle.call(lib.allot_city_delete_street, street)

    def bend_street(self, street: int, between: Line, *, curved: bool = False) -> None:
        """Replaces the points between its ends. With `curved` they are Bezier controls."""
        points = self._handle.points(between)
        self._handle.call(lib.allot_city_bend_street, street, points, len(points), curved)

    def set_length(self, street: int, length: Length, *, node: int) -> None:
        """Moves `node`, which is one of its ends. An arc keeps its radius."""
        self._handle.call(lib.allot_city_set_length, street, node, self._handle.metres(length))

    def set_radius(self, street: int, radius: Length) -> None:
        """Makes it an arc that turns left, or right if `radius` is negative; 0 makes it straight.

        A rounded corner stays smooth, and 0 makes it sharp again.
        """
        self._handle.call(lib.allot_city_set_radius, street, self._handle.metres(radius))

    def round_corner(self, street: int, near: Place, radius: Length) -> int:
        """Rounds the corner at its point nearest to `near`, and returns the id of the new arc."""
        figures = self._handle.point(near), self._handle.metres(radius)
        return self._handle.make(lib.allot_city_round_corner, street, *figures)

    def set_width(self, street: int, width: Optional[Length]) -> None:
        """With None it follows the city's `street_width` again."""
        if width is None:
            self._handle.call(lib.allot_city_reset_width, street)
        else:
            self._handle.call(lib.allot_city_set_width, street, self._handle.width(width))

    def set_access(self, street: int, access: bool) -> None:
        self._handle.call(lib.allot_city_set_access, street, bool(access))

    def transform(
        self,
        *,
        nodes: Optional[Iterable[int]] = None,
        streets: Optional[Iterable[int]] = None,
        blocks: Optional[Iterable[int]] = None,
        shift: tuple[float, float] = (0, 0),
        degrees: float = 0,
        scale: float = 1,
        about: Optional[Place] = None,
        copy: bool = False,
    ) -> None:
        """Scales and turns (anticlockwise) about a place, then shifts by metres east and north.

        It moves what is named, or else the whole city; or with `copy`, a copy of that.
        """
        if about is None and (degrees != 0 or scale != 1):
            raise OptionError("turning and scaling need `about`")
        if not scale > 0:
            raise OptionError("scale must be above 0")
        centre = c.Point() if about is None else self._handle.point(about)
        motion = c.Motion(ctypes.sizeof(c.Motion), centre, c.Point(*shift), degrees, scale)
        selection = None
        if any(ids is not None for ids in (nodes, streets, blocks)):
            lists = [id_array(() if ids is None else ids) for ids in (nodes, streets, blocks)]
            selection = c.Selection(ctypes.sizeof(c.Selection), *lists, *map(len, lists))
        edit = lib.allot_city_copy if copy else lib.allot_city_transform
        self._handle.call(edit, selection, motion)

    # Blocks and parcels

    def set_parameters(self, blocks: Optional[Iterable[int]] = None, **parameters: Value) -> None:
        """On the blocks with these ids, or else on the city. None makes one inherited again."""
        ids = None if blocks is None else id_array(blocks)
        for keyword in parameters:
            find("city", keyword)  # Refuses a misspelt one, also if it is None.
        texts = {
            encode(name): None if v is None else encode(self._handle.typed(name, v))
            for name, v in parameters.items()
        }
        with self.batch():
            # All are unset first, or a new bound could be refused for crossing an old one.
            for name, text in [*dict.fromkeys(texts).items(), *texts.items()]:
                self._handle.call(lib.allot_city_set_param, ids, len(ids or ()), name, text)

    def add_block(self, outline: Polygon) -> int:
        """A drawn block, with a street 10 m wide on every side. Others give way to it."""
        block = c.Block(ctypes.sizeof(c.Block), self._handle.polygon(outline))
        return self._handle.make(lib.allot_city_add_block, block)

    def reshape_block(self, block: int, outline: Polygon) -> None:
        """Of a drawn block only, as is `delete_block`."""
        self._handle.call(lib.allot_city_reshape_block, block, self._handle.polygon(outline), None)

    def delete_block(self, block: int) -> None:
        self._handle.call(lib.allot_city_delete_block, block)

    def lock(self, layer: str, id: int, locked: bool = True) -> None:
        """One of the "blocks" or "parcels" then keeps its shape while its streets stay put. One of
        the "streets" stays as it is when the city is planned again."""
        self._handle.call(lib.allot_city_lock, layer_number(layer), id, locked)

    def keep(self, blocks: Optional[Iterable[int]] = None) -> None:
        """The parcels of these blocks, or of all, then stretch with their streets, and no edit or
        parameter recuts them. A layout's parcels and surveyed parcels are kept from the start."""
        self._set_kept(blocks, True)

    def recut(self, blocks: Optional[Iterable[int]] = None) -> None:
        """Divides kept blocks anew by their parameters, now and after every later edit."""
        self._set_kept(blocks, False)

    def _set_kept(self, blocks: Optional[Iterable[int]], kept: bool) -> None:
        ids = None if blocks is None else id_array(blocks)
        self._handle.call(lib.allot_city_keep, ids, len(ids or ()), kept)

    def is_kept(self, block: int) -> bool:
        with self._handle.lock:
            found = lib.allot_city_get_block(self._handle.city, block)
            if not found:
                raise OptionError(f"there is no block {block}")
            return bool(found.contents.state & c.KEPT)

    def _field(self, layer: int, name: str, kind: Optional[Type]) -> Optional[int]:
        count, index = ctypes.c_int32(), ctypes.c_int32()
        fields = lib.allot_city_fields(self._handle.city, layer, count)
        for known in range(count.value):
            if decode(fields[known].name).lower() == name.lower():
                return known
        if kind is None:
            return None
        self._handle.call(lib.allot_city_add_field, layer, Field(encode(name), kind), index)
        return index.value

    def set_values(self, layer: str, id: int, /, **values: Union[float, str, None]) -> None:
        """Sets your own fields of a street, block or parcel. A first value fixes the type."""
        number = layer_number(layer)
        with self.batch():
            for name, given in values.items():
                kind, value = _value(given)
                field = self._field(number, name, kind)
                if field is not None:
                    self._handle.call(lib.allot_python_set_value, number, id, field, value)
