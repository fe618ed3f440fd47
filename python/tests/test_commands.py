"""Each function gives what its command gives, bit for bit."""

import pytest
from shapely.geometry import LineString, box
from support import ROOT, assert_same, example, placed

import allot


@pytest.mark.parametrize("crs", [32633, 4326, 3857])
def test_subdivide_in_any_system(town, program, crs):
    town = town.to_crs(crs)
    ours = allot.subdivide(town, area_max=600, seed=7)
    assert ours.crs.to_epsg() == crs
    assert_same(ours, program.layer("parcels", "subdivide", town, "--area-max=600", "--seed=7"))


def test_subdivide_with_every_further_layer(town, program):
    pond = example("pond").to_crs(4326)
    edge = placed([box(-40, -40, 700, 500)])
    zones = placed([box(0, 0, 300, 300)], style=["recursive"], area_max=[350.0])
    rule = ["aspect<=4", "frontage>=5@0.25"]
    layers = {"exclude": pond, "boundary": edge, "zones": zones}
    with pytest.warns(allot.AllotWarning, match="a zone line runs through block"):
        ours = allot.subdivide(town, **layers, preset="suburb", rule=rule, all_layers=True)
    words = ["--exclude", pond, "--boundary", edge, "--zones", zones, "--preset=suburb"]
    words += [f"--rule={item}" for item in rule]
    assert set(ours) == {"streets", "blocks", "parcels", "boundary", "exclusions"}
    for name in "parcels", "blocks", "streets":
        assert_same(ours[name], program.layer(name, "subdivide", town, *words))


def test_a_raster_sets_a_parameter(tmp_path):
    from osgeo import gdal

    gdal.UseExceptions()
    raster = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "lots.tif"), 2, 1)
    raster.SetGeoTransform([0, 100, 0, 100, 0, -100])
    raster.WriteRaster(0, 0, 2, 1, bytes([2, 5]))
    del raster
    blocks = [box(10, 10, 90, 90), box(110, 10, 190, 90)]
    lots = allot.subdivide(blocks, maps={"lots": tmp_path / "lots.tif"})
    assert [lot.area for lot in lots] == pytest.approx([3200] * 2 + [1280] * 5, rel=1e-3)


def test_blocks(town, program):
    ours = allot.blocks(town, turning_radius=12)
    assert_same(ours, program.layer("blocks", "blocks", town, "--turning-radius=12"))
    assert_same(allot.subdivide(ours), allot.subdivide(town, turning_radius=12))


def test_straight_skeleton(town, program):
    blocks = allot.blocks(town)[["geometry"]]
    theirs = program.layer("faces", "skeleton", blocks, "--depth=9")
    assert_same(allot.straight_skeleton(blocks, depth=9), theirs)


def test_layout_and_going_on_with_one(program):
    site, road = placed([box(0, 0, 320, 210)]), placed([LineString([(0, 90), (320, 120)])])
    ours = allot.layout(site, streets=road, weights=(0.4, 0.4, 0.2), optimize=False, levels=2)
    words = ["--streets", road, "--weights=0.4,0.4,0.2", "--no-optimize", "--levels=2"]
    for name in "streets", "blocks", "parcels":
        assert_same(ours[name], program.layer(name, "layout", site, *words))
    begun = (program.folder / "output.gpkg").rename(program.folder / "begun.gpkg")
    finished = allot.layout(ours, levels=20, optimize=True)
    assert len(finished.parcels) > len(ours.parcels)
    assert_same(finished.parcels, program.layer("parcels", "layout", begun, "--levels=20"))


def test_fit(town, program):
    survey = allot.subdivide(town).query("block_id <= 3")[["geometry"]]
    theirs = program.layer("blocks", "fit", survey, "--streets", town, "--style=skeleton")
    assert_same(allot.fit(survey, streets=town, style="skeleton"), theirs)


def test_compare(town, program, tmp_path):
    a, b = (allot.subdivide(town, area_max=size)[["geometry"]] for size in (500, 900))
    ours, theirs = allot.compare(a, b, report=tmp_path / "a.html"), program.summary("compare", a, b)
    assert ours["parcels_a"] == len(a) and ours["count_error"] < 0
    assert all(ours[key] == theirs[key] for key in ("overlap", "count_error", "measures"))
    assert "<svg" in (tmp_path / "a.html").read_text()
    with pytest.raises(allot.DataError, match="exists"):
        allot.compare(a, b, report=tmp_path / "a.html")


def test_our_parcels_keep_their_blocks_where_these_touch():
    with pytest.warns(allot.AllotWarning, match="its polygons adjoin"):
        parcels = allot.subdivide(placed([box(0, 0, 60, 40), box(60, 0, 120, 40)]))
    figures = allot.compare(parcels, parcels[["geometry"]])
    assert (figures["blocks_a"], figures["blocks_b"]) == (2, 1)


def test_a_result_goes_on_with_its_settings_and_changes(town):
    first = allot.subdivide(town, area_max=450, all_layers=True)
    assert first.settings["lots.area_max"] == "450"
    assert_same(allot.subdivide(first), first.parcels)
    first.streets["width"] = 20.0
    assert_same(allot.subdivide(first), allot.subdivide(town.assign(width=20.0), area_max=450))


def test_a_path_is_read_as_the_program_reads_it(program):
    path = ROOT / "examples/town.geojson"
    with pytest.warns(allot.AllotWarning, match="local metres"):
        ours = allot.subdivide(path)
    assert ours.crs is None and len(ours) == program.summary("subdivide", path)["parcels"]
