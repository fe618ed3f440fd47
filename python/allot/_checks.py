"""Checking parcels against a standard, and their yield table and schedule."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Optional

from geopandas import GeoDataFrame

from ._frames import to_frame
from ._functions import request_of
from ._keywords import keywords_of
from ._layers import Features, FilePath, result_crs, warn
from ._native.job import Progress, Request, Result, run


@dataclass(frozen=True)
class Check:
    """What a check found. Lengths are in metres, whatever `units` is."""

    counts: dict[str, int]  #: The number of breaches of each rule that has any.
    unchecked: dict[str, str]  #: For each rule that could not be fully checked, what is lacking.
    #: A point for each, with its `rule`, its parcel or street, its `value` and the `limit`.
    breaches: GeoDataFrame = field(repr=False)
    #: The figures that the command line prints with --json.
    summary: dict[str, Any] = field(repr=False)

    @property
    def passed(self) -> bool:
        """No breach was found. See also `unchecked`."""
        return not self.counts


@dataclass(frozen=True)
class Stats:
    """The figures of some parcels."""

    #: In metres, square metres, lots to a hectare and shares. What cannot be known is left out.
    yield_table: dict[str, float]
    #: A row for each parcel, rounded, in the units that its columns' names end in.
    schedule: GeoDataFrame = field(repr=False)
    #: The figures that the command line prints with --json.
    summary: dict[str, Any] = field(repr=False)


def check_of(result: Result, crs: Any) -> Check:
    warn(result.notes)
    summary = result.summary
    breaches = to_frame(result.tables["breaches"], crs)
    return Check(summary["breaches"], summary["unchecked"], breaches, summary)


def to_file(request: Request, path: FilePath, overwrite: bool) -> Request:
    """The same job, with a file as its output."""
    options: dict[str, object] = {**request.options, "output": path, "overwrite": overwrite}
    return Request(request.command, request.inputs, options, request.parameters)


@keywords_of("check")
def check(
    parcels: Features,
    *,
    report: Optional[FilePath] = None,
    overwrite: bool = False,
    progress: Optional[Progress] = None,
    **keywords: Any,
) -> Check:
    """Finds where any parcels and streets break a standard.

    The standard is the limits that are given, or else those that a result was made to.
    `report` names an HTML page, or a layer, to write as well.
    """
    request = request_of("check", {"parcels": parcels}, keywords)
    if report:
        run(to_file(request, report, overwrite), progress)
    result = run(request, progress)
    return check_of(result, result_crs(parcels, keywords.get("crs"), result))


@keywords_of("stats")
def stats(
    parcels: Features,
    *,
    schedule: Optional[FilePath] = None,
    overwrite: bool = False,
    progress: Optional[Progress] = None,
    **keywords: Any,
) -> Stats:
    """Gives the yield table and the lot schedule of any parcels.

    `schedule` names a file, such as a CSV for a spreadsheet, to write as well.
    """
    request = request_of("stats", {"parcels": parcels}, keywords)
    if schedule:
        run(to_file(request, schedule, overwrite), progress)
    result = run(request, progress)
    warn(result.notes)
    rows = to_frame(result.tables["schedule"], result_crs(parcels, keywords.get("crs"), result))
    return Stats(result.summary["yield"], rows, result.summary)
