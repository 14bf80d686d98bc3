import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";
import { line, point } from "../../support/vectors.ts";
import { assertClose } from "../../support/analysis.ts";

/** The textbook kernels for two dimensions, of the distance in radii. */
const KERNELS = {
  uniform: () => 1 / Math.PI,
  triangular: (u) => 3 / Math.PI * (1 - u),
  epanechnikov: (u) => 2 / Math.PI * (1 - u * u),
  quartic: (u) => 3 / Math.PI * (1 - u * u) ** 2,
  triweight: (u) => 4 / Math.PI * (1 - u * u) ** 3,
  gaussian: (u) => 8 / Math.PI * Math.exp(-8 * u * u),
  cosine: (u) => Math.PI / (4 * Math.PI - 8) * Math.cos(Math.PI / 2 * u),
};

Deno.test("each kernel is the sum over the points in reach, inside the region or not", async () => {
  using gis = await scratch("g.region n=12 s=0 w=0 e=9 nsres=2 ewres=1");
  const places = [[0.5, 1], [0.5, 1], [4.2, 7.7], [-3, 9], [8, 15.5], [40, 40]];
  await gis.writeVector("p", [...places.map((it) => point(...it)), line([[1, 1], [5, 5]])]);
  for (const [kernel, weight] of Object.entries(KERNELS)) {
    await gis.exec(`v.kernel p output=${kernel} radius=5 kernel=${kernel} multiplier=100`);
    const expected = Array.from(
      { length: 54 },
      (_, i) =>
        places.map(([x, y]) =>
          Math.sqrt((i % 9 + 0.5 - x) ** 2 + (11 - 2 * Math.floor(i / 9) - y) ** 2)
        )
          .reduce(
            (sum, distance) => sum + (distance <= 5 ? 100 / 25 * weight(distance / 5) : 0),
            0,
          ),
    );
    assertClose(await gis.rows(kernel), expected, 1e-12);
  }
});

Deno.test("the density adds up to the number of points, across bands and threads", async () => {
  using gis = await scratch("g.region n=1500 s=0 w=0 e=1500 res=1");
  await gis.writeVector("p", Array.from({ length: 30 }, (_, i) => point(700.3, 200 + 37.1 * i)));
  await gis.exec("v.kernel p output=d radius=150 kernel=triweight nprocs=2");
  assertClose((await gis.run("r.univar", { map: "d" })).sum, 30, 1e-7);
});

Deno.test("masked cells are null, and points under the mask still count", async () => {
  using gis = await scratch(`g.region n=1 s=0 w=0 e=3 res=1
    r.mapcalc "MASK = if(col() == 1, null(), col() - 2)"`);
  await gis.writeVector("p", [point(0.5, 0.5)]);
  await gis.exec("v.kernel p output=d radius=2 kernel=uniform; r.mask -r");
  assertClose(await gis.rows("d"), [null, null, 1 / (4 * Math.PI)]);
});

Deno.test("v.kernel explains an empty result, and refuses what it does not do", async () => {
  using gis = await scratch("g.region n=2 s=0 w=0 e=2 res=1");
  await gis.writeVector("p", [point(1, 1)]);
  await gis.exec("v.kernel p output=d radius=0.1");
  assert.match(gis.messages(), /Try a larger radius/);
  await gis.exec("g.region w=50 e=52; v.kernel p output=d radius=1 --o");
  assert.match(gis.messages(), /g.region vector=p/);
  await gis.refuses("v.kernel p output=e radius=0", /radius= must be above 0/);
  await gis.refuses("v.kernel p output=e radius=1e-200", /area cannot be worked out/);
  await gis.refuses("v.kernel p output=e radius=1 net=p", /net/);
});
