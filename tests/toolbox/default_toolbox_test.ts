import assert from "node:assert/strict";
import { listFolder } from "../../src/base/files.ts";
import { ROOT, sward } from "../support/scratch.ts";
import { box, polygon } from "../support/vectors.ts";
import { farm, writeFiles } from "./fixtures.ts";

Deno.test("the default toolbox passes its own check, with not even a note", async () => {
  const { code, stdout, stderr } = await sward(["toolbox", "check"]);
  assert.deepEqual([code, stdout], [0, ""], stderr);
});

const USES = `
  g.region.print
  g.region.vector lots res=1
  g.region.resolution res=1
  g.region.raster dem
  r.mapcalc "half = dem / 2"
  r.reclass dem rules=rules.txt output=classes
  r.patch half,dem output=patched
  r.null.set patched setnull=1
  r.null.fill patched
  r.colors.table dem
  r.slope.aspect.slope dem slope=slope
  r.slope.aspect.aspect dem aspect=aspect
  r.info dem
  r.univar dem
  r.univar.zones dem zones=classes
  r.stats.area classes
  r.what.points dem points=wells
  r.regression.line mapx=dem mapy=half
  r.mask.raster classes maskcats=1
  r.mask.remove
  r.mask.vector lots
  r.mask.remove
  v.info lots
  v.extract.list wells cats=1,3 output=chosen
  v.extract.where lots where=yield=9 output=rye
  v.kernel wells radius=1 output=density
  v.overlay.and path binput=rye output=both
  v.overlay.or lots binput=plot output=either
  v.overlay.not lots binput=plot output=rest
  v.overlay.xor lots binput=plot output=one
  v.db.addcolumn wells columns="lot integer,height double,gap double,spare text"
  v.db.dropcolumn wells columns=spare
  v.db.update.expression wells column=depth query_column="depth * 2"
  v.what.rast wells raster=dem column=height
  v.what.vect.cat wells column=lot query_map=lots
  v.distance.nearest wells to=path column=gap
  v.to.db.area lots columns=size
  v.to.db.length path columns=length
  v.db.select wells
  v.db.select.csv wells file=wells.csv
  v.to.rast.attr lots attribute_column=yield output=yields
  v.to.rast.cat wells output=spots
  v.to.rast.constant path value=3 output=trail
  r.to.vect.point spots output=spots
  r.to.vect.line trail output=trail
  r.to.vect.area yields output=yields
  r.to.rast3 dem output=stack
  r3.to.rast stack output=slice
  r3.cross.rast stack elevation=half output=cut
  r3.mapcalc "twice = 2 * stack"
  r3.univar twice
  r.out.vtk dem elevation=dem output=dem.vtk
  r3.out.vtk stack output=stack.vtk
  v.out.vtk lots output=lots.vtk
  r.out.png dem output=dem.png
  r.out.ascii dem output=dem.asc
  r.in.ascii dem.asc output=again
  r.in.xyz points.txt output=binned
  v.in.ascii.points points.txt output=points
  r3.in.ascii volume.txt output=volume
  r.out.gdal.gtiff dem output=dem.tif
  r.import dem.tif output=tiff
  v.out.ogr.gpkg lots output=lots.gpkg
  v.out.ogr.shape lots output=lots.shp
  v.import lots.shp output=shapes
  g.copy.raster dem,copy
  g.copy.vector lots,copy
  g.rename.raster copy,renamed
  g.rename.vector copy,renamed
  g.remove.raster renamed
  g.remove.vector renamed
  g.undo
  g.list.all`.trim().split(/\n */);

Deno.test("every default tool but the one for servers does its job with only its shown options", async () => {
  using gis = await farm();
  await gis.writeVector("plot", polygon(box(1, 0.5, 3, 1.5), [2, 1], { attributes: { n: 1 } }));
  writeFiles(gis.folder, {
    "rules.txt": "1 2 = 1\n3 4 = 2\n",
    "points.txt": "0.5,0.5,4\n1.5,0.5,6\n",
    "volume.txt":
      "north: 1\nsouth: 0\neast: 1\nwest: 0\ntop: 1\nbottom: 0\nrows: 1\ncols: 1\nlevels: 1\n5\n",
  });
  await gis.exec("g.region res3=1 t=1 b=0");
  for (const use of USES) {
    await gis.exec(`toolbox run ${use}`).catch((error) => assert.fail(`${use}: ${error.message}`));
  }
  assert.equal(
    Deno.readTextFileSync(gis.file("wells.csv")).replaceAll('"', ""),
    "cat,depth,owner,lot,height,gap\n1,1,at 0.5,1,1,1\n2,3,at 1.5,1,2,1\n3,7,at 3.5,2,4,1\n",
  );
  assert.deepEqual(await gis.rows("tiff"), [[1, 2, 3, 4], [1, 2, 3, 4]]);
  const used = new Set(USES.map((use) => `${use.split(" ")[0]}.qgm`));
  const unused = listFolder(`${ROOT}/toolbox`).filter((it) => it.endsWith(".qgm") && !used.has(it));
  assert.deepEqual(unused, ["r.in.wms.qgm"]);
});
