"""Maps, sheets and drawings."""

import allot
import geopandas
import pytest
from shapely.geometry import box
from support import placed

SETBACKS = {"labels": True, "setback_front": "20ft"}


def divided(lots):
    return allot.subdivide(placed([box(0, 0, 120, 60)]), lots=lots, all_layers=True)


def test_a_sheet_of_two_results(tmp_path):
    path = tmp_path / "plan.svg"
    allot.render(divided(2), path, beside=[divided(4)], title="Elm & Ash", sheet="A2", **SETBACKS)
    svg = path.read_text()
    for text in "Elm &amp; Ash", "PLAN 2", "3,600 m²", "1,800 m²", "front 6.1 m", 'width="594mm"':
        assert text in svg
    with pytest.raises(allot.Error, match="overwrite"):
        allot.render(divided(2), path)


def test_a_city_as_a_drawing_in_its_own_place(tmp_path):
    city = allot.City(placed([box(0, 0, 120, 60)]), lots=3)
    allot.render(city, tmp_path / "plan.dxf", **SETBACKS)
    entities = geopandas.read_file(tmp_path / "plan.dxf")
    lots = entities[entities["Layer"] == "LOTS"]
    assert len(lots) == 3 and lots.total_bounds == pytest.approx(city.parcels.total_bounds)
    assert list(entities["Text"]).count("2,400 m²") == 3


def test_any_polygons_as_a_map(tmp_path):
    parcels = placed([box(0, 0, 20, 30), box(20, 0, 40, 30)], owner=["Ada", "Bo"])
    allot.render(parcels, tmp_path / "map.svg", color="owner", size="400x300")
    assert ">Ada</text>" in (tmp_path / "map.svg").read_text()
