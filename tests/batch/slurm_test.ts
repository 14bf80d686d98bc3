// With stand-ins for Slurm's programs. .ci/checks/slurm.sh runs the real ones.
import assert from "node:assert/strict";
import { createAt } from "../../src/session/projects.ts";
import { exists } from "../../src/base/files.ts";
import { arraysOf } from "../../src/session/batch/slurm_jobs.ts";
import { scratchFolder, sward } from "../support/scratch.ts";

/** A project at an awkward path, and a PATH that holds only these shell scripts. */
async function cluster(programs) {
  const folder = scratchFolder();
  const { path } = await createAt(`${folder.path}/it's "$(echo > hit)" 100%j/p`);
  Deno.mkdirSync(`${folder.path}/bin`);
  for (const [name, text] of Object.entries(programs)) {
    Deno.writeTextFileSync(`${folder.path}/bin/${name}`, `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  }
  Deno.writeTextFileSync(`${folder.path}/job.gis`, 'r.mapcalc "m$K = $K"');
  const settings = { cwd: folder.path, env: { PATH: `${folder.path}/bin`, HERE: folder.path } };
  const start = ["batch", path, "job.gis", "--engine=slurm", "--outputs=m$K"];
  return {
    ...folder,
    settings,
    mapset: path,
    batch: (...args) => sward([...start, ...args], settings),
    read: (name) => Deno.readTextFileSync(`${folder.path}/${name}`),
  };
}

Deno.test("a dry run prints commands that give sbatch each option whole, within the array limit", async () => {
  using slurm = await cluster({
    scontrol: 'echo "MaxArraySize = 9"; echo "SchedulerParameters = defer,max_array_tasks=3"',
    sbatch: 'printf "%s\\n" "$@" >> calls',
  });
  const { code, stdout } = await slurm.batch(
    ...["--each=K=1,2,3,4", "--dry-run", "--jobs=2", "--partition=a b;echo > hit", "--mem=4G"],
    ...["--time=2:00", "--cpus=3", "--sbatch=--comment=it's $HOME", "--sbatch=--nodelist n1,n2"],
  );
  assert.deepEqual([code, exists(`${slurm.path}/calls`)], [0, false]);
  assert.equal(exists(`${slurm.mapset}/.sward/batch`), false);
  assert.deepEqual(stdout.match(/\d(?= \+ SLURM_ARRAY_TASK_ID)/g), ["0", "3"]);

  await new Deno.Command("/bin/sh", { args: ["-c", stdout], ...slurm.settings }).output();
  const calls = slurm.read("calls").split("\n");
  assert.deepEqual(calls.slice(1, 7), [
    "--partition=a b;echo > hit",
    "--time=2:00",
    "--mem=4G",
    "--cpus-per-task=3",
    "--comment=it's $HOME",
    "--nodelist=n1,n2",
  ]);
  assert.deepEqual(calls.filter((it) => /^--array/.test(it)), ["--array=0-2%2", "--array=0%2"]);
  assert.ok(calls.some((it) => it.startsWith(`--chdir=${slurm.mapset}/.sward/batch/`)));
  assert.equal(exists(`${slurm.path}/hit`), false);
});

Deno.test("a full queue and a silent controller are waited out", async () => {
  using slurm = await cluster({
    scontrol: 'echo "MaxArraySize = 1"',
    sbatch: `echo sbatch >> calls
      [ -e queued ] && [ ! -e asked ] && { echo QOSMaxSubmitJobPerUserLimit >&2; exit 1; }
      : > queued; SLURM_ARRAY_TASK_ID=0 /bin/sh >&2; echo "7;cluster"`,
    squeue: "echo squeue >> calls; : > asked; exit 1",
  });
  const { code, stderr } = await slurm.batch("--each=K=1,2");
  assert.equal(code, 0, stderr);
  assert.equal(slurm.read("calls"), "sbatch\nsbatch\nsqueue\nsbatch\n");
  assert.match(stderr, /Made m1, m2 from 2 tasks/);
  assert.equal(exists(`${slurm.path}/hit`), false);
});

Deno.test("a refusal by sbatch, or a machine without Slurm, is said plainly", async () => {
  using slurm = await cluster({ scontrol: ":", sbatch: "echo invalid partition >&2; exit 1" });
  assert.match((await slurm.batch("--each=K=1")).stderr, /sbatch failed: invalid partition\n$/);
  using none = await cluster({});
  assert.match((await none.batch("--each=K=1")).stderr, /scontrol is not on the PATH/);
});

Deno.test("scattered tasks share an array for as long as their numbers fit", () => {
  assert.deepEqual(arraysOf([2, 3, 11, 12, 4000], 10), [
    { first: 2, tasks: [2, 3, 11] },
    { first: 12, tasks: [12] },
    { first: 4000, tasks: [4000] },
  ]);
});
