// Has real GRASS write the projects and files, and answer the cases.
//   deno run -A testdata/grass/record.ts            everything
//   deno run -A testdata/grass/record.ts CASE...    only these answers
import { readdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { allCases, FILES, formatAnswer, HERE, play, PROJECTS, type System } from "./cases.ts";

const DATE = "Sat Jan  1 00:00:00 2000";

async function run(program: string, args: string[], options: Deno.CommandOptions = {}) {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, ...options })
    .output();
  if (success) return new TextDecoder().decode(stdout);
  throw new Error(`${program} failed: ${new TextDecoder().decode(stderr).slice(-400)}`);
}

const base = (await run("grass", ["--config", "path"])).trim();

/** Tools are started without GRASS's launcher, which takes longer than most of them. */
const grass: System = {
  async create(project, crs) {
    await run("grass", ["-c", crs, "-e", project]);
  },
  open(mapset, folder) {
    const project = dirname(mapset), settings = Deno.makeTempFileSync();
    Deno.writeTextFileSync(
      settings,
      `GISDBASE: ${dirname(project)}\nLOCATION_NAME: ${basename(project)}\n` +
        `MAPSET: ${basename(mapset)}\n`,
    );
    const env = {
      DATA: FILES,
      GISBASE: base,
      GISRC: settings,
      GRASS_PAGER: "cat",
      GRASS_PYTHON: "python3",
      LC_ALL: "C.UTF-8",
      LD_LIBRARY_PATH: `${base}/lib`,
      LOGNAME: "tester",
      PATH: `${base}/bin:${base}/scripts:/usr/bin:${Deno.env.get("PATH")}`,
      PYTHONPATH: `${base}/etc/python`,
      USER: "tester",
    };
    return Promise.resolve({
      read(lines) {
        const forGrass = lines.replace(/^.* # in GRASS:(.*)/gm, "$1");
        return run("bash", ["-e", "-o", "pipefail", "-c", forGrass], { cwd: folder, env });
      },
      [Symbol.dispose]: () => Deno.removeSync(settings),
    });
  },
};

async function buildProject(name: string, crs: string): Promise<void> {
  const project = join(HERE, "projects", name), mapset = join(project, "PERMANENT");
  await grass.create(project, crs);
  using session = await grass.open(mapset, project);
  await session.read(Deno.readTextFileSync(join(HERE, "sources", `${name}.sh`)));
  rmSync(join(mapset, ".tmp"), { recursive: true, force: true });
  for (const path of readdirSync(mapset, { recursive: true, encoding: "utf8" })) {
    if (!/^hist\/|\/(hist|head)$/.test(path)) continue;
    const text = Deno.readTextFileSync(join(mapset, path))
      .replaceAll(dirname(project), "/grassdata")
      .replace(/\w{3} \w{3} [ \d]\d \d\d:\d\d:\d\d \d{4}/g, DATE)
      .replace(/\S*\/\.tmp\/[^\s"]*/g, "temporary");
    Deno.writeTextFileSync(join(mapset, path), text);
  }
}

if (Deno.args.length === 0) {
  for (const folder of ["projects", "files", "answers"]) {
    rmSync(join(HERE, folder), { recursive: true, force: true });
    Deno.mkdirSync(join(HERE, folder));
  }
  for (const [name, crs] of Object.entries(PROJECTS)) await buildProject(name, crs);
  const root = Deno.makeTempDirSync(), project = join(root, "packs");
  await grass.create(project, "EPSG:32633");
  using session = await grass.open(join(project, "PERMANENT"), root);
  await session.read(Deno.readTextFileSync(join(HERE, "sources", "packs.sh")));
  Deno.removeSync(root, { recursive: true });
}
const cases = allCases();
for (const name of Deno.args.length > 0 ? Deno.args : cases.map(({ name }) => name)) {
  const root = Deno.realPathSync(Deno.makeTempDirSync());
  try {
    const it = cases.find((it) => it.name === name);
    if (!it) throw new Error("There is no such case.");
    Deno.writeTextFileSync(it.answerFile, formatAnswer(await play(it, grass, root)));
  } catch (error) {
    console.error(`${name}: ${(error as Error).message}`);
    Deno.exitCode = 1;
  } finally {
    Deno.removeSync(root, { recursive: true });
  }
}
