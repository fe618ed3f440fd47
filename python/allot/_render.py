"""Maps, plan sheets and CAD drawings."""

from __future__ import annotations

from typing import Any, Optional

from ._city import City
from ._frames import crs_text
from ._functions import request_of
from ._keywords import keywords_of
from ._layers import Features, FilePath, warn
from ._native.job import Progress, run


@keywords_of("render")
def render(
    result: Features | City,
    output: FilePath,
    *,
    overwrite: bool = False,
    output_crs: Any = None,
    progress: Optional[Progress] = None,
    **keywords: Any,
) -> None:
    """Draws a result, a city or any parcels as a map. With `labels` it is a plan sheet.

    `output` ends in .pdf, .svg or .png, or in .dxf for a CAD drawing. `beside` takes further
    results, to be set on the same sheet.
    """
    inputs = {"result": result.layers() if isinstance(result, City) else result}
    own = {"output": output, "overwrite": overwrite, "output_crs": crs_text(output_crs)}
    warn(run(request_of("render", inputs, keywords, **own), progress).notes)
