// Bringing what the finished tasks made into the batch's transaction.
import { SwardError } from "../base/errors.ts";
import { exists, ifPresent } from "../base/files.ts";
import { chunksOf } from "../base/streams.ts";
import { ewResolution, nsResolution, volumeGridOf } from "../grid/region.ts";
import { keyOf } from "../session/replay/lineage.ts";
import type { BatchHost } from "../session/surroundings.ts";
import { copyItem } from "../store/project/managing.ts";
import { describe, fullName, type Item, KIND_FOLDERS } from "../store/project/names.ts";
import { baseOf } from "../store/raster/raster_details.ts";
import { openRaster } from "../store/raster/raster_map.ts";
import type { Store } from "../store/store.ts";
import type { TaskResult } from "./batch_folder.ts";
import { type Joined, joinRaster, joinVolume } from "./join.ts";
import { type BatchPlan, isSweep, taskName } from "./plan.ts";
import { recolor } from "./recolor.ts";
import { PRINTED } from "./task.ts";
import { coreOf, type Tiling } from "./tiling.ts";

const MAX_WARNINGS = 10;
/** True of many a tile. The joined map gets this warning, if it is true of that. */
const OF_EMPTY_TILES = /^(Every cell|The colours run)/;

/** Gives the names of the maps. */
export async function gather(
  host: BatchHost,
  plan: BatchPlan,
  results: readonly TaskResult[],
): Promise<string[]> {
  const { store } = host.context;
  // The inputs come first, since an output may replace one.
  noteInputs(host, results);
  for (const { kind, name } of results.flatMap(({ outputs }) => outputs)) {
    store.checkOutput(kind, name);
  }
  passOnWarnings(host, plan, results);
  if (isSweep(plan.split)) await copyMaps(host, results);
  else await joinTiles(host, plan, plan.split, results);
  for (const { mapset } of results) {
    store.forgetReads(mapset);
    using printed = ifPresent(() => Deno.openSync(store.path(mapset, PRINTED)));
    for (const chunk of printed ? chunksOf(printed, 1 << 15) : []) host.context.stdout.write(chunk);
  }
  return [...new Set(results.flatMap(({ outputs }) => outputs.map(({ name }) => name)))];
}

function noteInputs(
  { context: { store, files } }: BatchHost,
  results: readonly TaskResult[],
): void {
  for (const read of results.flatMap(({ reads }) => reads)) store.noteRead(read);
  for (const path of new Set(results.flatMap(({ filesRead }) => filesRead))) {
    if (exists(path)) files.noteRead(path);
  }
}

/** Each warning once, with where it was given. */
function passOnWarnings(host: BatchHost, plan: BatchPlan, results: readonly TaskResult[]): void {
  const { log } = host.context;
  const given = results.flatMap(({ warnings }, task) => warnings.map((text) => ({ text, task })))
    .filter(({ text }) => isSweep(plan.split) || !OF_EMPTY_TILES.test(text));
  const groups = [...Map.groupBy(given, ({ text }) => text)];
  for (const [text, { length, 0: { task } }] of groups.slice(0, MAX_WARNINGS)) {
    const others = length > 1 ? ` and ${length - 1} more` : "";
    log.warn(length === results.length ? text : `In ${taskName(plan, task)}${others}: ${text}`);
  }
  if (groups.length > MAX_WARNINGS) {
    log.warn(`The tasks gave ${groups.length - MAX_WARNINGS} more warnings.`);
  }
}

async function copyMaps(host: BatchHost, results: readonly TaskResult[]): Promise<void> {
  const { store, work } = host.context;
  for (const [index, { outputs }] of results.entries()) {
    for (const item of outputs) {
      // A reclass map cannot outlive its base, so it comes in with cells of its own.
      if (item.kind === "raster" && baseOf(store, item)?.mapset === item.mapset) {
        const { grid } = openRaster(store, fullName(item));
        await joinRaster(host, [{ item, task: "", core: grid }], grid);
      } else await copyItem(store, item, store.checkOutput(item.kind, item.name));
      renameOrigin(store, [item]);
    }
    await work.checkpoint(index + 1, results.length);
  }
}

async function joinTiles(
  host: BatchHost,
  plan: BatchPlan,
  tiling: Tiling,
  results: readonly TaskResult[],
): Promise<void> {
  const { store, log } = host.context;
  const joined = new Map<Item, Joined>();
  for (const output of results[0].outputs) {
    const sources = results.map(({ mapset, outputs, summaries }, index) => {
      const [item, task] = [{ ...output, mapset }, taskName(plan, index)];
      if (!outputs.some((other) => keyOf(other) === keyOf(item))) {
        throw new SwardError(`There is no ${describe(item)} in ${task}.`);
      }
      const summary = new Map(summaries).get(item.name);
      return { item, task, summary, core: coreOf(plan.region, tiling, index) };
    });
    joined.set(output, await (output.kind === "raster" ? joinRaster : joinVolume)(host, sources));
    renameOrigin(store, sources.map(({ item }) => item));
  }
  const recolored = await recolor(host, results[0]);
  for (const [{ kind, name }, { grid, count, hasDoubtfulColors }] of joined) {
    if (count === 0) log.warn(`Every cell of "${name}" is null.`);
    if (hasDoubtfulColors && !recolored.has(name)) {
      log.warn(`The tiles of "${name}" have different colours, and it has those of one tile.`);
    }
    const region = kind === "raster" ? plan.region : volumeGridOf(plan.region);
    const coarseness = Math.max(
      ...[nsResolution, ewResolution].map((size) => size(grid) / size(region)),
    );
    if (tiling.overlap > 0 && coarseness > tiling.overlap + 0.01) {
      log.warn(
        `The cells of "${name}" are larger than the overlap, which counts the region's cells, so ` +
          "those at the seams may be wrong.",
      );
    }
  }
}

/** A title or a history may name the task's mapset, which is about to go. */
function renameOrigin(store: Store, origins: readonly Item[]): void {
  const [{ kind, name }] = origins;
  const paths = kind === "raster"
    ? [`cats/${name}`, `hist/${name}`]
    : [`${KIND_FOLDERS[kind][0]}/${name}/hist`];
  const mapsets = new Set(origins.map(({ mapset }) => mapset));
  for (const path of paths) {
    const text = store.readText(store.mapset.name, path);
    const renamed = text?.replace(/\w+/g, (word) => mapsets.has(word) ? store.mapset.name : word);
    if (renamed !== text) store.transaction.write(path, renamed!);
  }
}
