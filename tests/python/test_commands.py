import os
import pickle
from subprocess import DEVNULL, PIPE

import grass.script as gs
import pytest
from grass.exceptions import CalledModuleError, ScriptError


def test_keywords_become_words():
    words = gs.make_command(
        "r.x", "ab", overwrite=True, quiet=True, at=[(1, 2), (3, 4.5)], no=None, lambda_=1, b=b"x"
    )
    assert words == ["r.x", "--o", "--q", "-ab", "at=1,2,3,4.5", "lambda=1", "b=x"]
    with pytest.raises(ScriptError):
        gs.make_command("r.x", flags="-a")


def test_text_never_meets_a_shell():
    title = "$(echo no); `x` 'ü' > *"
    assert gs.run_command("g.gisenv", set=f"NOTE={title}") is None
    assert gs.read_command("g.gisenv", get="NOTE").strip() == title


def test_output_is_read_piped_and_parsed():
    assert gs.read_command("r.info", map="rows", flags="r") == "min=2\nmax=6\n"
    assert gs.read_command("r.info", map="rows", flags="r", encoding=None) == b"min=2\nmax=6\n"
    assert gs.pipe_command("r.info", map="rows", flags="r").communicate()[0] == b"min=2\nmax=6\n"
    assert gs.parse_command("r.info", map="rows", flags="r") == {"min": "2", "max": "6"}
    assert gs.parse_command("g.region", flags="p", delimiter=":").rows == "3"
    numbers = (gs.parse_key_val, {"val_type": int})
    assert gs.parse_command("r.info", map="rows", flags="r", parse=numbers).max == 6


def test_one_command_feeds_another():
    source = gs.pipe_command("r.out.ascii", input="rows")
    sink = gs.feed_command("r.in.ascii", input="-", output="piped")
    sink.communicate(source.communicate()[0])
    assert (sink.returncode, gs.raster_info("piped").max) == (0, 6)


def test_each_way_to_fail():
    missing = {"map": "nothing", "stderr": DEVNULL}
    with pytest.raises(CalledModuleError, match="map=nothing") as caught:
        gs.run_command("r.info", **missing)
    assert caught.value.returncode == 1
    assert gs.run_command("r.info", errors="status", **missing) == 1
    assert gs.read_command("r.info", errors="ignore", **missing) == ""
    for way in ("exit", "fatal"):
        with pytest.raises(SystemExit):
            gs.run_command("r.info", errors=way, **missing)
    with pytest.raises(FileNotFoundError, match=r"r\.no\.such"):
        gs.run_command("r.no.such")


def test_a_command_takes_the_place_of_the_script(python):
    code = "import grass.script as gs; gs.exec_command('r.info', map='rows', flags='r'); print(1)"
    assert python(code).stdout == "min=2\nmax=6\n"


def test_messages_follow_the_verbosity(python):
    code = """import grass.script as gs
gs.verbose("detail"); gs.message(_("plain")); gs.info("news"); gs.warning("care"); gs.debug("bug")
gs.fatal("end")"""
    for level, shown in [("0", []), ("2", ["plain", "news"])]:
        done = python(code, env={**os.environ, "GRASS_VERBOSE": level}, status=1)
        assert done.stderr.splitlines() == [*shown, "WARNING: care", "ERROR: end"]


def test_fatal_can_raise():
    assert gs.set_raise_on_error(True) is False
    try:
        with pytest.raises(ScriptError, match="why"):
            gs.fatal("why")
    finally:
        gs.set_raise_on_error(False)


HEADER = """# %module
# % description: Tries the parser
# %end
# %option G_OPT_R_INPUT
# %end
# %option
# % key: note
# % answer: none
# %end
# %flag
# % key: a
# %end
import grass.script as gs
options, flags = gs.parser()
print(options, flags, gs.verbosity())
"""


def test_a_script_reads_its_own_arguments(python):
    done = python(HEADER, "input=rows", "-a", "note=a = 'b'", "--verbose")
    assert done.stdout == """{'input': 'rows', 'note': "a = 'b'"} {'a': True} 3\n"""
    assert "input" in python(HEADER, "-a", status=1).stderr
    assert "<task name=" in python(HEADER, "--interface-description").stdout


@pytest.mark.ours
def test_json_and_csv_are_parsed_by_their_format():
    assert gs.parse_command("r.univar", map="rows", format="json")["mean"] == 4
    assert gs.parse_command("v.db.select", map="wells", format="csv")[0]["name"] == "Zoë's"


@pytest.mark.ours
def test_an_error_keeps_its_cause_between_processes():
    with pytest.raises(CalledModuleError) as caught:
        gs.run_command("r.info", map="nothing", stderr=PIPE)
    assert "ERROR" in str(pickle.loads(pickle.dumps(caught.value)))
    with pytest.raises(ValueError, match="errors="):
        gs.run_command("g.version", errors="quietly")


@pytest.mark.ours
@pytest.mark.parametrize(
    ("code", "kind"),
    [
        ("import grass.temporal", ImportError),
        ("from grass import temporal", ImportError),
        ("from grass.pygrass.raster import RasterRow", ImportError),
        ("from grass.jupyter import InteractiveMap", ImportError),
        ("from grass.script.utils import diff_files", ImportError),
        ("gs.diff_files", AttributeError),
    ],
)
def test_what_is_lacking_says_whose_it_is(code, kind):
    with pytest.raises(kind, match=r"not in Sward's.*GRASS's own package"):
        exec(code)


@pytest.mark.ours
def test_importing_loads_nothing_heavy(python):
    loaded = python("import sys, grass.script; print(*sys.modules)").stdout.split()
    assert not {"numpy", "json", "xml", "tempfile", "random", "uuid"} & set(loaded)
