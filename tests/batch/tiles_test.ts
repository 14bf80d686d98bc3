import assert from "node:assert/strict";
import { scratch } from "../support/scratch.ts";
import { assertSameInTiles, batch, shapes } from "./support.ts";

/** 17 x 23 x 3 cells, so that no count of tiles divides it. */
const GROUND = `
g.region n=17 s=0 w=0 e=23 t=3 b=0 res=1 res3=1
r.mapcalc "dem = if(row() == 6 && col() == 12, null(), 9 * sin(x() * 31) * cos(y() * 17) + x())"
r3.mapcalc "body = if(col() == 8 && depth() == 2, null(), sin(x() * 40) + y() * z())"
`;

Deno.test("tiles give the cells, labels and colours of an untiled run, under a mask too", async () => {
  using gis = await scratch(GROUND);
  await gis.writeVector("shapes", shapes());
  await gis.exec('r.mapcalc "MASK = if((x() - 9)^2 + (y() - 8)^2 < 9, null(), 1)"');
  const script = `
    v.to.rast shapes output=cats use=cat label_column=name rgb_column=rgb
    v.to.rast shapes output=depths attribute_column=depth label_column=name
    v.to.rast -d shapes output=dense use=dir type=line
    r.mapcalc "near = dem[-1,1] - dem[1,0]"
    r.mapcalc "far = near[0,-1] + cats[1,1]; class = int(dem / 4)"
    r.slope.aspect dem slope=slope aspect=aspect pcurvature=bend
    r.slope.aspect -n dem slope=percent aspect=azimuth format=percent
    r.colors -e near color=grey
    r.colors far rules=- <<END
0% red
40% blue
100% white
END
    echo "1:low" | r.category class separator=: rules=-
    echo "1 thru 3 = 1 some" | r.reclass class output=some rules=-
    r3.mapcalc "solid = body[1,-1,0] + body[0,2,-1]"`;
  const outputs = "cats depths dense near far class slope aspect bend percent azimuth some solid";
  const messages = await assertSameInTiles(gis, script, {
    tiles: "3x2",
    overlap: 2,
    outputs: outputs.split(" "),
  });
  assert.doesNotMatch(messages, /WARNING/);
});

Deno.test("tiles as wide as the region join from their stored rows, with the right range and sums", async () => {
  using gis = await scratch(GROUND);
  const script = `
    r.mapcalc "real = dem[1,0] - dem[-1,0]"
    r.mapcalc "whole = if(y() > 11, null(), if(isnull(dem[1,0]), -70000, int(y())))"`;
  const sums = () => Deno.readFileSync(`${gis.path}/cell_misc/whole/stats`);
  await batch(gis, script, { tiles: "1x1", outputs: ["whole"] });
  const single = sums();
  await gis.exec("g.undo");
  await assertSameInTiles(gis, script, { tiles: "3x1", overlap: 1, outputs: ["real", "whole"] });
  assert.deepEqual(single, sums());
});

Deno.test("tiles past 180 degrees join, and a map on its input's grid keeps that grid", async () => {
  using gis = await scratch(
    `g.region n=50 s=10 w=100 e=260 rows=63 cols=90
    r.mapcalc "dem = 90000 * sin(x() * 9) * cos(y() * 13)"
    g.region n=47 s=12.1 w=121 e=257 rows=17 cols=23 t=2 b=0 res3=8 tbres=1`,
    { latLong: true },
  );
  const script = `
    r.slope.aspect dem slope=slope
    r.mapcalc "step = dem * area() + x()"
    r.mapcalc "shifted = step[0,1]"`;
  await assertSameInTiles(gis, script, { tiles: "1x3", overlap: 1, outputs: ["slope", "shifted"] });
});

Deno.test("2D and 3D grids of different cell sizes are cut on the borders that they share", async () => {
  using gis = await scratch(`g.region n=18 s=0 w=0 e=30 t=4 b=0 res=2 res3=3 tbres=2
    r3.mapcalc "body = x() + y() * z()"; r3.mapcalc "RASTER3D_MASK = if(x() < 20, 1, null())"`);
  const script = `
    r3.mapcalc "solid = body[1,1,0]"
    r.mapcalc "flat = x() * y()"
    r3.to.rast -m body output=slice`;
  await gis.refuses(
    `echo '${script}' | g.batch input=- tiles=4x1 outputs=solid`,
    /9 rows in 2D and 6 in 3D, so it cannot be cut into 4 rows of tiles on borders that both share/,
  );
  const outputs = ["solid", "flat", "slice_00002"];
  await assertSameInTiles(gis, script, { tiles: "2x2", overlap: 1, outputs });
});

Deno.test("too little overlap is warned of, and shows as nulls at the seam", async () => {
  using gis = await scratch("g.region n=1 s=0 w=0 e=5 res=1");
  await batch(gis, 'r.mapcalc "a = int(x())"\nr.mapcalc "b = a[0,1]"', {
    tiles: "1x2",
    outputs: ["b"],
  });
  assert.match(gis.messages(), /job\.gis:2: This needs an overlap of 1 cell, and it is 0/);
  assert.deepEqual(await gis.rows("b"), [[1, null, 3, 4, null]]);
});

Deno.test("commands that depend on the whole region are named before anything runs", async () => {
  using gis = await scratch(GROUND);
  const script = `F=nrows
    r.mapcalc "a = row() + rand(0, 9) + x()"
    echo "b = $F() + a[2,0]" | r.mapcalc
    r.univar a
    r.out.ascii a output=a.txt
    g.region res=2
    g.region -p
    r.slope.aspect b slope=c`;
  gis.messages();
  await batch(gis, script, { tiles: "2x2", overlap: 2, outputs: ["c"], flags: "n" });
  assert.deepEqual(gis.messages().match(/(?<=^WARNING: job\.gis:)\d+: \S+ \w+/gm), [
    "2: row() counts",
    "2: rand() starts",
    "3: nrows() counts",
    "4: r.univar sees",
    "5: r.out.ascii writes",
    "6: g.region changes",
    "8: This needs",
  ]);
});

Deno.test("tiles whose cells do not line up are refused, and nothing is made", async () => {
  using gis = await scratch("g.region n=4 s=0 w=0 e=7 res=1");
  await assert.rejects(
    batch(gis, 'g.region cols=2\nr.mapcalc "a = x()"', { tiles: "1x2", outputs: ["a"] }),
    /In tile 1,\d, raster map "a" has cells that do not line up/,
  );
  assert.equal(await gis.read("g.list raster mapset=."), "");
});
