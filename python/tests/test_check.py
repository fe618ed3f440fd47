import csv

import geopandas
import pytest
from shapely.geometry import LineString, box

import allot

CRS = "EPSG:32633"
X, Y = 500_000, 5_800_000


def row_of_lots():
    """Lots 15, 12 and 15 m wide and 30 m deep, north of a street 10 m wide."""
    lots = [box(X + a, Y + 5, X + b, Y + 35) for a, b in ((0, 15), (15, 27), (27, 42))]
    street = LineString([(X - 20, Y), (X + 60, Y)])
    return (
        geopandas.GeoDataFrame({"owner": ["=1+1", "Åse", "Bo"]}, geometry=lots, crs=CRS),
        geopandas.GeoDataFrame({"name": ["Elm Row"], "width": [10]}, geometry=[street], crs=CRS),
    )


def square():
    ring = LineString([(X, Y), (X + 100, Y), (X + 100, Y + 70), (X, Y + 70), (X, Y)])
    return geopandas.GeoDataFrame({"width": [10]}, geometry=[ring], crs=CRS)


def test_a_check_finds_the_narrow_lot(tmp_path):
    lots, streets = row_of_lots()
    page = tmp_path / "check.html"
    found = allot.check(lots, streets=streets, frontage_min="45ft", grade_max=8, report=page)
    assert found.counts == {"frontage_min": 1} and not found.passed
    assert list(found.unchecked) == ["grade_max"]
    (breach,) = found.breaches.itertuples()
    assert (breach.parcel_id, breach.value, breach.limit) == (1, 12, 13.716)
    assert lots.geometry[1].contains(breach.geometry) and found.breaches.crs == CRS
    assert "parcel 1 has a frontage of 12 m" in page.read_text()
    assert allot.check(lots, streets=streets, area_min=360, through_lots=False).passed


def test_a_result_is_checked_against_what_it_was_made_to():
    result = allot.subdivide(square(), area_min=400, sizing="most", all_layers=True)
    found = allot.check(result)
    assert found.passed and "area_min" in found.summary["checked"] and found.breaches.empty
    assert allot.check(result, area_min=5000).counts == {"area_min": len(result.parcels)}


def test_a_city_is_checked_as_it_is_edited():
    city = allot.City(square(), area_min=400, sizing="most")
    assert city.check().passed
    city.add_street([(X + 50, Y), (X + 50, Y + 30)])
    assert city.check(turning_radius=12).counts == {"turning_radius": 1}


def test_stats_give_the_yield_and_the_schedule(tmp_path):
    lots, streets = row_of_lots()
    found = allot.stats(lots, streets=streets, units="ft", schedule=tmp_path / "lots.csv")
    assert found.yield_table["lots"] == 3
    assert found.yield_table["lot_area_least"] == pytest.approx(360)
    assert list(found.schedule.area_ft2) == [4844, 3875, 4844]
    with open(tmp_path / "lots.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["lot_number"] for row in rows] == ["1", "2", "3"]
    assert [row["owner"] for row in rows] == ["'=1+1", "Åse", "Bo"]
    assert rows[0]["street"] == "Elm Row"
