import os

import grass.script as gs
import pytest
from grass.script import core, utils


def test_text_helpers():
    assert gs.parse_key_val("a = 1\nb\n c=x=y \n") == {"a": "1", "b": None, "c": "x=y"}
    assert core.parse_key_val("a:1;b:2", ":", val_type=int, vsep=";").b == 2
    assert [gs.separator(it) for it in ("pipe", "tab", "\\n", ";")] == ["|", "\t", "\n", ";"]
    assert [gs.basename("/a/b.TIF", it) for it in ("tif", "png", None)] == ["b", "b.TIF", "b.TIF"]
    assert gs.decode(gs.encode("é", "latin-1"), "latin-1") == "é"
    assert utils.naturally_sorted(["a10", "A2", "a1"]) == ["a1", "A2", "a10"]
    assert (gs.float_or_dms("1:30:36"), gs.get_num_suffix(3, 100)) == (1.51, "003")


def test_names():
    assert [gs.legal_name(it) for it in ("a.b-c", ".a", "a@b")] == [True, False, False]
    assert gs.legalize_vector_name("1a.b") == "x1a_b"
    assert gs.append_node_pid("a").endswith(f"_{os.getpid()}")
    names = gs.append_uuid("a"), gs.append_random("a", total_length=6), gs.tempname(5)
    assert list(map(len, names)) == [34, 6, 9]


def test_the_session():
    assert gs.gisenv().MAPSET == "PERMANENT"
    assert gs.mapsets() == gs.mapsets(search_path=True) == ["PERMANENT"]
    assert gs.version()["version"] == "8.2.1"
    assert (gs.locn_is_latlong(), gs.overwrite(), gs.verbosity()) == (False, True, 0)
    path = gs.tempfile()
    assert os.path.isfile(path) and os.path.isdir(gs.tempdir())
    gs.try_remove(path)
    gs.try_remove(path)
    assert not os.path.exists(path)


def test_the_region_is_numbers():
    flat = {"n": 3, "s": 0, "w": 0, "e": 4, "nsres": 1, "ewres": 1, "rows": 3, "cols": 4}
    assert gs.region() == {**flat, "cells": 12, "projection": 1, "zone": 33}
    full = gs.region(region3d=True, complete=True)
    assert (repr(full.depths), repr(full.t), full.center_northing) == ("2", "2.0", 1.5)


def test_a_region_in_the_environment_leaves_the_mapsets_alone():
    text = gs.region_env(res=2)
    assert text == (
        "proj: 1;zone: 33;north: 3;south: 0;east: 4;west: 0;cols: 2;rows: 2;"
        "e-w resol: 2;n-s resol: 1.5;"
    )
    assert gs.region(env={**os.environ, "GRASS_REGION": text}).cells == 4
    assert gs.region().cells == 12


def test_a_temporary_region_goes_with_its_script(python):
    code = """import grass.script as gs
gs.use_temp_region(); gs.run_command("g.region", res=0.5); print(gs.region().rows)"""
    assert python(code).stdout == "6\n"
    assert (gs.region().rows, gs.list_strings("region")) == (3, [])


def test_maps_are_listed_and_found():
    assert gs.list_strings("raster", pattern="ga*") == ["gaps@PERMANENT"]
    assert gs.list_pairs("vector") == [("wells", "PERMANENT")]
    assert gs.list_grouped("raster", pattern="zz") == {"PERMANENT": []}
    both = gs.list_grouped(["raster", "vector"], pattern="^(gaps|wells)$", flag="e")
    assert both == {"PERMANENT": {"raster": ["gaps"], "vector": ["wells"]}}
    assert gs.find_file("wells", element="vector")["fullname"] == "wells@PERMANENT"
    assert gs.find_file("nothing") == {"name": "", "mapset": "", "fullname": "", "file": ""}


def test_map_algebra():
    gs.mapcalc("$out = rows * ${factor} + rand(0, 1)", out="tripled", factor=3, seed="auto")
    assert gs.mapcalc_start("empty = tripled + null()").wait() == 0
    info = gs.raster_info("tripled")
    assert (info.max, info.north, info.rows, info.datatype) == (18, 3, "3", "CELL")
    assert gs.raster_info("empty").min is None
    with pytest.raises(SystemExit):
        gs.mapcalc("broken = ")


def test_rasters_are_queried():
    found = gs.raster_what(["gaps", "rows"], [[0.5, 0.5], [1.5, 1.5]])
    values = [(name, it["value"]) for each in found for name, it in each.items()]
    assert values == [("gaps", "No data"), ("rows", "6"), ("gaps", "1.5"), ("rows", "4")]
    info = gs.raster3d_info("volume")
    assert (info.depths, info.top, info.min, info.max) == (2, 2, 11, 23)


def test_a_script_signs_its_map(monkeypatch):
    monkeypatch.setenv("CMDLINE", "my.tool size=3")
    assert gs.raster_history("gaps", overwrite=True)
    assert gs.raster_info("gaps").comments == '"my.tool size=3"'


def test_vectors_are_described():
    info = gs.vector_info("wells")
    assert (info.points, info.north, info.num_dblinks, info.map3d) == (2, 2.5, 1, False)
    link = gs.vector_db("wells")[1]
    assert link == gs.vector_layer_db("wells", 1)
    assert [link[it] for it in ("layer", "name", "table", "key")] == [1, "wells", "wells", "cat"]
    assert gs.vector_columns("wells")["name"] == {"type": "CHARACTER", "index": 3}
    assert gs.vector_columns("wells", getDict=False) == ["cat", "x", "y", "name"]


def test_attributes_are_read():
    assert gs.vector_db_select("wells") == {
        "columns": ["cat", "x", "y", "name"],
        "values": {1: ["1", "1.5", "0.5", "Zoë's"], 2: ["2", "2.5", "2.5", ""]},
    }
    some = gs.vector_db_select("wells", columns="name", where="x < 2")
    assert some == {"columns": ["name"], "values": {1: ["Zoë's"]}}
    assert gs.db_select(sql="select cat, name from wells") == (("1", "Zoë's"), ("2", ""))


def test_tables_are_described():
    facts = gs.db_describe("wells")
    assert (facts["ncols"], facts["nrows"], facts["cols"][3]) == (4, 2, ["name", "CHARACTER", "9"])
    assert (gs.db_table_exist("wells"), gs.db_table_exist("nothing")) == (True, False)
    assert gs.db_connection()["driver"] == "sqlite"
    assert gs.db_table_in_vector("wells") == ["wells@PERMANENT"]


@pytest.mark.ours
def test_a_value_may_hold_the_usual_separator():
    assert gs.db_select(sql="select 'a|b', 1") == (("a|b", "1"),)


@pytest.mark.ours
def test_a_block_has_its_own_region():
    with gs.RegionManager(res=0.5) as outer:
        with gs.RegionManagerEnv(n=1):
            assert gs.region().rows == 2
        outer.set_region(n=2)
        assert gs.region().rows == 4
    assert (gs.region().rows, gs.list_strings("region")) == (3, [])


@pytest.mark.ours
def test_a_block_has_its_own_mask():
    with gs.MaskManager() as manager:
        gs.run_command("r.mask", raster="rows", maskcats=2)
        assert gs.parse_command("r.univar", map="rows", flags="g").n == "4"
    assert gs.parse_command("r.univar", map="rows", flags="g").n == "12"
    assert not gs.find_file(manager.mask_name)["name"]
