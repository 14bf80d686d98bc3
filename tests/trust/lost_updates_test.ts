// No edit that succeeded is lost to another, and no reader mixes two versions.
import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { defineCommand } from "../../mod.ts";
import { selfCommand } from "../../src/session/self_command.ts";
import { outside, select } from "../support/database.ts";
import { scratch, sward } from "../support/scratch.ts";
import { point } from "../support/vectors.ts";

async function wells() {
  const gis = await scratch();
  await gis.writeVector("wells", [1, 2].map((n) => point(n, n, { attributes: { a: 0, b: 0 } })));
  return gis;
}

/** A command whose parts the test can put another writer between. */
function inParts(run) {
  return defineCommand({
    name: "t.parts",
    summary: "Runs in parts.",
    options: {},
    run: (_, context) => run(context),
  });
}

Deno.test("parallel jobs that edit one table all take effect", async () => {
  using gis = await wells();
  await gis.exec('db.execute sql="CREATE TABLE results (job integer)"');
  gis.release();
  const script = `for job in 1 2 3 4; do
      db.execute sql="INSERT INTO results VALUES ($job)" & pids="$pids $!"
      v.db.update wells column=a query_column="a + $job" & pids="$pids $!"
    done
    for pid in $pids; do wait $pid || exit 1; done`;
  const { code, stderr } = await sward([gis.path, "--exec", "bash", "-c", script]);
  assert.equal(code, 0, stderr);
  assert.deepEqual(select(gis, "SELECT job FROM results ORDER BY job").flat(), [1, 2, 3, 4]);
  assert.deepEqual(select(gis, "SELECT a FROM wells").flat(), [10, 10]);
});

const EDIT = { map: "wells", column: "a", query_column: "a + 1" };

for (const moment of ["before", "after"]) {
  Deno.test(`what another program commits ${moment} a running command's edit is kept`, async () => {
    using gis = await wells();
    let committed = 0, hasTried = false;
    const intrude = () => {
      if (hasTried) return;
      hasTried = true;
      try {
        outside(gis, "UPDATE wells SET b = 99 WHERE cat = 2");
        committed = 99;
      } catch (error) {
        // To be kept waiting is no loss.
        assert.match(error.message, /locked/);
      }
    };
    await gis.run(inParts(async (context) => {
      await context.run("v.info", { map: "wells" });
      if (moment === "before") intrude();
      await context.run("v.db.update", EDIT);
      intrude();
    }));
    assert.deepEqual(select(gis, "SELECT a, b FROM wells"), [[1, 0], [1, committed]]);
    if (moment === "before") assert.equal(committed, 99);
  });
}

Deno.test("an edit waits for another program's open transaction, and builds on it", async () => {
  using gis = await wells();
  using theirs = new DatabaseSync(`${gis.path}/sqlite/sqlite.db`);
  theirs.exec("BEGIN IMMEDIATE; UPDATE wells SET a = 50 WHERE cat = 2");
  gis.release();
  const [program, ...start] = selfCommand();
  const child = new Deno.Command(program, {
    args: [...start, gis.path, "--exec", "v.db.update", "wells", "column=a", "query_column=a+1"],
    stderr: "piped",
  }).spawn();
  let said = "";
  for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
    if (/Waiting for another program/.test(said += text) && theirs.isTransaction) {
      theirs.exec("COMMIT");
    }
  }
  assert.equal((await child.status).code, 0, said);
  assert.deepEqual(select(gis, "SELECT a FROM wells").flat(), [1, 51]);
});

Deno.test("a vector that is replaced while it is read gives geometry and table of one version", async () => {
  using gis = await scratch();
  const version = (n) => [point(n, n, { attributes: { version: n } })];
  await gis.writeVector("wells", version(1));
  let hasReplaced = false;
  const seen = await gis.run(inParts(async (context) => {
    const { west } = await context.run("v.info", { map: "wells" });
    if (!hasReplaced) {
      hasReplaced = true;
      await gis.writeVector("wells", version(2), { overwrite: true });
    }
    await context.run("v.db.select", {
      map: "wells",
      columns: "version",
      flags: "c",
      file: "seen",
      overwrite: true,
    });
    return west;
  }));
  assert.equal(Deno.readTextFileSync(gis.file("seen")), `${seen}\n`);
});
