// From a request to a plan, with every check that can be made before a task runs.
import { SwardError } from "../base/errors.ts";
import { quoteWord } from "../base/quote.ts";
import { VERSION } from "../base/version.ts";
import type { BatchRequest } from "../interface/batch_request.ts";
import type { BatchHost, ScriptOutline } from "../session/surroundings.ts";
import { findMask, findVolumeMask } from "../store/project/masks.ts";
import { type BatchPlan, checkTasks, isSweep, outputsOf, taskCount, variablesOf } from "./plan.ts";
import { mapsOf, reviewCommands, type ReviewedCommand } from "./review.ts";
import { extraOptions } from "./slurm_jobs.ts";
import { gridsUsedBy, tileWarnings } from "./tile_warnings.ts";
import { tilingOf } from "./tiling.ts";

export async function planBatch(host: BatchHost, request: BatchRequest): Promise<BatchPlan> {
  const { context: { store, log, overwrite }, surroundings } = host;
  const { name, split, outputs } = request;
  const { shell, environment, folder, programRefusal } = surroundings;
  extraOptions(request.slurm?.extra);
  if (isSweep(split) && split.values.length === 0) {
    throw new SwardError(`There are no values for ${split.variable}.`);
  }
  const text = await host.readUnrecorded(request.scriptFile);
  const outlineOf = (index: number): Promise<ScriptOutline> =>
    shell!.outlineScript(text, name, variablesOf(split, index), environment);
  const outline = await outlineOf(0);
  if (outline.isEmpty) throw new SwardError(`${name} holds no command.`);
  const steps = await reviewCommands(outline.commands, name, host);

  const { region } = store;
  const plan: BatchPlan = {
    version: VERSION,
    ...{ folder, name, region, outputs, overwrite, programRefusal },
    script: settingsFor(outline) + text,
    masks: [findMask(store), findVolumeMask(store)].filter((mask) => mask !== undefined),
    searchPath: store.searchPath,
    split: isSweep(split) ? split : tilingOf(region, split, gridsUsedBy(steps)),
    seed: request.seed ?? crypto.getRandomValues(new Uint32Array(1))[0] >>> 1,
  };
  checkTasks(plan);
  await checkOverwrites(
    host,
    plan,
    async (index) => await reviewCommands((await outlineOf(index)).commands, name, host),
  );

  if (!isSweep(split)) {
    const warnings = taskCount(plan) > 1 ? tileWarnings(steps, split.overlap) : [];
    for (const warning of warnings) log.warn(warning);
  } else if (!outline.used.has(split.variable) && steps.length === outline.commands.length) {
    log.warn(`${name} does not use $${split.variable}.`);
  }
  return plan;
}

/** Makes the file say the same on another host, and in a replay. It adds no line. */
function settingsFor({ inherited }: ScriptOutline): string {
  return Array.from(
    inherited,
    ([name, value]) =>
      value === undefined ? `unset ${name}; ` : `export ${name}=${quoteWord(value)}; `,
  ).join("");
}

/** Refuses now, and not after hours, an output that the file is seen to make and that exists. */
async function checkOverwrites(
  { context: { store } }: BatchHost,
  plan: BatchPlan,
  stepsOf: (index: number) => Promise<ReviewedCommand[]>,
): Promise<void> {
  if (plan.overwrite) return;
  const kinds = ["raster", "raster_3d", "vector"] as const;
  const existing = new Set(kinds.flatMap((kind) => store.list(kind, store.mapset.name)));
  for (let index = 0; index < (isSweep(plan.split) ? taskCount(plan) : 1); index++) {
    const taken = outputsOf(plan, index).filter((name) => existing.has(name));
    if (taken.length === 0) continue;
    for (const { kind, name } of (await stepsOf(index)).flatMap((it) => mapsOf(it, "writes"))) {
      if (taken.includes(name)) store.checkOutput(kind, name);
    }
  }
}
