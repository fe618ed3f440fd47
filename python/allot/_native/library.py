"""Declarations from the public headers and glue.h."""

from __future__ import annotations

import ctypes
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t
from ctypes import c_uint32, c_void_p
from typing import Any

from .loading import load

lib = load()


class Param(ctypes.Structure):
    _fields_ = [
        ("name", c_char_p),
        ("alias", c_char_p),
        ("type", c_int),
        ("least", c_double),
        ("most", c_double),
        ("choices", POINTER(c_char_p)),
        ("default_value", c_char_p),
        ("unit", c_char_p),
        ("help", c_char_p),
    ]


class CommandInfo(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("help", c_char_p), ("scopes", c_uint32)]


class OptionInfo(ctypes.Structure):
    _fields_ = [
        ("option", c_int),
        ("name", c_char_p),
        ("form", c_int),
        ("value_name", c_char_p),
        ("help", c_char_p),
        ("flags", c_uint32),
        ("shapes", c_uint32),
        ("title", c_char_p),
        ("least", c_double),
        ("most", c_double),
        ("choices", POINTER(c_char_p)),
        ("default_value", c_char_p),
        ("unit", c_char_p),
    ]


class Field(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("type", c_int)]


class Column(ctypes.Structure):
    _fields_ = [("field", Field), ("values", c_void_p), ("bytes", c_int64), ("nulls", c_void_p)]


class Frame(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("name", c_char_p),
        ("crs", c_char_p),
        ("count", c_int64),
        ("wkb", c_void_p),
        ("wkb_ends", c_void_p),
        ("columns", POINTER(Column)),
        ("column_count", c_int32),
        ("shape", c_int),
    ]


class Progress(ctypes.Structure):
    _fields_ = [("stage", c_char_p), ("done", c_int64), ("total", c_int64)]


Poll = ctypes.CFUNCTYPE(c_bool, POINTER(Progress))


def declare(name: str, result: Any, *arguments: Any) -> None:
    function = getattr(lib, name)
    function.restype = result
    function.argtypes = arguments


declare("allot_version", c_char_p)
declare("allot_context_error", c_char_p, c_void_p)
declare("allot_context_code", c_int, c_void_p)
declare("allot_code_name", c_char_p, c_int)
declare("allot_param_count", c_int32, c_int)
declare("allot_param_at", POINTER(Param), c_int, c_int32)
declare("allot_param_find", POINTER(Param), c_int, c_char_p)
declare("allot_io_nearest_word", c_char_p, c_char_p, POINTER(c_char_p))
declare("allot_io_preset_name", c_char_p, c_int32)
declare("allot_io_note", c_char_p, c_void_p, c_int32)
declare("allot_io_note_code", c_int, c_void_p, c_int32)
declare("allot_note_code_name", c_char_p, c_int)
declare("allot_io_lend", c_int, c_void_p, c_char_p, POINTER(Frame))
declare("allot_io_frame_writer_new", c_int, c_void_p, c_char_p, c_void_p)
declare("allot_io_writer_frame", POINTER(Frame), c_void_p, c_int32)
declare("allot_io_writer_free", None, c_void_p)
declare("allot_io_working_crs", c_int, c_void_p, POINTER(c_char_p))
declare("allot_io_offset_parcel_ids", None, c_void_p, c_int64)
declare("allot_command_at", POINTER(CommandInfo), c_int)
declare("allot_command_param", POINTER(Param), c_int, c_int, c_char_p)
declare("allot_option_at", POINTER(OptionInfo), c_int, c_int32)
declare("allot_request_new", c_int, c_void_p, c_int, POINTER(c_void_p))
declare("allot_request_free", None, c_void_p)
declare("allot_request_set_switch", c_int, c_void_p, c_int, c_bool)
declare("allot_request_set_number", c_int, c_void_p, c_int, c_double)
declare("allot_request_set_text", c_int, c_void_p, c_int, c_char_p)
declare("allot_request_set_param", c_int, c_void_p, c_char_p, c_char_p)
declare("allot_python_new", c_void_p)
declare("allot_python_free", None, c_void_p)
declare("allot_python_context", c_void_p, c_void_p)
declare("allot_python_io", c_void_p, c_void_p)
declare("allot_python_watch", None, c_void_p, c_void_p)
declare("allot_python_run", c_int, c_void_p, c_void_p, c_void_p)
declare("allot_python_plan", c_int, c_void_p, c_void_p, POINTER(c_void_p))
declare("allot_python_fix_plane", c_int, c_void_p, c_char_p)
declare("allot_python_summary", c_char_p, c_void_p)


def encode(text: str) -> bytes:
    if "\0" in text:
        raise ValueError(f"{text!r} holds a NUL character")
    return text.encode("utf-8", "surrogateescape")


def decode(text: bytes) -> str:
    return text.decode("utf-8", "replace")


VERSION = decode(lib.allot_version())
