import assert from "node:assert/strict";
import * as fc from "fast-check";
import { openRaster } from "../../../src/store/raster/raster_map.ts";
import { scratch } from "../../support/scratch.ts";
import { box, line, picture, point, polygon } from "../../support/vectors.ts";

const SIZE = 12;
const REGION = `g.region n=${SIZE} s=0 w=0 e=${SIZE} res=1`;
const coordinate = fc.integer({ min: -4000, max: 16000 }).map((value) => value / 1000 + 0.00037);

function cellsWhere(isSet) {
  return Array.from(
    { length: SIZE },
    (_, row) => Array.from({ length: SIZE }, (_, col) => isSet(col, SIZE - 1 - row)),
  );
}

/** A ring that no ray from its centre crosses twice, and so one that does not cross itself. */
function star([x, y], radii, scale) {
  return radii.map((radius, i) => {
    const angle = 2 * Math.PI * (i + 0.3) / radii.length;
    return [x + scale * radius * Math.cos(angle), y + scale * radius * Math.sin(angle)];
  });
}

function holds(ring, x, y) {
  const turns = ring.reduce((sum, [x1, y1], i) => {
    const [x2, y2] = ring[(i + 1) % ring.length];
    return sum +
      Math.atan2(
        (x1 - x) * (y2 - y) - (x2 - x) * (y1 - y),
        (x1 - x) * (x2 - x) + (y1 - y) * (y2 - y),
      );
  }, 0);
  return Math.abs(turns) > Math.PI;
}

/** The share of the segment that lies in the unit cell, by clipping it to each side. */
function shareInCell([[x1, y1], [x2, y2]], west, south) {
  let [enter, leave] = [0, 1];
  for (const [from, step, low] of [[x1, x2 - x1, west], [y1, y2 - y1, south]]) {
    const [a, b] = [(low - from) / step, (low + 1 - from) / step];
    [enter, leave] = [Math.max(enter, Math.min(a, b)), Math.min(leave, Math.max(a, b))];
  }
  return leave - enter;
}

Deno.test("an area has the cells whose centres it holds, less its hole", async () => {
  using gis = await scratch(REGION);
  const radii = fc.array(fc.integer({ min: 500, max: 9000 }).map((it) => it / 997), {
    minLength: 4,
    maxLength: 20,
  });
  await fc.assert(
    fc.asyncProperty(coordinate, coordinate, radii, async (x, y, radii) => {
      const [outer, middle, hole] = [1, 0.7, 0.4].map((scale) => star([x, y], radii, scale));
      await gis.writeVector("v", [...polygon(hole), ...polygon(outer, middle[0])], {
        overwrite: true,
      });
      await gis.exec("v.to.rast v output=r use=cat --overwrite");
      const isInside = (col, row) =>
        holds(outer, col + 0.5, row + 0.5) && !holds(hole, col + 0.5, row + 0.5);
      assert.deepEqual(
        await gis.rows("r"),
        cellsWhere((col, row) => isInside(col, row) ? 1 : null),
      );
    }),
    { seed: 11, numRuns: 60 },
  );
});

Deno.test("-d sets the cells that a line crosses, also mirrored, reversed and shifted", async () => {
  using gis = await scratch(REGION);
  const end = fc.tuple(coordinate, coordinate.map((it) => it + 0.00011));
  await fc.assert(
    fc.asyncProperty(
      end,
      end,
      fc.boolean(),
      fc.boolean(),
      fc.integer({ min: -3, max: 3 }),
      async (a, b, flipX, flipY, shift) => {
        const segment = [a, b].map((
          [x, y],
        ) => [(flipX ? SIZE - x : x) + shift, (flipY ? SIZE - y : y) - shift]);
        const shares = cellsWhere((col, row) => shareInCell(segment, col, row));
        fc.pre(shares.flat().every((share) => Math.abs(share) > 1e-9));
        for (const ends of [segment, segment.toReversed()]) {
          await gis.writeVector("v", [line(ends)], { overwrite: true });
          await gis.exec("v.to.rast -d v output=r use=cat --overwrite");
          assert.deepEqual(
            await gis.rows("r"),
            shares.map((row) => row.map((share) => share > 0 ? 1 : null)),
          );
        }
      },
    ),
    { seed: 12, numRuns: 50 },
  );
});

Deno.test("centres on a ring's north, west and east edges are in, and on its south edge out", async () => {
  using gis = await scratch("g.region n=4 s=0 w=0 e=4 res=1");
  await gis.writeVector("v", polygon(box(0.5, 0.5, 2.5, 2.5), [1, 1]));
  await gis.exec("v.to.rast v output=r use=cat");
  assert.deepEqual(picture(await gis.rows("r")), ["....", "111.", "111.", "...."]);
});

Deno.test("a thin line that ends on a cell's edge takes the cell beyond", async () => {
  using gis = await scratch("g.region n=4 s=0 w=0 e=4 res=1");
  await gis.writeVector("v", [line([[1, 2.5], [3, 2.5]])]);
  await gis.exec("v.to.rast v output=r use=cat");
  assert.deepEqual(picture(await gis.rows("r")), ["....", "1111", "....", "...."]);
});

Deno.test("many bands on several threads give the cells of one thread, and the right area", async () => {
  using gis = await scratch("g.region n=3000 s=0 w=0 e=3000 res=1");
  const triangle = [[10.2, 5.3], [1500.7, 2990.1], [2900.4, 100.9]];
  await gis.writeVector("v", [
    ...polygon(triangle, [1500, 1000]),
    line([[0.3, 0.4], [2999.1, 2000.2]]),
  ]);
  const { cells } = await gis.run("v.to.rast", {
    input: "v",
    output: "a",
    use: "cat",
    type: "area",
    nprocs: 3,
  });
  const [[ax, ay], [bx, by], [cx, cy]] = triangle;
  assert.ok(Math.abs(cells - Math.abs((bx - ax) * (cy - ay) - (cx - ax) * (by - ay)) / 2) < 100);
  await gis.exec(
    "v.to.rast v output=one use=cat nprocs=1; v.to.rast v output=three use=cat nprocs=3",
  );
  const [one, three] = ["one", "three"].map((name) =>
    Deno.readFileSync(`${gis.path}/cell/${name}`).toBase64()
  );
  assert.ok(one === three);
  assert.equal(
    (await gis.run("v.to.rast", { input: "v", output: "b", use: "cat", type: "line" })).cells,
    3000,
  );
});

Deno.test("what GRASS loses in silence is reported", async () => {
  using gis = await scratch("g.region n=2 s=0 w=0 e=2 res=1");
  await gis.writeVector("v", [
    point(2, 1, { categories: [[1, 1]], attributes: { depth: 5 } }),
    point(0.5, 0.5, { categories: [[1, 2], [1, 1]], attributes: { depth: null } }),
  ]);
  await gis.exec("v.to.rast v output=r attribute_column=depth");
  const messages = gis.messages();
  for (
    const loss of [
      /1 row has NULL/,
      /1 feature has several categories/,
      /1 point lies on the south or east edge/,
    ]
  ) {
    assert.match(messages, loss);
  }
  await gis.exec("g.region w=10 e=12; v.to.rast v output=far use=cat");
  assert.match(gis.messages(), /Every cell of "far" is null.*g\.region vector=v/);
});

Deno.test("labels come from a column, and where= chooses the rows", async () => {
  using gis = await scratch("g.region n=1 s=0 w=0 e=2 res=1");
  await gis.writeVector(
    "v",
    ["well", "O'Hara: farm"].map((name, i) => point(i + 0.5, 0.5, { attributes: { name } })),
  );
  await gis.exec(`v.to.rast v output=r use=cat label_column=NAME where="name LIKE 'O''%'"`);
  assert.deepEqual(await gis.rows("r"), [[null, 2]]);
  assert.deepEqual(
    gis.look((store) => openRaster(store, "r").labels().entries.map(({ text }) => text)),
    ["well", "O'Hara: farm"],
  );
  await gis.refuses(
    "v.to.rast v output=x use=cat label_column=nmae",
    /no column "nmae". Did you mean "name"/,
  );
  await gis.refuses("v.to.rast v output=x attribute_column=name", /must be numeric/);
  await gis.refuses(
    'v.to.rast v output=x use=cat where="1); DROP TABLE v; --"',
    /one SQL expression/,
  );
  await gis.refuses("v.to.rast v output=x use=z", /needs a 3D vector/);
  await gis.refuses("v.to.rast v output=x use=cat layer=roads", /no layer "roads"/);
});
