// One of the parallel jobs of serial_order_test.ts. It runs the lines in the job.json of its working
// folder, as commands in the session around it or as an outside program's SQL, and reports on each.
import { DatabaseSync } from "node:sqlite";
import { open, SwardError } from "../../mod.ts";

const { mapset, isOutside, lines, jobs } = JSON.parse(Deno.readTextFileSync("job.json"));
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const jobsThat = (mark) =>
  [...Deno.readDirSync("..")].filter(({ name }) => name.startsWith(mark)).length;
const mark = (name) => Deno.writeTextFileSync(`../${name}.${Deno.pid}`, "");

async function runCommands() {
  using gis = await open();
  const reports = [];
  for (const line of lines) {
    try {
      await gis.exec(line);
      // Only this job writes that map, and its highest value counts the outside transactions.
      const own = /^v\.to\.rast .*output=(\w+)/.exec(line)?.[1];
      const clock = own && (await gis.run("r.info", { map: own })).max;
      reports.push({ clock });
    } catch (error) {
      reports.push({ error: error instanceof SwardError ? error.message : `BUG ${error.stack}` });
    }
  }
  return reports;
}

async function runTransactions() {
  using sqlite = new DatabaseSync(`${mapset}/sqlite/sqlite.db`);
  sqlite.exec("PRAGMA busy_timeout = 60000");
  const reports = [];
  for (const line of lines) {
    if (jobsThat("done") === jobs - 1) break;
    sqlite.exec(`BEGIN IMMEDIATE; ${line}`);
    // No command is changing a table now, so this parts those that have from those that will.
    reports.push({ offset: Deno.statSync(`${mapset}/.sward/journal.jsonl`).size });
    await pause(reports.length % 3);
    sqlite.exec("COMMIT");
    await pause(reports.length * 7 % 40);
  }
  return reports;
}

// Otherwise the first job could end before the last has loaded.
mark("ready");
while (jobsThat("ready") < jobs) await pause(5);
try {
  const reports = await (isOutside ? runTransactions() : runCommands());
  Deno.writeTextFileSync("reports.json", JSON.stringify(reports));
} finally {
  mark("done");
}
