"""The zip named by ALLOT_QGIS_ZIP, installed in a new profile and run off screen."""

import os
import re
import subprocess
import zipfile
from pathlib import Path

import geopandas
import pytest
from shapely.geometry import Point, box

ROOT = Path(__file__).resolve().parents[3]


class Profile:
    def __init__(self, home):
        self.home = home
        self.plugins = home / ".local/share/QGIS/QGIS3/profiles/default/python/plugins"
        zipfile.ZipFile(os.environ["ALLOT_QGIS_ZIP"]).extractall(self.plugins)
        (home / "examples").symlink_to(ROOT / "examples")

    def run(self, *words):
        settings = {"HOME": self.home, "XDG_RUNTIME_DIR": self.home, "PATH": "/usr/bin:/bin"}
        settings.update(LANG="C.UTF-8", QT_QPA_PLATFORM="offscreen")
        return subprocess.run(
            words, cwd=self.home, env=settings, capture_output=True, text=True, timeout=300
        )

    def inside(self, *words):
        script = Path(__file__).with_name("inside_qgis.py")
        return self.run("/usr/bin/python3", "-B", script, self.plugins, *words)

    def __call__(self, *words):
        done = self.inside(*words)
        assert done.returncode == 0 and "all is well" in done.stdout, done.stderr


@pytest.fixture(scope="module")
def qgis(tmp_path_factory):
    return Profile(tmp_path_factory.mktemp("home"))


def saved(frame, path):
    frame.to_file(path)
    return path


def assert_as_the_program(ours, layer, *words):
    """Gives the program's file."""
    path = ours.with_name(f"program-{ours.name}")
    subprocess.run([ROOT / "build/allot", *words, "--quiet", "-o", path], check=True)
    ours, theirs = geopandas.read_file(ours), geopandas.read_file(path, layer=layer)
    assert len(ours) > 0 and ours.crs == theirs.crs
    assert ours.to_wkb().equals(theirs.to_wkb())
    return path


@pytest.mark.parametrize("by", ["qgis_process", "PyQGIS"])
def test_the_manuals_example(by, tmp_path):
    qgis = Profile(tmp_path)
    (example,) = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/qgis.md").read_text(), re.DOTALL)
    if by == "PyQGIS":
        qgis(*re.findall(r"allot:\w+|\w+=\S+", example))
    else:
        enabled = qgis.run("qgis_process", "plugins", "enable", "allot_qgis")
        if "Command --noversioncheck not known" in enabled.stderr:
            # Debian 12's launcher adds an option that its own program does not know.
            example = example.replace("qgis_process", "qgis_process.bin")
            enabled = qgis.run("qgis_process.bin", "plugins", "enable", "allot_qgis")
        done = qgis.run("sh", "-ec", example)
        assert done.returncode == 0, enabled.stderr + done.stderr
    parcels = geopandas.read_file(qgis.home / "parcels.gpkg")
    blocks = geopandas.read_file(qgis.home / "blocks.gpkg")
    assert not parcels.crs.is_geographic
    assert len(parcels) > 300 and parcels.area.sum() == pytest.approx(blocks.area.sum())


def test_subdivide_a_town_in_degrees(qgis, tmp_path):
    town = geopandas.read_file(ROOT / "examples/town.geojson").set_crs(32633, allow_override=True)
    town = town.set_geometry(town.translate(4e5, 58e5)).to_crs(4326)
    town["lit"], town["note"] = True, ["Straße" if n % 2 else None for n in town.index]
    town = saved(town, tmp_path / "town.gpkg")
    parcels, streets = tmp_path / "parcels.gpkg", tmp_path / "streets.gpkg"
    form = [
        "STYLE=recursive",
        "AREA_MAX=612.3456789",
        "SEED=5",
        "RULE=aspect<=4",
        "TURNING_RADIUS=9",
    ]
    words = [f"INPUT={town}", *form, f"OUTPUT={parcels}", f"OUTPUT_STREETS={streets}"]
    qgis("allot:subdivide", *words)
    flags = [f"--{word.lower()}" for word in form]
    assert_as_the_program(parcels, "parcels", "subdivide", town, *flags)
    assert_as_the_program(streets, "streets", "subdivide", town, *flags)


def test_layout_and_then_fit(qgis, tmp_path):
    def land(name, shape):
        return saved(geopandas.GeoDataFrame(geometry=[shape], crs=32633), tmp_path / name)

    site = land("site.gpkg", box(400_000, 0, 400_260, 180))
    park = land("park.gpkg", box(400_100, 60, 400_160, 120))
    parcels, blocks = tmp_path / "parcels.gpkg", tmp_path / "blocks.gpkg"
    words = [f"INPUT={site}", f"KEEP={park}", "AREA_MIN=0.07ha", f"OUTPUT={parcels}"]
    qgis("allot:layout", *words)
    plan = assert_as_the_program(
        parcels, "parcels", "layout", site, "--keep", park, "--area-min=700"
    )
    words = [f"INPUT={parcels}", f"STREETS={plan}|layername=streets", "METHOD=moments"]
    qgis("allot:fit", *words, f"OUTPUT={blocks}")
    assert_as_the_program(blocks, "blocks", "fit", plan, "--method=moments")


def test_plan_from_an_entrance(qgis, tmp_path):
    def layer(name, shape):
        return saved(geopandas.GeoDataFrame(geometry=[shape], crs=32633), tmp_path / name)

    site = layer("site.gpkg", box(400_000, 0, 400_180, 160))
    gate, parcels = layer("gate.gpkg", Point(400_090, 0)), tmp_path / "parcels.gpkg"
    form = [f"ENTRANCES={gate}", "AREA_MIN=500", "WIDTH_MIN=15", "EFFORT=0.02"]
    qgis("allot:plan", f"INPUT={site}", *form, f"OUTPUT={parcels}")
    flags = ["--entrances", gate, "--area-min=500", "--width-min=15", "--effort=0.02"]
    assert_as_the_program(parcels, "parcels", "plan", site, *flags)


def test_a_plan_on_a_terrain_has_profiles(qgis, tmp_path):
    site = geopandas.GeoDataFrame(geometry=[box(400_000, 0, 400_180, 160)], crs=32633)
    corners = [Point(x, y) for x in (399_900, 400_300) for y in (-100, 300)]
    spots = geopandas.GeoDataFrame({"height": [50, 50, 70, 70]}, geometry=corners, crs=32633)
    site, spots = saved(site, tmp_path / "site.gpkg"), saved(spots, tmp_path / "spots.gpkg")
    lines = tmp_path / "profiles.gpkg"
    form = [f"INPUT={site}", f"TERRAIN={spots}", "EFFORT=0.02", f"OUTPUT={tmp_path}/lots.gpkg"]
    qgis("allot:plan", *form, f"OUTPUT_PROFILES={lines}")
    assert_as_the_program(lines, "profiles", "plan", site, "--terrain", spots, "--effort=0.02")
    points = [point for line in geopandas.read_file(lines).geometry for point in line.coords]
    assert all(z == pytest.approx(55 + (x - 400_000) / 20, abs=0.5) for x, _, z in points)


def test_qt6_has_all_that_is_used(qgis):
    script = Path(__file__).with_name("inside_qt6.py")
    done = qgis.run("/usr/bin/python3", "-B", script, qgis.plugins)
    assert done.returncode == 0 and "all is well" in done.stdout, done.stderr


def test_a_sheet_from_layers(qgis, tmp_path):
    def layer(name, *shapes, **columns):
        frame = geopandas.GeoDataFrame(columns, geometry=list(shapes), crs=32633)
        return f"{name}={saved(frame, tmp_path / f'{name}.gpkg')}"

    lots = box(400_000, 0, 400_020, 30), box(400_020, 0, 400_040, 30)
    words = [layer("INPUT", *lots, lot=["7a", "7b"]), layer("BOUNDARY", box(4e5, -9, 400_040, 30))]
    qgis("allot:render", *words, "TITLE=Elm", "UNITS=ft", f"OUTPUT={tmp_path / 'plan.svg'}")
    svg = (tmp_path / "plan.svg").read_text()
    assert all(f">{text}<" in svg for text in ["Elm", "7b", "6,458 ft²", "Site boundary"])


def test_a_failure_has_the_librarys_message(qgis):
    words = ["INPUT=examples/town.geojson", "AREA_MIN=900", "AREA_MAX=300", "OUTPUT=none.gpkg"]
    said = qgis.inside("allot:subdivide", *words).stderr
    assert "area_min" in said and "Traceback" not in said
    assert not (qgis.home / "none.gpkg").exists()


def test_forms_progress_and_cancel(qgis):
    qgis()


def test_check_against_a_standard_in_a_file_and_the_schedule(qgis, tmp_path):
    lots = [box(500_000 + a, 5_800_000, 500_000 + b, 5_800_030) for a, b in ((0, 15), (15, 27))]
    parcels = saved(geopandas.GeoDataFrame(geometry=lots, crs=32633), tmp_path / "lots.gpkg")
    standard, out = tmp_path / "town.json", tmp_path / "breaches.gpkg"
    standard.write_text('{"units": "ft", "width_min": 45}')
    qgis("allot:check", f"INPUT={parcels}", f"PRESET_FILE={standard}", f"OUTPUT={out}")
    (breach,) = geopandas.read_file(out).itertuples()
    assert (breach.rule, breach.value) == ("width_min", 12) and lots[1].contains(breach.geometry)
    qgis("allot:stats", f"INPUT={parcels}", "UNITS=ft", f"OUTPUT={tmp_path}/schedule.gpkg")
    assert list(geopandas.read_file(tmp_path / "schedule.gpkg").width_ft) == [49.21, 39.37]
