import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { open } from "../../mod.ts";
import { listFolder } from "../../src/base/files.ts";
import { MemorySink } from "../../src/base/streams.ts";
import { selfCommand } from "../../src/session/self_command.ts";
import { scratch, snapshot } from "../support/scratch.ts";
import { batch, leftovers, linesIn } from "./support.ts";

const GROUND = 'g.region n=1 s=0 w=0 e=2 res=1; r.mapcalc "in_a = 1"';
const ADD = 'echo $K >> runs\nr.mapcalc "out_$K = in_$K + 10"';
const BOTH = { each: "K=a,b", outputs: ["out_$K"] };

Deno.test("a task that is killed is run again, in a new mapset", async () => {
  using gis = await scratch(GROUND);
  const script = `${ADD}\nsh -c 'test -e killed || { touch killed; kill -9 $PPID; }'`;
  const { retried } = await batch(gis, script, { ...BOTH, each: "K=a" });
  assert.deepEqual([retried, linesIn(gis, "runs"), leftovers(gis)], [1, ["a", "a"], []]);
  assert.deepEqual(await gis.rows("out_a"), [[11, 11]]);
});

Deno.test("a misspelt output ends the batch at the first task, with no retry", async () => {
  using gis = await scratch(`${GROUND}; g.copy raster=in_a,in_b`);
  await assert.rejects(
    batch(gis, ADD, { ...BOTH, outputs: ["uot_$K"], jobs: 1 }),
    /In K=a, job.gis made no map "uot_a". Did you mean "out_a"\?/,
  );
  assert.deepEqual(linesIn(gis, "runs"), ["a"]);
});

Deno.test("a task that keeps failing is reported with its log, and a resume runs only that", async () => {
  using gis = await scratch(GROUND);
  const before = snapshot(gis.path);
  await assert.rejects(
    batch(gis, ADD, { ...BOTH, retries: 1 }),
    /1 of 2 tasks failed, after 2 attempts.*\nThe log of K=b is .*1\.log\n.*\n +ERROR: job\.gis:2: There is no raster map "in_b"[^]*--resume/,
  );
  assert.deepEqual([snapshot(gis.path), linesIn(gis, "runs")], [before, ["a", "b", "b"]]);

  await gis.exec('r.mapcalc "in_b = 2"');
  const resume = (script) => batch(gis, script, { ...BOTH, flags: "r" });
  await assert.rejects(
    resume(`${ADD} # new`),
    /the session file, or a variable in it, has changed/,
  );
  {
    using _ = await gis.useRegion({ e: 3 });
    await assert.rejects(resume(ADD), /the region has changed/);
  }
  assert.equal((await resume(ADD)).resumed, 1);
  assert.deepEqual([linesIn(gis, "runs"), leftovers(gis)], [["a", "b", "b", "b"], []]);
  assert.deepEqual([await gis.rows("out_a"), await gis.rows("out_b")], [[[11, 11]], [[12, 12]]]);
});

Deno.test("work is kept when the merge is refused, but not once its input has changed", async () => {
  using gis = await scratch(`${GROUND}; r.mapcalc "out_a = 0"; echo "out_a = in_a + 10" > sum`);
  const run = (more) => batch(gis, "r.mapcalc file=sum", { ...BOTH, each: "K=a", ...more });
  await assert.rejects(run(), /"out_a" exists/);
  await gis.exec('r.mapcalc "in_a = 500" --overwrite');
  assert.equal((await run({ flags: "r", overwrite: true })).resumed, 0);
  assert.match(gis.messages(), /The inputs of 1 task have changed/);
  assert.deepEqual(await gis.rows("out_a"), [[510, 510]]);
});

Deno.test("Ctrl-C ends the tasks, changes no map, and leaves the finished ones to resume or clear", async () => {
  using gis = await scratch(`${GROUND}; r.mapcalc "in_b = 2"`);
  gis.release();
  const before = snapshot(gis.path);
  const script = `${ADD}\nsh -c 'test $K = a || { echo $$ $PPID > waiting; exec sleep 60; }'`;
  Deno.writeTextFileSync(gis.file("job.gis"), script);
  const [program, ...start] = selfCommand();
  const child = new Deno.Command(program, {
    args: [
      ...start,
      "batch",
      gis.path,
      "job.gis",
      "--each=K=a,b,c",
      "--outputs=out_$K",
      "--jobs=1",
    ],
    cwd: gis.folder,
    stderr: "piped",
  }).spawn();
  const output = child.output();
  for (let tries = 0; !linesIn(gis, "waiting").length && tries < 3000; tries++) await sleep(20);
  child.kill("SIGINT");
  const { code, stderr } = await output;
  assert.match(new TextDecoder().decode(stderr), /--resume.*\nERROR: Interrupted/);
  assert.deepEqual([code, snapshot(gis.path), linesIn(gis, "runs")], [1, before, ["a", "b"]]);
  for (const pid of linesIn(gis, "waiting")[0].split(" ")) {
    assert.throws(() => Deno.kill(Number(pid), 0), Deno.errors.NotFound);
  }
  assert.equal(listFolder(gis.file("project")).length, 2);

  using next = await open(gis.path, { folder: gis.folder, stderr: new MemorySink() });
  const rest = await next.read("g.batch -rn job.gis each=K=a,b,c outputs='out_$K'");
  assert.deepEqual(rest.match(/K=\w/g), ["K=b", "K=c"]);
  await next.exec("g.batch -c");
  assert.deepEqual(leftovers(gis), []);
});
