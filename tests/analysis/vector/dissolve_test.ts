import assert from "node:assert/strict";
import * as fc from "fast-check";
import * as geos from "../../support/geos.ts";
import { areasOf, pathsOf, tableOf } from "../../support/polygons.ts";
import { scratch } from "../../support/scratch.ts";
import { area, assertNear, assertSound, placing, wktOf } from "../../support/shapes.ts";
import { trials } from "../../support/trials.ts";
import { box, line, point, polygon } from "../../support/vectors.ts";

/** Unit squares side by side, with these rows. */
async function withRow(...rows) {
  const gis = await scratch();
  await gis.writeVector("a", rows.map((it, i) => area([box(i, 0, i + 1, 1)], { attributes: it })));
  return gis;
}

Deno.test("an integer becomes the category, with one centroid and one boundary", async () => {
  using gis = await withRow({ k: 5 }, { k: 5 });
  await gis.exec("v.dissolve a column=k output=b");
  assert.deepEqual(await areasOf(gis, "b"), [["1/5", 2]]);
  assert.equal((await Array.fromAsync(gis.features("b"))).length, 2);
  assert.throws(() => tableOf(gis, "b"), /has no table/);
  await gis.exec("v.dissolve a column=k output=c aggregate_columns=k aggregate_methods=n");
  assert.deepEqual(tableOf(gis, "c"), { columns: ["cat", "k", "k_n"], rows: [[5, 5, 2]] });
});

Deno.test("negative values, NULL and missing rows are groups, which a table tells", async () => {
  using gis = await withRow({ k: -3 }, { k: -3 }, { k: 5 }, { k: null }, { k: 7 });
  await gis.exec(`db.execute sql="DELETE FROM a WHERE k = 7"; v.dissolve a column=k output=b`);
  assert.match(
    gis.messages(),
    /no row for 1 category.*\n.*Not all values of "k" can be categories/,
  );
  assert.deepEqual(await areasOf(gis, "b"), [["1/5", 1], ["1/6", 2], ["1/7", 2]]);
  assert.deepEqual(tableOf(gis, "b").rows, [[5, 5], [6, null], [7, -3]]);

  await gis.exec(`db.execute sql="UPDATE a SET k = 2147483647 WHERE k IS NULL"`);
  await gis.exec("v.dissolve a column=k output=c");
  assert.deepEqual(tableOf(gis, "c").rows, [[1, -3], [2, 5], [3, 2147483647], [4, null]]);
});

const FARMS = [
  { owner: "O'Dell", size: 1e9 + 1, name: "x" },
  { owner: "O'Dell", size: 1e9 + 3, name: "y" },
  { owner: "Bo", size: -2, name: "z" },
  { owner: "Bo", size: null, name: "z" },
  { owner: null, size: 0.5, name: null },
];

Deno.test("aggregates are named and paired as in later GRASS", async () => {
  using gis = await withRow(...FARMS);
  const tableFor = async (options) => {
    await gis.exec(`v.dissolve a column=owner output=b ${options} --o`);
    const { columns, rows } = tableOf(gis, "b");
    assert.deepEqual(rows.map((it) => it.slice(0, 2)), [[1, null], [2, "Bo"], [3, "O'Dell"]]);
    return [columns.slice(2).join(), ...rows.slice(1).map((it) => it.slice(2))];
  };
  assert.deepEqual(await tableFor("aggregate_columns=size"), [
    "size_n,size_min,size_max,size_mean,size_sum",
    [1, -2, -2, -2, -2],
    [2, 1e9 + 1, 1e9 + 3, 1e9 + 2, 2e9 + 4],
  ]);
  assert.deepEqual((await tableFor("aggregate_columns=size aggregate_backend=univar")).slice(1), [
    [1, -2, -2, 0, -2, 2, 0, 0, 0, -2],
    [2, 1e9 + 1, 1e9 + 3, 2, 1e9 + 2, 1e9 + 2, 1, 1, 1 / (1e9 + 2), 2e9 + 4],
  ]);
  assert.deepEqual(
    await tableFor("aggregate_columns=size,name aggregate_methods=avg,max result_columns=s,last"),
    ["s,last", [-2, "z"], [1e9 + 2, "y"]],
  );
  assert.deepEqual(
    await tableFor(
      `aggregate_columns="group_concat(name, ',, '),count(distinct name)" ` +
        `result_columns="names text,kinds numeric(5,0)"`,
    ),
    ["names,kinds", ["z,, z", 1], ["x,, y", 2]],
  );
});

Deno.test("what cannot be aggregated is refused", async () => {
  using gis = await withRow(...FARMS);
  const cases = [
    ["size aggregate_methods=mode", /"mode" is no method/],
    ["size aggregate_methods=stddev aggregate_backend=sql", /no method of the sql backend/],
    ["name aggregate_methods=sum", /"name" holds no numbers/],
    ["size,name aggregate_methods=n result_columns=p,q", /one name and one method for each/],
    ["size aggregate_methods=n result_columns=OWNER", /Two columns would be named/],
    ["'sum(size)'", /needs result_columns=/],
    ["'sum(size)' result_columns=s", /needs a type/],
    ["'sum(nope)' result_columns='s real'", /no column "nope"/],
    ["'1; DROP TABLE a' result_columns='s real'", /one SQL expression/],
  ];
  for (const [options, message] of cases) {
    await gis.refuses(`v.dissolve a column=owner output=b aggregate_columns=${options}`, message);
  }
  await gis.refuses("v.dissolve a column=size output=b", /holds reals/);
  await gis.refuses("v.dissolve a output=b aggregate_columns=size", /needs column=/);
});

Deno.test("areas must agree in all categories, and the rest is counted", async () => {
  using gis = await scratch();
  const lists = [[1, 2], [2, 1], [1]].map((all) => all.map((it) => [1, it]));
  await gis.writeVector("a", [
    ...lists.map((categories, i) => area([box(i, 0, i + 1, 1)], { categories })),
    ...polygon(box(5, 0, 6, 1), [5.5, 0.5], { categories: [] }),
    ...polygon([[7, 0], [8, 1], [8, 0], [7, 1]], [7.1, 0.5]),
    line([[0, 0], [9, 9]]),
    point(0, 0),
  ]);
  await gis.exec("v.dissolve a output=b");
  assert.deepEqual(await areasOf(gis, "b"), [["1/1 1/2", 2], ["1/1", 1]]);
  assert.match(
    gis.messages(),
    /1 point, 1 line, 1 boundary of no area, 1 centroid of no area, 1 area with no category/,
  );
  await gis.writeVector("none", []);
  await gis.exec("v.dissolve none output=c");
  assert.match(gis.messages(), /"c" is empty/);
});

Deno.test("boundaries keep their heights and their own categories", async () => {
  using gis = await scratch();
  const side = (points, z, categories = []) => line(points, { type: "boundary", z, categories });
  await gis.writeVector("a", [
    side([[0, 0], [0, 2]], [1, 2]),
    side([[2, 2], [0, 2]], [3, 2]),
    side([[2, 2], [2, 0]], [4, 5]),
    side([[2, 0], [0, 0]], [5, 1], [[1, 9]]),
    point(1, 1, { type: "centroid", z: [0], categories: [[1, 1]] }),
  ]);
  await gis.exec("v.dissolve a output=b");
  assert.deepEqual(
    (await pathsOf(gis, "b", "boundary")).map((path) => path.map(([, , z]) => z)),
    [[1, 2, 3], [4, 5], [5, 1]],
  );
});

Deno.test("dissolving agrees with GEOS", async () => {
  using gis = await scratch();
  // Triangles on a jittered grid. Those of value 0 are gaps, which make holes and pinches.
  const SIDE = 4;
  const values = fc.array(fc.nat(3), { minLength: 2 * SIDE ** 2, maxLength: 2 * SIDE ** 2 });
  await fc.assert(
    fc.asyncProperty(values, placing, fc.constantFrom(0, 0.2), async (values, place, jitter) => {
      const node = (x, y) =>
        place([x + jitter * Math.sin(7 * x + y), y + jitter * Math.cos(x * y)]);
      const triangles = values.map((k, i) => {
        const [x, y] = [(i >> 1) % SIDE, Math.floor(i / 2 / SIDE)];
        const corners = [node(x, y), node(x + 1, y + 1), i % 2 ? node(x + 1, y) : node(x, y + 1)];
        return area([corners], { attributes: { k } });
      }).filter(({ attributes }) => attributes.k > 0);
      fc.pre(triangles.length > 0);
      await gis.writeVector("a", triangles, { overwrite: true });
      await gis.exec("v.dissolve a column=k output=b --o");
      await assertSound(gis, "b");
      const found = await Array.fromAsync(gis.areas("b"));
      for (const k of [1, 2, 3]) {
        const expected = geos.union(...triangles.filter((it) => it.attributes.k === k).map(wktOf));
        const parts = found.filter(({ categories }) => `${categories}` === `1,${k}`).map(wktOf);
        assert.equal(parts.length, expected.split("((").length - 1);
        for (const measure of [geos.area, geos.length]) {
          assertNear(Math.sumPrecise(parts.map(measure)), measure(expected));
        }
      }
    }),
    { seed: 20, numRuns: trials(20) },
  );
});
