"""Declarations from allot.h and allot_io.h for the layout in a city."""

from __future__ import annotations

import ctypes
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_int32, c_int64, c_void_p

from .editing import Point, Polygon, Value
from .library import Field, declare

SCORES = ("score", "balance", "regularity", "access", "orientation", "fit")


class Candidate(ctypes.Structure):
    _fields_ = [
        ("points", POINTER(Point)),
        ("point_count", c_int32),
        *((name, c_double) for name in SCORES),
    ]


def _declare_call(name: str, *arguments: object) -> None:
    declare(f"allot_{name}", c_int, c_void_p, c_void_p, *arguments)


_declare_call("city_get_layout", POINTER(c_void_p))
_declare_call("city_set_layout", c_void_p)
_declare_call("city_end_layout", c_bool)
_declare_call("layout_step")
_declare_call("layout_optimize")
_declare_call("layout_candidates", c_int64, POINTER(c_void_p))
_declare_call("layout_choose", c_int64, c_int64)
_declare_call("layout_unsplit", c_int64, c_void_p)
_declare_call("layout_set_park", c_int64, c_bool)
_declare_call("layout_add_street", POINTER(Point), c_int32, c_double)
_declare_call("layout_remove_street", Point)
declare("allot_city_has_layout", c_bool, c_void_p)
declare("allot_city_site", c_void_p, c_void_p)
declare("allot_layout_free", None, c_void_p)
declare("allot_layout_is_finished", c_bool, c_void_p)
declare("allot_layout_plot_at", c_int64, c_void_p, Point)
declare("allot_candidates_get", POINTER(Candidate), c_void_p, c_int64)
declare("allot_candidates_free", None, c_void_p)
declare(
    "allot_io_writer_declare",
    c_int,
    *(c_void_p, c_char_p, c_int, POINTER(Field), c_int32, POINTER(c_void_p)),
)
declare("allot_io_table_add", c_int, c_void_p, POINTER(Polygon), POINTER(Value))
declare("allot_io_writer_commit", c_int, c_void_p)
