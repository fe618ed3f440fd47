"""A terrain as a file or as a frame, and what results keep of it."""

import pytest
from shapely.geometry import LineString, Point, box
from support import ROOT, placed

import allot

pytestmark = pytest.mark.filterwarnings("ignore::allot.AllotWarning")

STREETS = placed([LineString(box(0, 0, 200, 60).exterior)])
CORNERS = [(-100, -100), (300, -100), (300, 200), (-100, 200)]
# A plane that rises 8% to the east.
SPOTS = placed(map(Point, CORNERS), height_m=[100 + 0.08 * x for x, _ in CORNERS])


def test_spot_heights_in_a_frame_stay_with_the_result():
    town = allot.subdivide(STREETS, terrain=SPOTS, style="none", all_layers=True)
    assert list(town.parcels.height) == [108]
    assert list(town.streets.grade) == pytest.approx([8], abs=0.1)
    assert town.profiles.has_z.all()
    assert town.summary["least_cut"] == 0
    assert list(allot.subdivide(town).slope) == pytest.approx([8], abs=0.02)


def test_a_raster_is_given_by_its_path():
    hill = ROOT / "examples/field-hill.tif"
    parcels = allot.subdivide(
        box(300, 100, 500, 160), terrain=hill, slope_max="5%", all_layers=True
    )
    assert set(parcels.parcels["use"]) == {"steep"}
