"""The jobs that tasks run."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any, Optional

from geopandas import GeoDataFrame

from .._frames import to_table
from .._native.errors import DataError
from .._native.job import Request, Result, run
from .._native.options import COMMANDS
from .._native.parameters import Scope, find, table
from ._plane import Plane


class Work:
    """What is the same for every task."""

    def __init__(
        self, plane: Plane, options: Mapping[str, object], parameters: Mapping[str, object]
    ) -> None:
        self.plane = plane
        self.options = options
        self.parameters = parameters

    def street_parameters(self) -> dict[str, object]:
        names = {row.name for row in table(Scope.STREETS)}
        return {k: v for k, v in self.parameters.items() if find("subdivide", k).name in names}

    def run(
        self,
        command: str,
        name: str,
        frame: GeoDataFrame,
        in_plane: bool,
        options: Mapping[str, object],
        without: Collection[str] = (),
        **request: Any,
    ) -> Optional[Result]:
        """Gives the job `options`, and those of the user's that it has, `without` some.

        None if the frame comes to nothing, which is no fault in one part of a country.
        """
        given = to_table(frame)
        given.crs = self.plane.crs if in_plane else self.plane.input_crs
        taken = set(COMMANDS[command].options) - set(without)
        if in_plane:  # The user's streets have been read, and these frames are our own.
            taken -= {"width_field", "classes"}
        options = {**{k: v for k, v in self.options.items() if k in taken}, **options}
        try:
            inputs = {name: {"part": given}}
            return run(Request(command, inputs, options, plane=self.plane.sample, **request))
        except DataError as error:
            # Where the streets are a layer of their own, it is that which has none.
            if error.code == "no_land" or error.code == "no_streets" and not options.get("streets"):
                return None
            raise
