// With stand-ins for Slurm's programs. .ci/checks/slurm.sh runs the real ones.
import assert from "node:assert/strict";
import { exists } from "../../src/base/files.ts";
import { BatchFolder } from "../../src/batch/batch_folder.ts";
import { SlurmEngine } from "../../src/batch/slurm_engine.ts";
import { arraysOf } from "../../src/batch/slurm_jobs.ts";
import { obstacleTo } from "../../src/batch/slurm_reasons.ts";
import { createAt } from "../../src/session/projects.ts";
import { scratchFolder, sward } from "../support/scratch.ts";

/** A project at an awkward path, and a PATH that holds only these shell scripts. */
async function cluster(programs) {
  const folder = scratchFolder();
  const mapset = await createAt(`${folder.path}/it's "$(echo > hit)" 100%j/p`);
  const { path } = mapset;
  Deno.mkdirSync(`${folder.path}/bin`);
  for (const [name, text] of Object.entries(programs)) {
    Deno.writeTextFileSync(
      `${folder.path}/bin/${name}`,
      `#!/bin/sh\ncd ${folder.path} || exit\n${text}\n`,
      {
        mode: 0o755,
      },
    );
  }
  Deno.writeTextFileSync(`${folder.path}/job.gis`, 'r.mapcalc "m$K = $K"');
  const settings = { cwd: folder.path, env: { PATH: `${folder.path}/bin`, HERE: folder.path } };
  const start = ["batch", path, "job.gis", "--engine=slurm", "--outputs=m$K"];
  return {
    ...folder,
    settings,
    mapset: path,
    /** Runs the engine itself, which gives up without a wait. It gives what the engine said. */
    async runImpatiently(tasks) {
      const batch = BatchFolder.fresh(mapset, "0");
      batch.writePlan({});
      const said = [];
      const log = { info: (it) => said.push(it), warn: (it) => said.push(it) };
      const patience = { silence: 0, stopping: 0, obstacle: 0, passingObstacle: 0, fullQueue: 0 };
      await new SlurmEngine(batch, {}, log, (name) => settings.env[name], patience)
        .run(tasks, { onProgress() {} }).catch((error) => said.push(error.message));
      return said.join("\n");
    },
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

/** Sets $from and $to to the ends of sbatch's --array. */
const READ_ARRAY = `for word; do case $word in --array=*) range=\${word#*=};; esac; done
  from=\${range%-*}; to=\${range#*-}`;
const RUN_ARRAY = `${READ_ARRAY}; script=$(/bin/cat)
  while [ $from -le $to ]; do
    SLURM_ARRAY_TASK_ID=$from /bin/sh -c "$script" >> log 2>&1; from=$((from + 1))
  done`;
const POLICY =
  "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";

Deno.test("tasks go in waves under a submit limit, once other jobs have made room", async () => {
  using slurm = await cluster({
    scontrol: ":",
    sbatch: `${READ_ARRAY}; echo >> tries; read queued < queued
      if [ $(/usr/bin/wc -l < tries) -le 5 ] || [ $((queued + to - from + 1)) -gt 3 ]; then
        echo "AssocMaxSubmitJobLimit: ${POLICY}" >&2; exit 1
      fi
      echo $((queued + to - from + 1)) > queued; echo $range >> taken; echo 7$from; ${RUN_ARRAY}`,
    squeue: `echo "$*" >> polls; echo 0 > queued; echo "Invalid job id specified" >&2; exit 1`,
  });
  Deno.writeTextFileSync(`${slurm.path}/queued`, "0\n");
  const { code, stderr } = await slurm.batch("--each=K=1,2,3,4,5", "--retries=0");
  assert.equal(code, 0, stderr);
  assert.match(stderr, /no more jobs for now \(AssocMaxSubmitJobLimit\)[^]*from 5 tasks/);
  assert.equal(slurm.read("log").match(/^Running/gm).length, 5);
  assert.match(slurm.read("taken"), /\d-\d/);
  assert.match(slurm.read("polls"), /^(--jobs=7\d .*\n)+$/);
});

Deno.test("a limit that no job's end would lift is an error", async () => {
  for (
    const [limit, end] of [["QOSMaxSubmitJobPerUserLimit", /allows none\.$/], [
      "QOSMaxWallDurationPerJobLimit",
      /limits\)$/,
    ]]
  ) {
    using slurm = await cluster({
      scontrol: ":",
      sbatch: `echo "${limit} ${POLICY}" >&2; exit 1`,
      squeue: ":",
    });
    assert.match(await slurm.runImpatiently([0, 1, 2]), end);
  }
});

Deno.test("a held job is reported and cancelled, once the other tasks have ended", async () => {
  using slurm = await cluster({
    scontrol: ":",
    sbatch: "echo 7",
    scancel: "echo scancel >> calls",
    squeue: `case $1 in --name=*) exit;; esac
      [ -e calls ] || echo RUNNING None; echo PENDING JobHeldAdmin; echo squeue >> calls`,
  });
  assert.match(await slurm.runImpatiently([0, 1]), /will not start job 7 \(JobHeldAdmin\)/);
  assert.equal(slurm.read("calls"), "squeue\nsqueue\nscancel\n");
});

Deno.test("waits that cannot end are told from those that can", () => {
  const isStuck = (reason, state = "PENDING") => obstacleTo({ state, reason }) !== undefined;
  const stuck = "JobHeldUser,launch failed requeued held,job requeued in held state," +
    "DependencyNeverSatisfied,PartitionTimeLimit,QOSMaxWallDurationPerJobLimit,AssocMaxMemPerNode," +
    "AssocMaxCpuPerJobLimit,QOSMinCpuNotSatisfied,InvalidQOS";
  const passing = "Priority,Dependency,BeginTime,AssocMaxJobsLimit,QOSMaxJobsPerUserLimit," +
    "QOSMaxCpuPerUserLimit,AssocGrpCpuLimit,PartitionDown,ReqNodeNotAvail";
  assert.deepEqual(stuck.split(",").filter((it) => !isStuck(it)), []);
  assert.deepEqual(passing.split(",").filter((it) => isStuck(it)), []);
  assert.deepEqual([isStuck("None", "SPECIAL_EXIT"), isStuck("JobHeldUser", "RUNNING")], [
    true,
    false,
  ]);
});

Deno.test("a quiet sbatch is followed, and gets none of an outer job's sizes", async () => {
  using slurm = await cluster({
    scontrol: ":",
    sbatch: `echo "$*" > options; /usr/bin/env > variables; ${RUN_ARRAY}`,
    squeue: "case $1 in --name=*) echo 12; echo 9;; esac",
  });
  for (
    const name of "MEM_PER_NODE MEM_PER_CPU CPUS_PER_TASK NTASKS TRES_PER_TASK JOB_ID CONF JWT"
      .split(" ")
  ) {
    slurm.settings.env[`SLURM_${name}`] = "3";
  }
  const { code, stderr } = await slurm.batch("--each=K=1", "--sbatch=--quiet");
  assert.equal(code, 0, stderr);
  assert.match(stderr, /Submitted job 12,/);
  assert.doesNotMatch(slurm.read("options"), /--quiet/);
  assert.deepEqual(slurm.read("variables").match(/^SLURM_\w+/gm).sort(), [
    "SLURM_CONF",
    "SLURM_JWT",
  ]);
});

Deno.test("a misspelt output cancels the jobs, and is not submitted again", async () => {
  using slurm = await cluster({
    scontrol: ":",
    sbatch: "echo sbatch >> calls; SLURM_ARRAY_TASK_ID=0 /bin/sh >&2; echo 7",
    scancel: "echo scancel >> calls",
    squeue: "case $1 in --jobs=*) echo PENDING Priority;; esac",
  });
  const { stderr } = await slurm.batch("--each=K=11,22", "--outputs=n$K");
  assert.match(stderr, /In K=11, job.gis made no map "n11". Did you mean "m11"\?/);
  assert.equal(slurm.read("calls"), "sbatch\nscancel\n");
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
