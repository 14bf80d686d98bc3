import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";

Deno.test("GRASS_MASK may name a map of another mapset, and a bare name is of the current one", async () => {
  using gis = await scratch(`g.region -s n=1 s=0 w=0 e=2 res=1
    r.mapcalc "half = col() == 1"
    g.mapset -c work
    r.mapcalc "half = col() == 2"
    GRASS_MASK=half@PERMANENT r.mapcalc "west = half@work + 7"
    GRASS_MASK=half r.mapcalc "east = half@work + 7"`);
  assert.deepEqual([await gis.rows("west"), await gis.rows("east")], [[[7, null]], [[null, 8]]]);
});
