// The undo limit bounds all the space that steps take, and no step goes without a word.
import assert from "node:assert/strict";
import { open } from "../../mod.ts";
import { exists } from "../../src/base/files.ts";
import { MemorySink } from "../../src/base/streams.ts";
import { select } from "../support/database.ts";
import { scratch } from "../support/scratch.ts";
import { interceptDisk } from "./faults.ts";

const MEGABYTE = 2 ** 20;
/** 40,000 random doubles, which no compression brings under 0.25 MB, and which take 0.31 MB as they are. */
const REGION = "g.region n=200 s=0 w=0 e=200 res=1";
const noise = (name) => `r.mapcalc "${name} = rand(0.0, 1)" seed=1 --overwrite`;
const remove = (name) => `g.remove -f type=raster name=${name}`;

function megabytesIn(path) {
  let sum = 0;
  for (const { name, isDirectory } of Deno.readDirSync(path)) {
    const inner = `${path}/${name}`;
    sum += isDirectory ? megabytesIn(inner) : Deno.statSync(inner).size / MEGABYTE;
  }
  return sum;
}

const stateSize = (gis) => megabytesIn(`${gis.path}/.sward`);

Deno.test("a step that is too large is named, and older steps on other maps stay", async () => {
  using gis = await scratch(
    `${REGION}; g.undo limit=0.2; ${noise("big")}; r.mapcalc "dear = 7"; ${remove("dear")}`,
  );
  gis.messages();
  await gis.exec(remove("big"));
  assert.match(gis.messages(), /WARNING: g.undo cannot take back "g.remove.*big.*limit of 0.2 MB/);
  assert.ok(stateSize(gis) < 0.2);
  await gis.exec("g.undo");
  assert.equal((await gis.rows("dear"))[0][0], 7);
});

Deno.test("older steps on the same map go with a step that is too large, and are counted", async () => {
  using gis = await scratch(`${REGION}; g.undo limit=0.2; ${noise("big")}`);
  await gis.exec('r.mapcalc "big = 1" --overwrite');
  assert.match(gis.messages(), /Nor can it take back 1 earlier step/);
  const { steps } = await gis.run("g.undo", { flags: "l" });
  assert.deepEqual(steps.map(({ line }) => line.split(" ")[0]), ["g.region"]);
});

Deno.test("rows that are too large to keep are warned of as maps are", async () => {
  using gis = await scratch(`g.undo limit=0.2
    db.execute sql="CREATE TABLE t AS SELECT randomblob(300000) AS b"`);
  gis.messages();
  await gis.exec('db.execute sql="DELETE FROM t"');
  assert.match(gis.messages(), /g.undo cannot take back "db.execute.*DELETE/);
  assert.deepEqual(select(gis, "SELECT count(*) FROM t"), [[0]]);
});

Deno.test("steps to redo are listed with their size, and limit=0 frees it", async () => {
  using gis = await scratch(`${REGION}; ${noise("big")}; g.undo`);
  const { megabytes, redoSteps } = await gis.run("g.undo", { flags: "l" });
  assert.ok(megabytes > 0.25 && megabytes <= stateSize(gis), `${megabytes}`);
  assert.equal(redoSteps, 1);
  await gis.exec("g.undo limit=0");
  assert.ok(stateSize(gis) < 0.05);
  await gis.refuses("g.redo", /nothing to redo/);
});

Deno.test("undoing keeps within the limit, and names the step that cannot be redone", async () => {
  using gis = await scratch(`${REGION}; g.undo limit=0.45; ${noise("first")}; ${noise("second")}`);
  gis.messages();
  await gis.exec("g.undo; g.undo");
  assert.match(gis.messages(), /g.redo cannot put back "r.mapcalc.*second/);
  assert.ok(stateSize(gis) < 0.45);
  await gis.exec("g.redo");
  assert.equal(await gis.read("g.list type=raster"), "first\n");
});

Deno.test("on a full disk a session starts, names the way out, and frees the steps", async () => {
  using gis = await scratch(
    `g.region n=500 s=0 w=0 e=500 res=1; ${noise("big")}; ${remove("big")}; r.mapcalc "kept = 3"`,
  );
  gis.release();
  const stderr = new MemorySink();
  // The disk has room again once the removed map has left it.
  using _ = interceptDisk((call) => {
    if (/^(write|mkdir|copy|link)/.test(call) && stateSize(gis) > 1) {
      throw new Error("No space left on device (os error 28)");
    }
  });
  using full = await open(gis.path, { stderr });
  await assert.rejects(full.exec('r.mapcalc "more = 1"'), /No space.*g.undo limit=0 frees/);
  await full.exec('g.undo limit=0; r.mapcalc "more = kept + 1"');
  assert.equal((await full.readRaster("more")).cells[0], 4);
  assert.equal(exists(`${gis.path}/cellhd/big`), false);
});
