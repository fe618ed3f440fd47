"""Towns for the tests, and ways to compare results."""

import json
import os
import random
import subprocess
from pathlib import Path

import geopandas
import pandas
from shapely.geometry import LineString

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("ALLOT_PROGRAM", ROOT / "build/allot")
UTM = "EPSG:32633"
EAST, NORTH = 400_000, 5_800_000


def placed(shapes, **columns):
    """Shapes drawn near the origin, put near Berlin."""
    moved = geopandas.GeoSeries(list(shapes), crs=UTM).translate(EAST, NORTH)
    return geopandas.GeoDataFrame(columns, geometry=moved)


def example(name):
    frame = geopandas.read_file(ROOT / "examples" / f"{name}.geojson")
    return placed(frame.geometry, **frame.drop(columns="geometry"))


def crooked_grid(size, seed, step=70):
    """Streets with gaps, dead ends, lines that cross without a node, and one vast empty face."""
    chance = random.Random(seed)
    cells = [(i, j) for i in range(size + 1) for j in range(size + 1)]
    nodes = {cell: tuple(step * n + chance.uniform(-12, 12) for n in cell) for cell in cells}
    lines = []
    for i, j in cells:
        for end in (i + 1, j), (i, j + 1):
            in_park = 1 < i < size - 2 and size // 2 - 1 <= j <= size // 2
            if end in nodes and not in_park and chance.random() < 0.88:
                lines.append(LineString([nodes[i, j], nodes[end]]))
    lines.append(LineString([(-30, 11), (step * size + 30, step * size / 3)]))
    return placed(lines, width=[chance.choice([8.0, 10.0, 16.0]) for _ in lines])


class Program:
    """The command line, on frames that are written to GeoPackages for it."""

    def __init__(self, folder):
        self.folder = folder
        self.files = 0

    def file(self, frame):
        self.files += 1
        path = self.folder / f"input{self.files}.gpkg"
        frame.to_file(path, driver="GPKG")
        return path

    def summary(self, *words):
        words = [self.file(word) if hasattr(word, "geometry") else word for word in words]
        printed = subprocess.check_output([PROGRAM, *map(str, words), "--json"])
        return json.loads(printed)

    def layer(self, name, *words):
        output = self.folder / "output.gpkg"
        self.summary(*words, "-o", output, "--overwrite")
        return geopandas.read_file(output, layer=name)


def rows(frame, without=()):
    """Every value and every bit of every shape, with all kinds of null as None."""
    table = pandas.DataFrame(frame).drop(columns=["geometry", *without]).astype(object)
    table = table.where(table.notna(), None).assign(wkb=list(frame.geometry.to_wkb()))
    return table.to_dict("records")


def assert_same(ours, theirs):
    assert len(ours) > 0 and ours.crs == theirs.crs
    assert rows(ours) == rows(theirs)
