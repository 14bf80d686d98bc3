import assert from "node:assert/strict";
import { open } from "../../mod.ts";
import { STATE_VERSION } from "../../src/store/commit/state_folder.ts";
import { scratch, snapshot, sward } from "../support/scratch.ts";

const MAPS = `r.mapcalc a=1; r3.mapcalc v=2; echo '1|1|x' | v.in.ascii input=- output=p
  v.db.update p column=str_1 value=y`;

Deno.test("deleting the state folder loses no map or table", async () => {
  using gis = await scratch(MAPS);
  gis.release();
  Deno.removeSync(`${gis.path}/.sward`, { recursive: true });
  await using again = await open(gis.path);
  const found = await again.read(
    "r.out.ascii -h a; r3.out.ascii -h v precision=0; v.db.select -c p",
  );
  assert.deepEqual(found.trim().split(/\s+/), ["1", "2", "1|1|1|y"]);
});

Deno.test("a state folder of a later format is refused by name, and left alone", async () => {
  using gis = await scratch(MAPS);
  gis.release();
  Deno.writeTextFileSync(`${gis.path}/.sward/version`, `${STATE_VERSION + 1}\n`);
  const before = snapshot(`${gis.path}/.sward`);
  await assert.rejects(
    open(gis.path),
    new RegExp(`.sward has format ${STATE_VERSION + 1}.*Upgrade`),
  );
  assert.deepEqual(snapshot(`${gis.path}/.sward`), before);
});

Deno.test("a replay file of a later format is refused by name", async () => {
  using gis = await scratch("r.mapcalc a=1; g.history map=a output=r.gis");
  const text = Deno.readTextFileSync(gis.file("r.gis"));
  Deno.writeTextFileSync(gis.file("r.gis"), text.replace(/sward-replay \d+/, "sward-replay 99"));
  const { code, stderr } = await sward(["replay", gis.file("r.gis")]);
  assert.equal(code, 1);
  assert.match(stderr, /r.gis:\d+: This replay file has format 99, which needs a later Sward/);
});

for (
  const [kind, folder] of [["raster", "cellhd/a"], ["raster_3d", "grid3/v/cellhd"], [
    "vector",
    "vector/p/coor",
  ]]
) {
  Deno.test(`a damaged ${kind} can be removed`, async () => {
    using gis = await scratch(MAPS);
    Deno.writeTextFileSync(`${gis.path}/${folder}`, "\0junk");
    await gis.exec(`g.remove -f ${kind} name=${folder.split("/")[1]}`);
    assert.equal(await gis.read(`g.list ${kind}`), "");
  });
}

Deno.test("an export that fails half way leaves the file of that name as it was", async () => {
  using gis = await scratch('g.region rows=400 cols=400; r.mapcalc "a = rand(0, 9999)" seed=1');
  Deno.truncateSync(`${gis.path}/cell/a`, Deno.statSync(`${gis.path}/cell/a`).size - 100);
  Deno.writeTextFileSync(gis.file("kept"), "earlier");
  for (const command of ["r.out.ascii", "r.out.vtk", "r.out.bin", "r.out.gdal", "r.out.png"]) {
    await gis.refuses(`${command} a output=kept --overwrite`, /"a" is damaged/);
  }
});
