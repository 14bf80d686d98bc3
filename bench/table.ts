// What it costs to change one row of a table, and to undo that, as the table grows.
import { join } from "node:path";
import { prepareInputs } from "./inputs.ts";
import { clear, FOLDER, MAPSET, trial } from "./jobs.ts";
import { grassRunner, markdownTable, median, swardRunner } from "./runners.ts";

const SIZES = [1e3, 1e6];
const RUNS = 9;

export async function benchTable(): Promise<string> {
  const sward = swardRunner();
  await prepareInputs(grassRunner() ?? sward);
  const rows = SIZES.map((size) => {
    trial(sward, ["res=1000", "g.version"]);
    Deno.writeTextFileSync(
      join(FOLDER, "points.txt"),
      Array.from({ length: size }, (_, i) => `${i % 1000}|${Math.floor(i / 1000)}|${i}\n`).join(""),
    );
    sward.run(MAPSET, "v.in.ascii points.txt output=points", FOLDER);
    const runs = Array.from(
      { length: RUNS },
      (_, run) =>
        [`v.db.update points column=int_3 value=-1 where=cat=${(run + 1) * size / 10}`, "g.undo"]
          .map((line) => sward.run(MAPSET, line, FOLDER).seconds),
    );
    const times = [0, 1].map((step) => median(runs.map((run) => run[step])).toFixed(3));
    return [size.toLocaleString("en"), ...times];
  });
  clear();
  return markdownTable(["Rows", "`v.db.update` of one, s", "`g.undo`, s"], rows);
}
