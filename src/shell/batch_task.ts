// sward batch --task FOLDER NUMBER: what a batch starts for each of its tasks.
import { SwardError } from "../base/errors.ts";
import { BatchFolder } from "../batch/batch_folder.ts";
import { variablesOf } from "../batch/plan.ts";
import { runTask } from "../batch/task.ts";
import type { Surroundings } from "../session/surroundings.ts";
import { Interpreter } from "./interpreter.ts";
import { Exit } from "./shell.ts";

/** The plan holds what these stood for, and the rest belong to the batch's own session. */
const NOT_INHERITED = ["GRASS_REGION", "WIND_OVERRIDE", "GRASS_MASK", "GRASS_OVERWRITE", "GISRC"];

export async function runBatchTask(
  [path, number]: readonly string[],
  ownStreams: Surroundings,
): Promise<void> {
  if (!/^\d+$/.test(number)) throw new SwardError("--task is for a batch's own use.");
  const index = Number(number);
  await runTask(new BatchFolder(path), index, ownStreams, async (plan, session, streams) => {
    const { programRefusal } = plan;
    const shell = new Interpreter(session, plan.folder, { ownStreams, programRefusal });
    for (const name of NOT_INHERITED) shell.variables.unset(name);
    if (plan.overwrite) shell.variables.export("GRASS_OVERWRITE", "1");
    for (const entry of Object.entries(variablesOf(plan.split, index))) {
      shell.variables.export(...entry);
    }
    try {
      await shell.runScript(plan.script, streams, plan.name);
    } catch (error) {
      if (!(error instanceof Exit)) throw error;
      if (error.status !== 0) throw new SwardError(`${plan.name} ended with exit ${error.status}.`);
    }
  });
}
