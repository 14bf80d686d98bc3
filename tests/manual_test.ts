// What the manual and the examples show does run.
import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { PERMISSIONS } from "../src/session/self_command.ts";
import { ROOT, scratchFolder, sward } from "./support/scratch.ts";

const read = (path) => Deno.readTextFileSync(join(ROOT, path));
const MOD = pathToFileURL(join(ROOT, "mod.ts")).href;

async function deno(args, cwd = ROOT) {
  const env = { NO_COLOR: "1" };
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd, env })
    .output();
  const [out, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  return { code, out, errors };
}

/** Runs a page's blocks in a new project, and gives what they print. */
async function runPage(page, cwd) {
  const blocks = read(page).matchAll(/^```sh\n(.*?)^```/gms);
  const input = Array.from(blocks, ([, lines]) => lines).join("");
  const { code, stdout, stderr } = await sward(["-c", "EPSG:32633", "hills"], { input, cwd });
  assert.equal(code, 0, stderr);
  assert.doesNotMatch(stderr, /WARNING/);
  return stdout;
}

Deno.test("the land cover example gives a table whose zones are those of its report", async () => {
  using folder = scratchFolder();
  const report = await runPage("docs/raster-analysis.md", folder.path);
  const rows = Deno.readTextFileSync(join(folder.path, "woods.csv")).trim().split("\n").slice(1);
  // A cell is a hundredth of a hectare.
  const hectares = rows.map((row) => row.split(",")[2] / 100);
  assert.deepEqual(
    Array.from(report.matchAll(/^\|\d.*\| *([\d.]+)\|$/gm), (it) => +it[1]),
    hectares,
  );
  assert.ok(hectares.length > 1 && Math.min(...hectares) >= 20);
});

Deno.test("the tutorial runs to its end, and its replay matches", async () => {
  using folder = scratchFolder();
  const cwd = folder.path, stdout = await runPage("docs/tutorial.md", cwd);
  // The cell at the summit is 5 m from it on each axis: 100 + 180 exp(-50 / 160000) = 279.9437...
  assert.match(stdout, /^Summit\|120\|279\.9437/m);
  // An outlet beside the river would have a catchment of a few cells.
  assert.match(stdout, /^1\|1\|\|[5-9]\.\d+$/m);
  assert.match(stdout, /^max=279\.9437/m);
  assert.match(
    (await sward(["replay", "rock.gis"], { cwd })).stderr,
    /matches: 0 inputs and 1 result/,
  );
});

Deno.test("the demo runs, and keeps out of a folder that is in use", async () => {
  using folder = scratchFolder();
  const { code, stdout, stderr } = await sward(["demo"], { cwd: folder.path });
  assert.equal(code, 0, stderr);
  // The Census Bureau gives the largest county, San Bernardino, 20,105 square miles: 228.2 km square.
  assert.match(stdout, /^maximum: 228\./m);
  for (const name of ["blocks.vti", "counties.png", "usa/PERMANENT/fcell/level_00020"]) {
    assert.ok(Deno.statSync(join(folder.path, "sward-demo", name)).size > 0);
  }
  assert.match((await sward(["demo", "."], { cwd: folder.path })).stderr, /is not empty/);
});

Deno.test("the example scripts print what their maps imply", async () => {
  const run = async (name) =>
    (await deno(["run", ...PERMISSIONS, "--quiet", `examples/${name}.ts`])).out;
  assert.equal(await run("arrays"), "1000 cells are rented\nTheir mean height is 19.5\n");
  assert.equal(await run("own_command"), "0 25 50 75 100\nramp\n");
});

Deno.test("the example in mod.ts runs from outside the checkout", async () => {
  using folder = scratchFolder();
  const example = /```ts\n(.*?) \* ```/s.exec(read("mod.ts"))[1].replace(/^ \* ?/gm, "");
  Deno.writeTextFileSync(join(folder.path, "example.ts"), example.replace("./mod.ts", MOD));
  const { out, errors } = await deno(["run", ...PERMISSIONS, "--quiet", "example.ts"], folder.path);
  assert.match(out.replace(/\s/g, ""), /\[11,12,13,21,22,23\]/, errors);
});

Deno.test("a misspelt command, option, value or result is a compile error", async () => {
  using folder = scratchFolder();
  Deno.writeTextFileSync(
    join(folder.path, "typed.ts"),
    `import { temporary } from "${MOD}";
    const gis = await temporary();
    const { rows }: { rows: number } = await gis.run("g.region", { res: 30, flags: "a" });
    await gis.run("v.to.rast", { input: "v", output: "r", use: "cat", value: rows });
    // @ts-expect-error
    await gis.run("g.regoin", {});
    // @ts-expect-error
    await gis.run("g.region", { resolution: 30 });
    // @ts-expect-error
    await gis.run("v.to.rast", { input: "v", output: "r", use: "category" });
    // @ts-expect-error
    await gis.run("v.to.rast", { input: "v" });
    // @ts-expect-error
    (await gis.run("r.univar", { map: "r" })).meen;`,
  );
  const { code, errors } = await deno(["check", "--quiet", "typed.ts"], folder.path);
  assert.equal(code, 0, errors);
});
