// The cases, and what is seen of one. Real GRASS and Sward go through the same steps.
import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";

export const HERE = import.meta.dirname!;
export const FILES = join(HERE, "files");
export const PROJECTS = { county: "EPSG:32633", globe: "EPSG:4326" };

/** Parts that are left free in cases from among the tests. */
const ALSO_IGNORED: Record<string, string[]> = {
  // Where a layer has no category, GRASS's v.to.db prints nothing.
  extract: ["areas"],
  // Import and overlay order their pieces differently, and Sward prints a time's zone.
  mixed: ["geometry", "table"],
};

export interface Case {
  readonly name: string;
  readonly script: string;
  /** A folder of projects/, or `XY` or `EPSG:n` for an empty project. */
  readonly project: string;
  readonly tolerance: number;
  readonly ignored: readonly string[];
  readonly answerFile: string;
}

/** GRASS, or Sward. */
export interface System {
  create(project: string, crs: string): Promise<void>;
  /** Starts a session in a working folder. `read` runs lines and gives their standard output. */
  open(mapset: string, folder: string): Promise<Session>;
}

interface Session extends Disposable {
  read(lines: string): Promise<string>;
}

/** Texts by title, such as "raster slope cells". */
export type Answer = Map<string, string>;

/** Those of cases/, and the session files among the tests that need no outside data or GDAL tool. */
export function allCases(): Case[] {
  const cases = [join(HERE, "cases"), join(HERE, "../../tests")].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((path) => /(^|\/)cases\/.*\.gis$/.test(join(basename(folder), path))).sort()
      .map((path) => readCase(join(folder, path)))
      .filter(({ project, script }) =>
        folder.startsWith(HERE) ||
        (/^(XY|EPSG:|globe)/.test(project) && !/\$DATA|^gdal/m.test(script))
      )
  );
  const twin = cases.find(({ name }, i) => cases.findIndex((it) => it.name === name) < i);
  if (twin) throw new Error(`Two cases are named "${twin.name}", and would share an answer.`);
  return cases;
}

function readCase(path: string): Case {
  const script = Deno.readTextFileSync(path), name = basename(path, ".gis");
  const header = (key: string) => script.match(new RegExp(`^# ${key}: *(\\S+)`, "m"))?.[1];
  return {
    name,
    script,
    project: header("project")?.replace("world", "globe") ?? "XY",
    tolerance: Number(header("tolerance") ?? 0),
    ignored: header("ignore")?.split(",") ?? ALSO_IGNORED[name] ?? [],
    answerFile: join(HERE, "answers", `${name}.txt`),
  };
}

/** Runs a case in the mapset `work` of a project under `root`, and gives all that came of it. */
export async function play(it: Case, system: System, root: string): Promise<Answer> {
  const [project, folder] = [join(root, it.project.replace(":", "")), join(root, "files")];
  const stored = it.project in PROJECTS ? Object.keys(PROJECTS) : [];
  // A case may name the other project too, to reproject from it.
  for (const name of stored.filter((name) => name === it.project || it.script.includes(name))) {
    cpSync(join(HERE, "projects", name), join(root, name), { recursive: true });
  }
  if (stored.length === 0) await system.create(project, it.project);
  Deno.mkdirSync(folder);

  const answer: Answer = new Map();
  const note: Note = async (title, see) => {
    if (it.ignored.includes(title.split(" ").at(-1)!)) return;
    const text = (await see()).replaceAll(root, "");
    if (text) answer.set(title, text.endsWith("\n") ? text : `${text}\\ no line end\n`);
  };
  {
    using work = await system.open(newMapset(project, "work"), folder);
    await work.read(`DATA='${FILES}'`);
    await note("standard output", () => work.read(it.script));
    await note("region", () => work.read("g.region -g3u"));
  }
  for (const name of readdirSync(folder).filter((name) => !name.startsWith("_")).sort()) {
    await note(`file ${name}`, () => textOf(Deno.readFileSync(join(folder, name))));
  }
  // A mapset of its own has no mask to hide cells.
  using observer = await system.open(newMapset(project, "observer"), folder);
  await noteMaps(observer, join(project, "work"), note);
  return answer;
}

type Note = (title: string, see: () => string | Promise<string>) => Promise<void>;

async function noteMaps(observer: Session, work: string, note: Note): Promise<void> {
  const ask = (lines: string) => () => observer.read(lines);
  const only = (pattern: RegExp, lines: string) => async () =>
    `${(await observer.read(lines)).split("\n").filter((it) => pattern.test(it)).join(" ")}\n`;
  const namesOf = async (kind: string) =>
    (await observer.read(`g.list ${kind} mapset=work`)).split("\n").filter(Boolean);
  const linesOf = (path: string) =>
    existsSync(join(work, path)) ? Deno.readTextFileSync(join(work, path)).split("\n") : [];

  for (const name of await namesOf("raster")) {
    const [map, title] = [`${name}@work`, `raster ${name}`];
    await note(`${title} header`, only(/^(?!cells|.*res=)./, `r.info -gr ${map}`));
    await note(`${title} cells`, ask(`g.region raster=${map}; r.out.ascii -h ${map}`));
    await note(`${title} labels`, () => linesOf(`cats/${name}`).slice(4).join("\n"));
    if (linesOf(`colr/${name}`).length === 0) continue;
    await note(`${title} colours`, only(/./, `r.colors.out ${map}`));
  }
  for (const name of await namesOf("raster_3d")) {
    const [map, title] = [`${name}@work`, `volume ${name}`];
    await note(`${title} header`, only(/^(?!tile|timestamp)./, `r3.info -gr ${map}`));
    await note(`${title} cells`, async () => {
      const text = await observer.read(`g.region raster_3d=${map}; r3.out.ascii -h ${map}`);
      return text.replace(/\d+\.\d+/g, (digits) => digits.replace(/\.?0+$/, ""));
    });
  }
  for (const name of await namesOf("vector")) {
    const [map, title] = [`${name}@work`, `vector ${name}`];
    const counts = /^(points|lines|centroids|areas|islands|map3d)=/;
    await note(`${title} counts`, only(counts, `v.info -t ${map}`));
    await note(`${title} geometry`, async () => {
      const text = await observer.read(`v.out.ascii ${map} format=standard layer=-1`);
      return text.slice(text.indexOf("VERTI:\n") + 7).replace(/ +/g, " ");
    });
    await note(`${title} areas`, async () => {
      // The last digits depend on the vertex at which a ring starts.
      const text = await observer.read(`v.to.db -p --quiet ${map} option=area type=centroid`);
      return text.replace(/(?<=\|).+/g, (size) => String(Number(Number(size).toPrecision(7))));
    });
    for (const layer of linesOf(`vector/${name}/dbln`).filter(Boolean).map((it) => parseInt(it))) {
      await note(`${title} layer ${layer} table`, ask(`v.db.select ${map} layer=${layer}`));
    }
  }
}

function newMapset(project: string, name: string): string {
  Deno.mkdirSync(join(project, name));
  Deno.copyFileSync(join(project, "PERMANENT/DEFAULT_WIND"), join(project, name, "WIND"));
  return join(project, name);
}

/** Text as it is, but for a VTK file's title, which names its writer; other bytes by their digest. */
function textOf(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes);
  if (!/[\0\ufffd]/.test(text)) return text.replace(/^(# vtk DataFile .*\n).*/, "$1") || "\n";
  return `${bytes.length} bytes, SHA-256 ${createHash("sha256").update(bytes).digest("hex")}\n`;
}

export function formatAnswer(answer: Answer): string {
  return Array.from(answer, ([title, text]) => `==> ${title}\n${text}`).join("");
}

export function parseAnswer(text: string): Answer {
  return new Map(
    text.split(/^==> /m).slice(1).map((part) => {
      const end = part.indexOf("\n");
      return [part.slice(0, end), part.slice(end + 1)];
    }),
  );
}
