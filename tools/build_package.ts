// Writes dist/: Sward as JavaScript, since Deno imports no TypeScript from a project's node_modules.
// package.json runs this after packing, and packs again: with a `prepare` or `prepack` script,
// `npm install -g git+URL` leaves only a link to a folder that it then deletes.
import { dirname, join } from "node:path";
import { copyTree, isFolder, listFolder, removeIfPresent } from "../src/base/files.ts";

const root = dirname(import.meta.dirname!);
const dist = join(root, "dist");

function modulesUnder(path: string): string[] {
  if (!isFolder(join(root, path))) return /(?<!\.d)\.ts$/.test(path) ? [path] : [];
  return listFolder(join(root, path)).flatMap((name) => modulesUnder(`${path}/${name}`));
}

const modules = ["mod.ts", "src", "commands"].flatMap(modulesUnder);
removeIfPresent(dist);
const { success, stderr } = new Deno.Command(Deno.execPath(), {
  args: ["transpile", "--quiet", "--no-check", "--no-lock", "--outdir", dist, ...modules],
  cwd: root,
}).outputSync();
if (!success) throw new Error(new TextDecoder().decode(stderr));

for (const module of modules) {
  const path = join(dist, module.replace(/ts$/, "js"));
  const code = Deno.readTextFileSync(path)
    .replace(/^ *\/\/ @ts-types=.*\n/gm, "")
    .replace(/("[\w./-]*\/[\w.-]+)\.ts"/g, '$1.js"')
    // npm has installed the packages, at the versions of package.json.
    .replace(/(["`])npm:((?:@[\w.-]+\/)?[\w.-]+)@[\d.]+/g, "$1$2");
  Deno.writeTextFileSync(path, code);
}
for (const data of ["toolbox", "examples", "python/grass"]) {
  copyTree(join(root, data), join(dist, data));
}
Deno.writeTextFileSync(join(dist, "deno.json"), '{ "nodeModulesDir": "manual", "lock": false }\n');
