"""From partitions to a folder of files."""

from __future__ import annotations

import re
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import dask
import numpy
from geopandas import GeoDataFrame

from .._frames import crs_text
from .._keywords import keywords_of, sort_keywords
from .._layers import FilePath, warn
from .._native.errors import DataError, GeometryError, Note, OptionError
from ._plane import load, survey
from ._streets import blocks_by_tile
from ._work import Work

#: The ids of the blocks and parcels in file number n count on from n times this.
ID_STRIDE = 10**9

# Options that have no meaning for a town in partitions.
_WITHOUT = ("previous", "layer", "axis_order", "as", "drawing_unit")

_PART = re.compile(r"part-\d{5,}\..+")


@dataclass(frozen=True)
class Written:
    """One file of a result."""

    path: Path
    blocks: int
    parcels: int


def _divide(
    work: Work, number: int, blocks: Optional[GeoDataFrame], path: str
) -> tuple[Optional[dict[str, Any]], list[Note]]:
    if blocks is None:
        return None, []
    first = number * ID_STRIDE
    blocks = blocks.rename(columns={"block_id": "input_block_id"})
    blocks["block_id"] = first + 1 + numpy.arange(len(blocks))
    from_streets = work.plane.lines
    parameters = dict(work.parameters)
    if from_streets:  # The blocks have their turning circles already.
        parameters["turning_radius"] = 0
        parameters.pop("join", None)
    result = work.run(
        "subdivide",
        f"{'tile' if from_streets else 'partition'} {number}",
        blocks,
        from_streets,
        # A task that is run again, after its worker was lost, writes the same file again.
        options={"output": path, "overwrite": True},
        # Those have made the blocks.
        without=["boundary", "exclude", "exclude_width", "context"] if from_streets else [],
        parameters=parameters,
        parcel_id_offset=first,
    )
    return (None, []) if result is None else (result.summary, result.notes)


def _frames(partitions: Any) -> list[Any]:
    if hasattr(partitions, "to_delayed"):
        partitions = partitions.to_delayed()
    elif isinstance(partitions, (GeoDataFrame, str, Path)) or not isinstance(partitions, Iterable):
        raise TypeError(
            "partitions must be a Dask frame, or a list with an item for each partition"
        )
    return [dask.delayed(load)(partition) for partition in partitions]


def _merge_notes(early: Sequence[Sequence[Note]], by_file: Sequence[Sequence[Note]]) -> list[Note]:
    """Each once. That the zones or a map miss every block is news only if all files say so."""
    notes = dict.fromkeys(note for part in (*early, *by_file) for note in part)
    return [n for n in notes if n.code != "not_covered" or all(n in part for part in by_file)]


def _earlier_parts(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if _PART.fullmatch(path.name))


def _publish(staging: Path, folder: Path) -> None:
    for path in _earlier_parts(folder):
        path.unlink()
    for path in _earlier_parts(staging):
        path.replace(folder / path.name)


@keywords_of("subdivide", _WITHOUT)
def subdivide(
    partitions: Any,
    folder: FilePath,
    *,
    suffix: str = ".gpkg",
    overwrite: bool = False,
    crs: Any = None,
    threads: int = 1,
    **keywords: Any,
) -> list[Written]:
    """Divides partitions of blocks or of streets, and writes a file for each into `folder`.

    `partitions` is a Dask frame, or a list of GeoDataFrames, of delayed or future ones, or of
    paths. The work runs on Dask's current scheduler, whose workers must all see `folder`.
    The parcels are those that `allot.subdivide` gives for the whole, under other ids.

    The keywords are those of `allot.subdivide`, except `previous`, `layer`, `axis_order`, `as_`,
    `drawing_unit`, `all_layers` and `progress`. Further layers, such as `exclude` and `zones`, are
    sent whole to each task. `threads` is for each task.

    The files are named `part-00000.gpkg` and so on, and `suffix` picks another format. A partition
    with no blocks has no file. The input's `block_id` is kept as `input_block_id`. Its `street_id`
    is kept if every partition has unique positive integers there; if not, the lines are numbered.
    """
    options, parameters = sort_keywords("subdivide", {**keywords, "threads": threads}, _WITHOUT)
    frames = _frames(partitions)
    target = Path(folder).resolve()
    target.mkdir(parents=True, exist_ok=True)
    if not overwrite and _earlier_parts(target):
        message = f"{folder} holds an earlier result; give overwrite=True to replace it"
        raise DataError(message, code="output_exists")

    plane, counts = survey(frames, crs_text(crs))
    if plane.lines and options.get("streets") is not None:
        raise OptionError(
            "streets is for partitions of blocks, and these hold lines", code="conflict"
        )
    work = dask.delayed(Work(plane, options, parameters), traverse=False)
    if plane.lines:
        blocks, notes = blocks_by_tile(work, frames, counts)
    else:
        blocks, notes = [frame if count else None for frame, count in zip(frames, counts)], []

    # Out of sight until all are whole. What a lost worker left half written goes with it.
    staging = Path(tempfile.mkdtemp(prefix=".allot-", dir=target))
    try:
        shutil.copymode(target, staging)  # Workers may run under another account.
        names = [f"part-{number:05}{suffix}" for number in range(len(blocks))]
        tasks = [
            dask.delayed(_divide)(work, number, part, str(staging / names[number]))
            for number, part in enumerate(blocks)
        ]
        done, notes = dask.compute(tasks, notes)
        if not any(summary for summary, _ in done):
            raise GeometryError(
                "the partitions come to no blocks: their streets enclose no land, "
                "or none is left inside boundary and outside exclude",
                code="no_land",
            )
        _publish(staging, target)
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    warn(_merge_notes([plane.notes, *notes], [own for summary, own in done if summary]))
    return [
        Written(target / name, summary["blocks"], summary["parcels"])
        for name, (summary, _) in zip(names, done)
        if summary
    ]
