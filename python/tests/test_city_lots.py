"""Lots edited by hand, in a block of 90 by 50 m that starts as one parcel."""

import pytest
from shapely.geometry import LineString, MultiLineString, Point, box
from support import placed

import allot

STREETS = [LineString([(-30, y), (130, y)]) for y in (0, 60)]
STREETS += [LineString([(x, 0), (x, 60)]) for x in (0, 100)]


def areas(city, *ids):
    return city.parcels.set_index("parcel_id").area[list(ids)].tolist()


@pytest.fixture
def city():
    return allot.City(STREETS, style="none")


def test_split_slide_and_merge(city, tmp_path):
    (whole,) = city.parcels.parcel_id
    city.set_values("parcels", whole, name="Mill")
    big, small = city.split_parcel(whole, LineString([(35, -99), (35, 99)]))
    assert big == whole and areas(city, big, small) == pytest.approx([3000, 1500])
    assert city.changes().made == [small] and set(city.parcels.kind) == {"lot"}
    city.slide_line(small, big, area="0.1ha")
    assert areas(city, small) == pytest.approx([1000], abs=0.005)
    city.slide_line(small, Point(26, 30), width=30)
    city.move_line(big, small, (45, 0))
    city.move_corner(small, (45, 5), (25, 0))
    assert areas(city, big, small) == pytest.approx([3000, 1500])

    city.save(tmp_path / "town.gpkg")
    city = allot.City(tmp_path / "town.gpkg")
    city.set_width(city.nearest("streets", (50, 60)), 12)
    assert sorted(city.parcels.parcel_id) == [big, small]
    city.set_use(small, "park")
    assert city.parcels.set_index("parcel_id").use[small] == "park"
    city.set_use(small, "lot")
    assert city.merge_parcels([small, big]) == big
    assert city.parcels.name.tolist() == ["Mill"]
    city.undo()
    city.recut()
    assert city.parcels.kind.tolist() == ["whole"]


def test_lines_are_in_the_citys_system():
    city = allot.City(placed(STREETS).to_crs(4326), style="none")
    parcel = city.parcels.iloc[0]
    west, south, east, north = parcel.geometry.bounds
    middle = (west + east) / 2
    line = MultiLineString([[(middle, 2 * south - north), (middle, 2 * north - south)]])
    pieces = city.split_parcel(parcel.parcel_id, line)
    assert city.parcels["area"].tolist() == pytest.approx([parcel["area"] / 2] * 2, rel=1e-3)
    city.slide_line(*pieces, area=1234.5)
    assert city.parcels["area"].min() == pytest.approx(1234.5, abs=0.01)


def test_what_is_refused_or_told(city):
    west, east = city.split_parcels([(55, 0), (55, 60)])
    with pytest.raises(allot.GeometryError, match="right across"):
        city.split_parcel(west, [(20, 0), (20, 30)])
    with pytest.raises(TypeError, match="Polygon"):
        city.split_parcel(west, box(0, 0, 20, 20))
    with pytest.raises(allot.OptionError, match="exactly one"):
        city.slide_line(west, east, area=500, width=10)
    with pytest.raises(allot.OptionError, match="the area cannot be"):
        city.slide_line(west, east, area="12 m")
    with pytest.raises(allot.OptionError, match="share no line"):
        city.slide_line(west, west, area=500)
    city.set_values("parcels", west, name="Mill")
    city.set_values("parcels", east, name="Well")
    city.lock("parcels", east)
    with pytest.raises(allot.OptionError, match='lock of "Well"') as refusal:
        city.merge_parcels([west, east])
    assert refusal.value.code == "locked"
    city.lock("parcels", east, False)
    with pytest.warns(allot.AllotWarning, match='"Well" has another name'):
        assert city.merge_parcels([west, east]) == west
    assert city.retired.name.tolist() == ["Well"]


def test_renumbering_closes_the_gap_that_a_merge_leaves(city):
    for x in (20, 40, 70):
        city.split_parcels([(x, -9), (x, 69)])
    city.renumber()
    middle = [city.nearest("parcels", (x, 30)) for x in (30, 50)]
    city.merge_parcels(middle)
    assert sorted(city.parcels.lot_number) != [1, 2, 3]
    city.renumber(city.blocks.block_id)
    assert city.parcels.set_index("parcel_id").lot_number[middle[1]] == 2
    assert sorted(city.parcels.lot_number) == [1, 2, 3]
