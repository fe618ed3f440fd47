"""Alleys, in two blocks of 90 by 50 m between streets 10 m wide."""

import pytest
from shapely.geometry import LineString
from support import placed

import allot

LINES = [LineString([(0, y), (200, y)]) for y in (0, 60)]
LINES += [LineString([(x, 0), (x, 60)]) for x in (0, 100, 200)]


def test_alleys_are_rows_of_the_streets_and_are_not_doubled() -> None:
    town = allot.subdivide(placed(LINES), alley_width=4, all_layers=True)
    alleys = town.streets[town.streets["alley"] == 1]
    assert list(alleys["access"]) == [0, 0]
    assert list(alleys.length) == pytest.approx([100, 100])
    assert town.parcels.area.sum() == pytest.approx(2 * 90 * 46)

    again = allot.subdivide(town.streets, alley_width=4, all_layers=True)
    assert len(again.streets) == len(town.streets)
    assert again.parcels.area.sum() == pytest.approx(2 * 90 * 46)


def test_a_citys_alleys_follow_its_edits() -> None:
    city = allot.City(LINES, alley_width=4)
    assert city.streets["alley"].sum() == 2
    city.delete_street(city.nearest("streets", (100, 30)))
    streets = city.streets
    assert list(streets[streets["alley"] == 1].length) == pytest.approx([200])
