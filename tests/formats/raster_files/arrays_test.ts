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

Deno.test("r.out.bin -h writes the GMT header that GRASS does", async () => {
  using gis = await scratch(`${START}; r.out.bin -h a output=a.grd null=-9`);
  const bytes = Deno.readFileSync(gis.file("a.grd")), view = new DataView(bytes.buffer);
  assert.equal(bytes.length, 892 + 4 * 2);
  assert.deepEqual([0, 4, 8].map((at) => view.getInt32(at, true)), [4, 1, 1]);
  assert.deepEqual(
    Array.from({ length: 10 }, (_, i) => view.getFloat64(12 + 8 * i, true)),
    [0, 4, 0, 1, -150, 150, 1, 1, 1, 0],
  );
  const textAt = (at) => new TextDecoder().decode(bytes.subarray(at, bytes.indexOf(0, at)));
  assert.deepEqual([92, 172, 252, 332, 412, 732].map(textAt), [
    ...["Meters", "Meters", "elevation", "a"],
    ...["r.out.bin -h input=a output=a.grd", "-9 used for NULL"],
  ]);
  await gis.refuses("r.out.bin -h a bytes=8", /no integers of 8 bytes/);
  await gis.refuses("r.out.bin -b a output=-", /needs a file's name/);
  await gis.refuses("r.in.bin -hb a.grd output=b bytes=2", /does not start with a GMT header/);
});

Deno.test("r.in.bin mirrors an array of many bands", async () => {
  using gis = await scratch(`g.region n=1500 e=1500 res=1; r.mapcalc "a = row() * 2000 + col()"
    r.out.bin a bytes=4
    r.in.bin a.bin output=b bytes=4 flip=v n=1500 s=0 e=1500 w=0 rows=1500 cols=1500
    r.mapcalc "wrong = b != (1501 - row()) * 2000 + col()"`);
  assert.equal(await gis.read("r.info -r wrong"), "min=0\nmax=0\n");
});
