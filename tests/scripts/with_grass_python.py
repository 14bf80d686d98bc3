"""An ordinary GRASS script. It must print the same under GRASS and under Sward."""

import grass.script as gs
from grass.exceptions import CalledModuleError
from grass.pygrass.modules import Module, ParallelModuleQueue
from grass.pygrass.modules.shortcuts import general as g, raster as r
from grass.script import raster3d

gs.run_command("g.region", n=4, s=0, w=0, e=5, res=1, res3=1, b=0, t=2, tbres=1)
gs.mapcalc("$out = row() * 10 + col()", out="ramp")
print(gs.region()["cells"], gs.raster_info("ramp")["max"], gs.gisenv()["MAPSET"])
print(gs.parse_command("r.univar", map="ramp", flags="g")["mean"], gs.version()["version"])
print(gs.raster_what("ramp", [[0.5, 0.5]])[0]["ramp"]["value"])
print(gs.find_file("ramp")["fullname"], repr(gs.find_file("absent")["name"]))

gs.use_temp_region()
gs.run_command("g.region", res=0.5)
print(gs.region()["cells"])
gs.del_temp_region()
print(gs.region()["cells"])
print(gs.read_command("r.stats", "cn", input="ramp", env={**gs.os.environ, "GRASS_REGION": gs.region_env(n=1)}))

points = "0.5|0.5|north's\n1.5|2.5|b"
gs.write_command("v.in.ascii", input="-", output="wells", stdin=points, columns="x double, y double, name text")
gs.run_command("v.db.addcolumn", map="wells", columns="height integer")
gs.run_command("v.what.rast", map="wells", raster="ramp", column="height")
print(gs.vector_db_select("wells", columns="name,height")["values"], gs.vector_info_topo("wells")["points"])
print(list(gs.vector_columns("wells")), gs.vector_db("wells")[1]["table"], gs.db_describe("wells")["nrows"])

raster3d.mapcalc3d("cube = depth()")
print(raster3d.raster3d_info("cube")["max"])
try:
    gs.run_command("r.info", map="absent", stderr=gs.subprocess.DEVNULL)
except CalledModuleError as error:
    print("failed with", error.returncode)

r.mapcalc(expression="twice = ramp * 2")
print(Module("r.univar", map="twice", flags="g", stdout_=gs.PIPE).outputs.stdout.split()[0])
queue = ParallelModuleQueue(nprocs=3)
for i in range(3):
    queue.put(Module("r.mapcalc", expression=f"part_{i} = ramp + {i}", run_=False))
queue.wait()
g.rename(raster=("part_0", "first"))
g.remove(type="raster", pattern="part_*", flags="f")
print(gs.list_strings("raster"), gs.list_grouped("vector"), gs.mapsets(search_path=True))
