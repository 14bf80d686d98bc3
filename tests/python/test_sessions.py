"""Scripts that open a session of their own."""

import subprocess

import pytest

START = """
import os, subprocess, sys
import grass.script as gs
import grass.script.setup
from grass.exceptions import ScriptError
def is_free(path):
    words = [sys.argv[1], path, "--exec", "g.version"]
    return subprocess.run(words, capture_output=True).returncode == 0
"""


@pytest.fixture
def alone(python, outside, launcher, tmp_path):
    subprocess.run([launcher, "-c", "XY", "-e", tmp_path / "site"], env=outside, check=True)
    return lambda code, **more: python(START + code, launcher, env=outside, **more)


def test_a_session_is_opened_and_finished(alone):
    alone("""
with gs.setup.init(os.getcwd(), "site", "PERMANENT") as session:
    gs.mapcalc("a = 7")
    gs.create_location(os.getcwd(), "globe", epsg=4326, desc="All of it")
assert not session.active and "GISRC" not in os.environ
session = gs.setup.init("globe/PERMANENT")
assert gs.locn_is_latlong() and open("globe/PERMANENT/MYNAME").read() == "All of it\\n"
session.finish()
assert os.path.exists("site/PERMANENT/cellhd/a")
""")


@pytest.mark.ours
def test_the_mapset_is_held_until_the_session_ends(alone):
    alone("""
before = dict(os.environ)
first = gs.setup.init("site")
again = gs.setup.init("site")
gs.use_temp_region()
assert not first.active and not is_free("site")
again.finish()
assert dict(os.environ) == before and is_free("site")
assert not os.listdir("site/PERMANENT/windows")
""")


@pytest.mark.ours
def test_a_killed_script_frees_its_mapset(alone):
    alone("gs.setup.init('site'); os.kill(os.getpid(), 9)", status=-9)
    alone("assert any(is_free('site') for attempt in range(10))")


@pytest.mark.ours
def test_workers_and_ctrl_c_leave_the_session_open(alone):
    alone("""
import multiprocessing, signal
os.setpgid(0, 0)
gs.setup.init("site")
signal.signal(signal.SIGINT, lambda *_: None)
os.killpg(0, signal.SIGINT)
with multiprocessing.get_context("fork").Pool(2) as pool:
    pool.map(gs.mapcalc, ["a = 1", "b = 2"])
    assert len(gs.list_strings("raster")) == 2
    gs.setup.finish()
    assert is_free("site")
""")


@pytest.mark.ours
def test_two_sessions_have_their_own_environments(alone):
    alone("""
from grass.tools import Tools
gs.create_project("far/utm", proj4="+proj=utm +zone=13 +datum=WGS84")
with gs.setup.init("site", env=os.environ.copy()) as one:
    with gs.setup.init("far/utm", env=os.environ.copy()) as two:
        assert [gs.region(env=it.env).zone for it in (one, two)] == [0, 13]
        assert Tools(session=two).g_gisenv(get="LOCATION_NAME").text == "utm"
assert "GISRC" not in os.environ and os.listdir("far") == ["utm"]
""")


@pytest.mark.ours
def test_names_that_a_shell_would_expand_come_back_as_they_are(alone):
    alone("""
folder, title = os.path.abspath("my $maps"), "`a` $b"
gs.create_project(folder, "site")
gs.setup.init(folder, "site")
gs.mapcalc("a = 1")
gs.run_command("r.support", map="a", title=title)
assert gs.gisenv().GISDBASE == folder and os.path.isfile(gs.find_file("a")["file"])
info = gs.raster_info("a")
assert (info.database, info.title) == (folder, f'"{title}"')
""")


@pytest.mark.ours
def test_a_notebook_switches_mapsets_and_hears_of_trouble(alone):
    done = alone(
        """
import grass.jupyter as gj
subprocess.run([sys.argv[1], "-c", "-e", "site/work"], check=True)
session = gj.init("site")
session.switch_mapset("work")
assert gs.gisenv().MAPSET == "work" and is_free("site")
gs.run_command("g.message", flags="w", message="Mind the gap")
gs.mapcalc("a = nothing")
""",
        status=1,
    )
    assert "WARNING: Mind the gap" in done.stderr
    assert "ScriptError: r.mapcalc failed on: a = nothing\nERROR:" in done.stderr


@pytest.mark.ours
def test_a_script_joins_the_session_that_started_it(python):
    python("""
import grass.script as gs
place = gs.gisenv()
with gs.setup.init(place.GISDBASE, place.LOCATION_NAME):
    pass
assert gs.find_file("rows")["name"]
""")


@pytest.mark.ours
def test_mistakes_are_named_and_cost_nothing(alone):
    done = alone("""
held = gs.setup.init("site", env=os.environ.copy())
os.mkdir("papers")
for mistake in [
    lambda: gs.run_command("g.region", flags="p"),
    lambda: gs.setup.init("nowhere"),
    lambda: gs.create_project("site"),
    lambda: gs.create_project("papers", overwrite=True),
    lambda: gs.create_project("site", epsg=1, overwrite=True),
]:
    try:
        mistake()
    except (OSError, ValueError, ScriptError) as error:
        print(error)
assert gs.gisenv(held.env).LOCATION_NAME == "site"
subprocess.run([sys.executable, "-c", "import grass.script as gs; gs.setup.init('site')"])
""")
    hints = ["setup.init", "no mapset", "overwrite=True", "not a project", "EPSG:1"]
    lines = done.stdout.splitlines()
    assert len(lines) == len(hints) and all(map(str.__contains__, lines, hints)), lines
    assert "ScriptError" in done.stderr and "in use" in done.stderr


@pytest.mark.ours
def test_the_launcher_gives_its_configuration(launcher):
    def config(*keys):
        return subprocess.run([launcher, "--config", *keys], capture_output=True, text=True)

    root, package, version = config("path", "python_path", "version").stdout.splitlines()
    assert (f"{root}/bin/sward", package, version) == (launcher, f"{root}/python", "8.2.1")
    wrong = config("path", "colour")
    assert (wrong.returncode, wrong.stdout) == (1, "")
    assert '"colour"' in wrong.stderr and "python_path" in wrong.stderr
