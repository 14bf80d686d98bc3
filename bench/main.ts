// deno task bench [PART or JOB]...   Prints the tables of docs/performance.md.
import { ANALYSIS_TOOLS, benchAnalysis } from "./analysis.ts";
import { benchBatch } from "./batch.ts";
import { compareJobs, compareStart, JOBS, measureGrowth } from "./jobs.ts";
import { benchLinalg } from "./linalg.ts";
import { benchHandOver, benchScripts } from "./scripts.ts";
import { benchTable } from "./table.ts";
import { TOOL_JOBS } from "./tools.ts";
import { compareVolumeFormats } from "./vtk_xml.ts";

const PARTS: Readonly<Record<string, () => string | Promise<string>>> = {
  jobs: () => compareJobs(Object.keys(JOBS)),
  start: compareStart,
  tools: () => compareJobs(Object.keys(TOOL_JOBS)),
  table: benchTable,
  scripts: benchScripts,
  "hand-over": benchHandOver,
  vtk: compareVolumeFormats,
  linalg: benchLinalg,
  batch: benchBatch,
  growth: measureGrowth,
  analysis: () => benchAnalysis(),
};

const known = [PARTS, JOBS, TOOL_JOBS].flatMap(Object.keys).concat(ANALYSIS_TOOLS);
const unknown = Deno.args.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`There is no part or job "${unknown}". There are: ${known.join(", ")}`);
  Deno.exit(1);
}
const tools = Deno.args.filter((name) => ANALYSIS_TOOLS.includes(name));
if (tools.length) console.log(await benchAnalysis(tools));
const jobs = Deno.args.filter((name) => !Object.hasOwn(PARTS, name) && !tools.includes(name));
if (jobs.length) console.log(await compareJobs(jobs));
for (const [name, run] of Object.entries(PARTS)) {
  if (Deno.args.length === 0 || Deno.args.includes(name)) console.log(`\n${await run()}`);
}
