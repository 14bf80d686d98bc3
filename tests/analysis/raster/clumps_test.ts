import assert from "node:assert/strict";
import { NULL_CELL } from "../../../mod.ts";
import { draw } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";
import { dice } from "../../trust/seeded.ts";

async function pictureOf(gis, name) {
  return (await gis.rows(name)).map((row) => row.map((value) => value ?? ".").join(""));
}

Deno.test("reals are clumped by their exact values", async () => {
  using gis = await scratch("g.region n=1 s=0 w=0 e=4 res=1");
  await gis.writeRaster("a", Float64Array.of(0.1, 0.2, 0.3, 0.3));
  await gis.exec("r.clump a output=b");
  assert.deepEqual(await pictureOf(gis, "b"), ["1233"]);
  assert.equal(await gis.read("r.clump -g a"), "clumps=3\n");
});

Deno.test("clumps that cross bands are those of a flood fill", async () => {
  const [rows, cols] = [70, 4000], { below } = dice(1);
  using gis = await scratch(`g.region n=${rows} s=0 w=0 e=${cols} res=1`);
  const cells = Int32Array.from({ length: rows * cols }, () => [1, 1, 1, 2, NULL_CELL][below(5)]);
  await gis.writeRaster("a", cells);
  for (const options of ["", "-d", "-d threshold=0.1"]) {
    await gis.exec(`r.clump a output=b ${options} --o`);
    const found = (await gis.readRaster("b")).cells, numbers = new Set();
    const isSeen = cells.map((value) => +(value === NULL_CELL));
    for (let seed = 0; seed < cells.length; seed++) {
      if (isSeen[seed]) continue;
      assert.ok(!numbers.has(found[seed]));
      numbers.add(found[seed]);
      for (const stack = [seed]; stack.length;) {
        const cell = stack.pop(), col = cell % cols;
        assert.ok(found[cell] === found[seed]);
        for (let step = 0; step < 9; step++) {
          const across = step % 3 - 1, other = cell + (Math.floor(step / 3) - 1) * cols + across;
          if ((!options && step % 2 === 0) || col + across < 0 || col + across === cols) continue;
          if (cells[other] === cells[seed] && isSeen[other]++ === 0) stack.push(other);
        }
      }
    }
    assert.equal(Math.max(...numbers), numbers.size);
  }
});

Deno.test("a clump under minsize= joins its most similar neighbour, if it has one", async () => {
  using gis = await scratch();
  await draw(gis, "a", ["0002999.5.3444"]);
  await gis.exec("r.clump a output=b minsize=3");
  assert.deepEqual(await pictureOf(gis, "b"), ["1111222.3.4444"]);
});

Deno.test("lesser keeps small patches with reclass, and removes them with rmarea", async () => {
  using gis = await scratch("g.region n=100 s=0 w=0 e=600 res=100");
  await gis.writeRaster("a", Int32Array.of(1, 1, 1, 1, 1, 2));
  const result = async (options) => {
    await gis.exec(`r.reclass.area a output=b ${options} --o`);
    return (await pictureOf(gis, "b"))[0];
  };
  assert.equal(await result("value=2 mode=lesser"), ".....2");
  assert.equal(await result("value=2 mode=lesser method=rmarea"), "111111");
  assert.equal(await result("value=5 mode=greater"), "11111.");
  assert.equal(await result("value=50 mode=greater"), "......");
  assert.match(gis.messages(), /no patch of at least 50 ha/);
});

Deno.test("rmarea fills holes, drops islands and follows the longest border, as GRASS does", async () => {
  using gis = await scratch();
  await draw(gis, "a", ["11112222", "11332.22", "11142222", "..122252", "........", ".6.778.."]);
  await gis.exec("r.reclass.area a output=b value=0.0001 mode=lesser method=rmarea");
  assert.deepEqual(
    await pictureOf(gis, "b"),
    ["11112222", "11332222", "11122222", "..122222", "........", "...777.."],
  );
});

Deno.test("in lat/long, areas are those on the ellipsoid", async () => {
  // A degree square has 1.23 million hectares at the equator, and 0.63 million at 59.5° north.
  using gis = await scratch("g.region n=60 s=0 w=0 e=1 res=1", { latLong: true });
  await gis.exec('r.mapcalc "a = row()"; r.reclass.area a output=b value=635000 mode=lesser');
  assert.deepEqual((await gis.rows("b")).flat().filter(Boolean), [1]);
});
