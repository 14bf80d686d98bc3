"""These tests run inside a session, with Sward's package or GRASS's: see .ci/checks/python.sh."""

import os
import subprocess
import sys
from pathlib import Path

import grass.script as gs
import pytest

ROOT = Path(__file__).resolve().parents[2]
PACKAGE_FOLDER = Path(gs.__file__).resolve().parents[2]
IS_OURS = PACKAGE_FOLDER == ROOT / "python"


def pytest_configure(config):
    config.addinivalue_line("markers", "ours: needs what GRASS 8.2.1's package lacks or gets wrong")


def pytest_report_header():
    return f"grass package: {PACKAGE_FOLDER}"


def pytest_runtest_setup(item):
    if item.get_closest_marker("ours") and not IS_OURS:
        pytest.skip("not in GRASS 8.2.1")


@pytest.fixture(scope="session", autouse=True)
def maps():
    """On 3 rows, 4 columns and 2 depths: `rows`, `gaps`, `volume` and the points `wells`."""
    os.environ.update(GRASS_OVERWRITE="1", GRASS_VERBOSE="0")
    gs.run_command("g.region", n=3, s=0, e=4, w=0, res=1, t=2, b=0, res3=1)
    gs.mapcalc("rows = row() * 2\ngaps = if(col() == 1, null(), 1.5)")
    gs.mapcalc3d("volume = if(col() == 4, null(), depth() * 10 + row())")
    gs.write_command(
        "v.in.ascii",
        input="-",
        output="wells",
        columns="x double precision, y double precision, name varchar(9)",
        stdin="1.5|0.5|Zoë's\n2.5|2.5|\n",
    )


@pytest.fixture
def launcher():
    """The program whose `--config python_path` gives the package under test."""
    return str(ROOT / "bin" / "sward") if IS_OURS else "grass"


@pytest.fixture
def outside(tmp_path):
    """The environment of a process that no session started."""
    home = os.environ["GISBASE"]
    path = [it for it in os.get_exec_path() if not it.startswith(home)]
    kept = ("HOME", "DENO_DIR", "LANG", "SWARD_GRASS", "PYTHONDONTWRITEBYTECODE")
    env = {name: os.environ[name] for name in kept if name in os.environ}
    return {**env, "PATH": os.pathsep.join(path), "TMPDIR": str(tmp_path)}


@pytest.fixture
def python(tmp_path):
    """Runs a script in the session, or in `env`."""

    def run(code, *args, env=None, status=0):
        script = tmp_path / "script.py"
        script.write_text(code)
        if env is not None:
            env = {**env, "PYTHONPATH": str(PACKAGE_FOLDER)}
        words = [sys.executable, script, *args]
        done = subprocess.run(
            words, env=env, cwd=tmp_path, text=True, capture_output=True, timeout=60
        )
        assert done.returncode == status, done.stderr
        return done

    return run
