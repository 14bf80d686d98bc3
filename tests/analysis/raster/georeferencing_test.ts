import assert from "node:assert/strict";
import { normalTimestamp } from "../../../src/base/timestamps.ts";
import { scratch } from "../../support/scratch.ts";
import { SMALL_MAPS } from "../../support/small_maps.ts";

Deno.test("r.region refuses bounds that cross, and a map with no cells of its own", async () => {
  using gis = await scratch(`${SMALL_MAPS}\nr.rescale i output=view to=1,5`);
  await gis.refuses("r.region i n=-5", /north \(-5\) must be greater/);
  await gis.refuses("r.region i e=far", /e= takes a number/);
  await gis.refuses("r.region view n=9", /"view" shows the cells of "i"/);
});

Deno.test("r.region -a mends bounds that were saved with too few digits", async () => {
  using gis = await scratch(
    `g.region n=10.00833 s=9.00834 w=5.004167 e=6.004163 rows=120 cols=120
    r.mapcalc one=1; r.region -a one; g.region raster=one`,
    { latLong: true },
  );
  assert.match(
    await gis.read("g.region -p"),
    /north: +10:00:30N\nsouth: +9:00:30N\nwest: +5:00:15E\neast: +6:00:15E\nnsres: +0:00:30\n/,
  );
});

Deno.test("a timestamp is set, printed and removed, and a wrong one is refused", async () => {
  using gis = await scratch(`${SMALL_MAPS}\nr.timestamp i date="5 january 1994 1:02:03.340"`);
  assert.equal(await gis.read("r.timestamp i"), "5 Jan 1994 01:02:03.340\n");
  await gis.refuses('r.timestamp i date="29 feb 1900"', /February of that year has no day 29/);
  await gis.exec("r.timestamp i date=none");
  await gis.refuses("r.timestamp i", /has no timestamp/);
  assert.deepEqual(await gis.run("r.timestamp", { map: "i" }), { timestamp: null });
  const wrong = "0|2020-01-02|1/2/2020|29 feb 4 bc|5 jan 1994 24:00|5 jan 1994 10:00 +1400|" +
    "1994 10:00|3 months 15 days|1 day 30 hours|2 days 3 days|1.5 days|2 yr|1994/";
  for (const text of wrong.split("|")) assert.throws(() => normalTimestamp(text), /date=/, text);
});
