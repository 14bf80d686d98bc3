// Mapsets whose state folder has format 1. tools/record_format_1.ts shows the commands that made them.
import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { open } from "../../mod.ts";
import { listFolder } from "../../src/base/files.ts";
import { MemorySink } from "../../src/base/streams.ts";
import { ROOT, scratchFolder, sward } from "../support/scratch.ts";

/** The recorded projects whose names start so. */
function unpacked(prefix) {
  const folder = scratchFolder();
  const { code, stderr } = new Deno.Command("tar", {
    args: ["-xzf", `${ROOT}/testdata/format_1.tar.gz`, "-C", folder.path],
  }).outputSync();
  assert.equal(code, 0, new TextDecoder().decode(stderr));
  const projects = listFolder(folder.path).filter((name) => name.startsWith(prefix));
  return { ...folder, mapsets: projects.map((name) => `${folder.path}/${name}/PERMANENT`) };
}

function openQuietly(mapset, folder) {
  assert.equal(Deno.readTextFileSync(`${mapset}/.sward/version`), "1\n");
  return open(mapset, { folder, stdout: new MemorySink(), stderr: new MemorySink() });
}

function query({ path }, sql) {
  using sqlite = new DatabaseSync(`${path}/sqlite/sqlite.db`);
  return sqlite.prepare(sql).all().flatMap(Object.values);
}

/** What the recorded commands change, with nothing for what does not exist. */
async function contentsOf(gis) {
  const objects = query(gis, "SELECT name FROM sqlite_master");
  const rasters = listFolder(`${gis.path}/cellhd`);
  const corner = async () => (await gis.readRaster("dem")).cells[0];
  return {
    ...listFolder(`${gis.path}/vector`).includes("wells") && { wells: true },
    ...objects.includes("wells") && { depths: query(gis, "SELECT depth FROM wells ORDER BY cat") },
    ...objects.includes("visits") && { visits: query(gis, "SELECT id || who FROM visits") },
    ...objects.includes("by_who") && { index: true },
    ...rasters.includes("noise") && { noise: true },
    ...rasters.includes("dem") && { dem: await corner() },
    cols: Number(/^cols: +(\d+)/m.exec(Deno.readTextFileSync(`${gis.path}/WIND`))[1]),
  };
}

/** The contents before the first recorded step and after each. The last two steps are undone. */
const STATES = [
  { cols: 1 },
  { cols: 2 },
  { wells: true, depths: [10, 20] },
  { dem: 11 },
  { cols: 50 },
  { noise: true },
  { cols: 2 },
  { visits: ["1Ann", "2Bo"], index: true },
  { depths: [11, 21] },
  { dem: 22 },
  { depths: [11, 99] },
  { dem: 23 },
].map((_, index, changes) => Object.assign({}, ...changes.slice(0, index + 1)));
const RECORDED = STATES.length - 3;

async function turnThrough(gis, command, states) {
  for (const state of states) {
    await gis.run(command);
    assert.deepEqual(await contentsOf(gis), state);
  }
}

Deno.test("a journal of format 1 is listed, with its undone commands marked", async () => {
  using folder = unpacked("whole");
  using gis = await openQuietly(folder.mapsets[0], folder.path);
  const entries = (await gis.run("g.history")).filter(({ command }) => command !== "g.undo");
  assert.equal(
    entries.map(({ command, undone }) => undone ? `(${command})` : command).join(" "),
    "g.region v.in.ascii r.mapcalc g.region r.mapcalc g.region db.execute v.db.update r.mapcalc " +
      "(v.db.update) (r.mapcalc)",
  );
  assert.match(entries[2].line, /dem = row\(\) \* 10 \+ col\(\)/);
});

Deno.test("a journal of format 1, with new commands after it, is exported and replays", async () => {
  using folder = unpacked("whole");
  using gis = await openQuietly(folder.mapsets[0], folder.path);
  await gis.exec(`v.db.update wells column=depth query_column="depth * 2"
    r.mapcalc "dem = dem + 100" --overwrite; g.history output=all.gis`);
  const inFolder = { cwd: folder.path };
  const replay = await sward(["replay", "all.gis"], inFolder);
  assert.equal(replay.code, 0, replay.stderr);
  assert.equal((await sward(["-c", "XY", "-e", "again"], inFolder)).code, 0);
  const rerun = await sward(["again/PERMANENT", "--exec", "all.gis"], inFolder);
  assert.equal(rerun.code, 0, rerun.stderr);
  using again = await open(`${folder.path}/again/PERMANENT`);
  assert.deepEqual(await contentsOf(again), { ...STATES[RECORDED], depths: [22, 42], dem: 122 });
});

Deno.test("every step of format 1 is redone, undone and redone again", async () => {
  using folder = unpacked("whole");
  using gis = await openQuietly(folder.mapsets[0], folder.path);
  assert.deepEqual(await contentsOf(gis), STATES[RECORDED]);
  await turnThrough(gis, "g.redo", STATES.slice(RECORDED + 1));
  await turnThrough(gis, "g.undo", STATES.slice(0, -1).reverse());
  await turnThrough(gis, "g.redo", STATES.slice(1));
});

Deno.test("new steps and those of format 1 are undone and redone as one history", async () => {
  using folder = unpacked("whole");
  using gis = await openQuietly(folder.mapsets[0], folder.path);
  const states = STATES.slice(0, RECORDED + 1);
  for (
    const [line, change] of [
      ['v.db.update wells column=depth value=5 where="cat = 1"', { depths: [5, 21] }],
      ['r.mapcalc "dem = -dem" --overwrite', { dem: -22 }],
      [`db.execute sql="INSERT INTO visits (who) VALUES ('Cy')"`, {
        visits: ["1Ann", "2Bo", "3Cy"],
      }],
    ]
  ) {
    await gis.exec(line);
    states.push({ ...states.at(-1), ...change });
  }
  // The earlier release could not undo these steps, so it must refuse the folder.
  assert.equal(Deno.readTextFileSync(`${gis.path}/.sward/version`), "2\n");
  await turnThrough(gis, "g.undo", states.slice(0, -1).reverse());
  await turnThrough(gis, "g.redo", states.slice(1));
  await assert.rejects(gis.run("g.redo"), /nothing to redo/);
});

Deno.test("a step of format 1 is not undone over another program's row or index", async () => {
  for (
    const [sql, obstacle] of [
      ["UPDATE wells SET depth = 0 WHERE cat = 1", /another program has changed table "wells"/],
      ["CREATE INDEX theirs ON wells (depth)", /the index "theirs" has been made since/],
    ]
  ) {
    using folder = unpacked("whole");
    using gis = await openQuietly(folder.mapsets[0], folder.path);
    await gis.run("g.undo");
    query(gis, sql);
    const before = await contentsOf(gis);
    await assert.rejects(gis.run("g.undo"), obstacle);
    assert.deepEqual(await contentsOf(gis), before);
  }
});

const [FIRST_WELLS, SECOND_WELLS] = [[[0.5, 0.5, 10], [1.5, 1.5, 20]], [[0.5, 1.5, 77]]];

for (
  const [subject, prefix, line, earlier, before, after, back] of [
    ["an import", "cut_import", "v.in.ascii", 2, FIRST_WELLS, SECOND_WELLS, "g.undo"],
    ["an undo", "cut_undo", "g.undo", 3, SECOND_WELLS, FIRST_WELLS, "g.redo"],
  ]
) {
  Deno.test(`${subject} killed under format 1 is finished if its table had changed, and otherwise left out`, async () => {
    using folder = unpacked(prefix);
    const outcomes = new Set();
    for (const mapset of folder.mapsets) {
      const [depth] = query({ path: mapset }, "SELECT depth FROM wells WHERE cat = 1");
      const hadChanged = depth === after[0][2];
      outcomes.add(hadChanged);
      using gis = await openQuietly(mapset, folder.path);
      const wells = async () =>
        (await Array.fromAsync(gis.features("wells")))
          .map(({ x, y, attributes }) => [x[0], y[0], attributes.depth]);
      const commands = (await gis.run("g.history")).slice(earlier).map(({ command }) => command);
      assert.deepEqual(
        [await wells(), commands],
        hadChanged ? [after, [line]] : [before, []],
        mapset,
      );
      if (hadChanged) {
        await gis.run(back);
        assert.deepEqual(await wells(), before, mapset);
      }
      await gis.exec("v.db.update wells column=depth value=1; g.undo");
      assert.deepEqual(await wells(), before, mapset);
    }
    assert.deepEqual(outcomes, new Set([true, false]));
  });
}
