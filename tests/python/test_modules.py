import copy
from subprocess import PIPE

import grass.script as gs
import pytest
from grass.exceptions import CalledModuleError, GrassError, ParameterError
from grass.pygrass.modules import Module, MultiModule, ParallelModuleQueue
from grass.pygrass.modules.shortcuts import raster as r


def test_a_module_runs_at_once():
    module = Module("r.info", "rows", flags="r", stdout_=PIPE)
    assert module.outputs.stdout == module.outputs["stdout"].value == "min=2\nmax=6\n"
    assert module.returncode == 0
    r.reclass(input="rows", output="classes", rules="-", stdin_="2 thru 4 = 9\n")
    assert gs.raster_info("classes").max == 9


def test_a_module_is_set_up_and_run_later():
    module = r.slope_aspect(elevation="rows", zscale=2, flags="a", run_=False)
    module.outputs.slope = "slope"
    module.flags.quiet = True
    assert (module.inputs.zscale, module.inputs["elevation"].value) == (2.0, "rows")
    assert {"elevation=rows", "zscale=2", "slope=slope", "-a", "--q"} < set(module.make_cmd())
    assert module.get_python().startswith("r.slope_aspect(elevation='rows', slope='slope'")
    assert module.returncode is None
    assert module.run().returncode == 0


def test_mistakes_are_caught_before_running():
    module = Module("r.slope.aspect")
    for kind, options in [
        (ParameterError, {"slope": "s"}),
        (ParameterError, {"elevatoin": "rows"}),
        (ValueError, {"format": "radians"}),
        (ValueError, {"zscale": "high"}),
        (TypeError, {"elevation": ["a", "b"]}),
    ]:
        with pytest.raises(kind):
            module(**options)
    with pytest.raises(ValueError, match="100"):
        r.univar(map="rows", percentile=200)
    with pytest.raises(GrassError):
        Module("r.no.such")
    with pytest.raises(CalledModuleError, match="ERROR"):
        r.info(map="nothing", stderr_=PIPE)


def test_a_queue_runs_copies_side_by_side():
    template, queue = Module("r.mapcalc", run_=False), ParallelModuleQueue(nprocs=2)
    for number in range(3):
        queue.put(copy.deepcopy(template)(expression=f"job{number} = {number}"))
    assert queue.get_num_run_procs() == 1
    queue.wait()
    assert [it.returncode for it in queue.get_finished_modules()] == [0, 0, 0]
    assert len(gs.list_strings("raster", pattern="job*")) == 3


def test_a_chain_has_its_own_region():
    chain = [Module("g.region", res=0.5, run_=False), Module("r.mapcalc", "fine = 1", run_=False)]
    queue = ParallelModuleQueue(nprocs=2)
    queue.put(MultiModule(chain, sync=False, set_temp_region=True))
    queue.wait()
    assert [it.returncode for it in queue.get_finished_modules()] == [0, 0]
    assert (gs.raster_info("fine").rows, gs.region().rows) == ("6", 3)


@pytest.mark.ours
def test_a_failed_job_is_raised_after_the_others_have_ended():
    queue = ParallelModuleQueue(nprocs=3)
    queue.put(MultiModule([r.info(map="nothing", run_=False)]))
    queue.put(r.mapcalc("survivor = 1", run_=False))
    with pytest.raises(CalledModuleError):
        queue.wait()
    assert [it.returncode for it in queue.get_finished_modules()] == [0]
