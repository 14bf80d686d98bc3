// Rules that hold for the whole source.
import assert from "node:assert/strict";
import { dirname, join, relative } from "node:path";
import { isFolder, listFolder } from "../src/base/files.ts";
import { VERSION } from "../src/base/version.ts";
import { checkRequest, readWords } from "../src/interface/parser.ts";
import { Registry } from "../src/session/registry.ts";
import { expandToFields } from "../src/shell/expansion.ts";
import { parseScript } from "../src/shell/script_parser.ts";
import { commandIndex } from "../tools/command_index.ts";
import { referencePages } from "../tools/reference_pages.ts";
import { ROOT } from "./support/scratch.ts";

/** From the top, as docs/architecture.md lists them. */
const LAYERS = [
  "mod.ts src/api",
  "src/main.ts src/shell",
  "src/toolbox",
  "src/batch",
  "src/session",
  "src/grass",
  "commands",
  "src/interface",
  "src/reports",
  "src/formats",
  "src/display",
  "src/analysis",
  "src/mapcalc",
  "src/engine",
  "src/crs src/gdal",
  "src/store",
  "src/parallel",
  "src/grid src/geometry src/linalg src/stats src/color",
  "src/base",
].map((layer) => layer.split(" "));

function filesUnder(path, ending) {
  if (!isFolder(join(ROOT, path))) return path.endsWith(ending) ? [path] : [];
  return listFolder(join(ROOT, path)).flatMap((name) => filesUnder(`${path}/${name}`, ending));
}

const read = (path) => Deno.readTextFileSync(join(ROOT, path));
const SOURCES = ["mod.ts", "src", "commands"].flatMap((path) => filesUnder(path, ".ts"));

const codeOf = (file) => read(file).replace(/^ *(\/\/|\/?\*).*/gm, "");

/** Every module that a file names: at load, lazily, for its types or as a worker's program. */
function importsOf(file) {
  const named = Array.from(
    codeOf(file).matchAll(/"(\.\.?\/[^"]+\.ts)"/g),
    ([, path]) => relative(ROOT, join(ROOT, dirname(file), path)),
  );
  // That one is only ever started as another process.
  return named.filter((path) => path !== "src/main.ts");
}

Deno.test("imports point down the layers, and no command imports another", () => {
  const layerOf = (file) =>
    LAYERS.findIndex((folders) => folders.some((folder) => `${file}/`.startsWith(`${folder}/`)));
  const isCommand = (file) => /^commands\/\w+\/\w+\.[\w.]+\.ts$/.test(file);
  const wrong = SOURCES.flatMap((file) =>
    importsOf(file).filter((target) =>
      layerOf(target) < layerOf(file) || layerOf(file) < 0 ||
      (isCommand(target) && file !== "commands/index.ts")
    )
      .map((target) => `${file} -> ${target}`)
  );
  assert.deepEqual(wrong, []);
});

Deno.test("no module imports itself through others", () => {
  const cleared = new Set();
  const visit = (file, path) => {
    assert.ok(!path.includes(file), [...path.slice(path.indexOf(file)), file].join(" -> "));
    if (!cleared.has(file)) {
      for (const target of importsOf(file)) visit(target, [...path, file]);
    }
    cleared.add(file);
  };
  for (const file of SOURCES) visit(file, []);
  assert.equal(cleared.size, SOURCES.length);
});

Deno.test("the planar core is used only through its door", () => {
  const isInside = (file) => file.startsWith("src/geometry/planar/");
  const used = SOURCES.filter((file) => !isInside(file)).flatMap(importsOf).filter(isInside);
  assert.deepEqual([...new Set(used)], ["src/geometry/planar/mod.ts"]);
});

/** All else learns of commands from their declarations, so that a new one is one new file. */
const REASONS_TO_NAME_COMMANDS = {
  "src/api/gis.ts": "useRegion takes the options of g.region",
  "src/crs/compare.ts": "a message names the command that reprojects",
  "src/display/layers/": "a monitor stores each layer under the name of the command that drew it",
  "src/grass/tool_run.ts": "GRASS's g.copy writes in place, and so is guarded",
  "src/session/replay/command_lines.ts":
    "a replay sets the mask itself, so r.mask -r may find none",
  "src/session/replay/lineage.ts": "a bare name depends on the search path that g.mapsets set",
  "src/session/replay/manifest_of.ts": "a replay starts with the search path from before g.mapsets",
  "src/shell/batch_program.ts": "sward batch is another spelling of g.batch",
  "src/shell/replay.ts": "a replay copies the inputs that it will change",
  "src/store/commit/journal.ts": "the first release journalled secrets in a batch's script",
};

Deno.test("no file outside commands/ names a command without a stated reason", () => {
  const names = new Registry().names();
  const isNamed = (code, name) =>
    new RegExp(`["'\`]${RegExp.escape(name)}["'\`]`).test(code) ||
    code.includes(name.replaceAll(".", "\\."));
  const naming = SOURCES.filter((file) => !file.startsWith("commands/")).filter((file) => {
    const code = codeOf(file);
    return /\b(r3?|v|g|d|db|i|m)\\\.\(\w+\|/.test(code) ||
      names.some((name) => isNamed(code, name));
  });
  const excused = Object.keys(REASONS_TO_NAME_COMMANDS);
  const found = naming.map((file) => excused.find((start) => file.startsWith(start)) ?? file);
  assert.deepEqual([...new Set(found)].sort(), excused);
});

Deno.test("the command index and the reference are current; run deno task generate", async () => {
  assert.equal(read("commands/index.ts"), commandIndex(ROOT));
  const pages = referencePages(await new Registry().loadAll());
  assert.deepEqual(listFolder(join(ROOT, "docs/reference")), [...pages.keys()].sort());
  for (const [name, text] of pages) assert.ok(read(`docs/reference/${name}`) === text, name);
});

Deno.test("every command has its file's name, and examples that parse", async () => {
  const registry = new Registry();
  for (const name of registry.names()) {
    const { name: declared, examples = [] } = await registry.load(name);
    assert.ok(declared === name && examples.length > 0, name);
    for (const { words } of examples.flatMap(({ line }) => parseScript(line).flat(2))) {
      const [first, ...rest] = words.flatMap((word) => expandToFields(word, () => "x"));
      if (!registry.has(first)) continue;
      const command = await registry.load(first);
      assert.doesNotThrow(
        () => checkRequest(command, readWords(command, rest)),
        `${name}: ${rest.join(" ")}`,
      );
    }
  }
});

Deno.test("links between the docs lead somewhere", () => {
  const broken = ["README.md", ...filesUnder("docs", ".md")].flatMap((page) =>
    Array.from(
      read(page).matchAll(/(?<!\\)\]\(([^)#:]+)(?:#[^)]*)?\)/g),
      ([, target]) => join(dirname(page), target),
    )
      .filter((path) =>
        !listFolder(join(ROOT, dirname(path))).includes(path.split("/").filter(Boolean).at(-1))
      )
  );
  assert.deepEqual(broken, []);
});

Deno.test("the version, and each package's version, is the same everywhere", () => {
  const manifest = JSON.parse(read("package.json"));
  assert.deepEqual([manifest.version, JSON.parse(read("deno.json")).version], [VERSION, VERSION]);
  const used = SOURCES.flatMap((file) =>
    Array.from(read(file).matchAll(/"npm:((?:@[\w.-]+\/)?[\w.-]+@[\w.-]+)/g), ([, it]) => it)
  );
  const runtime = (it) => !it.startsWith("@types/");
  const listed = Object.entries(manifest.dependencies).map((entry) => entry.join("@"));
  assert.deepEqual([...new Set(used)].filter(runtime).sort(), listed.filter(runtime).sort());
});
