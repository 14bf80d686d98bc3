// Every kind of change is stopped, or made to fail, at each of its calls to the disk.
// SWARD_CRASH_STRIDE=1 tries every call; the default tries a spread of them.
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { open, SwardError } from "../../mod.ts";
import { copyTree, listFolder, readTextIfPresent, removeIfPresent } from "../../src/base/files.ts";
import { MemorySink } from "../../src/base/streams.ts";
import { selfCommand } from "../../src/session/self_command.ts";
import { scratch } from "../support/scratch.ts";
import { stateOf } from "../support/state.ts";
import { point } from "../support/vectors.ts";
import { interceptDisk } from "./faults.ts";

const STRIDE = Number(Deno.env.get("SWARD_CRASH_STRIDE") ?? 13);

/** A line, or what comes before it and then the line. */
const CHANGES = {
  "raster": 'r.mapcalc "m = 0.5 * m" --overwrite',
  "volume": 'r3.mapcalc "volume = float(z())" --overwrite',
  "many slices": "r3.to.rast volume output=level --overwrite",
  "vector with table": "g.copy vector=wells,old --overwrite",
  "table": "v.db.update wells column=depth value=9",
  "rows, through a trigger":
    "db.execute sql='DELETE FROM notes WHERE id = 1; INSERT INTO notes (text) VALUES (3)'",
  "columns": "v.db.addcolumn wells columns='owner text'",
  "two databases": "g.remove -f type=vector name=wells,apart",
  "undo of rows": ["v.db.update wells column=depth value=9", "g.undo"],
  "redo of rows": ["v.db.update wells column=depth value=9; g.undo", "g.redo"],
  "undo in two databases": ["g.remove -f type=vector name=wells,apart", "g.undo"],
  "rename": "g.rename raster=m,n vector=wells,bores",
  "removal": "g.remove -f type=raster,vector name=m,wells",
  "region": "g.region n=9",
  "default region": "g.region -s n=9",
  "undo": "g.undo",
  "export": "r.out.vtk m output=out.vtk --overwrite",
};

const FAULTS = {
  "a full disk": (calls) => {
    const takesSpace = (name) => /^(write|mkdir|copy|link)/.test(name);
    return (name) => calls-- <= 0 && takesSpace(name) && "No space left on device (os error 28)";
  },
  "one write error": (calls) => (name) =>
    calls-- === 0 && name !== "exec" && "Input/output error (os error 5)",
};

/** The mapset before a change, which `reset` brings back, and the change's number of calls. */
async function prepare(change) {
  const [line, setup = ""] = [change].flat().reverse();
  const gis = await scratch(
    'g.region n=2 e=2 t=3 res=1 res3=1; r.mapcalc "m = col(); level_00002 = 7"; r3.mapcalc "volume = depth()"',
  );
  await gis.writeVector("wells", [point(1, 1, { attributes: { depth: 1 } })]);
  await gis.writeVector("apart", [point(1, 1)]);
  await gis.exec(`other='$GISDBASE/$LOCATION_NAME/$MAPSET/sqlite/apart.db'
    db.execute database=$other sql='CREATE TABLE apart (cat integer); INSERT INTO apart VALUES (1)'
    v.db.connect apart table=apart database=$other
    db.execute input=- <<END
      CREATE TABLE notes (id INTEGER PRIMARY KEY AUTOINCREMENT, text);
      CREATE TRIGGER deepen AFTER INSERT ON notes BEGIN UPDATE wells SET depth = depth + 1; END;
      INSERT INTO notes (text) VALUES (1), (2);\nEND`);
  await gis.writeVector("old", [point(0, 0, { attributes: { name: "first" } })]);
  await gis.writeVector("old", [point(0, 1, { attributes: { name: "second" } })], {
    overwrite: true,
  });
  await gis.exec(setup);
  gis.release();
  const files = gis.file("files");
  copyTree(gis.path, gis.file("saved"));
  const reset = () => {
    for (const path of [gis.path, files]) removeIfPresent(path);
    copyTree(gis.file("saved"), gis.path);
    Deno.mkdirSync(files);
    Deno.writeTextFileSync(`${files}/out.vtk`, "a good file");
  };
  const reopen = () => open(gis.path, { folder: files, stderr: new MemorySink() });
  /** What the next session finds. */
  const observe = async () => {
    using next = await reopen();
    const successes =
      (await next.run("g.history")).filter(({ outcome }) => outcome === "ok").length;
    assert.deepEqual([listFolder(`${gis.path}/.sward/staging`), listFolder(files)], [[], [
      "out.vtk",
    ]]);
    return { ...stateOf(gis.path), successes, exported: readTextIfPresent(`${files}/out.vtk`) };
  };
  reset();
  const before = await observe();
  reset();
  const calls = [];
  {
    using session = await reopen();
    using _ = interceptDisk((name, args) => calls.push([name, args]));
    await session.exec(line);
  }
  const after = await observe();
  assert.notDeepEqual({ ...after, successes: 0 }, { ...before, successes: 0 });
  // An export is journalled after its file is in place, and the file is what must be whole.
  const comparable = (state) => line.includes("out.vtk") ? { ...state, successes: 0 } : state;
  const outcome = async (where) => {
    const found = comparable(await observe());
    if (isDeepStrictEqual(found, comparable(before))) return "old";
    assert.deepEqual(found, comparable(after), `${where} left neither the old state nor the new`);
    return "new";
  };
  return {
    line,
    mapset: gis.path,
    files,
    calls,
    reset,
    reopen,
    outcome,
    [Symbol.dispose]: () => gis.close(),
  };
}

/** A short change is tried at every call. */
function callsToTry(calls, stride) {
  if (calls.length <= 24) return [...calls.keys()];
  return [...calls.keys()].filter((call) => (calls.length - 1 - call) % stride === 0 || call === 0);
}

for (const [kind, change] of Object.entries(CHANGES)) {
  Deno.test(`a process that dies during a change of ${kind} leaves all of it or none`, async () => {
    using trial = await prepare(change);
    const outcomes = [];
    for (const call of callsToTry(trial.calls, STRIDE)) {
      trial.reset();
      const [program, ...start] = selfCommand().with(-1, `${import.meta.dirname}/dying_session.ts`);
      const { signal } = await new Deno.Command(program, {
        args: [...start, trial.mapset, trial.files, trial.line, `${call}`],
      }).output();
      assert.equal(signal, "SIGKILL");
      outcomes.push(await trial.outcome(`Death before call ${call}, ${trial.calls[call]},`));
    }
    assert.match(outcomes.join(" "), /^old( old)*( new)+$/);
    if (STRIDE === 1) console.log(`crash points: ${outcomes.length}`);
  });

  for (const [fault, failing] of Object.entries(FAULTS)) {
    Deno.test(`${fault} during a change of ${kind} leaves all of it or none, and says which`, async () => {
      using trial = await prepare(change);
      for (const call of callsToTry(trial.calls, Math.ceil(STRIDE / 3))) {
        trial.reset();
        let reported = "new";
        {
          using session = await trial.reopen();
          const fails = failing(call);
          using _ = interceptDisk((name) => {
            const message = fails(name);
            if (message) throw new Error(message);
          });
          await session.exec(trial.line).catch((error) => {
            assert.ok(error instanceof SwardError, error.stack);
            reported = /will finish it/.test(error.message) ? "new" : "old";
          });
        }
        const where = `A fault at call ${call}, ${trial.calls[call]},`;
        assert.equal(await trial.outcome(where), reported, where);
      }
    });
  }
}

Deno.test("every file is synced before the first is renamed into place", async () => {
  using trial = await prepare(CHANGES["many slices"]);
  const names = trial.calls.map(([name]) => name);
  const firstRename = names.indexOf("renameSync");
  const written =
    trial.calls.slice(0, firstRename).filter(([name]) => /^write(Text)?File/.test(name)).length;
  const synced = names.slice(
    names.findLastIndex((name, at) => at < firstRename && name === "writeTextFileSync"),
    firstRename,
  );
  assert.ok(synced.filter((name) => name === "sync").length >= written + 2 * 3);
  assert.ok(synced.lastIndexOf("sync") < synced.indexOf("syncDataSync"));
});

Deno.test("kill -9 at random times leaves two maps that always change together", async () => {
  using gis = await scratch('g.region n=40 e=40 res=1; r.mapcalc "a = 0; b = 0.0"');
  gis.release();
  Deno.writeTextFileSync(
    gis.file("loop.gis"),
    'r.mapcalc "a = a + 1; b = b + 1" --overwrite\necho done\n'.repeat(2000),
  );
  for (let round = 0; round < Math.ceil(40 / STRIDE); round++) {
    const [program, ...start] = selfCommand();
    const args = [...start, gis.path, "--exec", gis.file("loop.gis")];
    const child = new Deno.Command(program, { args, stdout: "piped", stderr: "null" }).spawn();
    const output = child.stdout.getReader();
    await output.read();
    await new Promise((resolve) => setTimeout(resolve, Math.random() * 60));
    child.kill("SIGKILL");
    await Promise.all([child.status, output.cancel()]);
    using next = await open(gis.path, { stderr: new MemorySink() });
    const commits = (await next.run("g.history")).filter(({ command, step }) =>
      command === "r.mapcalc" && step
    ).length;
    const values = await Promise.all(
      ["a", "b"].map(async (name) => [...new Set((await next.readRaster(name)).cells)]),
    );
    assert.deepEqual([values, listFolder(`${gis.path}/.sward/staging`)], [[[commits - 1], [
      commits - 1,
    ]], []]);
  }
});
