import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";

const START = 'g.region n=1 e=4 res=1; r.mapcalc "a = if(col() == 2, null(), col() * 100 - 250)"';
const GRID = "north=1 south=0 east=4 west=0 rows=1";

Deno.test("r.out.bin writes GRASS's bytes, and warns of values that wrap", async () => {
  using gis = await scratch(START);
  for (
    const [options, hex] of [
      ["", "6aff000032009600"],
      ["-s", "ff6a000000320096"],
      ["-f", "000016c3000000000000484200001643"],
      ["bytes=1", "6a003296"],
    ]
  ) {
    await gis.exec(`r.out.bin a ${options} --overwrite`);
    assert.equal(Deno.readFileSync(gis.file("a.bin")).toHex(), hex);
  }
  assert.match(gis.messages(), /1 value did not fit in 1 byte/);
});

Deno.test("r.in.bin reads an array back, and refuses one of another size", async () => {
  using gis = await scratch(`${START}; r.out.bin -f a bytes=8 null=nan`);
  await gis.exec(`r.in.bin -d a.bin output=b ${GRID} cols=4`);
  assert.deepEqual([...(await gis.readRaster("b")).cells], [-150, NaN, 50, 150]);
  await gis.refuses(`r.in.bin -d a.bin output=c ${GRID} cols=5`, /fewer than the 40 bytes/);
  await gis.refuses(`r.in.bin -d a.bin output=c ${GRID} cols=3`, /more than the 24 bytes/);
});

Deno.test("r.support sets what r.info shows, and can be undone", async () => {
  using gis = await scratch(START);
  await gis.exec("r.support a title=Depths units=m source1=survey history=checked");
  const shown = await gis.read("r.info -e a");
  for (const part of [/title="Depths"/, /units=m\n/, /source1="survey"/, /checked/]) {
    assert.match(shown, part);
  }
  await gis.exec("g.undo");
  assert.doesNotMatch(await gis.read("r.info -e a"), /Depths|survey/);
});
