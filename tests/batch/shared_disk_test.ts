// Another host is played by its traces: its name in a file, and a lock that this process holds.
import assert from "node:assert/strict";
import { exists, listFolder, readTextIfPresent } from "../../src/base/files.ts";
import { BatchFolder } from "../../src/batch/batch_folder.ts";
import { holdFile } from "../../src/store/commit/file_locks.ts";
import { StateFolder } from "../../src/store/commit/state_folder.ts";
import { removeAbandonedStaging, Transaction } from "../../src/store/commit/transaction.ts";
import { lockMapset } from "../../src/store/project/gislock.ts";
import { Mapset } from "../../src/store/project/mapset.ts";
import { scratch } from "../support/scratch.ts";

/** Above any system's highest process id. */
const NO_PROCESS = 2 ** 30;

async function lockedBy(pid, host) {
  const gis = await scratch();
  gis.release();
  Deno.writeFileSync(`${gis.path}/.gislock`, new Uint8Array(Int32Array.of(pid).buffer));
  Deno.writeTextFileSync(`${gis.path}/.sward/owner`, `${pid} ${host}\n`);
  return gis;
}

Deno.test("another host's lock stands until it is forced, whatever its process id means here", async () => {
  using gis = await lockedBy(NO_PROCESS, "node7");
  const mapset = new Mapset(gis.path);
  assert.throws(() => lockMapset(mapset), /in use by process \d+ on node7/);
  const lock = lockMapset(mapset, { force: true });
  assert.match(lock.notice, /from process \d+ on node7\.$/);
  lock.release();
  assert.equal(exists(`${gis.path}/.gislock`), false);
});

Deno.test("a live session keeps its lock in a container, and after GRASS has removed .gislock", async () => {
  using gis = await lockedBy(NO_PROCESS, Deno.hostname());
  using _ = holdFile(`${gis.path}/.sward/owner`);
  assert.throws(() => lockMapset(new Mapset(gis.path)), /in use/);
  Deno.removeSync(`${gis.path}/.gislock`);
  assert.throws(() => lockMapset(new Mapset(gis.path)), /in use/);
});

Deno.test("a dead session's lock is taken over although its process id is in use again", async () => {
  using gis = await lockedBy(Deno.pid, Deno.hostname());
  const lock = lockMapset(new Mapset(gis.path));
  lock.release();
  assert.match(lock.notice, /no longer running/);
});

Deno.test("a session that was pushed aside leaves the lock of one with the same process id", async () => {
  using gis = await scratch();
  const mapset = new Mapset(gis.path);
  const second = lockMapset(mapset, { force: true });
  gis.release();
  assert.ok(exists(`${gis.path}/.gislock`));
  assert.throws(() => lockMapset(mapset), /in use/);
  second.release();
  lockMapset(mapset).release();
});

Deno.test("staging is removed only when nobody can still be writing it", async () => {
  using gis = await scratch();
  const state = new StateFolder(gis.path);
  const staging = `${state.path}/staging`;
  const longAgo = new Date(Date.now() - 40 * 86_400_000);
  const here = `${Deno.pid}_a_${Deno.hostname()}`;
  for (const name of [here, "1_busy_node7", "1_still_node7"]) {
    Deno.mkdirSync(`${staging}/${name}`);
    Deno.writeTextFileSync(`${staging}/${name}/0.new`, "cells");
    if (name !== "1_busy_node7") Deno.utimeSync(`${staging}/${name}/0.new`, longAgo, longAgo);
    Deno.utimeSync(`${staging}/${name}`, longAgo, longAgo);
  }
  const live = new Transaction(state);
  live.write("cats/a", "labels");
  removeAbandonedStaging(state);
  assert.deepEqual([listFolder(staging).length, readTextIfPresent(live.resolve("cats/a"))], [
    4,
    "labels",
  ]);
  live.discard();
  removeAbandonedStaging(state);
  assert.deepEqual(listFolder(staging), ["1_busy_node7"]);
});

Deno.test("of two attempts at a task only the first counts, and a batch has one coordinator", async () => {
  using gis = await scratch();
  const folder = BatchFolder.fresh(new Mapset(gis.path), "abc");
  folder.writePlan({});
  assert.notEqual(folder.newMapsetPath(3), folder.newMapsetPath(3));
  assert.deepEqual(["first", "second"].map((mapset) => folder.claimResult(3, { mapset })), [
    true,
    false,
  ]);
  assert.deepEqual([[...folder.finishedTasks()], folder.resultOf(3)], [[3], { mapset: "first" }]);
  {
    using _ = BatchFolder.claim(folder.mapset, "abc");
    assert.equal(BatchFolder.claim(folder.mapset, "abc"), undefined);
    await gis.exec("g.batch -c");
    assert.ok(folder.isWhole);
  }
  await gis.exec("g.batch -c");
  assert.equal(exists(folder.path), false);
});
