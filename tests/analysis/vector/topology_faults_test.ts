// v.build -e. The places and boundaries are those that GRASS 8.2.1 wrote to error=.
import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";

const path = (type, ...points) => `${type} ${points.length}\n${points.join("\n")}\n`;
const square = (w, s, e, n) =>
  path("B", `${w} ${s}`, `${e} ${s}`, `${e} ${n}`, `${w} ${n}`, `${w} ${s}`);
const centroid = (x, y) => `C 1 1\n${x} ${y}\n1 1\n`;

const PAIR = path("B", "10 0", "0 0", "0 10", "10 10") + path("B", "10 0", "10 10") +
  path("B", "10 0", "20 0", "20 10", "10 10") + centroid(5, 5);

/** Each feature of the error map, as its type and its vertices. */
async function faultsOf(...features) {
  using gis = await scratch();
  Deno.writeTextFileSync(gis.file("map.txt"), features.join(""));
  await gis.exec("v.in.ascii -n map.txt output=map format=standard; v.build -e map error=faults");
  const text = await gis.read("v.out.ascii faults format=standard layer=-1");
  return text.split(/\n(?=[A-Z] +\d)/).slice(1)
    .map((it) => it.replace(/ +\d+/, "").trim().split(/\s+/).join(" ")).sort();
}

Deno.test("boundaries that cross, touch or overlap give a point for each place", async () => {
  const first = square(0, 0, 10, 10) + centroid(2, 2);
  assert.deepEqual(
    await faultsOf(first, square(5, 5, 15, 15), centroid(12, 12)),
    ["P 10 5", "P 5 10"],
  );
  assert.deepEqual(
    await faultsOf(
      first,
      square(10, 10, 20, 20),
      centroid(12, 12),
      square(10, 2, 15, 5),
      centroid(12, 3),
    ),
    ["P 10 10", "P 10 2", "P 10 5"],
  );
  assert.ok(
    (await faultsOf(path("B", "40 0", "50 10", "50 0", "40 10", "40 0"))).includes("P 45 5"),
  );
});

Deno.test("lines may cross, but must have a length", async () => {
  assert.deepEqual(
    await faultsOf(path("L", "0 20", "10 30"), path("L", "0 30", "10 20"), path("L", "5 5", "5 5")),
    ["L 5 5 5 5"],
  );
});

Deno.test("a hole is needless where it does not border on an area with a centroid", async () => {
  assert.deepEqual(
    await faultsOf(square(0, 0, 10, 10), centroid(5, 5), square(2, 2, 4, 4), square(20, 0, 30, 10)),
    ["B 20 0 30 0 30 10 20 10 20 0"],
  );
  assert.deepEqual(await faultsOf(PAIR), ["B 10 0 20 0 20 10 10 10"]);
  assert.deepEqual(await faultsOf(PAIR, square(-5, -5, 40, 40), centroid(30, 30)), []);
});
