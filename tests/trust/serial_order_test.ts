// Parallel jobs and an outside writer leave what some serial order of them would. The journal only
// suggests that order; running it is the proof. A seed fixes the commands, but not how they overlap.
import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { open } from "../../mod.ts";
import { quoteWords } from "../../src/base/quote.ts";
import { PERMISSIONS, selfCommand } from "../../src/session/self_command.ts";
import { ROOT, scratch, sward } from "../support/scratch.ts";
import { stateOf } from "../support/state.ts";
import { trials } from "../support/trials.ts";
import { point } from "../support/vectors.ts";
import { dice, seeds } from "./seeded.ts";

const JOBS = 4;
const COMMANDS_PER_JOB = 30;
const MAX_TRANSACTIONS = 400;
/** Above every other value in a table. The point of category 1 counts outside transactions from it. */
const CLOCK_START = 100_000;
const TABLES = ["wells", "sites"];

async function startingMapset() {
  const gis = await scratch("g.region n=4 s=0 w=0 e=4 res=1");
  for (const name of TABLES) {
    const spots = [[0.5, 0.5], [2.5, 0.5], [0.5, 2.5], [2.5, 2.5], [3.5, 3.5]];
    await gis.writeVector(
      name,
      spots.map(([x, y], i) => point(x, y, { attributes: { v: i || CLOCK_START, w: i } })),
    );
  }
  await gis.exec(`
    r.mapcalc "a = row()"; r.mapcalc "b = col()"; r.mapcalc "c = row() * col()"
    r.mapcalc "zones = row() + col()"; r.mapcalc "o0 = 1"; r.mapcalc "o1 = 2"
    r.reclass zones output=classes rules=- <<END\n1 thru 9 = 1\nEND
    g.copy vector=wells,spare
    db.execute sql="CREATE TABLE log (id INTEGER PRIMARY KEY AUTOINCREMENT, n)"`);
  for (let job = 0; job < JOBS; job++) await gis.exec(`r.mapcalc "own${job} = ${job}"`);
  return gis;
}

/** Most of them fold what they read into what they write, so that a wrong order shows at the end. */
function randomCommand({ below, pick, chance, weighted }, job, index) {
  const [sum, table, n] = [pick(["a", "b", "c"]), pick(TABLES), 1 + below(999)];
  const passing = () => `o${below(4)}`;
  const source = () =>
    pick(["a", "b", "c", "a", "b", "c", "classes", `own${job}`, `own${below(JOBS)}`, passing()]);
  const filled = (map) => `if(isnull(${map}), ${n}, ${map})`;
  const sql = (text) => `db.execute sql="${text}"`;
  const fresh = `kept${job}_${index}`;
  return weighted([
    [10, () => `r.mapcalc "${sum} = (${filled(sum)} * 3 + ${filled(source())}) % 9973" --o`],
    [4, () => `r.mapcalc "${chance(0.6) ? fresh : passing()} = ${source()} + ${n}"`],
    [2, () => `g.region ${pick(["n=4", "n=6", "e=4", "e=5"])} res=1`],
    [1, () => `g.region e=e+1`],
    [1, () => `r.mask raster=zones maskcats="2 thru ${5 + below(3)}" --o`],
    [1, () => "r.mask -r"],
    [2, () => `g.copy raster=${source()},${passing()}${pick(["", " --o"])}`],
    [1, () => `g.rename raster=${passing()},${pick([passing(), fresh])}`],
    [1, () => `g.remove -f type=raster name=${passing()}`],
    [2, () => `i.group group=bands input=${pick([source(), "zones"])}`],
    [2, () =>
      `echo "1 thru ${2 + below(7)} = ${n}" | ` +
      `r.reclass zones output=${pick(["classes --o", fresh])} rules=-`],
    [2, () => sql(`INSERT INTO log (n) SELECT sum(v) + ${n} FROM ${table}`)],
    [2, () =>
      sql(
        `UPDATE ${table} SET v = (v * 3 + (SELECT sum(v) FROM ${
          pick(TABLES)
        })) % 9973 WHERE cat > 1`,
      )],
    [3, () =>
      `v.db.update ${pick([...TABLES, "spare"])} column=v where="cat > 1" ` +
      `query_column="(v * 5 + coalesce(w, 0) + ${n}) % 9973"`],
    [1, () => `v.db.addcolumn ${table} columns="extra${below(8)} integer"`],
    [1, () => `g.copy vector=${table},${pick(["spare --o", fresh])}`],
    [5, () => `v.to.rast ${table} output=own${job} use=attr attribute_column=v --o`],
    [4, () => `v.what.rast ${table} raster=${source()} column=w`],
  ]);
}

function randomTransaction({ below, pick }) {
  return [
    ...TABLES.map((table) => `UPDATE ${table} SET v = v + 1 WHERE cat = 1`),
    pick([
      `UPDATE ${pick(TABLES)} SET v = (v * 7 + coalesce(w, 0) + ${below(99)}) % 9973 WHERE cat > 1`,
      `INSERT INTO log (n) SELECT sum(v) + total(w) FROM ${pick(TABLES)}`,
    ]),
  ].join("; ");
}

/** Gives for each job the lines that it ran, with its reports and the journal's `order`. */
async function runInParallel(gis, plans) {
  gis.release();
  const job = quoteWords([
    ...[Deno.execPath(), "run", ...PERMISSIONS, "--quiet", "--config", `${ROOT}/deno.json`],
    `${import.meta.dirname}/serial_order_job.ts`,
  ]);
  const starts = plans.map((plan, index) => {
    Deno.mkdirSync(gis.file(`job${index}`));
    const text = JSON.stringify({ ...plan, mapset: gis.path, jobs: plans.length });
    Deno.writeTextFileSync(gis.file(`job${index}/job.json`), text);
    return `(cd job${index} && ${job}) & pids="$pids $!"`;
  });
  const bash = `${starts.join("\n")}\nfor pid in $pids; do wait $pid || code=1; done; exit $code`;
  const { code, stderr } = await sward([gis.path, "--exec", "bash", "-c", bash], {
    cwd: gis.folder,
  });
  assert.equal(code, 0, stderr);
  assert.doesNotMatch(stderr, /^\s+at /m);
  using after = await open(gis.path);
  const journal = await after.run("g.history");
  return plans.map(({ lines, isOutside }, index) => {
    const entries = journal.filter(({ folder, outcome, command }) =>
      folder === gis.file(`job${index}`) && outcome === "ok" && command !== "r.info"
    );
    const runs = JSON.parse(Deno.readTextFileSync(gis.file(`job${index}/reports.json`)))
      .map((report, at) => ({ ...report, line: lines[at], job: index, isOutside }));
    const done = runs.filter(({ error }) => !error && !isOutside);
    assert.equal(entries.length, done.length, "every command that succeeds is in the journal");
    done.forEach((run, at) => run.order = entries[at].order);
    return runs;
  });
}

/** The commits in the order that the journal claims. */
function journalOrder(commits) {
  const placeOf = ({ order }) => order.place ?? order.offset;
  const ordered = [];
  for (const run of commits.toSorted((a, b) => a.order.offset - b.order.offset)) {
    const next = ordered.findIndex((other) => placeOf(other) >= placeOf(run));
    ordered.splice(next < 0 ? ordered.length : next, 0, run);
  }
  return ordered;
}

function mayNotCommute({ order: first }, { order: second }) {
  const touches = (changed, { changed: written, observed }) =>
    [...written, ...observed].some((key) =>
      changed.some((it) => it === key || key === it.replace(/ .*/, " *"))
    );
  return touches(first.changed, second) || touches(second.changed, first);
}

/** An order that keeps each job's own, and as far as it can all that the traces tell. */
function witnessOrder(jobs) {
  // A command that changed nothing can be left out.
  const queues = jobs.map((runs) => runs.filter(({ order, isOutside }) => order || isOutside));
  const commits = journalOrder(queues.flat().filter(({ order }) => order));
  const outside = queues.flat().filter(({ isOutside }) => isOutside);
  const needs = new Map(outside.map((run) => [run, []]));
  commits.forEach((run, at) => {
    needs.set(run, commits.slice(0, at).filter((other) => mayNotCommute(other, run)));
    const seen = run.clock !== undefined
      ? run.clock - CLOCK_START
      : run.order.changed.some((key) => key.startsWith("table "))
      ? outside.filter(({ offset }) => offset <= run.order.offset).length
      : NaN;
    if (outside[seen - 1]) needs.get(run).push(outside[seen - 1]);
    if (outside[seen]) needs.get(outside[seen]).push(run);
  });
  const ordered = new Set();
  while (queues.some((queue) => queue.length)) {
    const waiting = queues.filter((queue) => queue.length);
    const ready = waiting.find(([run]) => needs.get(run).every((it) => ordered.has(it)));
    // If the traces contradict each other, the serial run still decides.
    const offsetOf = ([run]) => run.offset ?? run.order.offset;
    ordered.add((ready ?? waiting.toSorted((a, b) => offsetOf(a) - offsetOf(b))[0]).shift());
  }
  return [...ordered];
}

async function stateAfter(runs) {
  using gis = await startingMapset();
  using sqlite = new DatabaseSync(`${gis.path}/sqlite/sqlite.db`);
  sqlite.exec("PRAGMA synchronous = OFF");
  for (const { line, isOutside, job, clock } of runs) {
    if (isOutside) sqlite.exec(line);
    else await gis.exec(line);
    if (clock === undefined) continue;
    assert.equal((await gis.run("r.info", { map: `own${job}` })).max, clock, `${line} saw`);
  }
  return stateOf(gis.path);
}

Deno.test("parallel jobs beside an outside writer end as some serial order of them does", async () => {
  let [succeeded, turns] = [0, 0];
  const chosen = seeds(trials(2));
  for (const seed of chosen) {
    const random = dice(seed);
    const plans = Array.from({ length: JOBS }, (_, job) => ({
      lines: Array.from({ length: COMMANDS_PER_JOB }, (_, i) => randomCommand(random, job, i)),
    }));
    const lines = Array.from({ length: MAX_TRANSACTIONS }, () => randomTransaction(random));
    using gis = await startingMapset();
    const jobs = await runInParallel(gis, [...plans, { lines, isOutside: true }]);
    for (const { line, error, isOutside } of jobs.flat()) {
      // A conflict is no reason to fail: the command runs again.
      if (error) {
        assert.match(
          error,
          /exists|no raster map|no mask|onto itself/i,
          `Seed ${seed}: ${line}: ${error}`,
        );
      } else if (!isOutside) succeeded++;
    }
    const order = witnessOrder(jobs);
    try {
      assert.deepEqual(stateOf(gis.path), await stateAfter(order));
    } catch (cause) {
      const listing = order.map(({ job, line }) => `${job}: ${line}`).join("\n");
      throw new Error(`Seed ${seed} did not end as this order does:\n${listing}`, { cause });
    }
    const commits = journalOrder(order.filter(({ order }) => order));
    turns += commits.filter(({ job }, at) => job !== commits[at - 1]?.job).length;
  }
  const commands = chosen.length * JOBS * COMMANDS_PER_JOB;
  assert.ok(succeeded > 0.7 * commands, `only ${succeeded} of ${commands} commands succeeded`);
  assert.ok(turns > 0.1 * commands, "the jobs hardly overlapped");
});

/** Runs `line`, and `interlude` just before the first call of a method with a text that matches. */
async function interrupted(gis, line, [owner, method, pattern], interlude) {
  const original = owner[method];
  let isPending = true;
  owner[method] = function (...args) {
    if (isPending && pattern.test(args[0])) {
      isPending = false;
      interlude();
    }
    return original.apply(this, args);
  };
  try {
    await gis.exec(line);
  } finally {
    owner[method] = original;
  }
  assert.ok(!isPending);
}

function runAttached(gis, ...words) {
  const GISRC = gis.file("gisrc");
  Deno.writeTextFileSync(
    GISRC,
    `GISDBASE: ${gis.folder}\nLOCATION_NAME: project\nMAPSET: PERMANENT\n`,
  );
  const [program, ...start] = selfCommand();
  const args = [...start, "--attached", ...words];
  const { code, stderr } = new Deno.Command(program, { args, env: { GISRC } }).outputSync();
  assert.equal(code, 0, new TextDecoder().decode(stderr));
}

function runOutside(gis, sql) {
  using sqlite = new DatabaseSync(`${gis.path}/sqlite/sqlite.db`);
  sqlite.exec(`BEGIN; ${sql}; COMMIT`);
}

function query(gis, sql) {
  using sqlite = new DatabaseSync(`${gis.path}/sqlite/sqlite.db`);
  return sqlite.prepare(sql).all().flatMap(Object.values);
}

Deno.test("a table's reader runs again if a command that must precede it has seen a later outside edit", async () => {
  using gis = await startingMapset();
  const line = "v.to.rast wells output=a use=attr attribute_column=v --o";
  await interrupted(gis, line, [Deno, "writeTextFileSync", /plan\.json$/], () => {
    runOutside(gis, "UPDATE wells SET v = 7; UPDATE sites SET w = 0");
    runAttached(gis, "v.what.rast", "sites", "raster=a", "column=w");
  });
  // The sites were sampled after the edit and from the earlier map, so the new map comes last.
  assert.deepEqual(query(gis, "SELECT w FROM sites WHERE cat = 1"), [4]);
  assert.equal((await gis.run("r.info", { map: "a" })).max, 7);
});

Deno.test("a table's writer runs again if an outside edit puts it after a change to its input", async () => {
  using gis = await startingMapset();
  const line = "v.what.rast wells raster=a column=w";
  await interrupted(gis, line, [DatabaseSync.prototype, "exec", /BEGIN IMMEDIATE/], () => {
    runAttached(gis, "g.region", "n=2", "e=2");
    runAttached(gis, "v.to.rast", "sites", "output=seen", "use=attr", "attribute_column=v");
    runOutside(gis, "UPDATE sites SET v = 0; UPDATE wells SET w = 0");
  });
  // "seen" has the new region and not the edit. So the edit, and what overwrites it, come last.
  assert.equal((await gis.run("r.info", { map: "seen" })).max, CLOCK_START);
  assert.deepEqual(query(gis, "SELECT w FROM wells ORDER BY cat"), [4, 0, 0, 0, 0]);
});
