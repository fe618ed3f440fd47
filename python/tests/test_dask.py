"""Partitions give the parcels that one process gives."""

import logging
import os
import signal

import dask.dataframe
import geopandas
import pandas
import psutil
import pytest
from distributed import Client, Nanny, Scheduler, SpecCluster, WorkerPlugin
from shapely.geometry import LineString, MultiLineString, box
from support import crooked_grid, placed, rows

import allot
import allot.dask


@pytest.fixture(autouse=True)
def in_this_process():
    with dask.config.set(scheduler="synchronous"):
        yield


def cut(frame, count):
    return [
        frame.iloc[len(frame) * n // count : len(frame) * (n + 1) // count] for n in range(count)
    ]


def read(files, layer):
    return pandas.concat([geopandas.read_file(file.path, layer=layer) for file in files])


def assert_same_parcels(files, whole):
    parcels, blocks = read(files, "parcels"), read(files, "blocks")
    assert parcels["parcel_id"].is_unique and blocks["block_id"].is_unique
    assert set(parcels["block_id"]) == set(blocks["block_id"])
    assert parcels.crs == whole.crs and sum(file.parcels for file in files) == len(whole)
    ours, theirs = (rows(frame, ["parcel_id", "block_id"]) for frame in (parcels, whole))
    assert sorted(ours, key=lambda row: row["wkb"]) == sorted(theirs, key=lambda row: row["wkb"])


def test_blocks_far_apart_share_one_plane(tmp_path, town):
    blocks = allot.blocks(town).iloc[:8].drop(columns="block_id")
    parts = [blocks.set_geometry(blocks.translate(n * 40_000)).to_crs(4326) for n in range(3)]
    files = allot.dask.subdivide(parts, tmp_path, area_max=600)
    assert [file.path.name for file in files] == [f"part-0000{n}.gpkg" for n in range(3)]
    assert_same_parcels(files, allot.subdivide(pandas.concat(parts), area_max=600))
    assert rows(allot.subdivide(parts[0], area_max=600)) != rows(read(files[:1], "parcels"))


@pytest.mark.parametrize("count, crs", [(1, 32633), (3, 4326), (7, 32633)])
def test_streets_in_any_order(tmp_path, count, crs):
    streets = crooked_grid(10, seed=count).sample(frac=1, random_state=1).to_crs(crs)
    given = {"turning_radius": 9, "seed": 3, "area_max": 1500}
    files = allot.dask.subdivide(cut(streets, count), tmp_path, **given)
    assert len(files) == count
    assert_same_parcels(files, allot.subdivide(streets, **given))


def test_streets_with_further_layers_and_awkward_partitions(tmp_path):
    streets = crooked_grid(9, seed=5)
    pair = MultiLineString([[(-60, 100), (40, 105)], [(-60, 300), (40, 305)]])
    parts = [placed([pair], width=[12.0]), *cut(streets, 3), streets.iloc[:0]]
    parts.insert(1, placed([LineString([(0, 0), (600, 600)])], tunnel=["yes"]))
    given = {
        "boundary": placed([box(-50, -50, 560, 700)]),
        "exclude": placed([box(200, 90, 420, 130)], resource=["water"]),
        "zones": placed([box(0, 0, 200, 200)], style=["recursive"]),
        "preset": "suburb",
    }
    with pytest.warns(allot.AllotWarning, match="a zone line runs through block"):
        files = allot.dask.subdivide(parts, tmp_path, **given)
    with pytest.warns(allot.AllotWarning, match="a zone line runs through block"):
        whole = allot.subdivide(pandas.concat(parts), **given)
    assert_same_parcels(files, whole)


def test_files_as_partitions_and_an_earlier_result(tmp_path, program):
    parts = [program.file(placed([box(x, 0, x + 60, 40)], block_id=[7])) for x in (0, 100)]
    folder = tmp_path / "out"
    files = allot.dask.subdivide(parts, folder, lots=2)
    stride = allot.dask.ID_STRIDE
    assert list(read(files, "parcels")["parcel_id"]) == [1, 2, stride + 1, stride + 2]
    assert list(read(files, "blocks")["input_block_id"]) == [7, 7]

    (folder / "notes.txt").touch()
    with pytest.raises(allot.DataError, match="overwrite"):
        allot.dask.subdivide(parts, folder)
    with pytest.raises(allot.OptionError, match="style"):
        allot.dask.subdivide(parts, folder, overwrite=True, style="wrong")
    assert len(read(files, "parcels")) == 4
    allot.dask.subdivide(parts[:1], folder, overwrite=True, suffix=".fgb")
    assert sorted(path.name for path in folder.iterdir()) == ["notes.txt", "part-00000.fgb"]


def test_a_dask_frame(tmp_path, town):
    files = allot.dask.subdivide(dask.dataframe.from_pandas(town, npartitions=2), tmp_path)
    assert_same_parcels(files, allot.subdivide(town))


def test_mistakes(tmp_path, town):
    with pytest.raises(TypeError, match="list"):
        allot.dask.subdivide(town, tmp_path)
    with pytest.raises(allot.DataError, match="different coordinate systems"):
        allot.dask.subdivide([town, town.to_crs(4326)], tmp_path)
    with pytest.raises(allot.GeometryError, match="enclose no land"):
        allot.dask.subdivide([town.iloc[1:2], town.iloc[2:3]], tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    # Even with no dashboard each has an HTTP port, which LocalCluster opens on every interface.
    local = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    own = {"nthreads": 1, "local_directory": str(tmp_path_factory.mktemp("workers"))}
    with SpecCluster(
        scheduler={"cls": Scheduler, "options": {**local, "port": 0}},
        workers={name: {"cls": Nanny, "options": {**local, **own}} for name in ("a", "b")},
        silence_logs=logging.ERROR,
    ) as workers:
        yield workers


def test_zones_that_miss_are_news_only_if_they_miss_every_file(cluster, tmp_path):
    parts = [placed([box(x, 0, x + 60, 40)]) for x in (0, 100)]
    near, far = (placed([box(x, 0, x + 60, 40)], lots=[2]) for x in (0, 900))
    with Client(cluster) as client, dask.config.set(scheduler=client):
        assert allot.dask.subdivide(parts, tmp_path / "near", zones=near)[0].parcels == 2
        with pytest.warns(allot.AllotWarning) as caught:
            allot.dask.subdivide(parts, tmp_path / "far", zones=far)
        assert [note.code for note in caught.pop(allot.AllotWarning).message.notes] == [
            "not_covered"
        ]
        # Unlike a partition with no streets, a layer of them with none is a fault.
        tunnel = placed([LineString([(0, -5), (160, -5)])], tunnel=["yes"])
        with pytest.raises(allot.DataError) as refusal:
            allot.dask.subdivide(parts, tmp_path / "tunnel", streets=tunnel)
        assert refusal.value.code == "no_streets"


def test_two_workers_and_one_killed_midway(cluster, tmp_path):
    victim = tmp_path / "victim"

    class DieOnce(WorkerPlugin):
        """The first worker to finish a file kills itself before it can say so."""

        def transition(self, key, start, finish, **_):
            if str(key).startswith("_divide") and start == "executing":
                try:
                    with victim.open("x") as file:
                        file.write(str(os.getpid()))
                except FileExistsError:
                    return
                os.kill(os.getpid(), signal.SIGKILL)

    streets = crooked_grid(12, seed=2).to_crs(4326)
    whole = allot.subdivide(streets, area_max=1500)
    with Client(cluster) as client, dask.config.set(scheduler=client):
        client.wait_for_workers(2)
        workers = set(client.run(os.getpid).values())
        assert len(workers) == 2 and os.getpid() not in workers
        connections = getattr(psutil.Process, "net_connections", None) or psutil.Process.connections
        sockets = [s for pid in (os.getpid(), *workers) for s in connections(psutil.Process(pid))]
        assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}
        parts = [dask.delayed(part) for part in cut(streets, 5)]
        assert_same_parcels(allot.dask.subdivide(parts, tmp_path / "calm", area_max=1500), whole)

        (getattr(client, "register_plugin", None) or client.register_worker_plugin)(DieOnce())
        files = allot.dask.subdivide(parts, tmp_path / "rough", area_max=1500)
    assert int(victim.read_text()) in workers
    assert_same_parcels(files, whole)
    assert sorted((tmp_path / "rough").iterdir()) == [file.path for file in files]
