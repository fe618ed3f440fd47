"""Planning a site, and planning it again."""

import allot
import pytest
from shapely.geometry import Point, Polygon, box

SITE, GATE = box(0, 0, 200, 170), Point(100, 0)
RULES = {"area_min": 500, "width_min": 15, "effort": 0.02}


def lots_of(parcels):
    return parcels[parcels.kind == "lot"]


def test_a_plan_and_its_alternatives():
    # On an oblong a short search may end with plans that are all alike.
    site = Polygon([(0, 0), (260, 0), (240, 210), (20, 190)])
    plan = allot.plan(site, entrances=GATE, alternatives=2, **RULES)
    lots = lots_of(plan.parcels)
    assert len(lots) == plan.summary["lots"] > 30 and lots.area.min() > 499.9
    assert plan.streets.distance(GATE).min() < 1e-6
    assert plan.entrances.geometry.item().equals(GATE)
    (second,) = plan.alternatives
    assert len(lots_of(second.parcels)) == second.summary["lots"]
    assert not second.streets.geometry.equals(plan.streets.geometry)


def test_a_city_is_planned_again_round_a_locked_street():
    city = allot.City(allot.plan(SITE, entrances=GATE, **RULES))
    street = city.nearest("streets", (100, 1))
    line = city.streets.set_index("street_id").geometry[street]
    before = city.parcels
    city.lock("streets", street)
    figures = city.plan(width_min=20)
    assert figures["lots"] == len(lots_of(city.parcels)) < len(lots_of(before))
    assert lots_of(city.parcels).width.min() > 19.99
    assert line.difference(city.streets.buffer(0.01).unary_union).is_empty
    city.undo()
    assert city.parcels.geometry.equals(before.geometry)


def test_cancelling_and_refusing():
    with pytest.raises(allot.Cancelled):
        allot.plan(SITE, entrances=GATE, progress=lambda stage, *_: stage != "read", effort=100)
    with pytest.raises(allot.OptionError, match="cannot follow style"):
        allot.plan(SITE, style="skeleton")
    names = {row.name for row in allot.parameters("plan")}
    assert "dead_end_max" in names and "width_min" in names and "style" not in names
