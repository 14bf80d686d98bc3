// Records testdata/format_1.tar.gz, the mapsets of tests/trust/earlier_format_test.ts, with a checkout
// of commit 692f9aa, whose state folder has format 1. It needs GNU tar.
//
//     deno run -A tools/record_format_1.ts CHECKOUT
import { resolve } from "node:path";

/** Stands in the journal for the working folder. No command here uses a file. */
const FOLDER = "/data/project";
const USER = "surveyor";
/** Each cut is a whole project, so only one in this many is kept. */
const CUT_STRIDE = 3;

const importWells = (rows: string): string =>
  `v.in.ascii - output=wells columns="x double precision, y double precision, depth integer" ` +
  `--overwrite <<END\n${rows}\nEND`;
const START = `g.region n=2 s=0 w=0 e=2 res=1\n${importWells("0.5|0.5|10\n1.5|1.5|20")}`;
const REIMPORT = importWells("0.5|1.5|77");
// The noise is too large to be known by its content, so its step depends on its file's time.
const HISTORY = `${START}
r.mapcalc "dem = row() * 10 + col()"
g.region res=0.04
r.mapcalc "noise = rand(0.0, 1.0)" seed=1
g.region res=1
db.execute sql="CREATE TABLE visits (id INTEGER PRIMARY KEY AUTOINCREMENT, who TEXT); CREATE INDEX by_who ON visits (who); INSERT INTO visits (who) VALUES ('Ann'), ('Bo')"
v.db.update wells column=depth query_column="depth + 1"
r.mapcalc "dem = dem * 2" --overwrite
v.db.update wells column=depth value=99 where="cat = 2"
r.mapcalc "dem = dem + 1" --overwrite
g.undo steps=2`;

if (Deno.args.length !== 1) throw new Error("Give the folder of the release's checkout.");
const checkout = resolve(Deno.args[0]);
const work = Deno.realPathSync(Deno.makeTempDirSync());

/** Steps hold checksums of their files, so this machine's names are replaced before they are written. */
const NEUTRAL_NAMES = `data:text/javascript,${
  encodeURIComponent(`
  Deno.hostname = () => "example";
  const { encode } = TextEncoder.prototype;
  TextEncoder.prototype.encode = function (text) {
    return encode.call(this, text?.replaceAll(${JSON.stringify(work)}, "/data"));
  };`)
}`;

function run(program: string, ...args: string[]): Deno.CommandOutput {
  const env = { USER, LOGNAME: USER, TZ: "UTC" };
  const output = new Deno.Command(program, { args, cwd: work, env }).outputSync();
  if (output.success || output.signal === "SIGKILL") return output;
  throw new Error(new TextDecoder().decode(output.stderr));
}

/** False if the release was killed, which happens before its `fatalCall`th call to the disk. */
function runLines(project: string, lines: string, fatalCall = -1): boolean {
  const [script, mapset] = [
    `${checkout}/tests/trust/dying_session.ts`,
    `${work}/${project}/PERMANENT`,
  ];
  const { success } = run(
    Deno.execPath(),
    "run",
    "-A",
    "--preload",
    NEUTRAL_NAMES,
    script,
    mapset,
    FOLDER,
    lines,
    `${fatalCall}`,
  );
  // The lock names a process, which may be a live one on another machine.
  run("rm", "-f", `${mapset}/.gislock`, `${mapset}/.sward/owner`);
  return success;
}

function record(project: string, lines: string): void {
  run(Deno.execPath(), "run", "-A", `${checkout}/src/main.ts`, "-c", "XY", "-e", project);
  runLines(project, lines);
}

/** Keeps projects in which `line` was killed with its commit record on disk: the first, some, the last. */
function recordCuts(name: string, before: string, line: string): void {
  record("base", before);
  const cuts: string[] = [];
  for (let call = 0, isDone = false; !isDone; call++) {
    const project = `${name}_${call}`;
    run("cp", "-Rp", "base", project);
    isDone = runLines(project, line, call);
    const hasRecord = /^\d/.test(
      Deno.readTextFileSync(`${work}/${project}/PERMANENT/.sward/commit`),
    );
    if (hasRecord) cuts.push(project);
    else run("rm", "-r", project);
  }
  run("rm", "-r", "base", ...cuts.slice(0, -1).filter((_, index) => index % CUT_STRIDE !== 0));
}

try {
  record("whole", HISTORY);
  recordCuts("cut_import", START, REIMPORT);
  recordCuts("cut_undo", `${START}\n${REIMPORT}`, "g.undo");
  const traces = [work, checkout].flatMap((text) => ["-e", text]);
  const found = new Deno.Command("grep", { args: ["-rlF", ...traces, work] }).outputSync();
  if (found.code !== 1) {
    throw new Error(`These files name this machine:\n${new TextDecoder().decode(found.stdout)}`);
  }
  run(
    "tar",
    // This format keeps the fractions of a second.
    ...["--format=posix", "--pax-option=delete=atime,delete=ctime", "--sort=name"],
    ...["--owner=0", "--group=0", "--numeric-owner"],
    ...["-czf", resolve(import.meta.dirname!, "../testdata/format_1.tar.gz"), "."],
  );
} finally {
  Deno.removeSync(work, { recursive: true });
}
