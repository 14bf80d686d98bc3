import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";

const ROW = `g.region n=1 s=0 w=0 e=6 res=1
r.mapcalc "i = col() - 3; nothing = null(); x = graph(col(), 1,0, 2,2.5, 3,7.5, 4,10, 5,11, 6,-1)"
r.mapcalc "v = float(graph(col(), 1,-1, 2,-0.4, 3,0.2, 4,0.6, 5,1, 6,1.5))"`;

Deno.test("r.recode keeps fractions that the rules ask for, and names a bad line", async () => {
  using gis = await scratch(ROW);
  const recode = (rules) => `r.recode --o x output=out rules=- <<END\n${rules}\nEND`;
  const rowFor = async (rules) => (await gis.exec(recode(rules)), (await gis.rows("out"))[0]);
  assert.deepEqual(await rowFor("0.0:10.0:0.0:1.0"), [0, 0.25, 0.75, 1, null, null]);
  assert.deepEqual(await rowFor("0:10:0:1"), [0, 0, 0, 1, null, null]);
  assert.deepEqual(await rowFor("*:8:1\n*:0:2 low\n11:*:3 # high"), [2, 1, 1, null, 3, 2]);
  await gis.refuses(recode("0:1:1\n2:3"), /Line 2 of standard input/);
  await gis.refuses(recode("0:1,5:1"), /Line 1 .*"1,5" is not a number/);
  await gis.refuses(recode("0:*:1:2"), /Line 1 .*one new value/);
  await gis.refuses(recode("# none"), /holds no rules/);
  gis.messages();
  await gis.exec("echo 0:1:1 | r.recode nothing output=empty rules=-");
  assert.match(gis.messages(), /Every cell is null/);
});

Deno.test("r.rescale stretches reals as they are, and rounds alike on both sides of 0", async () => {
  using gis = await scratch(ROW);
  const rowFor = async (words) => {
    await gis.exec(`r.rescale --o ${words} output=out`);
    return (await gis.rows("out"))[0];
  };
  assert.deepEqual(await rowFor("v from=-1,1 to=0,200"), [0, 60, 120, 160, 200, null]);
  assert.deepEqual(await rowFor("v from=-0.4,0.6 to=0,10"), [null, 0, 6, 10, null, null]);
  assert.deepEqual(await rowFor("v to=0,25"), [0, 6, 12, 16, 20, 25]);
  assert.deepEqual(await rowFor("i to=-10,0"), [-10, -8, -6, -4, -2, 0]);
  assert.deepEqual(await rowFor("i from=2,2 to=1,5"), [null, null, null, null, 1, null]);
  assert.deepEqual(await rowFor("i from=0,1000000 to=0,2000000"), [null, null, 0, 2, 4, 6]);
  await gis.refuses("r.rescale nothing output=empty to=1,2", /"nothing" has only nulls/);
});
