from io import StringIO

import grass.script as gs
import numpy as np
import pytest
from grass.exceptions import CalledModuleError, ParameterError

pytestmark = pytest.mark.ours


@pytest.fixture
def Tools():
    from grass.tools import Tools

    return Tools


def test_results_are_read_in_each_form(Tools):
    with Tools() as tools:
        assert tools.r_univar(map="rows", format="json")["mean"] == 4
        result = tools.run("r.info", map="rows", flags="r")
        assert (result.keyval, result.text) == ({"min": 2, "max": 6}, "min=2\nmax=6")
        assert tools.call_cmd(["g.list", "vector"]).space_items == ["wells"]
        assert tools.r_reclass(input="rows", output="one", rules=StringIO("* = 1")) is None
    with pytest.raises(ValueError, match='format="json"'):
        result["min"]


def test_settings_hold_for_every_call(Tools):
    with pytest.raises(CalledModuleError, match="exists"):
        Tools(overwrite=False).r_mapcalc(expression="rows = 1")
    assert Tools(errors="status").r_info(map="nothing") == 1
    assert Tools(consistent_return_value=True).g_region(flags="u").returncode == 0


def test_arrays_stand_for_rasters_and_leave_none_behind(Tools):
    ramp = np.tile(np.arange(4), (3, 1))
    slope, aspect = Tools().r_slope_aspect(elevation=ramp, slope=np.array, aspect=np.array)
    assert (slope[1, 1], aspect[1, 1]) == (45, 180)
    assert gs.list_strings("raster", pattern="tmp*") == []


def test_mistakes_are_named(Tools):
    with pytest.raises(AttributeError, match="Did you mean r_univar"):
        Tools().r_univer(map="rows")
    with pytest.raises(ParameterError, match="pack files"):
        Tools().r_slope_aspect(elevation="rows", slope="slope.grass_raster")
