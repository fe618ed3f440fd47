"""The commands as functions. Each keyword means what the flag of that name does."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Optional

from ._keywords import keywords_of, sort_keywords
from ._layers import (
    Features,
    FilePath,
    Layers,
    main_layer,
    result_crs,
    sources_of,
    stated_crs,
    warn,
)
from ._native.job import Progress, Request, Result, run


def request_of(
    function: str, inputs: Mapping[str, Features], keywords: Mapping[str, Any], **own: object
) -> Request:
    """`own` are options that the function sets itself."""
    options, parameters = sort_keywords(function, keywords)
    first = next(iter(inputs.values()))
    options.update(own, crs=stated_crs(first, keywords.get("crs")))
    return Request(function, sources_of(**inputs), options, parameters)


def _run(request: Request, progress: Optional[Progress], only_layer: Optional[str]) -> Result:
    request.only_layer = only_layer
    result = run(request, progress)
    warn(result.notes)
    return result


def _answer(
    request: Request,
    features: Features,
    keywords: Mapping[str, Any],
    progress: Optional[Progress],
    only_layer: Optional[str] = None,
) -> Any:
    result, crs = _run(request, progress, only_layer), keywords.get("crs")
    if only_layer:
        return main_layer(features, crs, result)
    return Layers(result, result_crs(features, crs, result))


@keywords_of("subdivide")
def subdivide(
    land: Features,
    *,
    all_layers: bool = False,
    progress: Optional[Progress] = None,
    **keywords: Any,
) -> Any:
    """Divides street lines, block polygons or an earlier result into parcels.

    Returns a GeoDataFrame in the input's system, or a list of polygons if `land` is Shapely
    geometries. With `all_layers` it returns `Layers`, which has the streets and blocks too.
    """
    request = request_of("subdivide", {"land": land}, keywords)
    return _answer(request, land, keywords, progress, None if all_layers else "parcels")


@keywords_of("blocks")
def blocks(
    streets: Features,
    *,
    all_layers: bool = False,
    progress: Optional[Progress] = None,
    **keywords: Any,
) -> Any:
    """Makes the blocks between street lines, and returns them as `subdivide` returns parcels."""
    request = request_of("blocks", {"streets": streets}, keywords)
    return _answer(request, streets, keywords, progress, None if all_layers else "blocks")


@keywords_of("skeleton")
def straight_skeleton(
    polygons: Features,
    *,
    all_layers: bool = False,
    progress: Optional[Progress] = None,
    **keywords: Any,
) -> Any:
    """Cuts polygons into the faces that their edges sweep, moving in by up to `depth` metres.

    The faces are returned as `subdivide` returns parcels.
    """
    request = request_of("skeleton", {"polygons": polygons}, keywords)
    return _answer(request, polygons, keywords, progress, None if all_layers else "faces")


@keywords_of("layout")
def layout(site: Features, *, progress: Optional[Progress] = None, **keywords: Any) -> Layers:
    """Lays out `streets`, `blocks` and `parcels` on bare land, or goes on with a layout."""
    request = request_of("layout", {"site": site}, keywords)
    layers: Layers = _answer(request, site, keywords, progress)
    return layers


@keywords_of("plan")
def plan(site: Features, *, progress: Optional[Progress] = None, **keywords: Any) -> Layers:
    """Plans `streets`, `blocks` and `parcels` for the most lots that keep the standard.

    An earlier plan is planned again round the streets that were drawn, edited or locked in it.
    The result's `alternatives` are the further plans, if that keyword asks for more than one.
    """
    request = request_of("plan", {"site": site}, keywords)
    layers: Layers = _answer(request, site, keywords, progress)
    return layers


@keywords_of("fit")
def fit(
    parcels: Features,
    *,
    preset_out: Optional[FilePath] = None,
    overwrite: bool = False,
    all_layers: bool = False,
    progress: Optional[Progress] = None,
    **keywords: Any,
) -> Any:
    """Dissolves surveyed parcels into blocks, each with parameters that divide it alike.

    Returns a GeoDataFrame for `subdivide`, or `Layers` with `all_layers`. Parameters that are
    given are held. `preset_out` names a file for one preset that sums up the district.
    """
    request = request_of(
        "fit", {"parcels": parcels}, keywords, preset_out=preset_out, overwrite=overwrite
    )
    layers: Layers = _answer(request, parcels, keywords, progress)
    return layers if all_layers else layers.blocks


@keywords_of("compare")
def compare(
    a: Features,
    b: Features,
    *,
    report: Optional[FilePath] = None,
    overwrite: bool = False,
    progress: Optional[Progress] = None,
    **keywords: Any,
) -> dict[str, Any]:
    """Measures how alike two sets of parcels are. `report` names an HTML page to write.

    Returns the figures that `allot compare --json` prints.
    """
    request = request_of("compare", {"a": a, "b": b}, keywords, output=report, overwrite=overwrite)
    request.to_tables = False
    return _run(request, progress, None).summary
