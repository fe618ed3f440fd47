"""A layout in a City."""

import allot
import pytest
from shapely.geometry import box
from support import example


def test_moves_are_steps_of_the_city():
    city = allot.City.from_site(box(0, 0, 400, 300), area_min=3000)
    layout = city.layout
    assert len(city.parcels) == 1 and not layout.finished
    layout.step()
    layout.step()
    assert sorted(layout.plots.plot_id) == sorted(city.parcels.parcel_id)
    assert layout.plots.area.sum() == pytest.approx(120_000)

    layout.unsplit((50, 50))
    lines = layout.candidates((50, 50))
    assert list(lines.score) == sorted(lines.score, reverse=True)
    layout.choose((50, 50), 2)
    assert layout.plots.boundary.distance(lines.geometry[2].centroid).min() < 0.1
    layout.park((50, 50))
    park = layout.plots.query("park == 1").area.item()
    layout.finish()
    assert layout.finished and layout.plots.query("park == 1").area.item() == pytest.approx(
        park, rel=0.1
    )
    layout.optimize()
    for _ in range(5):
        city.undo()
    assert len(layout.plots) == 4

    layout.add_street([(200, 0), (200, 300)], width=8)
    assert 8 in set(city.streets.width)
    layout.remove_street((200, 100))
    assert 8 not in set(city.streets.width)
    with pytest.raises(allot.OptionError, match="no plot"):
        layout.park((-50, 0))
    layout.park((50, 50))
    layout.end(recut=True)
    assert city.layout is None and city.parcels.area.median() < 1000
    assert list(city.parcels.kind).count("whole") == 1


def test_streets_are_dragged_between_levels_and_saved(tmp_path):
    field = example("field")
    city = allot.City.from_site(field, streets=example("field-lane"), area_min=2000, levels=4)
    assert "Mill Lane" in set(city.streets.name)
    count = len(city.parcels)
    node = city.nodes.query("streets > 2").iloc[0]
    city.move_node(node.node_id, (node.geometry.x + 6, node.geometry.y + 4))
    city.save(tmp_path / "plan.gpkg")

    again = allot.City(tmp_path / "plan.gpkg")
    assert len(again.layout.plots) == count and again.layout.plots.crs == field.crs
    again.layout.finish()
    assert again.parcels.area.min() >= 2000 and again.parcels.area.mean() < 4000
    assert again.parcels.frontage.min() > 0
    assert "Mill Lane" in set(again.streets.name)


def test_a_site_with_no_street_round_it():
    with pytest.warns(allot.AllotWarning, match="one way in"):
        city = allot.City.from_site(box(0, 0, 400, 300), no_street="all", pattern="tree")
    city.layout.finish()
    assert city.parcels.area.min() >= 1000 and city.parcels.frontage.min() > 0
    assert city.layout.plots.area.sum() == pytest.approx(120_000)
