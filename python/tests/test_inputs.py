"""Geometries, columns and mistakes."""

import datetime
import inspect
import pickle

import geopandas
import networkx
import numpy
import osmnx
import pandas
import pytest
from shapely.geometry import LineString, MultiPolygon, Point, Polygon, box
from support import UTM, placed

import allot


def test_shapely_in_and_out():
    lots = allot.subdivide(box(0, 0, 90, 40), lots=numpy.int64(3))
    assert all(isinstance(lot, Polygon) for lot in lots)
    assert [lot.area for lot in lots] == pytest.approx([1200] * 3, rel=1e-3)
    (block,) = allot.blocks([box(0, 0, 100, 60).exterior], street_width=8)
    assert block.equals(box(4, 4, 96, 56))
    faces = allot.straight_skeleton(box(0, 0, 0.4, 0.2))
    assert sorted(face.area for face in faces) == pytest.approx([0.01, 0.01, 0.03, 0.03])


def test_shapely_in_degrees():
    # A thousandth of a degree each way at the equator is 111.32 by 110.57 m.
    result = allot.subdivide(box(10, 0, 10.001, 0.001), crs=4326, all_layers=True)
    assert result.parcels.crs.to_epsg() == 4326
    assert result.parcels["area"].sum() == pytest.approx(111.32 * 110.574, rel=1e-4)


def test_holes_parts_and_a_geometry_column_of_another_name():
    ring = Polygon(box(0, 0, 90, 90).exterior, [box(30, 30, 60, 60).exterior])
    frame = placed([MultiPolygon([ring, box(100, 0, 110, 10)])]).rename_geometry("shape")
    for given in frame, frame.geometry:
        whole = allot.subdivide(given, style="none")
        assert list(whole.area) == [7200, 100] and len(whole.geometry[0].interiors) == 1


def test_columns_come_back_as_they_went():
    columns = {
        "count": pandas.array([2**60 + 1, None], "Int64"),
        "share": [numpy.nan, 0.1],
        'naïve "name"': ["'; DROP TABLE blocks; 東京", None],
        "blank": ["", "x"],
        "listed": [True, False],
        "day": [datetime.date(2020, 2, 29), None],
        "time": pandas.to_datetime([None, "2021-03-04T05:06:07.250+01:00"]),
        "blob": [b"\0\xff", None],
    }
    others = {"tags": [[1, "a"], None], "use": pandas.Categorical(["shop", None])}
    frame = placed([box(0, 0, 30, 30), box(50, 0, 80, 30)], **columns, **others)
    frame["huge"] = numpy.array([2**64 - 1, 1], numpy.uint64)
    frame.index = pandas.Index(["a", "b"], name="ref")
    before = frame.copy()
    blocks = allot.subdivide(frame, all_layers=True).blocks
    for name in columns:
        pandas.testing.assert_series_equal(blocks[name], frame[name].reset_index(drop=True))
    for name, text in ("tags", '[1,"a"]'), ("use", "shop"):
        pandas.testing.assert_series_equal(blocks[name], pandas.Series([text, None], name=name))
    assert list(blocks["ref"]) == ["a", "b"] and blocks["huge"][0] == str(2**64 - 1)
    pandas.testing.assert_frame_equal(frame, before)


def test_a_column_sets_a_parameter():
    frame = placed([box(0, 0, 60, 40), box(100, 0, 160, 40)], lots=[3, numpy.nan])
    assert allot.subdivide(frame, lots=5).groupby("block_id").size().tolist() == [3, 5]


def test_an_osmnx_edge_table():
    graph = networkx.MultiDiGraph(crs="epsg:4326")
    spots = [(0, 0), (60, 0), (120, 0), (120, 80), (60, 80), (0, 80), (-50, 0), (170, 80)]
    for node, point in enumerate(placed(map(Point, spots)).to_crs(4326).geometry):
        graph.add_node(node, x=point.x, y=point.y)
    ways = [(6, 0), (0, 1), (1, 2), (2, 3), (3, 7), (3, 4), (4, 5), (5, 0), (1, 4)]
    tags = {
        (1, 2): {"highway": "tertiary", "lanes": "1"},
        (2, 3): {"highway": "service", "lanes": "4"},
        (1, 4): {"highway": "footway"},
    }
    for number, (u, v) in enumerate(ways):
        way = {
            "osmid": number,
            "highway": "residential",
            "access": "private",
            **tags.get((u, v), {}),
        }
        graph.add_edges_from([(u, v), (v, u)], oneway=False, length=1.0, **way)
    edges = osmnx.graph_to_gdfs(osmnx.simplify_graph(graph), nodes=False)
    assert any(isinstance(value, list) for value in edges["highway"])

    result = allot.subdivide(edges, all_layers=True)
    # Two lanes of 3 m and pavements of 2; four lanes of 3.25 m and pavements of 2.5.
    tertiary = result.streets["highway"].str.contains("tertiary")
    assert set(zip(tertiary, result.streets["width"])) == {(False, 10), (True, 18)}
    assert len(result.blocks) == 1 and result.parcels.crs == edges.crs
    assert {"u", "v", "key"} <= set(result.streets) and (result.streets["access"] == 1).all()


def test_what_is_skipped_or_repaired_is_told():
    bow = Polygon([(100, 0), (160, 40), (160, 0), (100, 40)])
    frame = geopandas.GeoDataFrame(geometry=[box(4e5, 0, 4e5 + 30, 30), None, bow], crs=UTM)
    with pytest.warns(allot.AllotWarning) as caught:
        result = allot.subdivide(frame, all_layers=True)
    (warning,) = [w for w in caught if w.category is allot.AllotWarning]
    assert warning.filename == __file__
    assert (
        "feature 1 was skipped" in result.notes[0] and "feature 2 was repaired" in result.notes[1]
    )
    assert warning.message.notes == result.notes and len(result.blocks) == 3


@pytest.mark.parametrize(
    "land, keywords, error, message",
    [
        (box(0, 0, 9, 9), {"area_mx": 1}, allot.OptionError, 'the nearest is "area_max"'),
        (box(0, 0, 9, 9), {"output": "x.gpkg"}, allot.OptionError, "no parameter"),
        (box(0, 0, 9, 9), {"style": "skeletn"}, allot.OptionError, "skeleton"),
        (box(0, 0, 9, 9), {"area_min": 9, "area_max": 5}, ValueError, "area_min"),
        (box(0, 0, 9, 9), {"area_max": float("nan")}, allot.OptionError, "area_max"),
        (box(0, 0, 9, 9), {"style": "none\0"}, ValueError, "NUL"),
        (box(0, 0, 9, 9), {"crs": "EPSG:1"}, allot.OptionError, "no known coordinate system"),
        (box(0, 0, 1e6, 1e6), {"area_max": 1}, allot.TooLargeError, "parcels|lots"),
        (LineString([(0, 0), (50, 0)]), {}, allot.GeometryError, "enclose no land"),
        (Point(1, 2), {}, allot.DataError, "only points"),
        ([], {}, allot.DataError, "no features"),
        ("missing.gpkg", {}, allot.DataError, "missing.gpkg cannot be read"),
        (pandas.DataFrame(), {}, TypeError, "not DataFrame"),
        ([(0, 0), (1, 1)], {}, TypeError, "not list"),
    ],
)
def test_mistakes(land, keywords, error, message):
    with pytest.raises(error, match=message):
        allot.subdivide(land, **keywords)


def test_failures_and_notes_have_codes(tmp_path):
    line, block = LineString([(0, 0), (50, 0)]), box(0, 0, 60, 40)
    allot.City(block).save(tmp_path / "town.gpkg")
    calls = {
        "no_land": lambda: allot.subdivide(line),
        "no_streets": lambda: allot.blocks(placed([line], tunnel=["yes"])),
        "unknown_option": lambda: allot.subdivide(block, zone=block),
        "bad_value": lambda: allot.straight_skeleton(block, depth=-1),
        "conflict": lambda: allot.fit(block, k=2),
        "saved_town": lambda: allot.City(tmp_path / "town.gpkg", zones=block),
        "unknown_format": lambda: allot.City(block).save(tmp_path / "town.doc"),
        "output_exists": lambda: allot.City(block).save(tmp_path / "town.gpkg"),
        "bad_file": lambda: allot.subdivide("missing.gpkg"),
        "cancelled": lambda: allot.subdivide(block, progress=lambda *_: True),
    }
    for code, call in calls.items():
        with pytest.raises(allot.Error) as caught:
            call()
        assert pickle.loads(pickle.dumps(caught.value)).code == caught.value.code == code
    with pytest.warns(allot.AllotWarning):
        notes = allot.subdivide([block, None], all_layers=True).notes
    assert [note.code for note in pickle.loads(pickle.dumps(notes))] == ["skipped"]


def test_a_city_keeps_surveyed_parcels_if_asked():
    survey = placed([box(0, 0, 90, 60), box(90, 0, 120, 60)], owner=["Ada", "Bo"])
    with pytest.warns(allot.AllotWarning, match="--streets"):
        parcels = allot.City(survey, parcels=True).parcels.set_index("owner")
    assert parcels.area.to_dict() == pytest.approx({"Ada": 5400, "Bo": 1800})
    with pytest.warns(allot.AllotWarning, match="--parcels"):
        assert len(allot.City(survey, parcels=False).parcels) > 2


def test_options_are_keywords_and_show_in_help():
    keywords = inspect.signature(allot.layout).parameters
    assert {"streets", "no_street", "keep", "corners", "crs", "threads"} <= set(keywords)
    assert "output" not in keywords and "Parks, which no street" in allot.layout.__doc__
    with pytest.raises(allot.OptionError, match='the nearest is "boundary"'):
        allot.subdivide(box(0, 0, 9, 9), boundry=None)
    with pytest.raises(TypeError, match="style"):
        allot.straight_skeleton(box(0, 0, 9, 9), style="none")


def test_cityengines_names_are_keywords_too():
    block = box(0, 0, 120, 60)
    assert allot.subdivide(block, lotAreaMax=300) == allot.subdivide(block, area_max=300)


@pytest.mark.parametrize("name", ["subdivide", "blocks", "layout", "fit"])
def test_help_shows_the_tables(name):
    function, rows = getattr(allot, name), allot.parameters(name)
    assert len(rows) >= 3
    for row in rows:
        assert row.name in inspect.signature(function).parameters and row.help in function.__doc__


def test_units_and_several_files() -> None:
    outline = [LineString([(0, 0), (100, 0), (100, 60)]), LineString([(0, 0), (0, 60), (100, 60)])]
    ponds = [geopandas.GeoSeries([box(x, 10, x + 10, 20)]) for x in (10, 50)]
    with pytest.warns(allot.AllotWarning, match="closed into 1 piece"):
        town = allot.subdivide(
            outline, as_="land", exclude=ponds, width_min=30, units="ft", all_layers=True
        )
    assert town.parcels.geometry.area.sum() == pytest.approx(6000 - 200)
    assert town.settings["lots.width_min"] == "9.144"

    city = allot.City(outline, units="ft", street_width="12m")
    street = city.add_street([(50, 0), (50, 60)], width=50)
    city.set_parameters(area_min="0.1ac", width_min=30)
    assert city.streets.set_index("street_id")["width"][street] == 15.24
    assert city.layers().settings["lots.width_min"] == "9.144"


def test_a_holding_by_shares_and_round_its_house() -> None:
    farm = placed([box(0, 0, 24, 70)], title=["T-1"])
    road = placed([LineString([(-20, -5), (50, -5)])])
    parts = allot.subdivide(farm, streets=road, shares=[2, 1, 1], carry=["title"])
    assert parts.sort_values("lot_number").area.tolist() == pytest.approx([840, 420, 420], rel=1e-3)
    assert set(parts.title) == {"T-1"}
    house = placed([box(8, 8, 22, 20)])
    bounds = {"sizing": "most", "area_min": 600, "width_min": 18, "flag_width": 4}
    city = allot.City(farm, streets=road, buildings=house, carry="all", **bounds)
    assert city.parcels.title.tolist() == ["T-1", "T-1"]
    assert city.parcels.contains(house.geometry[0]).sum() == 1
