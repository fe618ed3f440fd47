"""Edits, on two blocks of 90 by 50 m between streets 10 m wide."""

import pytest
from shapely.geometry import LineString, Point, box
from support import assert_same, placed

import allot

LINES = [LineString([(0, y), (200, y)]) for y in (0, 60)]
LINES += [LineString([(x, 0), (x, 60)]) for x in (0, 100, 200)]


@pytest.fixture
def city():
    return allot.City(LINES)


def areas(city):
    return sorted(city.blocks.area.round(3))


def test_it_starts_as_subdivide_ends():
    streets = placed(LINES, width=[8.0, 10.0, 12.0, 14.0, 16.0])
    ours, theirs = allot.City(streets, area_max=600), allot.subdivide(streets, area_max=600)
    assert_same(ours.parcels[["seed", "area", "geometry"]], theirs[["seed", "area", "geometry"]])


def test_streets_take_exact_figures(city):
    def line(street):
        return city.streets.set_index("street_id").geometry[street]

    spur = city.add_street([(300, 0), (400, 0), (400, 50)])
    city.set_length(spur, "1000ft", node=city.nearest("nodes", (400, 50)))
    assert line(spur).length == pytest.approx(304.8)
    arc = city.round_corner(spur, (400, 0), 20)
    city.set_radius(arc, 30)
    for point in line(arc).coords:
        assert Point(point).distance(Point(370, 30)) == pytest.approx(30)
    with pytest.raises(ValueError, match="no length"):
        city.set_radius(arc, "wide")


def test_streets_with_no_width_follow_the_city():
    city = allot.City(placed(LINES, width=[None, 10.0, None, None, None]))
    own = city.streets.set_index("street_id").geometry.centroid.y.idxmax()
    corner = city.streets.geometry.iloc[0].coords[0]
    city.add_street([corner, (corner[0] - 50, corner[1] - 50)])
    city.set_parameters(street_width=14)
    assert set(city.streets["width"]) == {10, 14}
    city.undo()
    assert set(city.streets["width"]) == {10}
    city.redo()
    widths = city.streets.set_index("street_id")["width"]
    assert widths[own] == 10
    for street in widths.index[widths == 10]:
        city.set_width(street, None)
    assert set(city.streets["width"]) == {14}


def test_street_edits(city):
    middle = city.nearest("streets", (101, 30))
    city.set_width(middle, 20)
    assert areas(city) == [85 * 50] * 2
    city.set_access(middle, False)
    assert city.streets.set_index("street_id")["access"][middle] == 0
    with city.batch():
        for y in 0, 60:
            city.move_node(city.nearest("nodes", (100, y)), Point(120, y))
    assert areas(city) == [65 * 50, 105 * 50]
    city.bend_street(middle, [(130, 30)])
    assert areas(city)[0] < 65 * 50
    city.delete_street(middle)
    assert areas(city) == [190 * 50]
    added = city.add_street(LineString([(50, 0), (50, 60)]))
    assert areas(city) == [40 * 50, 140 * 50]
    node = city.add_node(added, (51, 20))
    assert city.nodes.set_index("node_id").loc[node].tolist() == [2, Point(50, 20)]
    city.merge_nodes(city.add_node(city.nearest("streets", (50, 40)), (50, 40)), node)
    assert city.nearest("nodes", (50, 40), reach=5) is None
    city.delete_node(node)
    assert city.nearest("nodes", (50, 20), reach=5) is None


def test_undo_redo_and_a_batch_that_fails(city):
    before = city.parcels
    city.set_parameters(area_min=50, area_max=150, style="recursive", street_access=0)
    after = city.parcels
    assert after["area"].median() <= 150 and city.changes().made
    city.undo()
    assert_same(city.parcels, before)
    city.redo()
    with pytest.raises(allot.OptionError, match="999"), city.batch():
        city.set_width(city.nearest("streets", (100, 30)), 30)
        city.delete_street(999)
    assert_same(city.parcels, after)
    city.set_parameters(area_min=300, area_max=700)
    assert city.parcels["area"].min() >= 300


def test_fields_and_locks_survive_edits(city):
    west, east = (city.nearest("blocks", (x, 30)) for x in (50, 150))
    lot = city.nearest("parcels", (190, 10))
    city.set_values("parcels", lot, owner="O'Neil", floors=3, value=2.5, listed=True)
    city.lock("parcels", lot)
    shape = city.parcels.set_index("parcel_id").geometry[lot]
    city.set_parameters([east], area_min=50, area_max=200)
    assert city.changes("blocks") == allot.Changes([], [east], [])
    kept = city.parcels.set_index("parcel_id").loc[lot]
    assert kept[["owner", "floors", "value", "listed"]].tolist() == ["O'Neil", 3, 2.5, True]
    assert kept.geometry.hausdorff_distance(shape) < 1e-6
    city.set_parameters([west], lots=2)
    assert (city.parcels["block_id"] == west).sum() == 2
    assert city.retired.empty
    with pytest.warns(allot.AllotWarning, match="is locked, but has lost its land"):
        city.delete_street(city.nearest("streets", (200, 30)))
    assert city.retired["owner"].tolist() == ["O'Neil"]


def test_drawn_blocks_and_copies():
    city = allot.City(box(0, 0, 60, 40))
    block = city.add_block(box(100, 0, 150, 40))
    city.reshape_block(block, box(100, 0, 170, 40))
    city.transform(blocks=[block], shift=(0, 100), degrees=90, about=(100, 0), copy=True)
    assert areas(city) == [2400, 2800, 2800]
    assert city.blocks.geometry.iloc[-1].bounds == pytest.approx((60, 100, 100, 170))
    city.delete_block(block)
    city.transform(scale=2, about=(0, 0))
    assert areas(city) == [4 * 2400, 4 * 2800] and city.streets.empty


def test_in_degrees_and_through_a_file(tmp_path):
    city = allot.City(placed(LINES).to_crs(4326))
    road = placed([LineString([(150, -5), (150, 65)])]).to_crs(4326).geometry[0]
    city.add_street(road, width=20)
    metres = sorted(city.blocks.to_crs(32633).area)
    assert metres == pytest.approx([35 * 50, 35 * 50, 90 * 50], rel=1e-3)
    city.set_values("parcels", city.parcels["parcel_id"][0], use="shop")
    city.save(tmp_path / "town.gpkg")
    with pytest.raises(allot.DataError, match="exists"):
        city.save(tmp_path / "town.gpkg")
    for saved in tmp_path / "town.gpkg", city.layers():
        again = allot.City(saved).parcels
        assert again.crs.to_epsg() == 4326
        assert again[["parcel_id", "use"]].equals(city.parcels[["parcel_id", "use"]])
        with pytest.raises(allot.OptionError, match="area_max"):
            allot.City(saved, area_max=300)
    with pytest.raises(allot.GeometryError, match="500 km"):
        city.nearest("nodes", (400_000, 5_800_000))


def test_previous_carries_ids_and_fields(town):
    first = allot.subdivide(town, all_layers=True)
    first.parcels["owner"] = "lot " + first.parcels["parcel_id"].astype(str)
    second = allot.subdivide(town.assign(width=town["width"] + 0.5), previous=first)
    kept = second.dropna(subset=["owner"])
    assert len(kept) > 0.9 * len(first.parcels)
    assert (kept["owner"] == "lot " + kept["parcel_id"].astype(str)).all()


def test_kept_parcels_stretch_until_they_are_recut():
    city = allot.City(LINES, lots=3)
    before = sorted(city.parcels.parcel_id)
    city.keep()
    city.transform(streets=[city.nearest("streets", (200, 30))], shift=(50, 0))
    with pytest.warns(UserWarning, match="recut"):
        city.set_parameters(lots=2)
    assert sorted(city.parcels.parcel_id) == before
    assert city.parcels.area.sum() == pytest.approx(50 * (90 + 140))

    west = city.nearest("blocks", (50, 30))
    city.recut([west])
    assert len(city.parcels) == 5
    assert [city.is_kept(block) for block in city.blocks.block_id] == [
        block != west for block in city.blocks.block_id
    ]
    with pytest.raises(allot.OptionError):
        city.is_kept(99)


@pytest.mark.parametrize("house_lots", [False, True])
def test_the_parcels_of_a_layout_follow_its_streets(house_lots):
    plan = allot.layout(box(0, 0, 300, 200))
    city = allot.City(allot.subdivide(plan, all_layers=True) if house_lots else plan)
    before = city.parcels
    city.move_node(city.nearest("nodes", (300, 200)), (320, 210))
    after = city.parcels
    assert sorted(after.parcel_id) == sorted(before.parcel_id)
    assert after.area.sum() > before.area.sum() + 500


def test_surveyed_parcels_open_as_they_are(tmp_path):
    lots = [box(x, 7, x + 20, 37) for x in (40, 0, 20)]
    survey = placed(lots, owner=["Ada", "Ben", "Cai"])
    streets = placed([LineString([(-10, 0), (70, 0)])])
    allot.City(survey, parcels=True, streets=streets).save(tmp_path / "town.gpkg")

    city = allot.City(tmp_path / "town.gpkg")
    parcels = city.parcels.set_index("owner")
    for owner, lot in zip(survey.owner, survey.geometry):
        assert parcels.geometry[owner].symmetric_difference(lot).area < 0.01
    city.transform(streets=list(city.streets.street_id), shift=(0, -5))
    assert list(city.parcels.area) == pytest.approx([700] * 3, abs=1)
    with pytest.raises(allot.OptionError, match="exclude"):
        allot.City(survey, parcels=True, exclude=survey)


@pytest.mark.filterwarnings("ignore::allot.AllotWarning")
def test_an_edited_layout_keeps_its_park_when_it_is_divided():
    city = allot.City(allot.layout(box(0, 0, 300, 200), keep=box(100, 60, 180, 130)))
    city.move_node(city.nearest("nodes", (300, 200)), (320, 210))
    lots = allot.subdivide(city.layers())
    assert len(lots) > len(city.parcels)
    assert lots[lots.contains(Point(140, 95))].kind.tolist() == ["whole"]


def test_layers_hand_on_what_is_kept(city):
    west = city.nearest("blocks", (50, 30))
    city.keep([west])
    again = allot.City(city.layers())
    assert [block for block in again.blocks.block_id if again.is_kept(block)] == [west]
