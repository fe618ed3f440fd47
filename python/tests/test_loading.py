"""How the C library would be found on Windows, with Windows's two calls mocked."""

import os
from pathlib import Path
from unittest.mock import MagicMock

import pytest

from allot._native import loading


def test_windows_loads_the_dll_with_gdals_folder(monkeypatch, tmp_path):
    for name in "other/zlib.dll", "relative/gdal.dll", "first/libgdal-36.dll", "last/gdal310.dll":
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).touch()
    folders = [tmp_path / "other", "relative", "", tmp_path / "first", tmp_path / "last"]
    system = MagicMock()
    with monkeypatch.context() as patch:
        patch.chdir(tmp_path)
        patch.setenv("PATH", os.pathsep.join(map(str, folders)))
        patch.setattr(loading, "sys", MagicMock(platform="win32"))
        patch.setattr(loading, "ctypes", system)
        patch.setattr(os, "add_dll_directory", system.add, raising=False)
        loading.load()
        system.add.assert_called_once_with(str(tmp_path / "first"))
        assert Path(system.CDLL.call_args.args[0]).name == "liballot_python.dll"
        system.CDLL.side_effect = OSError("no GDAL")
        with pytest.raises(ImportError, match="no GDAL"):
            loading.load()
