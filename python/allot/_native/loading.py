"""Finds and loads the C library, which lies beside this file."""

from __future__ import annotations

import ctypes
import os
import sys
from contextlib import ExitStack
from pathlib import Path


def gdal_folders(search_path: str) -> list[Path]:
    """Of those in a PATH, the first with GDAL's DLL: where OSGeo4W, conda and MSYS2 keep all."""
    folders = (Path(folder) for folder in search_path.split(os.pathsep))
    return [f for f in folders if f.is_absolute() and any(f.glob("*gdal*.dll"))][:1]


def load() -> ctypes.CDLL:
    """A CDLL lets go of the GIL for every call."""
    ending = ".dll" if sys.platform == "win32" else ".so"
    try:
        with ExitStack() as opened:
            if sys.platform == "win32":  # There, Python does not look in PATH for what a DLL needs.
                for folder in gdal_folders(os.environ.get("PATH", "")):
                    opened.enter_context(os.add_dll_directory(str(folder)))
            library = ctypes.CDLL(str(Path(__file__).with_name("liballot_python" + ending)))
        return library
    except OSError as error:
        raise ImportError(
            f"allot's C library cannot be loaded: {error}. It uses the GDAL and GEOS of the system "
            "that it was built on, so build it again on this one."
        ) from error
