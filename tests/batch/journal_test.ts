import assert from "node:assert/strict";
import { exists } from "../../src/base/files.ts";
import { scratch, snapshot, sward } from "../support/scratch.ts";
import { batch } from "./support.ts";

Deno.test("a batch is one step, and its replay needs neither the file nor the variables", async () => {
  using gis = await scratch(`g.region n=3 s=0 w=0 e=4 res=1
    r.mapcalc "dem = row() * col(); keep = if(col() > 1, 1, null())"; r.mask keep`);
  const before = snapshot(gis.path);
  await gis.exec(`export LIFT="100 + 'dem'"`);
  const script = 'r.mapcalc "dem = dem[0,1] + $LIFT; noise = rand(0, 1000000)"\n';
  const tiles = { tiles: "1x2", overlap: 1, outputs: ["dem", "noise"], overwrite: true };
  await batch(gis, script, { ...tiles, flags: "n" });
  await batch(gis, script, tiles);
  const after = snapshot(gis.path);
  assert.deepEqual((await gis.rows("dem"))[1], [null, 110, 114, null]);
  {
    using _ = gis.useMask(null);
    const [[west, , east]] = await gis.rows("noise");
    assert.notEqual(west, east);
  }

  await gis.exec("g.undo");
  assert.deepEqual(snapshot(gis.path), before);
  await gis.exec("g.redo; g.history output=r.gis");
  assert.deepEqual(snapshot(gis.path), after);

  Deno.removeSync(gis.file("job.gis"));
  const { code, stderr } = await sward(["replay", gis.file("r.gis")]);
  assert.equal(code, 0, stderr);
  assert.match(stderr, /The replay matches: 0 inputs and 4 results/);
});

Deno.test("a replay's batch starts no other program, and submits no job, unless that is allowed", async () => {
  using gis = await scratch();
  const write = (options, script) =>
    Deno.writeTextFileSync(gis.file("r.gis"), `g.batch input=- ${options} <<'E'\n${script}\nE\n`);
  write("each=P=echo,touch retries=0", "$P hit");
  await assert.rejects(gis.replay("r.gis"), /"touch" is not a command of Sward.*--allow-run/);
  write("each=P=touch", "$P hit");
  await assert.rejects(gis.replay("r.gis"), /stdin:1: "touch" is not a command/);
  assert.equal(exists(gis.file("hit")), false);

  write("each=K=4 outputs=a engine=slurm", 'r.mapcalc "a = $K"');
  // With nothing on the PATH, a fault here cannot reach a real cluster.
  gis.release();
  const { code, stderr } = await sward(["replay", gis.file("r.gis")], {
    env: { PATH: gis.folder },
  });
  assert.equal(code, 0, stderr);
  assert.match(stderr, /run on this machine, and not on Slurm[^]*Made a from 1 task/);
});
