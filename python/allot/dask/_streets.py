"""Blocks from streets that no one machine holds.

The streets are dealt into rectangular tiles, each with those that come near it. A face of the
network that lies within a tile is settled there. Every other face is cut by a tile's edge, and is
as large as it likes; the streets near those are few, and go to one task, the seam. Each block
belongs to the tile that holds a point inside it.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Optional

import dask
import numpy
import pandas
from geopandas import GeoDataFrame
from shapely.geometry import box
from shapely.ops import unary_union
from shapely.prepared import prep

from .._frames import to_frame
from .._native.errors import Note
from .._native.parameters import find
from ._work import Work

Box = tuple[float, float, float, float]
Frame = Optional[GeoDataFrame]  #: None if it would be empty.

_EVERYWHERE = (-math.inf, -math.inf, math.inf, math.inf)
_SPOTS = 1000  # The most streets of one partition that have a say in where tiles are cut.


def _join(frames: Sequence[Frame]) -> Frame:
    known = [frame for frame in frames if frame is not None and len(frame)]
    return pandas.concat(known) if known else None


def _setting(settings: dict[str, str], name: str) -> float:
    return float(settings.get(f"streets.{name}") or find("blocks", name).default or 0)


def _settle(
    work: Work, number: int, frame: GeoDataFrame, before: int
) -> tuple[Frame, float, list[Note]]:
    """The streets in the plane, and how far from its line one can have any effect."""
    if not work.plane.numbered:
        frame = frame.rename(columns={"street_id": "input_street_id"})
    options = {"output_crs": work.plane.crs}
    name, parameters = f"partition {number}", work.street_parameters()
    result = work.run("streets", name, frame, False, options, parameters=parameters)
    if result is None:
        return None, 0, []
    # With the tags that came with them, by which medians are known.
    streets = to_frame(result.tables["streets"], None)
    if not work.plane.numbered:
        streets = streets.assign(street_id=streets["street_id"] + before)
    streets.index += before
    radius, join = (_setting(result.settings, name) for name in ("turning_radius", "join"))
    return streets, streets["width"].max() + 2 * radius + 4 * join + 1, result.notes


def _extent(streets: Frame) -> Optional[tuple[Any, Any]]:
    """Their bounds, and rows of x, y and weight for a sample."""
    if streets is None:
        return None
    step = math.ceil(len(streets) / _SPOTS)
    bounds = streets.iloc[::step].bounds.to_numpy()
    spots = numpy.column_stack([(bounds[:, :2] + bounds[:, 2:]) / 2, numpy.full(len(bounds), step)])
    return streets.total_bounds, spots


def _cut_tiles(spots: Any, count: int, whole: Box = _EVERYWHERE) -> list[Box]:
    """Up to `count` tiles that fill the plane, with about equal weight in each."""
    if count == 1 or len(spots) < 2:
        return [whole]
    axis = int(numpy.argmax(numpy.ptp(spots[:, :2], axis=0)))
    spots = spots[numpy.argsort(spots[:, axis], kind="stable")]
    weights = numpy.cumsum(spots[:, 2])
    at = int(numpy.searchsorted(weights, weights[-1] * (count // 2) / count))
    at = min(max(at, 1), len(spots) - 1)
    cut = float(spots[at, axis])
    west, south, east, north = whole
    low = (west, south, east, cut) if axis else (west, south, cut, north)
    high = (west, cut, east, north) if axis else (cut, south, east, north)
    return _cut_tiles(spots[:at], count // 2, low) + _cut_tiles(
        spots[at:], count - count // 2, high
    )


def _meets(bounds: Any, tile: Box, reach: float) -> Any:
    low, high = numpy.array(tile[:2]) - reach, numpy.array(tile[2:]) + reach
    return ((bounds[..., 2:] >= low) & (bounds[..., :2] <= high)).all(axis=-1)


def _deal(streets: GeoDataFrame, tiles: Sequence[Box], reach: float) -> list[GeoDataFrame]:
    bounds = streets.bounds.to_numpy()
    return [streets[_meets(bounds, tile, reach)] for tile in tiles]


def _blocks(work: Work, name: str, streets: Frame, faces: bool = False) -> tuple[Frame, list[Note]]:
    """The blocks of streets with no width are the faces of the network."""
    if streets is None:
        return None, []
    parameters = work.street_parameters()
    if faces:
        streets = streets.assign(width=0.0)
        parameters["turning_radius"] = 0
    result = work.run(
        "blocks",
        name,
        streets,
        True,
        options={"output_crs": work.plane.crs},
        without=["exclude", "exclude_width", "context"] if faces else [],
        parameters=parameters,
        only_layer="blocks",
    )
    if result is None:
        return None, []
    made = to_frame(result.tables["blocks"], None)
    # The seed is left for the subdivision to make, but its column marks the others as ours.
    kept = made[["street_widths", "street_ids", "resources", "island", "geometry"]]
    return kept.assign(block_seed=None), result.notes


def _inside(blocks: GeoDataFrame, land: Any) -> Any:
    ready = prep(land)
    return numpy.array([ready.contains(point) for point in blocks.representative_point()], bool)


def _settle_tile(
    work: Work, number: int, tile: Box, reach: float, pieces: Sequence[Frame]
) -> tuple[Frame, Any, Frame, list[Note]]:
    """The blocks that are settled, the land that their faces cover, and the streets of the seam."""
    streets = _join(pieces)
    faces, _ = _blocks(work, f"tile {number}", streets, faces=True)
    if streets is None or faces is None:
        return None, None, streets, []
    bounds = faces.bounds.to_numpy()
    within = ((bounds[:, :2] > tile[:2]) & (bounds[:, 2:] < tile[2:])).all(axis=1)
    if not within.any():
        return None, None, streets, []
    # The millimetre closes cracks that rounding may leave between faces.
    land = unary_union(list(faces.geometry[within])).buffer(0.001, 1)
    blocks, notes = _blocks(work, f"tile {number}", streets)
    ready = prep(land)
    reaches = streets.bounds.to_numpy() + [-reach, -reach, reach, reach]
    seam = streets[[not ready.contains(box(*bounds)) for bounds in reaches]]
    return None if blocks is None else blocks[_inside(blocks, land)], land, seam, notes


def _settle_seam(
    work: Work, tiles: Sequence[Box], pieces: Sequence[Frame]
) -> tuple[list[Frame], list[Note]]:
    streets = _join(pieces)
    if streets is not None:
        streets = streets[~streets.index.duplicated()].sort_index()
    blocks, notes = _blocks(work, "seam", streets)
    if blocks is None:
        return [None] * len(tiles), notes
    points = blocks.representative_point().bounds.to_numpy()[:, :2]
    owned = (((points >= tile[:2]) & (points < tile[2:])).all(axis=1) for tile in tiles)
    return [blocks[rows] for rows in owned], notes


def _gather(settled: Frame, land: Any, seam: Frame) -> Frame:
    # To the seam, the settled land is a few vast blocks.
    if seam is not None and len(seam) and land is not None:
        seam = seam[~_inside(seam, land)]
    return _join([settled, seam])


def blocks_by_tile(
    work: Any, frames: Sequence[Any], counts: Sequence[int]
) -> tuple[list[Any], Any]:
    """For each tile its blocks, in the plane; and lists of notes. All are delayed, as is `work`."""
    starts = numpy.cumsum([0, *counts]).tolist()
    settled = [
        dask.delayed(_settle, nout=3)(work, number, frame, starts[number])
        for number, frame in enumerate(frames)
        if counts[number]
    ]
    extents, reaches, notes = dask.compute(
        [dask.delayed(_extent)(part[0]) for part in settled],
        [part[1] for part in settled],
        [part[2] for part in settled],
    )
    if not any(extents):
        return [], notes
    reach = max(reaches)
    tiles = _cut_tiles(numpy.concatenate([extent[1] for extent in extents if extent]), len(frames))

    pieces: list[list[Any]] = [[] for _ in tiles]
    for part, extent in zip(settled, extents):
        near = [n for n, t in enumerate(tiles) if extent and _meets(extent[0], t, reach)]
        dealt = dask.delayed(_deal)(part[0], [tiles[n] for n in near], reach)
        for index, number in enumerate(near):
            pieces[number].append(dealt[index])
    own = [
        dask.delayed(_settle_tile)(work, number, tile, reach, pieces[number])
        for number, tile in enumerate(tiles)
    ]
    seam = dask.delayed(_settle_seam)(work, tiles, [part[2] for part in own])
    blocks = [dask.delayed(_gather)(part[0], part[1], seam[0][n]) for n, part in enumerate(own)]
    return blocks, [*notes, *(part[3] for part in own), seam[1]]
