import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";

/** `a` is 0 51 *, `b` is 0 153 255 and `c` is 102 throughout. */
const BANDS = `g.region n=1 s=0 w=0 e=3 res=1
r.mapcalc "a = if(col() < 3, (col() - 1) * 51, null()); b = if(col() > 1, col() * 102 - 51, 0)"
r.mapcalc "c = 102; nothing = null()"
r.colors map=a,b,c color=grey255`;

async function rowOf(gis, line) {
  await gis.exec(`${line} --o output=out`);
  return (await gis.rows("out"))[0].map((value) => value && Number(value.toFixed(5)));
}

Deno.test("i.vi follows the formulas, and is null where they have no value", async () => {
  using gis = await scratch(BANDS);
  const index = (words) => rowOf(gis, `i.vi red=a ${words}`);
  assert.deepEqual(await index("nir=b viname=dvi"), [0, 0.4, null]);
  assert.deepEqual(await index("nir=b viname=sr"), [null, 3, null]);
  assert.deepEqual(await index("nir=b viname=savi"), [0, 0.46154, null]);
  // (0.6 - 0.2) / (0.6 + 0.2 - 0.4)
  assert.deepEqual(await index("green=b blue=c viname=vari"), [-0, 1, null]);
  // 1 * (0.6 - 0.2) / (0.2 + 0.1 * (1 + 1))
  const soil = "soil_line_slope=1 soil_line_intercept=0 soil_noise_reduction=0.1";
  assert.deepEqual(await index(`nir=b viname=msavi ${soil}`), [0, 1, null]);
  await gis.refuses("i.vi red=a nir=b viname=evi output=x", /viname=evi needs blue=/);
  await gis.refuses("i.vi red=a nir=b viname=msavi output=x", /needs soil_line_slope=/);
});

Deno.test("a null in any band stays null in a composite and under brighter shade", async () => {
  using gis = await scratch(BANDS);
  assert.deepEqual(await rowOf(gis, "r.composite red=a green=b blue=c levels=2"), [0, 2, null]);
  assert.deepEqual(await rowOf(gis, "r.composite -dc red=b green=a blue=c levels=1"), [0, 0, null]);
  // 102 under a light of 76 is 30, which is level 3 in each of red, green and blue.
  assert.deepEqual(await rowOf(gis, "r.shade shade=a color=c brighten=50"), [0, 3 * 1057, null]);
  await gis.refuses("r.shade shade=a color=c output=x bgcolor=dark", /bgcolor=/);
  await gis.refuses("i.colors.enhance red=a green=b blue=nothing", /"nothing" has only nulls/);
});

Deno.test("dithering keeps the mean over many bands, with any number of threads", async () => {
  using gis = await scratch(`g.region n=1200 s=0 w=0 e=500 res=1
    r.mapcalc "c = 102"; r.colors c color=grey255
    r.composite -d red=c green=c blue=c levels=2 output=one nprocs=1
    r.composite -d red=c green=c blue=c levels=2 output=two nprocs=2
    r.mapcalc "same = one == two"`);
  assert.equal((await gis.run("r.univar", { map: "same" })).min, 1);
  assert.ok(Math.abs((await gis.run("r.univar", { map: "one" })).mean - 7 * 102 / 255) < 0.01);
});
