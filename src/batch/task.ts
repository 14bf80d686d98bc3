// One attempt at one task: a private mapset, the session file, and a claim on the result.
import { SwardError } from "../base/errors.ts";
import { FileSink, ifPresent, isFolder, listFolder, removeIfPresent } from "../base/files.ts";
import type { Sink } from "../base/streams.ts";
import { suggest } from "../base/suggest.ts";
import { VERSION } from "../base/version.ts";
import type { LooseArguments } from "../interface/declaration.ts";
import type { Registry } from "../session/registry.ts";
import { keyOf } from "../session/replay/lineage.ts";
import { Session } from "../session/session.ts";
import type { Surroundings } from "../session/surroundings.ts";
import { readJournal } from "../store/commit/journal.ts";
import { StateFolder } from "../store/commit/state_folder.ts";
import { createMapset, type Mapset } from "../store/project/mapset.ts";
import { type Item, KIND_FOLDERS, type Resource, STATE_FOLDER } from "../store/project/names.ts";
import { formatRegion } from "../store/project/region_file.ts";
import { markTile } from "../store/project/tile_mark.ts";
import type { Store } from "../store/store.ts";
import type { BatchFolder, TaskResult } from "./batch_folder.ts";
import { stamper } from "./input_stamps.ts";
import { type BatchPlan, isSweep, outputsOf, seedFor, taskName } from "./plan.ts";
import { summariesOf } from "./stored_rows.ts";
import { regionOfTile } from "./tiling.ts";

/** Runs a plan's session file in a session. */
export type ScriptRunner = (
  plan: BatchPlan,
  session: Session,
  streams: Surroundings,
) => Promise<void>;

/** In a task's mapset: what it printed. */
export const PRINTED = `${STATE_FOLDER}/printed`;

const MAX_WARNINGS = 20;

/** The session file ran well, and did not make what the batch is to bring in. */
class OutputError extends SwardError {}

export async function runTask(
  folder: BatchFolder,
  index: number,
  surroundings: Surroundings,
  runScript: ScriptRunner,
): Promise<void> {
  const plan = folder.readPlan();
  if (!plan) {
    throw new SwardError(
      `There is no batch at "${folder.path}". It has ended, or this host does not share the folder.`,
    );
  }
  if (plan.version !== VERSION) {
    throw new SwardError(`The batch is run by Sward ${plan.version}, and this is ${VERSION}.`);
  }
  const { stderr } = surroundings;
  stderr.write(`Running ${taskName(plan, index)} in process ${Deno.pid} on ${Deno.hostname()}.\n`);
  if (folder.resultOf(index)) return stderr.write("Another attempt has finished it.\n");

  const mapset = createMapset(folder.newMapsetPath(index));
  let result: TaskResult;
  try {
    furnish(mapset, plan, index);
    result = await runIn(mapset, plan, index, surroundings, runScript);
  } catch (error) {
    removeIfPresent(mapset.path);
    if (error instanceof OutputError) {
      folder.outputFault = `In ${taskName(plan, index)}, ${error.message}`;
    }
    throw error;
  }
  if (!folder.claimResult(index, result)) removeIfPresent(mapset.path);
}

async function runIn(
  mapset: Mapset,
  plan: BatchPlan,
  index: number,
  surroundings: Surroundings,
  runScript: ScriptRunner,
): Promise<TaskResult> {
  using cleanup = new DisposableStack();
  const session = cleanup.adopt(Session.open(mapset, { warn() {} }), (it) => it.close());
  const stdout = cleanup.adopt(new FileSink(`${mapset.path}/${PRINTED}`), (it) => it.close());
  const warnings = new Set<string>();
  const stderr: Sink = {
    write(data) {
      const isWarning = typeof data === "string" && data.startsWith("WARNING: ");
      if (isWarning && warnings.size < MAX_WARNINGS) warnings.add(data.slice(9).trim());
      surroundings.stderr.write(data);
    },
  };
  seedCommands(session.registry, (count) => seedFor(plan, index, count));
  await runScript(plan, session, { ...surroundings, stdout, stderr, isTerminal: false });
  const inputs = inputsOf(mapset, plan);
  const outputs = session.look((store) =>
    outputsOf(plan, index).flatMap((name) => mapsNamed(store, name, plan))
  );
  return {
    mapset: mapset.name,
    outputs,
    summaries: session.look((store) => summariesOf(store, outputs, plan, index)),
    ...inputs,
    stamp: stamper(mapset)(inputs),
    warnings: [...warnings],
  };
}

/** Gives a new mapset the batch's region or a tile of it, its search path, masks and colours. */
function furnish(mapset: Mapset, plan: BatchPlan, index: number): void {
  const { split, searchPath } = plan;
  const region = isSweep(split) ? plan.region : regionOfTile(plan.region, split, index);
  Deno.writeTextFileSync(`${mapset.path}/WIND`, formatRegion(region));
  markTile(new StateFolder(mapset.path), region);
  Deno.writeTextFileSync(`${mapset.path}/SEARCH_PATH`, [mapset.name, ...searchPath, ""].join("\n"));
  const borrow = (from: string, path: string, as: string): void =>
    new StateFolder(mapset.sibling(from).path).whileReading(() =>
      linkTree(`${mapset.projectPath}/${from}/${path}`, mapset.path, as)
    );
  for (const mask of plan.masks) {
    for (const folder of KIND_FOLDERS[mask.kind]) {
      borrow(mask.mapset, `${folder}/${mask.name}`, `${folder}/${localName(mask)}`);
    }
  }
  borrow(searchPath[0], "colr2", "colr2");
}

function localName(mask: Item): string {
  return mask.kind === "raster" ? "MASK" : mask.name;
}

/** A mask may be large. Links are safe, since a commit replaces files and never changes one. */
function linkTree(source: string, root: string, path: string): void {
  if (!ifPresent(() => Deno.statSync(source))) return;
  if (isFolder(source)) {
    for (const name of listFolder(source)) linkTree(`${source}/${name}`, root, `${path}/${name}`);
    return;
  }
  Deno.mkdirSync(`${root}/${path.slice(0, path.lastIndexOf("/"))}`, { recursive: true });
  try {
    Deno.linkSync(Deno.realPathSync(source), `${root}/${path}`);
  } catch {
    Deno.copyFileSync(source, `${root}/${path}`);
  }
}

/** Has commands that would choose a seed take it from the batch's, so that a replay is the same. */
function seedCommands(registry: Registry, seedAt: (count: number) => number): void {
  const load = registry.load.bind(registry);
  let count = 0;
  registry.load = async (...args) => {
    const command = await load(...args);
    if (!command.options.seed || command.grassVersion) return command;
    return {
      ...command,
      run({ options, flags }: LooseArguments, context) {
        const seed = options.seed ?? seedAt(count++);
        return command.run({ options: { ...options, seed }, flags } as never, context);
      },
    };
  };
}

/** What the task's commands read that the task did not make. */
function inputsOf(mapset: Mapset, plan: BatchPlan): Pick<TaskResult, "reads" | "filesRead"> {
  const borrowed = new Map(
    plan.masks.map((
      mask,
    ) => [keyOf({ ...mask, name: localName(mask), mapset: mapset.name }), mask]),
  );
  const reads = new Map<string, Resource>();
  const [filesRead, filesWritten] = [new Set<string>(), new Set<string>()];
  for (const entry of readJournal(new StateFolder(mapset.path))) {
    for (const read of entry.reads) {
      const outer = read.mapset === mapset.name ? borrowed.get(keyOf(read)) : read;
      if (outer) reads.set(keyOf(outer), outer);
    }
    for (const path of entry.filesRead) if (!filesWritten.has(path)) filesRead.add(path);
    for (const path of entry.filesWritten) filesWritten.add(path);
    for (const written of entry.writes) borrowed.delete(keyOf(written));
  }
  return { reads: [...reads.values()], filesRead: [...filesRead] };
}

function mapsNamed(store: Store, name: string, plan: BatchPlan): Item[] {
  const mapset = store.mapset.name;
  const kinds = ["raster", "raster_3d", "vector"] as const;
  const made = kinds.map((kind): Item => ({ kind, name, mapset })).filter((it) => store.has(it));
  const wanted = isSweep(plan.split) ? made : made.filter(({ kind }) => kind !== "vector");
  if (wanted.length) return wanted;
  if (made.length) throw new OutputError(`"${name}" is a vector map, and tiles join only rasters.`);
  const others = kinds.flatMap((kind) => store.list(kind, mapset));
  throw new OutputError(`${plan.name} made no map "${name}".${suggest(name, others, "It made")}`);
}
