"""Builds the C library for the Python package with CMake. The rest is in pyproject.toml."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent
ENDING = ".dll" if sys.platform == "win32" else ".so"
NEEDS = (
    "allot's C library could not be built. It needs a C compiler, CMake, pkg-config and the "
    "headers of GDAL, GEOS, SQLite, Cairo, Pango, Jansson and bzip2. On Debian or Ubuntu: "
    "apt install gcc make cmake pkg-config libgdal-dev libgeos-dev libsqlite3-dev libcairo2-dev "
    "libpango1.0-dev fonts-liberation2 "
    "libjansson-dev libbz2-dev"
)


def compile_library(folder):
    options = ["-DALLOT_PYTHON=ON", "-DALLOT_GEOS=ON", "-DALLOT_PROGRAM=OFF", "-DALLOT_INSTALL=OFF"]
    if sys.platform == "win32":
        options.append("-GNinja")  # Visual Studio would put it in a folder of its own.
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    try:
        subprocess.run(["cmake", "-S", ROOT, "-B", folder, *options], check=True)
        subprocess.run(["cmake", "--build", folder, "-t", "allot_python", "-j", jobs], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise CompileError(NEEDS) from error
    return folder / f"liballot_python{ENDING}"


class BuildLibrary(build_ext):
    def get_ext_filename(self, fullname):
        return os.path.join(*fullname.split(".")) + ENDING

    def build_extension(self, ext):
        built = os.environ.get("ALLOT_PYTHON_LIBRARY") or compile_library(Path(self.build_temp))
        target = Path(self.get_ext_fullpath(ext.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(built, target)


class WheelForAnyPython(bdist_wheel):
    """The library is loaded by ctypes, so it depends on the platform alone."""

    def get_tag(self):
        return "py3", "none", super().get_tag()[2]


setup(
    version=re.search(r'ALLOT_VERSION "(.+)"', (ROOT / "include/allot.h").read_text())[1],
    ext_modules=[Extension("allot._native.liballot_python", sources=[])],
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": WheelForAnyPython},
    options={"build": {"build_base": "build-python"}},
)
