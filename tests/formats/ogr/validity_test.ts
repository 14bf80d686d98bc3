// JTS, from which GEOS is ported, is the judge.
import assert from "node:assert/strict";
import GeoJSONReader from "npm:jsts@2.12.1/org/locationtech/jts/io/GeoJSONReader.js";
import IsValidOp from "npm:jsts@2.12.1/org/locationtech/jts/operation/valid/IsValidOp.js";
import { scratch } from "../../support/scratch.ts";

async function exported(gis, words = "") {
  await gis.exec(`v.out.ogr m output=m.json format=GeoJSON --overwrite ${words}`);
  return JSON.parse(Deno.readTextFileSync(gis.file("m.json"))).features.map((feature) => {
    const shape = new GeoJSONReader().read(feature.geometry);
    return {
      cat: feature.properties.cat,
      area: shape.getArea(),
      isValid: IsValidOp.isValid(shape),
    };
  });
}

async function drawn(gis, boundaries, centroid) {
  const text = boundaries.map((path) =>
    `B ${path.split(",").length}\n${path.replaceAll(",", "\n")}\n`
  );
  Deno.writeTextFileSync(gis.file("m.txt"), `${text.join("")}C 1 1\n${centroid}\n1 1\n`);
  await gis.exec("v.in.ascii -n m.txt output=m format=standard --overwrite");
  return await exported(gis);
}

Deno.test("the areas of random rasters are valid polygons, singly and by category", async () => {
  using gis = await scratch("g.region n=30 s=0 w=0 e=30 res=1");
  for (const [seed, values] of [[1, "1,1,1,2,null()"], [2, "1,2,3,1,2"]]) {
    await gis.exec(
      `r.mapcalc "r = eval(k = rand(0, 5), ${
        values.split(",").reduceRight((rest, value, k) => `if(k == ${k}, ${value}, ${rest})`, "0")
      })" seed=${seed} --overwrite
      r.to.vect -v r output=m type=area --overwrite`,
    );
    const cells = (await gis.rows("r")).flat();
    for (const words of ["", "-m"]) {
      const polygons = await exported(gis, words);
      assert.deepEqual(polygons.filter(({ isValid }) => !isValid), []);
      for (const [cat, parts] of Map.groupBy(polygons, ({ cat }) => cat)) {
        const area = parts.reduce((sum, { area }) => sum + area, 0);
        assert.equal(area, cells.filter((value) => value === cat).length);
      }
    }
  }
});

Deno.test("-m merges neighbours of one category, since parts may not share an edge", async () => {
  using gis = await scratch();
  let state = 3;
  const cats = Array.from({ length: 144 }, () => (state = state * 48271 % 2147483647) % 3 ? 1 : 2);
  const pieces = Array.from({ length: 13 * 12 }, (_, i) => [i % 12, Math.floor(i / 12)])
    .map(([a, b]) => `B 2\n${a} ${b}\n${a + 1} ${b}\nB 2\n${b} ${a}\n${b} ${a + 1}\n`);
  const centroids = cats.map((cat, i) => `C 1 1\n${i % 12}.5 ${Math.floor(i / 12)}.5\n1 ${cat}\n`);
  Deno.writeTextFileSync(gis.file("m.txt"), [...pieces, ...centroids].join(""));
  await gis.exec("v.in.ascii -n m.txt output=m format=standard");
  assert.deepEqual(
    await exported(gis, "-m"),
    [1, 2].map((cat) => ({ cat, area: cats.filter((it) => it === cat).length, isValid: true })),
  );
});

Deno.test("spikes and bridges within a boundary are left out, and what cannot be mended is told", async () => {
  using gis = await scratch();
  const whole = (area) => [{ cat: 1, area, isValid: true }];
  const pinched = "0 0,2 0,2 1,1 1,1 2,2 2,2 1,3 1,3 3,0 3,0 0";
  assert.deepEqual(await drawn(gis, [pinched], ".5 .5"), whole(7));
  assert.deepEqual(
    await drawn(gis, ["0 0,4 0,4 0,4 2,3 2,2 3,3 2,4 2,4 4,0 4,0 0"], "1 1"),
    whole(16),
  );
  const bridged = "0 0,5 0,5 2,3 2,2 2,2 3,3 3,3 2,5 2,5 5,0 5,0 0";
  assert.deepEqual(await drawn(gis, [bridged], "1 1"), whole(24));
  assert.doesNotMatch(gis.messages(), /WARNING/);
  await drawn(gis, ["0 0,2 0,2 2,4 2,4 4,2 4,2 2,0 2,0 0"], "1 1");
  assert.match(gis.messages(), /1 polygon is not valid/);
  assert.deepEqual(await drawn(gis, ["0 0,4 0,4 4,0 4,0 0", "0 0,1 2"], "3 1"), []);
  assert.match(gis.messages(), /1 centroid has no area/);
});
