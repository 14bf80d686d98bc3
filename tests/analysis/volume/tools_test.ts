import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";

const SMALL = `g.region w=0 e=3 s=0 n=2 b=0 t=2 res=1 res3=1 tbres=1
  r3.mapcalc "v = col() + 10 * row() + 100 * depth()"`;
const PLACE = "north=2 south=0 east=3 west=0 bottom=0 top=2 rows=2 cols=3";

Deno.test("a window's first size is along x, and the last class has the maximum", async () => {
  using gis = await scratch(`${SMALL}\nr3.neighbors v output=sum method=sum window=3,1,1`);
  assert.deepEqual((await gis.depths("sum"))[0][0], [223, 336, 225]);
  assert.equal(await gis.read("r3.stats -c v nsteps=2"), "1 6\n2 6\n* 0\n");
  await gis.exec("r3.neighbors v output=all method=count window=99,99,99");
  assert.deepEqual(new Set((await gis.depths("all")).flat(2)), new Set([12]));
  await gis.refuses("r3.neighbors v output=x method=sum window=3,2,1", /odd/);
  await gis.refuses("r3.neighbors v output=x method=quantile window=3,3,1", /quantile=/);
});

Deno.test("windows agree with a direct sort, across bands and blocks", async () => {
  for (const [cols, rows, depths] of [[7, 6, 35], [300, 230, 3]]) {
    using gis = await scratch(
      `g.region w=0 e=${cols} s=0 n=${rows} b=0 t=${depths} res=1 res3=1 tbres=1
      r3.mapcalc "v = if(rand(0, 60) == 0, null(), rand(0, 500))" seed=1`,
    );
    const cells = await gis.depths("v");
    const around = (at, size) => Array.from({ length: size }, (_, i) => at + i - (size >> 1));
    const median = (it) => (it[it.length - 1 >> 1] + it[it.length >> 1]) / 2;
    const trials = [
      ["median", median, [3, 3, 3]],
      ["median", median, [1, 5, 3]],
      ["median", median, [5, 1, 1]],
      ["median", median, [7, 7, 3]],
      ["maximum", (it) => it.at(-1), [3, 5, 3]],
    ];
    for (const [method, expect, [x, y, z]] of trials) {
      await gis.exec(`r3.neighbors v output=out method=${method} window=${x},${y},${z} --o`);
      (await gis.depths("out")).forEach((plane, depth) =>
        plane.forEach((line, row) => {
          for (let col = row % Math.ceil(cols / 7); col < cols; col += Math.ceil(cols / 7)) {
            const sorted = around(depth, z)
              .flatMap((d) =>
                around(row, y).flatMap((r) => around(col, x).map((c) => cells[d]?.[r]?.[c] ?? []))
              )
              .flat().sort((a, b) => a - b);
            assert.equal(line[col], sorted.length ? expect(sorted) : null);
          }
        })
      );
    }
  }
});

Deno.test("interspersion compares with the centre, at an edge too", async () => {
  using gis = await scratch(`${SMALL}\nr3.mapcalc "k = col() > 1"
    r3.neighbors k output=out method=interspersion window=5,1,1`);
  assert.deepEqual((await gis.depths("out"))[0][0], [101.5, 51.5, 51.5]);
});

Deno.test("a gradient is exact for a parabola, and for a line two cells long", async () => {
  using gis = await scratch(`${SMALL}\nr3.mapcalc "q = x() * x() + 3 * y() - 5 * z()"
    r3.gradient q output=dx,dy,dz`);
  assert.deepEqual((await gis.depths("dx"))[1][1], [1, 3, 5]);
  assert.deepEqual(new Set((await gis.depths("dy")).flat(2)), new Set([3]));
  assert.deepEqual(new Set((await gis.depths("dz")).flat(2)), new Set([-5]));
  await gis.exec("g.region t=1 && r3.gradient q output=dx,dy,dz --o");
  assert.match(gis.messages(), /one cell along z/);
  await gis.refuses("r3.gradient q output=a,b,a", /twice/);
});

Deno.test("an array has its flags' order, and one of the wrong size is refused", async () => {
  using gis = await scratch(`${SMALL}\nr3.out.bin -ird v output=v.bin bytes=1`);
  assert.deepEqual([...Deno.readFileSync(gis.file("v.bin"))], [
    221,
    222,
    223,
    211,
    212,
    213,
    121,
    122,
    123,
    111,
    112,
    113,
  ]);
  await gis.exec(`r3.in.bin -ird v.bin output=back bytes=1 ${PLACE} depths=2`);
  assert.deepEqual(await gis.depths("back"), await gis.depths("v"));
  await gis.refuses(`r3.in.bin -i v.bin output=v bytes=1 ${PLACE} depths=3 --o`, /fewer/);
  await gis.refuses(`r3.in.bin -i v.bin output=v bytes=1 ${PLACE} depths=1 --o`, /more/);
  await gis.refuses("r3.out.bin v output=w.bin bytes=2", /4 or 8/);
});

Deno.test("a point with no value sets no cell, and lost points are counted", async () => {
  using gis = await scratch(`${SMALL}
v.in.ascii -z input=- output=p z=3 separator=comma columns="x double, y double, z double, g double" <<END
0.5,1.5,0.5,4
0.6,1.5,0.5,5
1.5,1.5,0.5,
1.5,1.5,2,6
END`);
  gis.messages();
  await gis.exec("v.to.rast3 p output=out column=g");
  const messages = gis.messages();
  assert.match(messages, /1 point outside[^]*1 point with no number[^]*Lost 1 point/);
  assert.doesNotMatch(messages, /2D/);
  assert.deepEqual((await gis.depths("out"))[0][0], [5, null, null]);
  await gis.exec("v.what.rast3 p raster_3d=v column=model");
  assert.equal(await gis.read("v.db.select -c p columns=model"), "111\n111\n112\n\n");
});

Deno.test("r3.support takes labels from a raster, and refuses an unknown unit", async () => {
  using gis = await scratch(`${SMALL}\nr.mapcalc "k = 1"
    echo 111:ore | r.category k rules=- separator=:
    r3.support v raster=k vunit=foot`);
  assert.match(Deno.readTextFileSync(`${gis.path}/grid3/v/cats`), /^111:ore$/m);
  assert.match(await gis.read("r3.info -g v"), /vertical_units="feet"/);
  await gis.refuses("r3.support v unit=ppm vunit=cubits", /meters.*not "cubits"/);
});

Deno.test("r.univar -r reads zones on the map's own grid", async () => {
  using gis = await scratch(`${SMALL}\nr.mapcalc "a = col()" && r.mapcalc "z = row()"`);
  const whole = await gis.read("r.univar -t a zones=z");
  await gis.exec("g.region e=1 n=1");
  assert.equal(await gis.read("r.univar -tr a zones=z"), whole);
});
