"""Declarations from allot.h, and those of allot_io.h and glue.h that a city needs."""

from __future__ import annotations

import ctypes
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t
from ctypes import c_uint32, c_void_p

from .library import Field, declare

LAYERS = ("nodes", "streets", "blocks", "parcels", "retired")
NO_ACCESS, BEZIER, USUAL_WIDTH = 1, 2, 128


class Point(ctypes.Structure):
    _fields_ = [("x", c_double), ("y", c_double)]


class Polygon(ctypes.Structure):
    _fields_ = [("points", POINTER(Point)), ("ends", POINTER(c_int32)), ("rings", c_int32)]


class Street(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("points", POINTER(Point)),
        ("point_count", c_int32),
        ("flags", c_uint32),
        ("width", c_double),
        ("id", c_int64),
    ]


class Block(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("outline", Polygon),
        ("edges", c_void_p),
        ("params", c_void_p),
        ("id", c_int64),
        ("seed", c_int64),
        ("flags", c_uint32),
    ]


class Selection(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        *((name, POINTER(c_int64)) for name in ("nodes", "streets", "blocks")),
        *((name, c_int64) for name in ("node_count", "street_count", "block_count")),
    ]


class Motion(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("centre", Point),
        ("shift", Point),
        ("degrees", c_double),
        ("scale", c_double),
    ]


class CityBlock(ctypes.Structure):
    _fields_ = [
        ("block", c_void_p),
        ("style", c_char_p),
        ("parcel_count", c_int64),
        ("state", ctypes.c_uint32),
    ]


class ParcelLine(ctypes.Structure):
    _fields_ = [
        ("points", POINTER(Point)),
        ("point_count", c_int32),
        ("role", c_int),
        ("neighbor", c_int64),
    ]


#: In the order of allot_slide and of allot_use.
SLIDES = ("area", "width", "frontage")
USES = ("lot", "park", "steep", "remainder")
KEPT = 8  # A bit of a block's state.


class _Content(ctypes.Union):
    _fields_ = [("integer", c_int64), ("real", c_double), ("text", c_char_p)]


class Value(ctypes.Structure):
    _fields_ = [("type", c_int), ("content", _Content)]


def _declare_edit(name: str, *arguments: object) -> None:
    declare(f"allot_city_{name}", c_int, c_void_p, c_void_p, *arguments)


_declare_edit("begin", c_int)
_declare_edit("commit")
_declare_edit("undo")
_declare_edit("redo")
_declare_edit("move_node", c_int64, Point)
_declare_edit("add_node", c_int64, Point, POINTER(c_int64))
_declare_edit("delete_node", c_int64)
_declare_edit("merge_nodes", c_int64, c_int64)
_declare_edit("add_street", POINTER(Street), POINTER(c_int64))
_declare_edit("delete_street", c_int64)
_declare_edit("bend_street", c_int64, POINTER(Point), c_int32, c_bool)
_declare_edit("set_length", c_int64, c_int64, c_double)
_declare_edit("set_radius", c_int64, c_double)
_declare_edit("round_corner", c_int64, Point, c_double, POINTER(c_int64))
declare("allot_units_read", c_bool, c_int, c_char_p, c_char_p, POINTER(c_double))
_declare_edit("set_width", c_int64, c_double)
_declare_edit("reset_width", c_int64)
_declare_edit("set_access", c_int64, c_bool)
_declare_edit("transform", POINTER(Selection), POINTER(Motion))
_declare_edit("copy", POINTER(Selection), POINTER(Motion))
_declare_edit("set_param", POINTER(c_int64), c_int64, c_char_p, c_char_p)
_declare_edit("add_block", POINTER(Block), POINTER(c_int64))
_declare_edit("reshape_block", c_int64, POINTER(Polygon), c_void_p)
_declare_edit("delete_block", c_int64)
_declare_edit("lock", c_int, c_int64, c_bool)
_declare_edit("keep", POINTER(c_int64), c_int64, c_bool)
_PIECES = POINTER(POINTER(c_int64)), POINTER(c_int64)
_declare_edit("split_parcels", POINTER(c_int64), c_int64, POINTER(Point), c_int32, *_PIECES)
_declare_edit("merge_parcels", POINTER(c_int64), c_int64, POINTER(c_int64))
_declare_edit("set_parcel_use", c_int64, c_int)
_declare_edit("renumber", POINTER(c_int64), c_int64)
_declare_edit("parcel_lines", c_int64, POINTER(c_void_p))
_declare_edit("move_corner", c_int64, Point, Point)
_declare_edit("move_line", c_int64, Point, Point)
_declare_edit("slide_line", c_int64, Point, c_int, c_double)
declare("allot_parcel_lines_get", POINTER(ParcelLine), c_void_p, c_int32)
declare("allot_parcel_lines_free", None, c_void_p)
_declare_edit("add_field", c_int, Field, POINTER(c_int32))
declare("allot_city_cancel", None, c_void_p)
declare("allot_city_count", c_int64, c_void_p, c_int)
declare("allot_city_get_block", POINTER(CityBlock), c_void_p, c_int64)
declare("allot_city_nearest", c_int64, c_void_p, c_int, Point, c_double, c_void_p)
declare("allot_city_changes", POINTER(c_int64), c_void_p, c_int, c_int, POINTER(c_int64))
declare("allot_city_fields", POINTER(Field), c_void_p, c_int, POINTER(c_int32))
declare("allot_city_params", c_void_p, c_void_p, c_int)
declare("allot_context_units", c_int, c_void_p)
declare("allot_params_new", c_int, c_void_p, c_int, POINTER(c_void_p))
declare("allot_params_free", None, c_void_p)
declare("allot_params_set_in", c_int, c_void_p, c_void_p, c_char_p, c_char_p, c_int)
declare("allot_params_get", c_char_p, c_void_p, c_char_p)
declare("allot_io_place_points", c_int, c_void_p, POINTER(Point), c_int32)
declare("allot_python_city", c_void_p, c_void_p)
declare("allot_python_write_nodes", c_int, c_void_p, c_void_p)
declare("allot_python_set_value", c_int, *[c_void_p] * 2, c_int, c_int64, c_int32, POINTER(Value))
