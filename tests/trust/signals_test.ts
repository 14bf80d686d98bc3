// Signals end any work, with all that it has started, and the message says what has taken effect.
// The work would never end by itself, so nothing is timed.
import assert from "node:assert/strict";
import { exists, listFolder, readTextIfPresent } from "../../src/base/files.ts";
import { selfCommand } from "../../src/session/self_command.ts";
import { outside, select } from "../support/database.ts";
import { scratch, snapshot, sward } from "../support/scratch.ts";
import { inTerminal, KEYS, terminalTest } from "../support/terminal.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];
const PATIENCE_MILLISECONDS = 60_000;
const ENDLESS =
  "WITH RECURSIVE c(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM c) SELECT max(x) FROM c";
const HUGE_REGION = "g.region n=200000 s=0 w=0 e=500000 res=1";
const HUGE_MAP = 'r.mapcalc "huge = int(sin(x()))"';
const PROMPT = /PERMANENT > $/;

async function until(isDone) {
  const end = performance.now() + PATIENCE_MILLISECONDS;
  while (!isDone()) {
    assert.ok(performance.now() < end, `Never true: ${isDone}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

/** Starts Sward on the session's mapset, with a folder of its own for temporary files. */
function start(gis, ...words) {
  gis.release();
  Deno.mkdirSync(gis.file("tmp"));
  const [program, ...first] = selfCommand();
  const child = new Deno.Command(program, {
    args: [...first, gis.path, "--exec", ...words],
    cwd: gis.folder,
    env: { TMPDIR: gis.file("tmp") },
    stdin: "piped",
    stderr: "piped",
  }).spawn();
  let status, said = "";
  child.status.then((it) => status = it);
  const heard = child.stderr.pipeThrough(new TextDecoderStream()).pipeTo(
    new WritableStream({ write: (text) => void (said += text) }),
  );
  return {
    kill: (signal) => child.kill(signal),
    said: () => said,
    /** Gives its messages, once it has failed and left nothing behind. */
    async failure() {
      await until(() => status);
      assert.equal(status.success, false);
      assert.equal(exists(`${gis.path}/.gislock`), false);
      assert.deepEqual(listFolder(gis.file("tmp")), []);
      await child.stdin.close();
      await heard;
      return said;
    },
    async [Symbol.asyncDispose]() {
      if (!status) child.kill("SIGKILL");
      await child.status;
    },
  };
}

const isWriting = (gis) => listFolder(`${gis.path}/.sward/staging`).some((it) => /^\d+_/.test(it));

/** A first statement's rows are in the file's journal by the time that the second runs. */
const ENDLESS_EDIT = `db.execute sql="UPDATE t SET n = 2; UPDATE t SET n = (${ENDLESS})"`;
const TABLE = 'db.execute sql="CREATE TABLE t AS SELECT 1 AS n"';
const isEditing = (gis) => exists(`${gis.path}/sqlite/sqlite.db-journal`);

/** The ids that a script has written to files, once it has written them all. */
async function idsIn(gis, ...names) {
  const read = () => names.map((name) => Number(readTextIfPresent(gis.file(name))));
  await until(() => read().every((id) => id > 0));
  return read();
}

/** One that has ended may stay listed until an init process collects it. */
function isRunning(id) {
  const { stdout } = new Deno.Command("sh", {
    args: ["-c", `sed 's/.*) //' /proc/${id}/stat || ps -o state= -p ${id}`],
  }).outputSync();
  return /^\s*[^Z\s]/.test(new TextDecoder().decode(stdout));
}

for (const signal of SIGNALS) {
  Deno.test(`${signal} ends endless SQL, and takes back the rows that it had changed`, async () => {
    using gis = await scratch(TABLE);
    Deno.writeTextFileSync(gis.file("job.gis"), ENDLESS_EDIT);
    await using job = start(gis, "job.gis");
    await until(() => isEditing(gis));
    job.kill(signal);
    assert.equal(await job.failure(), "ERROR: Interrupted. Nothing was changed.\n");
    const next = await sward([gis.path, "--exec", "db.select", "-c", "sql=SELECT n FROM t"]);
    assert.deepEqual(next, { code: 0, stdout: "1\n", stderr: "" });
  });

  Deno.test(`${signal} ends long map algebra, and names the last command that took effect`, async () => {
    using gis = await scratch();
    Deno.writeTextFileSync(
      gis.file("job.gis"),
      `r.mapcalc first=1; ${HUGE_REGION}; echo > began; ${HUGE_MAP}; echo > never`,
    );
    await using job = start(gis, "job.gis");
    await until(() => exists(gis.file("began")) && isWriting(gis));
    job.kill(signal);
    assert.match(
      await job.failure(),
      /^ERROR: .*Interrupted. Only 2 commands have taken effect, the last of them: g.region .*\n$/,
    );
    assert.deepEqual([listFolder(`${gis.path}/cellhd`), exists(gis.file("never"))], [
      ["first"],
      false,
    ]);
  });

  Deno.test(`${signal} reaches a script's commands, background jobs and orphans`, async () => {
    using gis = await scratch(TABLE);
    await using job = start(
      gis,
      "bash",
      "-c",
      `r.mapcalc first=1
      (sleep 600 2>&- & echo $! > orphan)
      bash -c 'sleep 600 & echo $! > grandchild; wait' 2>&- & echo $! > child
      ${ENDLESS_EDIT}
      echo > never`,
    );
    const ids = await idsIn(gis, "orphan", "child", "grandchild");
    await until(() => isEditing(gis));
    assert.deepEqual(ids.filter(isRunning), ids);
    job.kill(signal);
    const said = await job.failure();
    assert.deepEqual(ids.filter(isRunning), []);
    assert.match(said, /^ERROR: db.execute was interrupted, and has changed nothing.$/m);
    assert.match(said, /Interrupted. Only 1 command has taken effect: r.mapcalc .*first.*\n$/);
    assert.doesNotMatch(said, /Nothing was changed/);
    assert.equal(exists(gis.file("never")), false);
  });
}

/** A query keeps writers out while it reads. */
function isReading(gis) {
  try {
    outside(gis, "BEGIN EXCLUSIVE; COMMIT");
    return false;
  } catch (error) {
    assert.match(error.message, /locked/);
    return true;
  }
}

for (
  const [how, words] of Object.entries({
    "as one command": ["db.select", `sql=${ENDLESS}, t`, "output=out", "--overwrite"],
    "between a pipe and a file": ["job.gis"],
  })
) {
  Deno.test(`a signal ends an endless query ${how}, and leaves no draft`, async () => {
    using gis = await scratch(TABLE);
    Deno.writeTextFileSync(gis.file("out"), "good");
    Deno.writeTextFileSync(gis.file("job.gis"), `echo | db.select sql="${ENDLESS}, t" > out`);
    const before = snapshot(gis.folder);
    await using job = start(gis, ...words);
    // A short lock is only a look at the schema.
    let looks = 0;
    await until(() => (looks = isReading(gis) ? looks + 1 : 0) > 30);
    job.kill("SIGTERM");
    assert.match(await job.failure(), /Interrupted. Nothing was changed.\n$/);
    assert.deepEqual(snapshot(gis.folder), before);
  });
}

Deno.test("a signal ends a wait for input that never comes", async () => {
  for (const line of ["r.mapcalc file=-", "r.mapcalc file=fifo", "cat < fifo", "echo a >> fifo"]) {
    using gis = await scratch();
    Deno.writeTextFileSync(gis.file("job.gis"), `echo > began; ${line}`);
    new Deno.Command("mkfifo", { args: [gis.file("fifo")] }).outputSync();
    await using job = start(gis, "job.gis");
    await until(() => exists(gis.file("began")));
    job.kill("SIGTERM");
    assert.match(await job.failure(), /Interrupted. Nothing was changed.\n$/, line);
  }
});

Deno.test("SIGINT leaves a script's command time to end by it, so the script does not go on", async () => {
  using gis = await scratch();
  const slow = `trap 'sleep 1.2; echo > tidied; trap - INT; kill -INT $$' INT
    echo > began; while :; do sleep 0.02; done`;
  await using job = start(gis, "bash", "-c", 'bash -c "$0"; echo > never', slow);
  await until(() => exists(gis.file("began")));
  job.kill("SIGINT");
  await job.failure();
  assert.deepEqual([exists(gis.file("tidied")), exists(gis.file("never"))], [true, false]);
});

Deno.test("the lock is held while a script cleans up, and what it commits then is told", async () => {
  using gis = await scratch();
  await using job = start(
    gis,
    "bash",
    "-c",
    `trap 'echo > trapped; until [ -e go ]; do sleep 0.02; done; r.mapcalc late=1; exit 1' TERM
    echo > began; while :; do sleep 0.02; done`,
  );
  await until(() => exists(gis.file("began")));
  job.kill("SIGTERM");
  await until(() => exists(gis.file("trapped")));
  assert.match((await sward([gis.path, "--exec", "g.region", "-p"])).stderr, /is in use by/);
  Deno.writeTextFileSync(gis.file("go"), "");
  assert.match(await job.failure(), /Only 1 command has taken effect: r.mapcalc .*late/);
});

Deno.test("a job that ignores signals keeps the lock after its script, until a second signal", async () => {
  using gis = await scratch();
  await using job = start(
    gis,
    "bash",
    "-c",
    `bash -c 'trap "" INT TERM HUP; echo $$ > deaf; exec sleep 600' 2>&- & wait`,
  );
  const [deaf] = await idsIn(gis, "deaf");
  job.kill("SIGTERM");
  await until(() => /Waiting .* for 1 process /.test(job.said()));
  assert.deepEqual([isRunning(deaf), exists(`${gis.path}/.gislock`)], [true, true]);
  job.kill("SIGTERM");
  await job.failure();
  assert.equal(isRunning(deaf), false);
});

terminalTest(
  "Ctrl-C in endless SQL or a program returns to the prompt with all as it was",
  async () => {
    using gis = await scratch(TABLE);
    gis.release();
    Deno.mkdirSync(gis.file("inner"));
    await using terminal = inTerminal([gis.path], gis.folder);
    await terminal.expect(PROMPT);
    await terminal.type(`cd inner; word=kept; g.gisenv set=MINE=too; ${ENDLESS_EDIT}\r`);
    await until(() => isEditing(gis));
    await terminal.type(KEYS.ctrlC);
    assert.doesNotMatch(await terminal.expect(/Interrupted\.[^]*PERMANENT > $/), /Took over/);
    await terminal.type("echo $word $PWD; g.gisenv get=MINE\r");
    await terminal.expect(/^kept .*inner\ntoo\n[^]*PERMANENT > $/m);
    await terminal.type("bash -c 'sleep 600 & echo $! > ../job; wait'\r");
    const [job] = await idsIn(gis, "job");
    await terminal.type(KEYS.ctrlC);
    await terminal.expect(/Interrupted\.[^]*PERMANENT > $/);
    assert.equal(isRunning(job), false);
    await terminal.type("exit 4\r");
    assert.equal(await terminal.status(), 4);
    assert.deepEqual(select(gis, "SELECT n FROM t"), [[1]]);
  },
);

terminalTest("Ctrl-C that is held down does not end the session", async () => {
  using gis = await scratch(TABLE);
  gis.release();
  await using terminal = inTerminal([gis.path], gis.folder);
  await terminal.expect(PROMPT);
  await terminal.type(`${ENDLESS_EDIT}\r`);
  await until(() => isEditing(gis));
  await terminal.type(KEYS.ctrlC);
  await terminal.expect(/Interrupted/);
  for (let press = 0; press < 20; press++) {
    await terminal.type(KEYS.ctrlC);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  await terminal.type("echo $PWD/alive\r");
  await terminal.expect(/^\/.*\/alive\n/m);
  await terminal.expect(PROMPT);
  await terminal.type("exit 4\r");
  assert.equal(await terminal.status(), 4);
});

for (const [when, line] of [["at the prompt", ""], ["in endless SQL", ENDLESS_EDIT]]) {
  terminalTest(`closing the terminal ${when} ends the session and frees the mapset`, async () => {
    using gis = await scratch(TABLE);
    gis.release();
    Deno.mkdirSync(gis.file("tmp"));
    {
      await using terminal = inTerminal([gis.path], gis.folder, { TMPDIR: gis.file("tmp") });
      await terminal.expect(PROMPT);
      await terminal.type(`${line}\r`);
      await (line ? until(() => isEditing(gis)) : terminal.expect(PROMPT));
    }
    assert.deepEqual([exists(`${gis.path}/.gislock`), listFolder(gis.file("tmp"))], [false, []]);
    const next = await sward([gis.path, "--exec", "db.select", "-c", "sql=SELECT n FROM t"]);
    assert.deepEqual(next, { code: 0, stdout: "1\n", stderr: "" });
  });
}
