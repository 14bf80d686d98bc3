// The limits of docs/guarantees.md. Those of map algebra are in tests/mapcalc/limits_test.ts.
import assert from "node:assert/strict";
import { readLines } from "../../src/base/text.ts";
import { TupleCounts } from "../../src/stats/tuple_counts.ts";
import { scratch } from "../support/scratch.ts";

const TOO_LARGE = {
  "20,000,001 columns": ["rows=1 cols=20000001", "r.mapcalc a=1"],
  "20,000,001 rows": ["rows=20000001 cols=1", "r.mapcalc a=1"],
  "1,000,001 depths": ["b=0 t=1000001 tbres=1", "r3.mapcalc a=1"],
  "2,000,002,000,000 cells": ["rows=2000000 cols=1000001", "r.mapcalc a=1"],
};

for (const [size, [region, line]] of Object.entries(TOO_LARGE)) {
  Deno.test(`a region of ${size} is refused with its size`, async () => {
    using gis = await scratch(`g.region ${region}`);
    await gis.refuses(line, new RegExp(`has ${size}, and the limit is`));
  });
}

Deno.test("a volume whose tiles would not fit in memory is refused", async () => {
  using gis = await scratch("r3.mapcalc v=1");
  const header = `${gis.path}/grid3/v/cellhd`;
  Deno.writeTextFileSync(
    header,
    Deno.readTextFileSync(header).replace(/^(nof\w+|TileDimension.): .*/gm, "$1: 513"),
  );
  await gis.refuses("r3.univar v", /"v" is damaged: its tiles are too large/);
});

Deno.test("a reclass table of too many entries is refused with its size", async () => {
  using gis = await scratch('g.region rows=1 cols=2; r.mapcalc "a = (col() - 1) * 50000000"');
  await gis.refuses(
    "echo 0 thru 50000000 = 1 | r.reclass a output=b rules=-",
    /span 50,000,001 values of the map, and the limit is 50,000,000/,
  );
});

Deno.test("a line that never ends is refused", () => {
  const endless = { readSync: (into) => into.fill(0x31).length };
  assert.throws(() => [...readLines(endless)], /longer than the limit of 256 MB/);
});

Deno.test("a vector's geometry of over 2 GiB is refused unread", async () => {
  using gis = await scratch("echo '1|1' | v.in.ascii -t input=- output=p");
  Deno.truncateSync(`${gis.path}/vector/p/coor`, 2 ** 31);
  await assert.rejects(gis.exec("v.out.ascii p"), /2,147,483,648 bytes pass the limit of 2 GiB/);
});

Deno.test("too many different values to count are refused", () => {
  const counts = new TupleCounts(1);
  const tuple = new Int32Array(1);
  assert.throws(() => {
    for (; tuple[0] <= 20_000_000; tuple[0]++) counts.add([tuple], 0, 1);
  }, /more than 20,000,000 different values/);
  assert.equal(tuple[0], 20_000_000);
});

Deno.test("a legacy VTK file of more points than it can number is refused", async () => {
  using gis = await scratch("r.mapcalc a=1; g.region rows=50000 cols=50000");
  await gis.refuses("r.out.vtk a elevation=a output=a.vtk", /cannot number so many points/);
});
